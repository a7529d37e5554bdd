/* Captures that are recognised only to say how to get one that can be read. */
#include "traces/binary/binary_formats.h"

static bool is_fst(const char *head, size_t size)
{
    /* A header block of 329 bytes, or the whole file wrapped in gzip. */
    return size >= 19 && (memcmp(head, "\0\0\0\0\0\0\0\1\x49", 9) == 0 ||
                          (memcmp(head, "\xfe\0\0", 3) == 0 && memcmp(head + 17, "\x1f\x8b", 2) == 0));
}

static const char *advice_for(const char *head, size_t size)
{
    if (size >= 15 && head[0] == '\x7f' && memcmp(head + 5, "Data save2", 10) == 0)
        return "a Saleae Logic 1 session (.logicdata) cannot be read; open it in Logic 1.x and export the data "
               "as VCD";
    if (size >= 4 && memcmp(head, "\177ELF", 4) == 0)
        return "this is a program, not a capture; 'panelsim run' takes AVR firmware, and 'panelsim exec' a "
               "Linux program";
    if (is_fst(head, size))
        return "an FST dump cannot be read; convert it with GTKWave's 'fst2vcd -f in.fst -o out.vcd'";
    const char *settings_end = memmem(head, size, "</settings>", 11);
    if (settings_end && memmem(settings_end, size - (size_t)(settings_end - head), "kvdat\0\0", 8))
        return "a Kingst session (.kvdat) cannot be read; open it in KingstVIS and export the data as CSV";
    return NULL;
}

static bool probe_unreadable(const char *head, size_t size)
{
    return advice_for(head, size) != NULL;
}

static bool open_unreadable(struct trace *trace, struct error *error)
{
    const struct input *input = &trace->input;
    const char *advice = advice_for(input->buffer + input->start, input->end - input->start);
    return fail(error, "%s: %s", input->name, advice ? advice : "leave out --format, or name another");
}

const struct trace_format format_unreadable = {
    .name = "unreadable",
    .description = "a capture that must be exported",
    .probe = probe_unreadable,
    .open = open_unreadable,
};
