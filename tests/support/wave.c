#include "tests/support/wave.h"

#include <stdlib.h>

void wave_set(struct wave *wave, sim_time time, pin_set pins, pin_set levels)
{
    if (wave->count % 1024 == 0) {
        struct wave_edge *more = realloc(wave->edges, (wave->count + 1024) * sizeof *more);
        if (!more)
            abort();
        wave->edges = more;
    }
    wave->edges[wave->count] = (struct wave_edge){time, wave->count, pins, levels};
    wave->count++;
}

static int by_time(const void *first, const void *second)
{
    const struct wave_edge *a = first;
    const struct wave_edge *b = second;
    return a->time != b->time ? (a->time > b->time) - (a->time < b->time)
                              : (a->order > b->order) - (a->order < b->order);
}

static sim_time next_sample(sim_time time, int64_t rate, sim_time phase)
{
    wide_time index = ((wide_time)(time - phase) * rate + WIDE_SECOND - 1) / WIDE_SECOND;
    return phase + (sim_time)((index * WIDE_SECOND + rate / 2) / rate);
}

void wave_play(struct wave *wave, struct rig *rig, int64_t rate, sim_time phase)
{
    qsort(wave->edges, wave->count, sizeof *wave->edges, by_time);
    int64_t *times = calloc(wave->count, sizeof *times);
    uint64_t *levels = calloc(wave->count, sizeof *levels);
    cr_assert(times && levels);
    size_t count = 0;
    sim_time start = panelsim_now(rig->sim);
    for (size_t i = 0; i < wave->count; i++) {
        const struct wave_edge *edge = &wave->edges[i];
        sim_time time = start + (rate ? next_sample(edge->time, rate, phase) : edge->time);
        rig->levels =
            pins_replace(rig->levels, edge->pins & panelsim_get_board(rig->sim)->input_pins, edge->levels);
        count += count == 0 || times[count - 1] != time;
        times[count - 1] = time;
        levels[count - 1] = rig->levels;
    }
    cr_assert(panelsim_feed(rig->sim, times, levels, count, rig->undriven), "%s",
              panelsim_last_error(rig->sim));
    free(times);
    free(levels);
    free(wave->edges);
    *wave = (struct wave){0};
}

static void valid_around(struct wave *wave, pin_set pins, pin_set levels, sim_time from, sim_time to)
{
    wave_set(wave, from, pins, levels);
    wave_set(wave, to, pins, ~levels);
}

/* One word whose first rising edge is at `rise`. Returns its last rising edge. */
static sim_time add_word(struct wave *wave, const struct rig *rig, sim_time rise, const struct bus_times *times,
                         unsigned word, bool is_data)
{
    sim_time low = times->cycle - times->high;
    pin_set clock = rig->serial ? PIN(SCK) : PIN(WR);
    unsigned cycles = rig->serial ? rig->word_bits : 1;
    word |= rig->word_bits == 9 && is_data ? 0x100 : 0;
    for (unsigned i = 0; i < cycles; i++, rise += times->cycle) {
        pin_set data = rig->serial ? PIN(MOSI) : DATA_PINS(rig->word_bits);
        pin_set value = rig->serial ? -(pin_set)((word >> (cycles - 1 - i)) & 1) : word;
        valid_around(wave, clock, 0, rise - low, rise);
        valid_around(wave, data, value, rise - times->setup, rise + times->hold);
    }
    rise -= times->cycle;
    valid_around(wave, PIN(DC), is_data ? PIN(DC) : 0, rise - times->dc_setup - (rig->serial ? 0 : low),
                 rise + times->dc_hold);
    return rise;
}

sim_time wave_add_selection(struct wave *wave, const struct rig *rig, sim_time start,
                            const struct bus_times *times, const uint16_t *words, size_t count, size_t reads)
{
    wave_set(wave, start, PIN(CS), 0);
    sim_time rise = start + times->cs_setup - times->cycle;
    sim_time high = times->high;
    for (size_t i = 0; i < count; i++)
        rise = add_word(wave, rig, rise + times->cycle, times, words[i], i > 0);
    if (reads && !rig->serial) {
        /* A parallel read has a selection of its own, as a memory controller gives it. */
        wave_set(wave, rise + US(1), PIN(CS), PIN(CS));
        wave_set(wave, rise + US(1), PIN(DC), 0);
        rise += US(20);
        wave_set(wave, rise + times->read_high - times->read_dc_setup, PIN(DC), PIN(DC));
        wave_set(wave, rise + times->read_cycle - times->read_cs_setup, PIN(CS), 0);
    }
    for (size_t i = 0; i < reads; i++) {
        sim_time fall = rise + (i || !rig->serial ? times->read_high : MAX(times->high, times->read_high));
        rise = fall + times->read_cycle - times->read_high;
        valid_around(wave, rig->serial ? PIN(SCK) : PIN(RD), 0, fall, rise);
        high = times->read_high;
    }
    if (rig->serial && !times->idles_high)
        wave_set(wave, rise + high, PIN(SCK), 0);
    wave_set(wave, rise + times->cs_hold, PIN(CS), PIN(CS));
    return rise + times->cs_hold + times->cs_high;
}
