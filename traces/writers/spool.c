#include "traces/writers/spool.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

bool recording_open(struct recording *recording, const struct trace *trace, struct error *error)
{
    *recording = (struct recording){.clock = TIMES_EXACT, .starts_at_power_on = true};
    if (trace)
        *recording = (struct recording){
            .clock = trace->clock, .rate = trace->rate, .starts_at_power_on = trace->starts_at_power_on};
    int fd = temporary_file(error);
    if (fd < 0)
        return false;
    recording->spool = fdopen(fd, "w+b");
    if (!recording->spool)
        close(fd);
    return recording->spool || fail(error, "out of memory");
}

void recording_close(struct recording *recording)
{
    if (recording->spool)
        fclose(recording->spool);
    recording->spool = NULL;
}

void recording_add_channel(struct recording *recording, const char *name, unsigned bit)
{
    recording->channels[recording->channel_count].name = name;
    recording->channels[recording->channel_count++].bit = bit;
}

void recording_add_pins(struct recording *recording, pin_set pins)
{
    for (unsigned i = 0; i < PIN_COUNT; i++)
        if (pins & BIT(pin_in_listing_order(i)))
            recording_add_channel(recording, pin_name(pin_in_listing_order(i)), pin_in_listing_order(i));
}

static void store_latest(struct recording *recording)
{
    if (!recording->any)
        return;
    fwrite_unlocked(&recording->latest, sizeof recording->latest, 1, recording->spool);
    recording->divisor = greatest_common_divisor(recording->latest.time, recording->divisor);
    recording->ever_driven |= ~recording->latest.undriven;
    recording->count++;
}

void recording_add(struct recording *recording, sim_time time, pin_set levels, pin_set undriven)
{
    if (recording->any && levels == recording->latest.levels && undriven == recording->latest.undriven)
        return;
    if (time != recording->latest.time)
        store_latest(recording);
    recording->latest = (struct recorded_change){time, levels, undriven};
    recording->any = true;
}

bool recording_finish(struct recording *recording, sim_time end, struct error *error)
{
    store_latest(recording);
    recording->end = MAX(end, recording->latest.time);
    if (fflush(recording->spool) != 0 || ferror(recording->spool))
        return fail(error, "cannot write a temporary file: %s; set TMPDIR to a folder with more room",
                    strerror(errno));
    rewind(recording->spool);
    return true;
}

bool recording_take(struct recording *recording, struct recorded_change *change)
{
    if (recording->on_progress && recording->taken % 4096 == 0 &&
        !recording->on_progress(recording->progress_context,
                                (double)recording->taken / (double)MAX(recording->count, 1)))
        return false;
    if (fread_unlocked(change, sizeof *change, 1, recording->spool) != 1)
        return false;
    recording->taken++;
    return true;
}

bool recording_taken_all(const struct recording *recording, struct error *error)
{
    return recording->taken == recording->count || fail(error, "stopped before the end; nothing was written");
}
