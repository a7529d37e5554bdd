/* The library as firmware uses it. docs/library.md shows the same ports. */
#include "tests/support/tool.h"

#include <stdlib.h>

TestSuite(driver, IN_SCRATCH);

static struct rig open_board(const char *name)
{
    struct rig rig = {panelsim_open(&(struct panelsim_options){.board = name}, NULL)};
    cr_assert(rig.sim);
    return rig;
}

Test(driver, spi_passes_at_the_limit_and_fails_above_on_two_boards_at_once)
{
    struct rig rigs[] = {open_board("ea-tft028"), open_board("ea-tft028")};
    for (int i = 0; i < 2; i++) {
        panelsim_set_pin(rigs[i].sim, "dc", 0);
        cr_expect(
            panelsim_spi_transfer(rigs[i].sim, i ? 15200000 : 15150000, 3, (const uint8_t[]){0x11}, NULL, 1));
    }
    expect_text(rig_problems(&rigs[0]), "");
    expect_text(rig_problems(&rigs[1]), "error:spi.write-cycle");
    rig_close(&rigs[0]);
    rig_close(&rigs[1]);
}

Test(driver, a_faster_byte_is_judged_after_many_slow_ones)
{
    for (int mode = 0; mode < 4; mode += 3) {
        struct rig rig = open_board("ea-tft028");
        panelsim_set_call_time(rig.sim, 0);
        panelsim_spi_transfer(rig.sim, 10000000, mode, (const uint8_t[]){0x2c}, NULL, 1);
        panelsim_set_pin(rig.sim, "dc", 1);
        for (int i = 0; i < 300; i++)
            panelsim_spi_transfer(rig.sim, i == 200 ? 20000000 : 10000000, mode, (const uint8_t[]){0x5a}, NULL,
                                  1);
        cr_expect_eq(rig_count(&rig, "pixels"), 100);
        /* Its first cycle has the slower high phase, and lasts 75 ns. */
        cr_expect_eq(rig_finding(&rig, "spi.write-cycle").count, 7);
        rig_close(&rig);
    }
}

Test(driver, a_memory_controller_reads_the_id_with_exactly_its_times)
{
    struct rig rig = open_board("atk-md0430");
    const struct panelsim_strobe write = {NS(15), NS(20), NS(12)};
    const struct panelsim_strobe read = {NS(100), NS(300), NS(20)};
    panelsim_set_pin(rig.sim, "cs", 1);
    panelsim_set_call_time(rig.sim, 0);
    panelsim_delay(rig.sim, US(1));
    int64_t start = panelsim_now(rig.sim);
    uint16_t id[2];
    cr_expect(panelsim_parallel_write(rig.sim, &write, false, WORDS(0x0000, 0xdb00)));
    cr_expect_eq(panelsim_now(rig.sim) - start, NS(94));
    panelsim_delay(rig.sim, US(1));
    cr_expect(panelsim_parallel_read(rig.sim, &read, true, id, 1));
    cr_expect_eq(id[0], 0x80);
    cr_expect_eq(rig_margin(&rig, "i8080.write-cycle").worst_ps, NS(47));
    cr_expect_eq(rig_margin(&rig, "i8080.write-low").worst_ps, NS(20));
    cr_expect(!panelsim_spi_transfer(rig.sim, 1000000, 0, NULL, NULL, 0));
    expect_contains(panelsim_last_error(rig.sim), "has no SPI");
    expect_text(rig_problems(&rig), "");
    rig_close(&rig);
}

struct edges {
    struct panelsim *sim;
    int count;
    int64_t rises[2];
};

static void note_edge(void *context, uint64_t pin, bool level)
{
    struct edges *edges = context;
    if (level && pin == panelsim_pin_bit("te"))
        edges->rises[edges->count++ % 2] = panelsim_now(edges->sim);
}

Test(driver, te_interrupts_come_once_a_frame)
{
    struct rig rig = open_board("st7789-240x320");
    struct edges edges = {rig.sim};
    panelsim_on_edge(rig.sim, panelsim_pin_bit("te"), note_edge, &edges);
    panelsim_spi_transfer(rig.sim, 1000000, 0, (const uint8_t[]){0x11}, NULL, 1);
    panelsim_delay(rig.sim, MS(120));
    panelsim_spi_transfer(rig.sim, 1000000, 0, (const uint8_t[]){0x35}, NULL, 1);
    panelsim_delay(rig.sim, SECONDS(1));
    /* 10 MHz / (344 lines of 490 clocks) is 59.3 Hz. */
    cr_expect(edges.count == 59 || edges.count == 60, "%d", edges.count);
    cr_expect_eq(llabs(edges.rises[1] - edges.rises[0]), NS(100) * 344 * 490);
    rig_close(&rig);
}

Test(driver, i2c_and_uart_work_both_ways_and_bad_calls_say_why)
{
    struct rig rig = open_board("jlx350-019");
    uint8_t bytes[8] = {0};
    panelsim_delay(rig.sim, MS(200));
    cr_expect(panelsim_i2c_write(rig.sim, 400000, 0x5d, (const uint8_t[]){0x81, 0x40}, 2, false));
    cr_expect(panelsim_i2c_read(rig.sim, 400000, 0x5d, bytes, 3, true));
    expect_text((char *)bytes, "968");
    expect_text(rig_margin(&rig, "i2c.scl-low").verdict, "met");
    cr_expect(!panelsim_i2c_read(rig.sim, 400000, 0x20, bytes, 1, true));
    cr_expect(!panelsim_i2c_write(rig.sim, 400000, 0xba, bytes, 1, true));
    expect_contains(panelsim_last_error(rig.sim), "0x5D");
    cr_expect(!panelsim_set_pin(rig.sim, "led", 1) && panelsim_get_pin(rig.sim, "led") == -1);
    cr_expect(!panelsim_spi_transfer(rig.sim, 0, 0, bytes, NULL, 1) &&
              !panelsim_spi_transfer(rig.sim, 1000, 4, bytes, NULL, 1));
    rig_close(&rig);

    rig = open_board("ks-350ct");
    while (panelsim_get_pin(rig.sim, "rts"))
        panelsim_delay(rig.sim, MS(1));
    cr_expect(panelsim_uart_write(rig.sim, 115200, (const uint8_t *)"R1\r", 3));
    panelsim_delay(rig.sim, MS(1));
    cr_expect(panelsim_uart_read(rig.sim, bytes, sizeof bytes) == 3 && memcmp(bytes, "RK\r", 3) == 0);
    expect_text(rig_problems(&rig), "");
    rig_close(&rig);
}

Test(driver, the_paint_example_takes_the_tools_options)
{
    struct outcome outcome = run("built/paint --until 1s --strict --touch 400ms:50,20:30ms --touch "
                                 "500ms:100,200:30ms --png out.png --json report.json");
    cr_expect_eq(outcome.status, 0, "%s", outcome.out);
    cr_expect(png_pixel("out.png", 100, 200) == RED_565 && png_pixel("out.png", 104, 200) == WHITE);
    expect_report("counts.touches", "2");
    cr_expect_eq(run("env PANELSIM_OPTIONS=--limit=spi.write-cycle=67ns built/paint --until 300ms").status, 1);
    outcome = run("built/paint --until 300ms --bus i8080-8");
    cr_expect_eq(outcome.status, 1);
    expect_contains(outcome.out, "a call was refused: ea-tft028 is open on i8080-8, and has no SPI");
    expect_refusal("built/paint --bogus", "no option --bogus");
}

Test(driver, the_header_is_c99_and_cpp)
{
    write_file(
        "use.c",
        "#include <panelsim.h>\nint main(void) { return PANELSIM_MS(0) + !panelsim_pin_bit(\"cs\"); }\n");
    const char *compilers[] = {"gcc -std=c99", "g++ -x c++ -std=c++11"};
    for (size_t i = 0; i < COUNT_OF(compilers); i++)
        cr_expect_eq(run("%s -pedantic -Wall -Wextra -Wshadow -Werror -fsyntax-only -I" PROJECT_ROOT
                         "/frontends/library use.c",
                         compilers[i])
                         .status,
                     0);
}
