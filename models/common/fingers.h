/* The fingers on a touch panel, as strokes over time. */
#ifndef MODELS_COMMON_FINGERS_H
#define MODELS_COMMON_FINGERS_H

#include "sim/time.h"

enum { MAX_FINGERS = 10 };

/* A straight stroke at even speed between two pixels of the glass, or a press of a key beside it. */
struct stroke {
    sim_time start, end;
    int x, y, to_x, to_y;
    int key;   /* from 1; 0 for the glass */
    int id;    /* given when the panel first senses it; -1 before */
    bool held; /* by the mouse, or a program: it has no end yet */
    bool reported;
};

struct finger {
    int id, x, y;
};

struct fingers {
    struct stroke *strokes; /* in order of their start */
    size_t count, room;
    uint64_t unreported;
    sim_time first_unreported;
};

/* Both return false if memory runs out. */
bool fingers_add(struct fingers *fingers, struct stroke stroke);
bool fingers_hold(struct fingers *fingers, sim_time now, bool down, int x, int y);

void fingers_free(struct fingers *fingers);

/* Forgets the strokes that are over, and gives those that are down at `now`, in order of id, and the keys as
 * bits. */
size_t fingers_sense(struct fingers *fingers, sim_time now, struct finger down[MAX_FINGERS], unsigned *keys);

/* What was last sensed has reached a report. */
void fingers_mark_reported(struct fingers *fingers);

/* When a finger is next down, from `now` on; INT64_MAX if never. */
sim_time fingers_next(const struct fingers *fingers, sim_time now);

#endif
