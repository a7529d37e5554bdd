/* The signals of a VCD, by identifier. */
#include "traces/text/vcd.h"

#include <stdlib.h>
#include <string.h>

static struct vcd_signal *slot_of(const struct vcd_signals *signals, struct vcd_word id)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < id.length; i++)
        hash = (hash + (uint8_t)id.text[i]) * 0x9e3779b97f4a7c15;
    for (size_t i = hash >> 32;; i++) {
        struct vcd_signal *slot = &signals->slots[i & (signals->slot_count - 1)];
        if (!slot->id[0] || (!slot->id[id.length] && memcmp(slot->id, id.text, id.length) == 0))
            return slot;
    }
}

struct vcd_signal *vcd_find_signal(const struct vcd_signals *signals, struct vcd_word id)
{
    struct vcd_signal *slot = id.length <= VCD_MAX_ID && signals->count ? slot_of(signals, id) : NULL;
    return slot && slot->id[0] ? slot : NULL;
}

static bool make_room(struct vcd_signals *signals, struct error *error)
{
    if (2 * signals->count < signals->slot_count)
        return true;
    if (signals->count >= TRACE_MAX_CHANNELS)
        return fail(error, "there are more than %d signals; dump only the display's", TRACE_MAX_CHANNELS);
    struct vcd_signals larger = *signals;
    larger.slot_count = MAX(2 * signals->slot_count, 64);
    larger.slots = calloc(larger.slot_count, sizeof *larger.slots);
    if (!larger.slots)
        return fail(error, "out of memory");
    for (size_t i = 0; i < signals->slot_count; i++) {
        const struct vcd_signal *signal = &signals->slots[i];
        if (signal->id[0])
            *slot_of(&larger, (struct vcd_word){signal->id, strlen(signal->id)}) = *signal;
    }
    free(signals->slots);
    *signals = larger;
    return true;
}

struct vcd_signal *vcd_declare_signal(struct vcd_signals *signals, const char *id, uint32_t width,
                                      struct error *error)
{
    if (!make_room(signals, error))
        return NULL;
    struct vcd_signal *signal = slot_of(signals, (struct vcd_word){id, strlen(id)});
    if (!signal->id[0]) {
        *signal = (struct vcd_signal){.first_wire = signals->wire_count, .width = width};
        text_set(signal->id, sizeof signal->id, "%s", id);
        signals->wire_count += width;
        signals->count++;
    }
    return signal;
}
