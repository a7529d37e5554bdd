/* Any capture file, with its format found from the content. Two other forms reach what that cannot:
 *
 *   "raw8", "raw16" or "raw32", a NUL, and samples, since those formats must be named;
 *   "members", then names and contents with SEPARATOR before each, which are put in a ZIP, since a mutated ZIP
 *   hardly ever inflates.
 */
#include "tests/fuzz/fuzz.h"
#include "traces/files/png_file.h"
#include "traces/files/zip_writer.h"
#include "traces/formats.h"
#include "traces/pins/pin_map.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_ITEMS = 200, MOST_MEMBERS = 24, SEPARATOR = 0xf5 };

bool __real_png_file_read(const char *path, struct picture *picture, struct error *error);

/* A made-up script must not choose which files are opened. */
bool __wrap_png_file_read(const char *path, struct picture *picture, struct error *error)
{
    (void)path;
    return __real_png_file_read(PROJECT_ROOT "/traces/examples/dusk.png", picture, error);
}

static void require_rising_times(const struct changes *changes, sim_time *latest)
{
    for (size_t i = 0; i < changes->count; i++) {
        if (changes->times[i] < *latest)
            abort();
        *latest = changes->times[i];
    }
}

static void choose_channels(struct trace *trace)
{
    struct pin_map map;
    struct error error;
    if (pin_map_find(&map, trace, "", &error) && map.pins)
        pin_map_apply(&map, trace, map.pins);
    else if (!trace->channels_are_pins)
        for (unsigned i = 0; i < MIN(trace->channel_count, PIN_COUNT); i++)
            trace->channels[i].targets = BIT(i);
}

static bool take_prefix(struct choices *input, const char *prefix, size_t size)
{
    return input->left >= size && memcmp(input->bytes, prefix, size) == 0 && take_bytes(input, size).left;
}

static const char *zip_holding(struct choices input)
{
    char *bytes = NULL;
    size_t size = 0;
    struct error error;
    struct output output = {"members", open_memstream(&bytes, &size)};
    struct zip_writer zip;
    if (!output.file || !zip_writer_open(&zip, &output, &error))
        abort();
    for (unsigned i = 0; i < MOST_MEMBERS && input.left; i++) {
        struct choices given = take_until(&input, SEPARATOR);
        struct choices content = take_until(&input, SEPARATOR);
        char name[64];
        text_set(name, sizeof name, "%.*s", (int)given.left, (const char *)given.bytes);
        zip_writer_add(&zip, name, content.bytes, content.left, &error);
    }
    zip_writer_finish(&zip, &error);
    zip_writer_close(&zip);
    fclose(output.file);
    const char *path = file_holding((struct choices){(const uint8_t *)bytes, size});
    free(bytes);
    return path;
}

static struct trace *open_input(struct choices input, struct error *error)
{
    static const char *const named[] = {"raw8", "raw16", "raw32"};
    struct trace_options options = {0};
    if (take_prefix(&input, "members\xf5", 8))
        return trace_open(zip_holding(input), &options, error);
    for (size_t i = 0; i < COUNT_OF(named) && !options.format; i++)
        if (take_prefix(&input, named[i], strlen(named[i]) + 1))
            options.format = named[i];
    return trace_open(file_holding(input), &options, error);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct error error;
    struct trace *trace = open_input((struct choices){data, size}, &error);
    if (!trace)
        return 0;
    choose_channels(trace);
    struct trace_item item;
    sim_time latest = 0;
    for (unsigned i = 0; i < MOST_ITEMS && trace_next(trace, &item, &error) && item.kind != ITEM_END; i++) {
        if (item.kind == ITEM_CHANGES)
            require_rising_times(&item.changes, &latest);
        else if (item.kind == ITEM_TRANSFER && size % 2)
            trace_expand(trace, &item.transfer);
    }
    trace_close(trace);
    return 0;
}
