#include "sim/events.h"

void event_cancel(struct event_queue *queue, struct event *event)
{
    if (!event->pending)
        return;
    struct event **link = &queue->first;
    while (*link != event)
        link = &(*link)->next;
    *link = event->next;
    event->pending = false;
}

void event_schedule(struct event_queue *queue, struct event *event, sim_time time)
{
    event_cancel(queue, event);
    struct event **link = &queue->first;
    while (*link && (*link)->time <= time)
        link = &(*link)->next;
    event->time = time;
    event->pending = true;
    event->next = *link;
    *link = event;
}
