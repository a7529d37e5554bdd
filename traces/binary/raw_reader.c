/* Bare samples of one, two or four bytes, low byte first, as `sigrok-cli -O binary` writes them. */
#include "traces/binary/binary_formats.h"
#include "traces/binary/samples.h"

#include <stdlib.h>
#include <string.h>

struct raw_reader {
    size_t unit;
    struct samples samples;
};

/* sigrok-cli starts with a line of text when its own input was a raw file. */
static int64_t take_rate_line(struct input *input)
{
    static const char prefix[] = "META samplerate: ";
    const char *text = input->buffer + input->start;
    if (strncmp(text, prefix, strlen(prefix)) != 0)
        return 0;
    char *end = NULL;
    long long hertz = strtoll(text + strlen(prefix), &end, 10);
    if (*end != '\n' || hertz < 1 || hertz > SECONDS(1))
        return 0;
    input->start += (size_t)(end + 1 - text);
    return hertz;
}

static bool open_raw(struct trace *trace, struct error *error)
{
    struct raw_reader *reader = trace->reader = calloc(1, sizeof *reader);
    if (!reader)
        return fail(error, "out of memory");
    reader->unit = trace->format == &format_raw8 ? 1 : trace->format == &format_raw16 ? 2 : 4;
    samples_set_rate(trace, take_rate_line(&trace->input));
    return trace_add_numbered_channels(trace, 8 * reader->unit, error);
}

static bool read_raw(struct trace *trace, uint8_t *bytes, size_t room, size_t *count, struct error *error)
{
    struct input *input = &trace->input;
    if (input->start == input->end && !input_fill(input, error))
        return false;
    *count = MIN(room, input->end - input->start);
    memcpy(bytes, input->buffer + input->start, *count);
    input->start += *count;
    trace->progress = input_progress(input);
    return true;
}

static bool start_raw(struct trace *trace, struct error *error)
{
    (void)error;
    struct raw_reader *reader = trace->reader;
    samples_start(&reader->samples, trace, reader->unit, read_raw);
    return true;
}

static bool next_raw(struct trace *trace, struct trace_item *item, struct error *error)
{
    return samples_next(&((struct raw_reader *)trace->reader)->samples, trace, item, error);
}

#define RAW_FORMAT(NAME)                                                                                       \
    {                                                                                                          \
        .name = (NAME), .description = "bare samples", .open = open_raw, .start = start_raw, .next = next_raw, \
        .close = free                                                                                          \
    }

const struct trace_format format_raw8 = RAW_FORMAT("raw8");
const struct trace_format format_raw16 = RAW_FORMAT("raw16");
const struct trace_format format_raw32 = RAW_FORMAT("raw32");
