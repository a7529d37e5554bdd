/* The UART, the buffer, low power and touch of the KS controllers. */
#include "tests/support/ks_rig.h"

#include <string.h>

#define FILL "B000000013F0EFF800\r"

static bool may_send(struct rig *rig)
{
    return !(panelsim_get_levels(rig->sim) & PIN(RTS));
}

Test(ks_link, each_baud_rate_works_and_its_tolerance_has_two_sides)
{
    const int rates[] = {9600, 19200, 38400, 115200};
    const struct {
        int per_mille;
        const char *finding;
    } cases[] = {{1000, ""},        {1029, ""},      {971, ""},      {1031, "warning"}, {969, "warning"},
                 {1049, "warning"}, {1051, "error"}, {949, "error"}, {333, "error"},    {2000, "error"}};
    for (size_t i = 0; i < COUNT_OF(rates) * COUNT_OF(cases); i++) {
        int rate = rates[i / COUNT_OF(cases)];
        char setting[32];
        text_set(setting, sizeof setting, "uart.baud=%d", rate);
        struct rig rig =
            rig_open((struct panelsim_options){.board = "ks-350ct", .settings = SETTINGS(setting)});
        rig_wait(&rig, MS(100));
        ks_write(&rig, "D064032F800\r", 12, rate * cases[i % COUNT_OF(cases)].per_mille / 1000);
        rig_wait(&rig, MS(5));
        rig_problems(&rig);
        expect_text(rig_finding(&rig, "uart.baud").severity, cases[i % COUNT_OF(cases)].finding);
        if (i % COUNT_OF(cases) < 6)
            expect_pixel(&rig, 100, 50, RED);
        rig_close(&rig);
    }
}

Test(ks_link, a_break_is_a_framing_error_and_a_spike_a_warning)
{
    const sim_time widths[] = {US(4), US(78), US(83)};
    const char *severities[] = {"warning", "", "error"};
    for (size_t i = 0; i < COUNT_OF(widths); i++) {
        struct rig rig = ks_ready("ks-350ct", NULL);
        rig_pins(&rig, PIN(RX), 0);
        rig_wait(&rig, widths[i]);
        rig_pins(&rig, PIN(RX), PIN(RX));
        rig_wait(&rig, MS(1));
        expect_text(rig_finding(&rig, "uart.framing").severity, severities[i]);
        rig_close(&rig);
    }
}

Test(ks_link, the_ack_comes_when_the_drawing_ends)
{
    struct rig rig = ks_ready("ks-350ct", NULL);
    ks_write(&rig, FILL, strlen(FILL), 115200);
    /* 100 us and 76800 pixels of 0.1 us, from the middle of the stop bit. */
    rig_wait(&rig, US(7780) - US(5));
    cr_expect(panelsim_get_levels(rig.sim) & PIN(TX));
    rig_wait(&rig, US(1));
    cr_expect(!(panelsim_get_levels(rig.sim) & PIN(TX)));
    rig_close(&rig);
}

Test(ks_link, rts_and_overrun_follow_the_buffer)
{
    struct rig rig = ks_ready("ks-350ct", SETTINGS("ks.pixel-time=1ms"));
    ks_write(&rig, FILL, strlen(FILL), 115200);
    for (int used = 1; used <= 257; used++) {
        ks_write(&rig, &"H0\r"[(used - 1) % 3], 1, 115200);
        cr_expect_eq(may_send(&rig), used < 192, "%d", used);
        cr_expect_eq(rig_finding(&rig, "ks.overrun").count, (uint64_t)(used == 257));
    }
    while (!may_send(&rig))
        rig_wait(&rig, rig_count(&rig, "commands") > 2 ? US(10) : MS(1));
    /* R1, the fill, and the 43 commands that free 128 bytes. */
    cr_expect_eq(rig_count(&rig, "commands"), 45);
    rig_close(&rig);
}

Test(ks_link, a_host_that_heeds_rts_loses_nothing)
{
    struct rig rig = ks_ready("ks-350ct", NULL);
    for (size_t i = 0; i < 100 * strlen(FILL); i++) {
        while (!may_send(&rig))
            rig_wait(&rig, US(100));
        ks_write(&rig, &FILL[i % strlen(FILL)], 1, 115200);
    }
    expect_text(rig_problems(&rig), "");
    cr_expect_eq(rig_count(&rig, "pixels"), 100ULL * 76800);
    rig_close(&rig);
}

Test(ks_link, low_power_ignores_bytes_until_wake_and_restores_the_defaults)
{
    struct rig rig = ks_ready("ks-350ct", NULL);
    ks_ask(&rig, "D000000F800");
    ks_ask(&rig, "H1");
    expect_text(ks_ask(&rig, "E"), "EK|");
    cr_expect(!may_send(&rig));
    expect_text(ks_ask(&rig, "D001000F800"), "");
    expect_pixel(&rig, 0, 0, BLACK);
    rig_pins(&rig, PIN(WAKE), PIN(WAKE));
    cr_expect(may_send(&rig));
    expect_pixel(&rig, 0, 0, RED);
    expect_pixel(&rig, 1, 0, BLACK);
    expect_text(ks_ask(&rig, "H0"), "");
    expect_text(rig_problems(&rig), "warning:ks.not-ready");
    rig_close(&rig);
}

Test(ks_link, a_reset_clears_the_screen_and_takes_100_ms)
{
    for (int early = 0; early <= 1; early++) {
        struct rig rig = ks_ready("ks-350ct", NULL);
        ks_ask(&rig, "D000000F800");
        rig_pulse_reset(&rig, US(10));
        expect_pixel(&rig, 0, 0, BLACK);
        rig_wait(&rig, MS(100) - (early ? US(83) : US(82)));
        cr_expect(!may_send(&rig));
        ks_ask(&rig, "D000000001F");
        expect_pixel(&rig, 0, 0, BLUE);
        expect_text(rig_problems(&rig), early ? "warning:ks.not-ready" : "");
        rig_close(&rig);
    }
}

Test(ks_link, each_touch_mode_reports_what_the_manual_says)
{
    /* 313,70 is 3EC,12C of 0 to 3FF. The finger is down from 20 to 140 ms, and reports are heard until 180. */
    const char *cases[][2] = {{"t0", "t0000000|"},
                              {"t1", "t0000000|t13EC12C|t13EC12C|t03EC12C|"},
                              {"t2", "tK|t13EC12C|t13EC12C|t13EC12C|"},
                              {"t3", "tK|t13EC12C|"},
                              {"t4", "tK|t03EC12C|"},
                              {"t5", "tK|t13EC12C|t03EC12C|"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct rig rig = ks_ready("ks-350ct", NULL);
        cr_assert(panelsim_add_touch(
            rig.sim, &(struct panelsim_touch){panelsim_now(rig.sim) + MS(20), MS(120), 313, 70}));
        ks_write(&rig, cases[i][0], 2, 115200);
        ks_write(&rig, "\r", 1, 115200);
        rig_wait(&rig, MS(180));
        expect_text(ks_replies(&rig), cases[i][1]);
        rig_close(&rig);
    }
}

Test(ks_link, the_manuals_report_has_its_checksum_and_t_sets_the_interval)
{
    struct rig rig = ks_ready("ks-430ct", SETTINGS("ks.adc-low=299", "ks.adc-high=1007"));
    cr_assert(panelsim_set_finger(rig.sim, true, 479, 0));
    expect_text(ks_ask(&rig, "t0"), "t13EF12B|");
    expect_text(ks_ask(&rig, "TC8"), "TK|");
    ks_ask(&rig, "U1");
    expect_text(ks_ask(&rig, "t1:5"), "t13EF12B08|");
    rig_wait(&rig, MS(179));
    expect_text(ks_replies(&rig), "");
    rig_wait(&rig, MS(3));
    expect_text(ks_replies(&rig), "t13EF12B08|");
    rig_close(&rig);
}

Test(ks_link, noise_endless_lines_and_cut_frames_give_findings_and_the_next_command_works)
{
    uint64_t state = 5;
    for (int kind = 0; kind < 3; kind++) {
        struct rig rig = ks_ready("ks-350ct", NULL);
        for (int i = 0; i < (kind == 2 ? 3 : 50000); i++) {
            uint8_t byte = kind == 0 ? random_next(&state) : 'D';
            /* These three would rightly change what the last command does. */
            if (!strchr("EUR", byte) || !byte)
                ks_write(&rig, &byte, 1, 115200);
        }
        ks_ask(&rig, "");
        while (ks_replies(&rig)[0])
            continue;
        cr_expect(rig_finding(&rig, "ks.rejected").count > 0);
        expect_text(ks_ask(&rig, "D064032F800"), "DK|");
        ks_write(&rig, "D06", 3, 115200);
        cr_expect(strstr(rig_problems(&rig), "warning:ks.unfinished"));
        rig_close(&rig);
    }
}

Test(ks_link, a_reset_drops_the_ack_of_the_command_that_it_cuts_short)
{
    struct rig rig = ks_ready("ks-350ct", NULL);
    ks_write(&rig, FILL, strlen(FILL), 115200);
    rig_pulse_reset(&rig, US(10));
    rig_wait(&rig, MS(100));
    expect_text(ks_ask(&rig, "H0"), "");
    rig_close(&rig);
}
