/* sigrok session files (.sr), versions 1 and 2: a ZIP of `metadata` and the samples, whole or in numbered
 * chunks. Analogue channels are passed over. */
#include "traces/binary/binary_formats.h"
#include "traces/binary/samples.h"
#include "traces/binary/session_ini.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_PROBES = 8 * SAMPLE_MAX_BYTES, NAME_SIZE = 128 };

struct sigrok_reader {
    struct zip_reader *zip;
    char stem[NAME_SIZE];
    int64_t unit, rate;
    char probes[MAX_PROBES][NAME_SIZE];

    size_t chunks; /* 0 if the samples are one member */
    size_t next_member;
    bool in_member;
    int64_t total_bytes, read_bytes;
    struct samples samples;
};

static bool take_entry(void *context, const char *section, const char *key, const char *value,
                       struct error *error)
{
    struct sigrok_reader *reader = context;
    int64_t probe = 0;
    if (strcmp(section, "device 1") != 0)
        return true;
    if (strcmp(key, "capturefile") == 0)
        text_set(reader->stem, sizeof reader->stem, "%s", value);
    else if (strcmp(key, "samplerate") == 0 && strcmp(value, "0") != 0 && strcmp(value, "0 Hz") != 0)
        return rate_parse(value, &reader->rate, error);
    else if (strcmp(key, "unitsize") == 0 && !text_to_integer(value, 1, SAMPLE_MAX_BYTES, &reader->unit))
        return fail(error, "unitsize is '%s', not 1 to %d", value, SAMPLE_MAX_BYTES);
    else if (strncmp(key, "probe", 5) == 0 && !text_to_integer(key + 5, 1, MAX_PROBES, &probe))
        return fail(error, "'%s' is not one of probe1 to probe%d", key, MAX_PROBES);
    if (probe)
        text_set(reader->probes[probe - 1], NAME_SIZE, "%s", *value ? value : key);
    return true;
}

static bool read_metadata(struct trace *trace, struct sigrok_reader *reader, struct error *error)
{
    const char *name = trace->input.name;
    if (zip_reader_size(reader->zip, "metadata") < 0)
        return zip_reader_require_whole(reader->zip, error) &&
               fail(error,
                    "%s: this ZIP is not a sigrok session, for it has no 'metadata'; export the capture as .sr "
                    "or VCD",
                    name);
    if (!session_ini_read(reader->zip, name, "metadata", take_entry, reader, error))
        return false;
    return (reader->stem[0] && reader->unit) ||
           fail(error, "%s: the session has no logic channels; capture again with them enabled", name);
}

static bool check_version(struct trace *trace, struct sigrok_reader *reader, struct error *error)
{
    if (zip_reader_size(reader->zip, "version") < 0)
        return true;
    char *text = zip_reader_text(reader->zip, "version", NAME_SIZE, error);
    bool known = text && (text_is_one_of(text_trim(text), "1 2") ||
                          fail(error, "%s: session version '%s' is not 1 or 2; export the capture as VCD",
                               trace->input.name, text_trim(text)));
    free(text);
    return known;
}

static void member_name(const struct sigrok_reader *reader, size_t index, char *name, size_t size)
{
    if (reader->chunks)
        text_set(name, size, "%s-%zu", reader->stem, index + 1);
    else
        text_set(name, size, "%s", reader->stem);
}

static bool find_members(struct trace *trace, struct sigrok_reader *reader, struct error *error)
{
    size_t length = strlen(reader->stem);
    bool chunked = zip_reader_size(reader->zip, reader->stem) < 0;
    for (size_t i = 0; chunked && i < zip_reader_count(reader->zip); i++) {
        const char *name = zip_reader_name(reader->zip, i);
        reader->chunks += strncmp(name, reader->stem, length) == 0 && name[length] == '-';
    }
    for (size_t i = 0; i < MAX(reader->chunks, 1); i++) {
        char name[NAME_SIZE + 32];
        member_name(reader, i, name, sizeof name);
        int64_t size = zip_reader_size(reader->zip, name);
        if (size < 0)
            return zip_reader_require_whole(reader->zip, error) &&
                   fail(error, "%s: the samples in member '%s' are missing; capture or save again",
                        trace->input.name, name);
        reader->total_bytes = MIN(reader->total_bytes + size, INT64_MAX / 2);
    }
    return true;
}

static bool open_sigrok(struct trace *trace, struct error *error)
{
    struct sigrok_reader *reader = trace->reader = calloc(1, sizeof *reader);
    if (!reader)
        return fail(error, "out of memory");
    reader->zip = zip_reader_open(&trace->input, error);
    if (!reader->zip)
        return false;
    if (!check_version(trace, reader, error) || !read_metadata(trace, reader, error) ||
        !find_members(trace, reader, error))
        return false;
    samples_set_rate(trace, reader->rate);
    /* Some drivers name more probes than they store. */
    for (uint32_t bit = 0; bit < 8 * reader->unit; bit++)
        if (reader->probes[bit][0] && !trace_add_channel(trace, reader->probes[bit], bit, error))
            return false;
    return trace->channel_count ||
           fail(error, "%s: the session names no logic channel; save the capture again", trace->input.name);
}

static bool read_samples(struct trace *trace, uint8_t *bytes, size_t room, size_t *count, struct error *error)
{
    struct sigrok_reader *reader = trace->reader;
    *count = 0;
    while (*count == 0 && (reader->in_member || reader->next_member < MAX(reader->chunks, 1))) {
        if (!reader->in_member) {
            char name[NAME_SIZE + 32];
            member_name(reader, reader->next_member++, name, sizeof name);
            if (!zip_reader_enter(reader->zip, name, error))
                return false;
        }
        if (!zip_reader_read(reader->zip, bytes, room, count, error))
            return false;
        reader->in_member = *count > 0;
    }
    reader->read_bytes += (int64_t)*count;
    trace->progress = (double)reader->read_bytes / (double)MAX(reader->total_bytes, 1);
    return true;
}

static bool start_sigrok(struct trace *trace, struct error *error)
{
    (void)error;
    struct sigrok_reader *reader = trace->reader;
    samples_start(&reader->samples, trace, (size_t)reader->unit, read_samples);
    if (zip_reader_is_cut(reader->zip))
        trace->cut_message = SAMPLES_ARE_CUT;
    return true;
}

static bool next_sigrok(struct trace *trace, struct trace_item *item, struct error *error)
{
    return samples_next(&((struct sigrok_reader *)trace->reader)->samples, trace, item, error);
}

static void close_sigrok(void *context)
{
    struct sigrok_reader *reader = context;
    zip_reader_close(reader->zip);
    free(reader);
}

const struct trace_format format_sigrok = {
    .name = "sr",
    .description = "sigrok session",
    .zip_member = "metadata",
    .open = open_sigrok,
    .start = start_sigrok,
    .next = next_sigrok,
    .close = close_sigrok,
};
