/* The event queue. Events fire in order of time, and those of one time in the order in which they were set. */
#ifndef SIM_EVENTS_H
#define SIM_EVENTS_H

#include "sim/time.h"

/* Lives inside its owner, which `fire` finds with CONTAINER_OF. */
struct event {
    void (*fire)(struct event *event);
    sim_time time;
    bool pending;
    struct event *next;
};

/* A board has a handful of events, so a sorted list beats a heap. */
struct event_queue {
    struct event *first;
};

/* Moves the event if it is already pending. */
void event_schedule(struct event_queue *queue, struct event *event, sim_time time);
void event_cancel(struct event_queue *queue, struct event *event);

static inline sim_time events_next_time(const struct event_queue *queue)
{
    return queue->first ? queue->first->time : INT64_MAX;
}

#endif
