/* Virtual time, in picoseconds, and how times and rates are typed and shown. */
#ifndef SIM_TIME_H
#define SIM_TIME_H

#include "sim/text.h"

typedef int64_t sim_time;

#define NS(n) ((sim_time)(n)*1000)
#define US(n) (NS(n) * 1000)
#define MS(n) (US(n) * 1000)
#define SECONDS(n) (MS(n) * 1000)

/* For products of a time and a rate. */
__extension__ typedef __int128 wide_time;
#define WIDE_SECOND ((wide_time)1000000000000)

/* 26 days. The headroom above lets any interval, even one since NEVER, be taken without overflow. */
#define TIME_MAX ((sim_time)1 << 61)
/* The time of an edge that has not happened: an interval from it exceeds every real one. */
#define NEVER (-((sim_time)1 << 62))

/* How well a source knows its times. All zero means exactly. */
struct resolution {
    sim_time step;     /* between two samples, rounded up */
    sim_time rounding; /* further error in an interval, where sample times were rounded */
};

/* How far a measured interval may be from the true one. */
static inline sim_time resolution_error(struct resolution resolution)
{
    return resolution.step + resolution.rounding;
}

/* For a source that samples at `hertz` and stores its times as multiples of `tick`. */
struct resolution resolution_of_rate(int64_t hertz, sim_time tick);

/* "120ms", "62.5 ns". The unit is required, except for zero. */
bool time_parse(const char *text, sim_time *time, struct error *error);

/* "24MHz", "625 kHz", "100MS/s", "24m", "9600". */
bool rate_parse(const char *text, int64_t *hertz, struct error *error);

/* For what a user types: a small bare number mostly means MHz, and taken as Hz it would hide every violation.
 */
bool typed_rate_parse(const char *text, int64_t *hertz, struct error *error);

/* The shortest whole period that is not faster than `hertz`. */
sim_time period_of(int64_t hertz);

struct figure {
    char text[40];
};

struct figure duration_text(sim_time duration);           /* "62.5 ns" */
struct figure instant_text(sim_time time);                /* "1.204310 ms" */
struct figure rate_text(int64_t hertz, const char *unit); /* "15.15 MHz", rounded down */

#endif
