#include "tests/traces/stream.h"

#include <stdio.h>

TestSuite(vcd, IN_SCRATCH);

#define TWO_WIRES "$timescale 1 ns $end $var wire 1 ! a $end $var wire 1 # b $end $enddefinitions $end\n"

static struct stream read_vcd(const char *text)
{
    write_file("in.vcd", text);
    return read_stream("in.vcd", (struct trace_options){0});
}

Test(vcd, layouts_give_the_same_changes)
{
    const char *layouts[] = {
        TWO_WIRES "#0\n0!\n1#\n#5\n1!\n#12\n0#\n",
        TWO_WIRES "#0 0! 1# #5 1! #7 1! #12 0#",
        TWO_WIRES
        "$dumpvars\r\n0!\r\n1#\r\n$end\r\n#5\r\n0#\r\n#5\r\n1#\r\n1!\r\n$comment 1# $end\r\n#12\r\nb0 #\r\n",
        "\xef\xbb\xbf$timescale\n\t1000fs\n$end $var reg 1 +d a $end $var reg 1 ab b $end $var real 64 r v "
        "$end\n"
        "$enddefinitions $end #0 0+d 1ab r1.5 r #5000 1+d #12000 Lab",
    };
    for (size_t i = 0; i < COUNT_OF(layouts); i++)
        expect_text(read_vcd(layouts[i]).text, "0:01 5000:11 12000:10");
}

Test(vcd, vectors_extend_to_the_left_and_x_and_z_are_undriven)
{
    expect_text(
        read_vcd("$timescale 1ps $end $var wire 3 ! bus [2:0] $end $var wire 1 \" w $end $enddefinitions $end\n"
                 "#0 bx ! #1 b1 ! 1\" #2 b1z0 ! #3 bz1 ! x\" #4 b110 ! 0\"")
            .text,
        "0:zzzz 1:1001 2:0z11 3:1zzz 4:0110");
}

Test(vcd, a_real_number_is_not_a_low_level)
{
    expect_text(read_vcd(TWO_WIRES "#0 1! 1# #1 r3.3 !\n").text, "0:11 1000:z1");
}

Test(vcd, a_slice_of_one_bit_keeps_its_number)
{
    write_file("in.vcd", "$timescale 1 ns $end $var wire 1 ! port [3:3] $end $var wire 1 # port [4:4] $end "
                         "$enddefinitions $end #0 0! 1#\n");
    struct outcome outcome = run("panelsim info in.vcd");
    expect_contains(outcome.out, "port[3]");
    expect_contains(outcome.out, "port[4]");
}

Test(vcd, no_break_spaces_divide_the_words_of_a_header)
{
    cr_expect_eq(read_vcd("$comment\xc2\xa0Times\xc2\xa0 are exact.\xc2\xa0$end " TWO_WIRES "#0 0! 0#").clock,
                 TIMES_EXACT);
}

Test(vcd, times_of_every_length_are_read)
{
    char text[2048] = "$timescale 1 ps $end $var wire 1 ! a $end $enddefinitions $end\n#0\n0!\n";
    char expected[1024] = "0:0";
    for (int digits = 1; digits <= 19; digits++) {
        text_append(text, sizeof text, "#%.*s\n%d!\n", digits, "1234567890987654321", digits % 2);
        text_append(expected, sizeof expected, " %.*s:%d", digits, "1234567890987654321", digits % 2);
    }
    expect_text(read_vcd(text).text, expected);
}

Test(vcd, the_source_decides_how_exact_times_are)
{
    cr_expect_eq(read_vcd("$version Icarus Verilog $end " TWO_WIRES "#0 0! 0#").clock, TIMES_EXACT);
    struct stream sampled =
        read_vcd("$comment\n Acquisition with 2/8 channels at 24 MHz\n$end " TWO_WIRES "#0 0! 0#");
    cr_expect(sampled.clock == TIMES_SAMPLED && sampled.resolution.step == 41667 &&
              sampled.resolution.rounding == NS(1));
    struct stream grid = read_vcd(TWO_WIRES "#0 0! 0# #1003 1! #1043 0! #1103 1# #1743 1! #2023 0!");
    cr_expect(grid.clock == TIMES_ON_GRID && grid.resolution.step == NS(20));
    cr_expect_eq(read_stream("in.vcd", (struct trace_options){.rate = RATE_EXACT}).resolution.step, 0);
}

Test(vcd, a_grid_of_rounded_times_is_found)
{
    const int64_t rates[] = {24000000, 12000000, 16000000, 48000000};
    uint64_t seed = 1;
    for (size_t r = 0; r < COUNT_OF(rates); r++) {
        char text[8192] = TWO_WIRES "#0 0! 0#\n";
        int64_t sample = 7;
        for (int i = 1; i < 200; i++) {
            sample += random_between(&seed, 1, 9);
            text_append(text, sizeof text, "#%lld %d!\n",
                        (long long)((sample * 1000000000 + rates[r] / 2) / rates[r]), i % 2);
        }
        cr_expect_eq(read_vcd(text).resolution.step, period_of(rates[r]), "%lld Hz", (long long)rates[r]);
    }
}

Test(vcd, damage_is_refused_with_its_line)
{
    const char *cases[][2] = {
        {TWO_WIRES "#0 0! 0#\n#9 1!\n#8 0!\n", "in.vcd:4: '#8' is earlier"},
        {TWO_WIRES "#0 0! 0#\n#9 1?\n", "in.vcd:3: '?' is not the identifier"},
        {TWO_WIRES "#0 0! 0#\n#9x\n", "in.vcd:3: '#9x' is not a time"},
        {TWO_WIRES "#0 0! 0#\n#9 2!\n", "in.vcd:3: '2!' is neither"},
        {TWO_WIRES "#0 b !\n", "'b' is not a binary value"},
        {TWO_WIRES "#0 b12 !\n", "'b12' is not a binary value"},
        {TWO_WIRES "#0 0! 0#\n#9999999999999999 1!\n", "more than 26 days"},
        {TWO_WIRES, "holds no values"},
        {"$timescale 1 ns $end\n$var wire 1 ! a", "in.vcd:2: the file ends inside a section"},
        {"$var wire 1 ! a $end $enddefinitions $end", "no $timescale"},
        {"$timescale 1 week $end", "'1 week' is not a time scale"},
        {"$timescale 1 ns $end $var wire ! $end", "expected '$var"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct stream stream = read_vcd(cases[i][0]);
        expect_contains(stream.text, cases[i][1]);
    }
}

Test(vcd, line_numbers_stay_right_far_into_a_file)
{
    FILE *file = fopen("in.vcd", "w");
    cr_assert(file);
    fputs(TWO_WIRES, file);
    for (int i = 0; i < 100000; i++)
        fprintf(file, "#%d\n%d!\n", i, i % 2);
    fputs("oops\n", file);
    fclose(file);
    expect_refusal("panelsim info in.vcd", "in.vcd:200002: 'oops'");
}
