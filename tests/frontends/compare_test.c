/* What --expect makes of a picture that was drawn another way. */
#include "tests/support/tool.h"

TestSuite(compare, IN_SCRATCH);

/* Three stripes of unequal length, so that no turn or mirror image looks like another. */
static struct outcome draw(unsigned madctl, const char *options)
{
    /* The glass is in the middle of the RAM's 320 lines. */
    const char *across = "00 00 00 EF";
    const char *along = "00 28 01 17";
    char script[256];
    text_set(script, sizeof script,
             "cmd 11\nwait 5ms\ncmd 21\ncmd 29\ncmd 3A 55\ncmd 36 %02X\ncmd 2A %s\ncmd 2B %s\n"
             "cmd 2C\nfill F800 1000\nfill 07E0 20000\nfill 001F 36600\n",
             madctl, madctl & 0x20 ? along : across, madctl & 0x20 ? across : along);
    write_file("s.bus", script);
    return run("panelsim replay s.bus --board st7789-240x240 --set glass.y-offset=40 %s", options);
}

Test(compare, each_of_the_seven_other_orientations_is_named_by_its_bits)
{
    draw(0, "--png upright.png");
    for (unsigned madctl = 0x20; madctl <= 0xe0; madctl += 0x20) {
        char advice[32];
        text_set(advice, sizeof advice, "(%02X) in MADCTL", madctl);
        struct outcome outcome = draw(madctl, "--expect upright.png");
        expect_contains(outcome.out, advice);
    }
}

/* Any shift of a plain picture matches, since the strip that it uncovers is not compared. */
Test(compare, a_blot_at_the_edge_is_no_shift_but_a_whole_strip_is)
{
    const char *const cases[][2] = {{"0000FF 240x320", "pass:"},
                                    {"FF0000 10\nfill 0000FF 76790", "in 10 pixels, first at 0,0\n"},
                                    {"FF0000 240x2\nfill 0000FF 240x318", "by 0 to the right and 2 down"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char script[256];
        text_set(script, sizeof script, "cmd 11\nwait 5ms\ncmd 21\ncmd 29\ndepth 18\ncmd 2C\nfill %s\n",
                 cases[i][0]);
        write_file("s.bus", script);
        struct outcome outcome =
            run("panelsim replay s.bus --board st7789-240x320 %s plain.png", i ? "--expect" : "--png");
        expect_contains(outcome.out, cases[i][1]);
    }
}
