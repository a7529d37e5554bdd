#include "tests/support/limits.h"

#include <string.h>

struct limit {
    const char *rule;
    uint16_t read;
    int ns;
};

Test(parallel, each_sitronix_limit_passes_at_its_value_and_fails_alone_below)
{
    const struct limit limits[] = {
        {"write-cycle", 0, 66},  {"write-high", 0, 15},     {"write-low", 0, 15},      {"data-setup", 0, 10},
        {"data-hold", 0, 10},    {"dc-setup", 0, 0},        {"dc-hold", 0, 10},        {"cs-setup", 0, 15},
        {"cs-hold", 0, 10},      {"read-cycle", 0x04, 160}, {"read-high", 0x04, 90},   {"read-low", 0x04, 45},
        {"cs-setup", 0x04, 45},  {"dc-setup", 0x04, 0},     {"read-cycle", 0x2e, 450}, {"read-high", 0x2e, 90},
        {"read-low", 0x2e, 355}, {"cs-setup", 0x2e, 355},   {"cs-hold", 0x2e, 10},
    };
    const struct panelsim_options boards[] = {{"ea-tft028", .bus = "i8080-8"},
                                              {"ea-tft028", .bus = "i8080-16"},
                                              {"jlx350-019", .bus = "i8080-8"},
                                              {"ili9341-240x320", .bus = "i8080-16"}};
    for (size_t b = 0; b < COUNT_OF(boards); b++)
        for (size_t i = 0; i < COUNT_OF(limits); i++)
            expect_bus_limit(boards[b], limits[i].rule, limits[i].read, NS(limits[i].ns));
}

Test(parallel, each_nt35510_limit_passes_at_its_value_and_fails_alone_below)
{
    const struct limit limits[] = {
        {"write-cycle", 0, 33},    {"write-high", 0, 15},    {"write-low", 0, 15},
        {"data-setup", 0, 15},     {"data-hold", 0, 10},     {"dc-setup", 0, 0},
        {"dc-hold", 0, 2},         {"dc-setup", 0xdb00, 10}, {"read-cycle", 0xdb00, 160},
        {"read-high", 0xdb00, 90}, {"read-low", 0xdb00, 45}, {"read-high", 0x2e00, 250},
        {"read-low", 0x2e00, 150},
    };
    for (size_t i = 0; i < COUNT_OF(limits); i++)
        expect_bus_limit((struct panelsim_options){"atk-md0430"}, limits[i].rule, limits[i].read,
                         NS(limits[i].ns));
}

/* Its high and low times add up to the cycle, so the cycle cannot be broken alone. */
Test(parallel, nt35510_reads_its_ram_at_400_ns)
{
    for (sim_time cycle = NS(400) - 1; cycle <= NS(400); cycle++) {
        struct rig rig = rig_ready("atk-md0430", NULL, NULL);
        SEND(&rig, 0x2e);
        rig_pins(&rig, PIN(CS) | PIN(DC), PIN(DC));
        rig_wait(&rig, US(1));
        panelsim_feed_transfer(rig.sim,
                               &(struct panelsim_transfer){.count = 3, .cycle_ps = cycle, .high_ps = NS(250)});
        expect_text(rig_problems(&rig), cycle == NS(400) ? "" : "error:i8080.read-low error:i8080.read-cycle");
        rig_close(&rig);
    }
}

Test(parallel, cs_must_wait_after_another_devices_strobe)
{
    for (sim_time wait = NS(10) - 1; wait <= NS(10); wait++) {
        struct rig rig = rig_ready("ea-tft028", "i8080-8", NULL);
        uint64_t commands = rig_count(&rig, "commands");
        struct wave wave = {0};
        wave_set(&wave, US(1), PIN(WR) | PIN(DC), 0);
        wave_set(&wave, US(2), PIN(WR), PIN(WR));
        wave_set(&wave, US(2) + wait, PIN(CS), 0);
        wave_play(&wave, &rig, 0, 0);
        expect_text(rig_problems(&rig), wait == NS(10) ? "" : "error:i8080.cs-wait");
        cr_expect_eq(rig_count(&rig, "commands"), commands);
        rig_close(&rig);
    }
}

Test(parallel, cs_that_rises_before_wr_still_writes_and_breaks_the_hold)
{
    struct rig rig = rig_ready("ea-tft028", "i8080-8", NULL);
    struct bus_times times = {US(1), NS(500), NS(400), NS(100), NS(100), NS(100), NS(600), -NS(20), US(1)};
    struct wave wave = {0};
    wave_add_selection(&wave, &rig, US(1), &times, WORDS(0x28), 0);
    wave_play(&wave, &rig, 0, 0);
    expect_pixel(&rig, 0, 0, BLACK);
    expect_text(rig_problems(&rig), "error:i8080.cs-hold");
    cr_expect(strstr(rig_finding(&rig, "i8080.cs-hold").message, "20 ns before"));
    rig_close(&rig);
}

Test(parallel, rd_low_in_a_write_is_two_drivers)
{
    struct rig rig = rig_ready("ea-tft028", "i8080-8", NULL);
    rig_pins(&rig, PIN(RD), 0);
    SEND(&rig, 0x00);
    cr_expect(strstr(rig_problems(&rig), "error:bus.contention"));
    rig_close(&rig);
}
