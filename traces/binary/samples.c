#include "traces/binary/samples.h"

#include <string.h>

enum { UNSCALED_RATE = 1000000 };

void samples_set_rate(struct trace *trace, int64_t hertz)
{
    trace->clock = hertz ? TIMES_SAMPLED : TIMES_UNSCALED;
    trace->rate = hertz ? hertz : UNSCALED_RATE;
}

void samples_start(struct samples *samples, const struct trace *trace, size_t unit, sample_reader *read)
{
    samples->read = read;
    samples->diff = sample_diff_best();
    samples->clock = sample_clock_of(trace->rate);
    samples->unit = unit;
    for (size_t i = 0; i < trace->channel_count; i++) {
        const struct channel *channel = &trace->channels[i];
        for (unsigned value = 0; channel->targets && value < 256; value++)
            if ((value >> channel->wire % 8) & 1)
                samples->targets[channel->wire / 8][value] |= channel->targets;
        samples->mask |= channel->targets ? BIT(channel->wire) : 0;
    }
    /* The mask repeats every eight bytes. Other sizes look at all channels, and sort them out later. */
    for (size_t width = unit; width < 8; width *= 2)
        samples->mask |= samples->mask << 8 * width;
    if (8 % unit)
        samples->mask = UINT64_MAX;
}

static uint8_t *block_of(struct samples *samples)
{
    return samples->storage + DIFF_GROUP;
}

static pin_set levels_at(const struct samples *samples, const uint8_t *sample)
{
    pin_set levels = 0;
    for (size_t i = 0; i < samples->unit; i++)
        levels |= samples->targets[i][sample[i]];
    return levels;
}

static bool read_block(struct samples *samples, struct trace *trace, struct error *error)
{
    uint8_t *block = block_of(samples);
    size_t unit = samples->unit;
    size_t used = samples->size / unit * unit;
    memmove(block - unit, block + used - unit, unit + samples->size - used);
    samples->first_sample += used / unit;
    samples->size -= used;
    for (size_t count = 1; count && samples->size < unit; samples->size += count)
        if (!samples->read(trace, block + samples->size, SAMPLE_BLOCK - samples->size, &count, error))
            return false;

    size_t whole = samples->size / unit * unit;
    samples->groups = (whole + DIFF_GROUP - 1) / DIFF_GROUP;
    samples->next_group = 0;
    samples->diff(block, samples->groups, unit, samples->mask, samples->marks);
    if (whole % DIFF_GROUP)
        samples->marks[samples->groups - 1] &= BIT(whole % DIFF_GROUP) - 1;
    if (whole && samples->first_sample == 0) {
        samples->marks[0] |= 1;
        samples->levels = ~levels_at(samples, block);
    }
    return true;
}

/* `whole_period` is a constant at each call. */
ALWAYS_INLINE size_t emit_bytes(struct samples *samples, bool whole_period, sim_time *restrict times,
                                pin_set *restrict levels)
{
    const uint8_t *block = block_of(samples);
    struct sample_clock clock = samples->clock;
    uint64_t first = samples->first_sample;
    size_t count = 0;
    size_t group = samples->next_group;
    for (size_t groups = samples->groups; group < groups && count < TRACE_BATCH; group++) {
        for (uint64_t marks = samples->marks[group]; marks; marks &= marks - 1) {
            size_t index = group * DIFF_GROUP + (unsigned)__builtin_ctzll(marks);
            times[count] = whole_period ? (sim_time)((first + index) * clock.period)
                                        : sample_clock_time(clock, first + index);
            levels[count++] = samples->targets[0][block[index]];
        }
    }
    samples->next_group = group;
    return count;
}

static size_t emit_words(struct samples *samples, sim_time *times, pin_set *levels)
{
    struct sample_clock clock = samples->clock;
    uint64_t first = samples->first_sample;
    size_t count = 0;
    for (; samples->next_group < samples->groups && count < TRACE_BATCH; samples->next_group++) {
        for (uint64_t marks = samples->marks[samples->next_group]; marks; marks &= marks - 1) {
            unsigned offset = (unsigned)samples->next_group * DIFF_GROUP + (unsigned)__builtin_ctzll(marks);
            size_t index = offset / (unsigned)samples->unit;
            times[count] = sample_clock_time(clock, first + index);
            levels[count] = levels_at(samples, block_of(samples) + index * samples->unit);
            bool differs = levels[count] != samples->levels;
            samples->levels = levels[count];
            count += differs;
        }
    }
    return count;
}

bool samples_next(struct samples *samples, struct trace *trace, struct trace_item *item, struct error *error)
{
    if (samples->next_group == samples->groups && !read_block(samples, trace, error))
        return false;
    uint64_t end = samples->first_sample + samples->size / samples->unit;
    if (end > samples->clock.last_sample)
        return fail(error, "%s: the capture lasts more than 26 days; check its rate, or give --rate",
                    trace->input.name);
    trace->end = sample_clock_time(samples->clock, end);
    if (samples->groups == 0) {
        if (samples->size)
            trace->cut_message = SAMPLES_ARE_CUT;
        item->kind = ITEM_END;
        return samples->first_sample > 0 ||
               fail(error, "%s: the file holds no samples; capture again", trace->input.name);
    }

    if (samples->unit > 1)
        item->changes.count = emit_words(samples, trace->times, trace->levels);
    else if (samples->clock.fraction)
        item->changes.count = emit_bytes(samples, false, trace->times, trace->levels);
    else
        item->changes.count = emit_bytes(samples, true, trace->times, trace->levels);
    return true;
}
