#include "traces/stream/conditioner.h"

#include <string.h>

/* Takes a pin's last edge back, if that is still held. */
static bool cancel_edge(struct conditioner *own, unsigned pin)
{
    size_t first = own->count;
    while (first > 0 && own->times[first - 1] >= own->last_edge[pin])
        first--;
    if (first == own->count || own->times[first] != own->last_edge[pin])
        return false;
    for (; first < own->count; first++)
        own->levels[first] = pins_replace(own->levels[first], BIT(pin), own->raw);
    return true;
}

static void add_change(struct conditioner *own, sim_time time, pin_set levels)
{
    pin_set moved = own->has_started && time > own->from ? own->raw ^ levels : 0;
    own->raw = levels;
    if (time <= own->from)
        own->count = 0;
    for (; moved; moved &= moved - 1) {
        unsigned pin = (unsigned)__builtin_ctzll(moved);
        bool is_glitch = (own->unsettled & BIT(pin)) && time - own->last_edge[pin] < own->shortest_pulse &&
                         cancel_edge(own, pin);
        own->unsettled = pins_replace(own->unsettled, BIT(pin), is_glitch ? 0 : BIT(pin));
        own->last_edge[pin] = time;
    }
    own->has_started = true;
    own->times[own->count] = MAX(time, own->from);
    own->levels[own->count++] = levels;
}

static void hand_over(struct conditioner *own, struct trace_item *item, bool all)
{
    size_t count = own->count;
    while (!all && count && own->count - count < TRACE_BATCH &&
           (own->times[count - 1] + own->shortest_pulse > own->times[own->count - 1] ||
            own->times[own->count - 1] == own->from))
        count--;
    own->handed = count;
    *item = (struct trace_item){ITEM_CHANGES, .changes = {own->times, own->levels, count, own->undriven}};
}

bool conditioner_next(struct conditioner *own, struct trace *trace, struct trace_item *item,
                      struct error *error)
{
    own->count -= own->handed;
    memmove(own->times, own->times + own->handed, own->count * sizeof *own->times);
    memmove(own->levels, own->levels + own->handed, own->count * sizeof *own->levels);
    own->handed = 0;
    if (!own->is_waiting && !trace_next(trace, &own->waiting, error))
        return false;
    struct trace_item *next = &own->waiting;
    if (next->kind == ITEM_TRANSFER) {
        trace_expand(trace, &next->transfer);
        if (!trace_next(trace, next, error))
            return false;
    }
    const struct changes *changes = &next->changes;
    bool is_early = changes->count && changes->times[0] <= own->from;
    bool goes_on =
        next->kind == ITEM_CHANGES && (!changes->count || is_early || changes->undriven == own->undriven);
    own->is_waiting =
        !goes_on && own->count &&
        (next->kind == ITEM_END || own->times[own->count - 1] > own->from || next->kind == ITEM_CHANGES);
    if (own->is_waiting) {
        hand_over(own, item, true);
    } else if (next->kind != ITEM_CHANGES) {
        *item = *next;
    } else {
        own->undriven = changes->count ? changes->undriven : own->undriven;
        for (size_t i = 0; i < changes->count; i++)
            add_change(own, changes->times[i], changes->levels[i]);
        hand_over(own, item, false);
    }
    return true;
}
