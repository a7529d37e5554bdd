/* The time of any sample, to the nearest picosecond and without a division. */
#ifndef TRACES_BINARY_SAMPLE_CLOCK_H
#define TRACES_BINARY_SAMPLE_CLOCK_H

#include "sim/pins.h"

struct sample_clock {
    uint64_t period, fraction; /* in picoseconds, and in 2^-64 of one */
    uint64_t last_sample;      /* whose time can be held */
};

static inline struct sample_clock sample_clock_of(int64_t hertz)
{
    return (struct sample_clock){
        .period = (uint64_t)(WIDE_SECOND / hertz),
        .fraction = (uint64_t)((((WIDE_SECOND % hertz) << 64) + hertz - 1) / hertz),
        .last_sample = (uint64_t)MIN((wide_time)TIME_MAX * hertz / WIDE_SECOND, (wide_time)TIME_MAX),
    };
}

static inline sim_time sample_clock_time(struct sample_clock clock, uint64_t sample)
{
    uint64_t part = clock.fraction ? (uint64_t)(((wide_time)sample * clock.fraction + BIT(63)) >> 64) : 0;
    return (sim_time)(sample * clock.period + part);
}

#endif
