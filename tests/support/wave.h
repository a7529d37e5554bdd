/* Waveforms drawn edge by edge, in any order, with none of the product's code. */
#ifndef TESTS_SUPPORT_WAVE_H
#define TESTS_SUPPORT_WAVE_H

#include "tests/support/rig.h"

struct wave_edge {
    sim_time time;
    size_t order;
    pin_set pins, levels;
};

struct wave {
    struct wave_edge *edges;
    size_t count;
};

void wave_set(struct wave *wave, sim_time time, pin_set pins, pin_set levels);

/* Feeds the wave from the rig's present time, and empties it. With a `rate`, each edge moves to the next sample
 * of an analyser whose first sample is at `phase`. */
void wave_play(struct wave *wave, struct rig *rig, int64_t rate, sim_time phase);

/* Every interval of a bus, each of which a wave can keep to the picosecond. */
struct bus_times {
    sim_time cycle, high, setup, hold, dc_setup, dc_hold, cs_setup, cs_hold, cs_high;
    sim_time read_cycle, read_high;
    sim_time read_dc_setup, read_cs_setup; /* parallel buses */
    bool idles_high;
};

/* One selection: a command, `count` - 1 data words, and `reads` clocks or read cycles. The data and D/C are
 * valid only for their setup and hold, and the opposite outside. Returns when the next selection may start. */
sim_time wave_add_selection(struct wave *wave, const struct rig *rig, sim_time start,
                            const struct bus_times *times, const uint16_t *words, size_t count, size_t reads);

#endif
