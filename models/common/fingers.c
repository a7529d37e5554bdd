#include "models/common/fingers.h"

#include <stdlib.h>
#include <string.h>

/* A click can be shorter than any real tap, and than the slowest scan. */
#define SHORTEST_HOLD MS(50)

bool fingers_add(struct fingers *fingers, struct stroke stroke)
{
    if (fingers->count == fingers->room) {
        size_t room = MAX(2 * fingers->room, 16);
        struct stroke *more = realloc(fingers->strokes, room * sizeof *more);
        if (!more)
            return false;
        fingers->strokes = more;
        fingers->room = room;
    }
    size_t place = fingers->count++;
    for (; place > 0 && fingers->strokes[place - 1].start > stroke.start; place--)
        fingers->strokes[place] = fingers->strokes[place - 1];
    stroke.id = -1;
    fingers->strokes[place] = stroke;
    return true;
}

bool fingers_hold(struct fingers *fingers, sim_time now, bool down, int x, int y)
{
    for (size_t i = 0; i < fingers->count; i++) {
        struct stroke *stroke = &fingers->strokes[i];
        if (!stroke->held)
            continue;
        stroke->held = down;
        if (down) {
            stroke->x = stroke->to_x = x;
            stroke->y = stroke->to_y = y;
        } else {
            stroke->end = MAX(now, stroke->start + SHORTEST_HOLD);
        }
        return true;
    }
    return !down || fingers_add(fingers, (struct stroke){now, TIME_MAX, x, y, x, y, .held = true});
}

void fingers_free(struct fingers *fingers)
{
    free(fingers->strokes);
    *fingers = (struct fingers){0};
}

static void forget_past(struct fingers *fingers, sim_time now)
{
    size_t kept = 0;
    size_t i = 0;
    for (; i < fingers->count && fingers->strokes[i].start <= now; i++) {
        const struct stroke *stroke = &fingers->strokes[i];
        if (stroke->end > now)
            fingers->strokes[kept++] = *stroke;
        else if (!stroke->reported && fingers->unreported++ == 0)
            fingers->first_unreported = stroke->start;
    }
    if (kept < i)
        memmove(&fingers->strokes[kept], &fingers->strokes[i], (fingers->count - i) * sizeof *fingers->strokes);
    fingers->count -= i - kept;
}

static int between(int from, int to, const struct stroke *stroke, sim_time now)
{
    return from + (int)((wide_time)(to - from) * (now - stroke->start) / (stroke->end - stroke->start));
}

size_t fingers_sense(struct fingers *fingers, sim_time now, struct finger down[MAX_FINGERS], unsigned *keys)
{
    forget_past(fingers, now);
    const struct stroke *by_id[MAX_FINGERS] = {0};
    size_t present = 0;
    for (; present < fingers->count && fingers->strokes[present].start <= now; present++)
        if (fingers->strokes[present].id >= 0 && !fingers->strokes[present].key)
            by_id[fingers->strokes[present].id] = &fingers->strokes[present];

    *keys = 0;
    for (struct stroke *stroke = fingers->strokes; present > 0; stroke++, present--) {
        if (stroke->key) {
            *keys |= 1U << (stroke->key - 1);
            stroke->id = 0;
        }
        for (int id = 0; stroke->id < 0 && id < MAX_FINGERS; id++) {
            if (!by_id[id]) {
                stroke->id = id;
                by_id[id] = stroke;
            }
        }
    }

    size_t count = 0;
    for (int id = 0; id < MAX_FINGERS; id++) {
        const struct stroke *stroke = by_id[id];
        if (stroke)
            down[count++] = (struct finger){id, between(stroke->x, stroke->to_x, stroke, now),
                                            between(stroke->y, stroke->to_y, stroke, now)};
    }
    return count;
}

void fingers_mark_reported(struct fingers *fingers)
{
    for (size_t i = 0; i < fingers->count && fingers->strokes[i].id >= 0; i++)
        fingers->strokes[i].reported = true;
}

sim_time fingers_next(const struct fingers *fingers, sim_time now)
{
    for (size_t i = 0; i < fingers->count; i++)
        if (fingers->strokes[i].end > now)
            return MAX(fingers->strokes[i].start, now);
    return INT64_MAX;
}
