/* Any capture file, with its format found from the content. */
#include "tests/fuzz/fuzz.h"
#include "traces/files/png_file.h"
#include "traces/formats.h"
#include "traces/pins/pin_map.h"

#include <stdlib.h>

enum { MOST_ITEMS = 200 };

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

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct error error;
    struct trace *trace =
        trace_open(file_holding((struct choices){data, size}), &(struct trace_options){0}, &error);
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
