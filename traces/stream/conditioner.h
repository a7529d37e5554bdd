/* --from and --deglitch: what is done to a capture's changes before a board sees them. */
#ifndef TRACES_STREAM_CONDITIONER_H
#define TRACES_STREAM_CONDITIONER_H

#include "traces/stream/trace.h"

struct conditioner {
    sim_time from, shortest_pulse;

    /* The first `handed` have been given out; the rest may still lose a glitch. */
    sim_time times[4 * TRACE_BATCH];
    pin_set levels[4 * TRACE_BATCH];
    size_t count, handed;
    pin_set undriven, raw;
    bool has_started;

    pin_set unsettled; /* pins whose last edge may yet turn out to start a glitch */
    sim_time last_edge[64];

    struct trace_item waiting;
    bool is_waiting;
};

/* As trace_next. Transfers come as changes. */
bool conditioner_next(struct conditioner *own, struct trace *trace, struct trace_item *item,
                      struct error *error);

#endif
