/* DSView sessions (.dsl), versions 2 and 3: a ZIP of `header` and members L-channel/block, a bit a sample. */
#include "traces/binary/binary_formats.h"
#include "traces/binary/sample_clock.h"
#include "traces/binary/samples.h"
#include "traces/binary/session_ini.h"

#include <stdlib.h>

enum { NAME_SIZE = 128, MAX_BLOCKS = 65536, PIECE_WORDS = 8192, WORD_BITS = 64 };

struct bit_lane {
    struct zip_reader *zip;
    uint32_t wire;
    pin_set targets;
    int64_t next_block;
    bool in_member;
    uint64_t last_bit;
    uint64_t words[PIECE_WORDS];
};

struct dsview_reader {
    struct zip_reader *zip;
    int64_t version, mode, total_samples, blocks, rate;
    char probes[ANALYSER_MAX_CHANNELS][NAME_SIZE];

    struct sample_clock clock;
    uint64_t first_sample, piece_samples;
    size_t next_word, lane_count;
    bool ran_out;
    struct bit_lane lanes[ANALYSER_MAX_CHANNELS];
    uint64_t marks[PIECE_WORDS];
};

static bool take_number(const char *key, const char *value, int64_t maximum, int64_t *number,
                        struct error *error)
{
    return text_to_integer(value, 0, maximum, number) ||
           fail(error, "%s is '%s', not 0 to %lld", key, value, (long long)maximum);
}

static bool take_entry(void *context, const char *section, const char *key, const char *value,
                       struct error *error)
{
    struct dsview_reader *reader = context;
    int64_t probe = 0;
    if (!text_is_one_of(section, "version header"))
        return true;
    if (strcmp(key, "version") == 0)
        return take_number(key, value, INT32_MAX, &reader->version, error);
    if (strcmp(key, "device mode") == 0)
        return take_number(key, value, INT32_MAX, &reader->mode, error);
    if (strcmp(key, "total samples") == 0)
        return take_number(key, value, (int64_t)MAX_BLOCKS << 24, &reader->total_samples, error);
    if (strcmp(key, "total blocks") == 0)
        return take_number(key, value, MAX_BLOCKS, &reader->blocks, error);
    if (strcmp(key, "samplerate") == 0)
        return rate_parse(value, &reader->rate, error);
    if (strncmp(key, "probe", 5) != 0)
        return true;
    if (!take_number("a probe's number", key + 5, ANALYSER_MAX_CHANNELS - 1, &probe, error))
        return false;
    text_set(reader->probes[probe], NAME_SIZE, "%s", *value ? value : key);
    return true;
}

static bool read_header(const char *name, struct dsview_reader *reader, struct error *error)
{
    bool ok = session_ini_read(reader->zip, name, "header", take_entry, reader, error);
    /* The other modes have entries of their own, which need not parse. */
    if (reader->mode)
        return fail(error, "%s: header: this is not a logic capture; capture again in logic analyser mode",
                    name);
    if (!ok)
        return false;
    if (reader->version != 2 && reader->version != 3)
        return fail(error, "%s: header: version %lld is not 2 or 3; export the capture from DSView as VCD",
                    name, (long long)reader->version);
    return (reader->total_samples && reader->blocks) ||
           fail(error, "%s: header: the session holds no samples; capture again", name);
}

static bool open_dsview(struct trace *trace, struct error *error)
{
    struct dsview_reader *reader = trace->reader = calloc(1, sizeof *reader);
    if (!reader)
        return fail(error, "out of memory");
    reader->zip = zip_reader_open(&trace->input, error);
    if (!reader->zip || !read_header(trace->input.name, reader, error))
        return false;
    samples_set_rate(trace, reader->rate);
    for (uint32_t wire = 0; wire < ANALYSER_MAX_CHANNELS; wire++)
        if (reader->probes[wire][0] && !trace_add_channel(trace, reader->probes[wire], wire, error))
            return false;
    return trace->channel_count ||
           fail(error, "%s: header: the session names no channel; save the capture again", trace->input.name);
}

static bool start_dsview(struct trace *trace, struct error *error)
{
    struct dsview_reader *reader = trace->reader;
    reader->clock = sample_clock_of(trace->rate);
    if ((uint64_t)reader->total_samples > reader->clock.last_sample)
        return fail(error, "%s: header: the capture lasts more than 26 days; check its rate, or give --rate",
                    trace->input.name);
    for (size_t i = 0; i < trace->channel_count; i++) {
        /* The last channel tells the end if none is wanted. */
        if (!trace->channels[i].targets && (reader->lane_count || i + 1 < trace->channel_count))
            continue;
        struct bit_lane *lane = &reader->lanes[reader->lane_count++];
        lane->wire = trace->channels[i].wire;
        lane->targets = trace->channels[i].targets;
        lane->zip = zip_reader_share(reader->zip, error);
        if (!lane->zip)
            return false;
    }
    return true;
}

/* Fills the lane's words, as far as its blocks go. */
static bool read_lane(struct trace *trace, struct bit_lane *lane, size_t *size, struct error *error)
{
    const struct dsview_reader *reader = trace->reader;
    *size = 0;
    while (*size < sizeof lane->words && (lane->in_member || lane->next_block < reader->blocks)) {
        if (!lane->in_member) {
            char name[48];
            text_set(name, sizeof name, "L-%u/%lld", lane->wire, (long long)lane->next_block);
            if (zip_reader_size(lane->zip, name) < 0)
                return (zip_reader_is_cut(lane->zip) && lane->next_block > 0) ||
                       fail(error, "%s: the samples in member '%s' are missing; copy or save the capture again",
                            trace->input.name, name);
            if (!zip_reader_enter(lane->zip, name, error))
                return false;
            lane->next_block++;
        }
        size_t count = 0;
        if (!zip_reader_read(lane->zip, (uint8_t *)lane->words + *size, sizeof lane->words - *size, &count,
                             error))
            return false;
        lane->in_member = count > 0;
        *size += count;
    }
    return true;
}

/* Reads the next piece of every lane, and marks the samples at which any changes. */
static bool read_piece(struct trace *trace, struct dsview_reader *reader, struct error *error)
{
    reader->first_sample += reader->piece_samples;
    reader->next_word = 0;
    uint64_t samples = reader->ran_out ? 0 : (uint64_t)reader->total_samples - reader->first_sample;
    memset(reader->marks, 0, sizeof reader->marks);
    for (size_t i = 0; i < reader->lane_count; i++) {
        struct bit_lane *lane = &reader->lanes[i];
        size_t size = 0;
        if (!read_lane(trace, lane, &size, error))
            return false;
        reader->ran_out |= size < sizeof lane->words;
        samples = MIN(samples, 8 * size);
        uint64_t last_bit = lane->last_bit;
        for (size_t w = 0; w < (size + 7) / 8; w++) {
            uint64_t word = lane->words[w] = le64toh(lane->words[w]);
            reader->marks[w] |= lane->targets ? word ^ (word << 1 | last_bit) : 0;
            last_bit = word >> 63;
        }
        lane->last_bit = last_bit;
    }
    reader->marks[0] |= reader->first_sample == 0;
    if (samples % WORD_BITS)
        reader->marks[samples / WORD_BITS] &= BIT(samples % WORD_BITS) - 1;
    reader->piece_samples = samples;
    trace->end = sample_clock_time(reader->clock, reader->first_sample + samples);
    trace->progress = (double)reader->first_sample / (double)reader->total_samples;
    return true;
}

static size_t emit_word(const struct dsview_reader *reader, size_t index, sim_time *restrict times,
                        pin_set *restrict levels)
{
    uint64_t marks = reader->marks[index];
    size_t count = 0;
    pin_set steady = 0;
    for (uint64_t left = marks; left; left &= left - 1) {
        uint64_t sample = reader->first_sample + index * WORD_BITS + (unsigned)__builtin_ctzll(left);
        levels[count] = 0;
        times[count++] = sample_clock_time(reader->clock, sample);
    }
    for (size_t i = 0; i < reader->lane_count; i++) {
        uint64_t high = reader->lanes[i].words[index] & marks;
        pin_set targets = reader->lanes[i].targets;
        steady |= high == marks ? targets : 0;
        size_t at = 0;
        for (uint64_t left = high && high != marks ? marks : 0; left; left &= left - 1)
            levels[at++] |= targets & -(high >> __builtin_ctzll(left) & 1);
    }
    for (size_t i = 0; i < count; i++)
        levels[i] |= steady;
    return count;
}

static bool finish(struct trace *trace, struct dsview_reader *reader, struct trace_item *item,
                   struct error *error)
{
    if (reader->first_sample == 0)
        return fail(error, "%s: the file holds no samples; copy or save the capture again", trace->input.name);
    /* A count that is not of whole words may be stored rounded down. */
    bool is_short = reader->first_sample + WORD_BITS <= (uint64_t)reader->total_samples;
    if (is_short || zip_reader_is_cut(reader->zip))
        trace->cut_message = "the session is cut off; what came before the cut was read";
    item->kind = ITEM_END;
    return true;
}

static bool next_dsview(struct trace *trace, struct trace_item *item, struct error *error)
{
    struct dsview_reader *reader = trace->reader;
    if (reader->next_word * WORD_BITS >= reader->piece_samples && !read_piece(trace, reader, error))
        return false;
    if (reader->piece_samples == 0)
        return finish(trace, reader, item, error);
    size_t count = 0;
    size_t word = reader->next_word;
    for (; word * WORD_BITS < reader->piece_samples && count < TRACE_BATCH; word++)
        if (reader->marks[word])
            count += emit_word(reader, word, trace->times + count, trace->levels + count);
    reader->next_word = word;
    item->changes.count = count;
    return true;
}

static void close_dsview(void *context)
{
    struct dsview_reader *reader = context;
    for (size_t i = 0; i < reader->lane_count; i++)
        zip_reader_close(reader->lanes[i].zip);
    zip_reader_close(reader->zip);
    free(reader);
}

const struct trace_format format_dsview = {
    .name = "dsl",
    .description = "DSView session",
    .zip_member = "header",
    .open = open_dsview,
    .start = start_dsview,
    .next = next_dsview,
    .close = close_dsview,
};
