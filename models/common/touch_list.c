#include "models/common/touch_list.h"

void touch_list_point(struct touch_list *list, sim_time now, int id, struct touch_point point)
{
    uint64_t *number = &list->open[id];
    bool is_new = *number == 0;
    if (is_new)
        *number = ++list->count;
    if (*number > MAX_LISTED_TOUCHES)
        return;
    if (is_new)
        list->touches[*number - 1] = (struct listed_touch){id, now, NEVER, point};
    list->touches[*number - 1].last = point;
}

void touch_list_release(struct touch_list *list, sim_time now, unsigned still_down)
{
    for (unsigned id = 0; id < TOUCH_IDS; id++) {
        if (!list->open[id] || ((still_down >> id) & 1))
            continue;
        if (list->open[id] <= MAX_LISTED_TOUCHES)
            list->touches[list->open[id] - 1].end = now;
        list->open[id] = 0;
    }
}
