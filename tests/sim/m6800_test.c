#include "tests/support/wave.h"

#include <string.h>

enum { CYCLE, HIGH, LOW, DATA_SETUP, DATA_HOLD, DC_SETUP, DC_HOLD, CS_SETUP, CS_HOLD, LIMITS };
static const char *const names[] = {"cycle",    "high",    "low",      "data-setup", "data-hold",
                                    "dc-setup", "dc-hold", "cs-setup", "cs-hold"};

/* Two accesses, in which the interval `which` is `length` and all others are ample. */
static struct figure verdict(const char *board, bool reads, size_t which, sim_time length, char *rule)
{
    struct rig rig = rig_open((struct panelsim_options){.board = board, .bus = "m6800"});
    sim_time times[LIMITS] = {0, US(2), US(2), US(1), US(1), US(1), US(1), US(1), US(1)};
    times[which] = length;
    if (which == CYCLE) {
        times[HIGH] = length / 2;
        times[LOW] = length - times[HIGH];
    }
    sim_time rise = US(10);
    sim_time last_fall = rise + 2 * times[HIGH] + times[LOW];
    struct wave wave = {0};
    wave_set(&wave, rise - times[CS_SETUP], PIN(CS), 0);
    wave_set(&wave, rise - times[DC_SETUP], PIN(DC) | PIN(RW), PIN(DC) | (reads ? PIN(RW) : 0));
    wave_set(&wave, rise + times[HIGH] - times[DATA_SETUP], DATA_PINS(8), 0x5a);
    for (int i = 0; i < 2; i++, rise += times[HIGH] + times[LOW]) {
        wave_set(&wave, rise, PIN(E), PIN(E));
        wave_set(&wave, rise + times[HIGH], PIN(E), 0);
    }
    wave_set(&wave, last_fall + times[DATA_HOLD], DATA_PINS(8), 0);
    wave_set(&wave, last_fall + times[DC_HOLD], PIN(DC), 0);
    wave_set(&wave, last_fall + times[CS_HOLD], PIN(CS), PIN(CS));
    wave_play(&wave, &rig, 0, 0);
    text_set(rule, 32, "m6800.%s%s", which > LOW ? "" : reads ? "read-" : "write-", names[which]);
    struct figure text;
    text_set(text.text, sizeof text.text, "%s", rig_margin(&rig, rule).verdict);
    rig_close(&rig);
    return text;
}

Test(m6800, each_limit_from_both_sides)
{
    const struct {
        const char *board;
        bool reads;
        int ns[LIMITS]; /* 0 where nothing can be shorter */
    } chips[] = {{"ks0108-128x64", false, {1000, 450, 450, 200, 10, 140, 10, 140, 10}},
                 {"ks0108-128x64", true, {1000, 450, 450, 0, 0, 140, 10, 140, 10}},
                 {"uc1701-128x64", false, {80, 40, 40, 30, 0, 0, 0, 5, 5}},
                 {"uc1701-128x64", true, {120, 60, 60, 0, 0, 0, 0, 5, 5}}};
    for (size_t i = 0; i < COUNT_OF(chips) * LIMITS; i++) {
        sim_time limit = NS(chips[i / LIMITS].ns[i % LIMITS]);
        for (sim_time below = 0; below <= 1 && limit; below++) {
            char rule[32];
            struct figure got =
                verdict(chips[i / LIMITS].board, chips[i / LIMITS].reads, i % LIMITS, limit - below, rule);
            cr_expect(strcmp(got.text, below ? "violated" : "met") == 0, "%s %s: %s", chips[i / LIMITS].board,
                      rule, got.text);
        }
    }
}
