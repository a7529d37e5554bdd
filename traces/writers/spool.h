/* Changes on their way to a capture file. They wait in a temporary file, because a writer can choose its unit
 * of time only once it has seen them all. */
#ifndef TRACES_WRITERS_SPOOL_H
#define TRACES_WRITERS_SPOOL_H

#include "traces/files/output.h"
#include "traces/stream/trace.h"

enum { RECORDING_MAX_CHANNELS = 64 };

struct recorded_change {
    sim_time time;
    pin_set levels, undriven;
};

struct recording {
    /* In the order in which they are written. */
    struct {
        const char *name;
        unsigned bit;
    } channels[RECORDING_MAX_CHANNELS];
    size_t channel_count;

    enum trace_clock clock;
    int64_t rate; /* if TIMES_SAMPLED */
    bool starts_at_power_on;

    FILE *spool;
    bool any;
    struct recorded_change latest; /* later changes of the same time replace it */
    pin_set ever_driven;
    sim_time divisor; /* of all times */
    sim_time end;
    uint64_t count, taken;

    /* Optional: called now and then while the file is written; returning false gives up. */
    bool (*on_progress)(void *context, double fraction);
    void *progress_context;
};

/* Takes over the trace's word on its times; without one, they are exact and start at power-on. */
bool recording_open(struct recording *recording, const struct trace *trace, struct error *error);
void recording_close(struct recording *recording);

/* `name` must outlive the recording. */
void recording_add_channel(struct recording *recording, const char *name, unsigned bit);
void recording_add_pins(struct recording *recording, pin_set pins);

void recording_add(struct recording *recording, sim_time time, pin_set levels, pin_set undriven);

/* After this, recording_take gives the changes from the start. */
bool recording_finish(struct recording *recording, sim_time end, struct error *error);

/* Returns false after the last change, or when given up; recording_taken_all tells which. */
bool recording_take(struct recording *recording, struct recorded_change *change);
bool recording_taken_all(const struct recording *recording, struct error *error);

bool vcd_write(struct recording *recording, struct output *output, struct error *error);
bool sigrok_write(struct recording *recording, struct output *output, struct error *error);

#endif
