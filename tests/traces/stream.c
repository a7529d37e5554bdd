#include "tests/traces/stream.h"

#include <zip.h>

static void add_changes(struct stream *stream, const struct trace *trace, const struct changes *changes)
{
    for (size_t i = 0; i < changes->count; i++) {
        text_append(stream->text, sizeof stream->text, "%s%lld:", stream->text[0] ? " " : "",
                    (long long)changes->times[i]);
        for (size_t c = 0; c < trace->channel_count; c++) {
            pin_set bit = trace->channels[c].targets;
            text_append(stream->text, sizeof stream->text, "%c",
                        changes->undriven & bit ? 'z' : "01"[!!(changes->levels[i] & bit)]);
        }
    }
}

struct stream read_stream(const char *path, struct trace_options options)
{
    struct stream stream = {""};
    struct error error;
    struct trace_item item = {0};
    struct trace *trace = trace_open(path, &options, &error);
    bool ok = trace;
    for (size_t i = 0; ok && !trace->channels_are_pins && i < trace->channel_count; i++)
        trace->channels[i].targets = BIT(i);
    while (ok && (ok = trace_next_changes(trace, &item, &error)) && item.kind != ITEM_END)
        add_changes(&stream, trace, &item.changes);
    if (ok) {
        stream.clock = trace->clock;
        stream.resolution = trace->resolution;
        stream.end = trace->end;
    } else {
        text_set(stream.text, sizeof stream.text, "%s", error.text);
    }
    trace_close(trace);
    return stream;
}

void write_zip(const char *path, const struct member *members, size_t count, int32_t method)
{
    zip_t *zip = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
    cr_assert(zip);
    for (size_t i = 0; i < count; i++) {
        size_t size = members[i].size ? members[i].size : strlen(members[i].bytes);
        zip_file_add(zip, members[i].name, zip_source_buffer(zip, members[i].bytes, size, 0), 0);
        zip_set_file_compression(zip, i, method, 0);
    }
    cr_assert_eq(zip_close(zip), 0);
}
