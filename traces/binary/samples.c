#include "traces/binary/samples.h"

#include <string.h>

enum { UNSCALED_RATE = 1000000, FRACTION_BITS = 32 };

void samples_set_rate(struct trace *trace, int64_t hertz)
{
    trace->clock = hertz ? TIMES_SAMPLED : TIMES_UNSCALED;
    trace->rate = hertz ? hertz : UNSCALED_RATE;
}

void samples_start(struct samples *samples, const struct trace *trace, size_t unit, sample_reader *read)
{
    samples->read = read;
    samples->diff = sample_diff_best();
    samples->unit = unit;
    for (size_t i = 0; i < trace->channel_count; i++) {
        const struct channel *channel = &trace->channels[i];
        for (unsigned value = 0; channel->targets && value < 256; value++)
            if ((value >> channel->wire % 8) & 1)
                samples->targets[channel->wire / 8][value] |= channel->targets;
        samples->mask |= channel->targets ? BIT(channel->wire) : 0;
    }
    /* The mask repeats every eight bytes. Other sizes of sample look at all channels, and sort them out later.
     */
    for (size_t width = unit; width < 8; width *= 2)
        samples->mask |= samples->mask << 8 * width;
    if (8 % unit)
        samples->mask = UINT64_MAX;
}

static uint8_t *block_of(struct samples *samples)
{
    return samples->storage + DIFF_GROUP;
}

/* The times of a block's samples, in fixed point so that they take no division. */
struct block_clock {
    sim_time start, period;
    uint64_t start_fraction, period_fraction;
};

static bool clock_at(const struct trace *trace, int64_t sample, struct block_clock *clock, struct error *error)
{
    wide_time second = WIDE_SECOND << FRACTION_BITS;
    wide_time rate = trace->rate;
    if (sample * WIDE_SECOND / rate > TIME_MAX)
        return fail(error, "%s: the capture lasts more than 26 days; check its rate, or give --rate",
                    trace->input.name);
    wide_time start = sample * WIDE_SECOND;
    *clock = (struct block_clock){
        .start = (sim_time)(start / rate),
        .start_fraction = (uint64_t)(((start % rate) << FRACTION_BITS) / rate) + BIT(FRACTION_BITS - 1),
        .period = (sim_time)(second / rate >> FRACTION_BITS),
        .period_fraction = (uint32_t)(second / rate),
    };
    return true;
}

ALWAYS_INLINE sim_time sample_time(struct block_clock clock, size_t index)
{
    return clock.start + (sim_time)index * clock.period +
           (sim_time)((clock.start_fraction + index * clock.period_fraction) >> FRACTION_BITS);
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
    samples->first_sample += (int64_t)(used / unit);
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
ALWAYS_INLINE size_t emit_bytes(struct samples *samples, struct block_clock clock, bool whole_period,
                                sim_time *restrict times, pin_set *restrict levels)
{
    const uint8_t *block = block_of(samples);
    size_t count = 0;
    size_t group = samples->next_group;
    for (size_t groups = samples->groups; group < groups && count < TRACE_BATCH; group++) {
        for (uint64_t marks = samples->marks[group]; marks; marks &= marks - 1) {
            size_t index = group * DIFF_GROUP + (unsigned)__builtin_ctzll(marks);
            times[count] =
                whole_period ? clock.start + (sim_time)index * clock.period : sample_time(clock, index);
            levels[count++] = samples->targets[0][block[index]];
        }
    }
    samples->next_group = group;
    return count;
}

static size_t emit_words(struct samples *samples, struct block_clock clock, sim_time *times, pin_set *levels)
{
    size_t count = 0;
    for (; samples->next_group < samples->groups && count < TRACE_BATCH; samples->next_group++) {
        for (uint64_t marks = samples->marks[samples->next_group]; marks; marks &= marks - 1) {
            unsigned offset = (unsigned)samples->next_group * DIFF_GROUP + (unsigned)__builtin_ctzll(marks);
            size_t index = offset / (unsigned)samples->unit;
            times[count] = sample_time(clock, index);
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
    struct block_clock clock = {0};
    if (!clock_at(trace, samples->first_sample + (int64_t)(samples->size / samples->unit), &clock, error))
        return false;
    trace->end = sample_time(clock, 0);
    if (samples->groups == 0 && samples->first_sample > 0 && (samples->is_cut || samples->size) &&
        !samples->told_loss) {
        trace_note_loss(trace, "input.truncated", "the file is cut off; the samples before the cut were read");
        samples->told_loss = true;
        return true;
    }
    if (samples->groups == 0) {
        item->kind = ITEM_END;
        return samples->first_sample > 0 ||
               fail(error, "%s: the file holds no samples; capture again", trace->input.name);
    }

    clock_at(trace, samples->first_sample, &clock, error);
    if (samples->unit > 1)
        item->changes.count = emit_words(samples, clock, trace->times, trace->levels);
    else if (clock.period_fraction)
        item->changes.count = emit_bytes(samples, clock, false, trace->times, trace->levels);
    else
        item->changes.count = emit_bytes(samples, clock, true, trace->times, trace->levels);
    return true;
}
