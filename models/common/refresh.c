#include "models/common/refresh.h"

#include <stdlib.h>

#define FRAME (SECONDS(1) / 60)

void refresh_request(struct refresh *refresh)
{
    if (refresh->glass->scanned && !refresh->due.pending)
        event_schedule(&refresh->engine->events, &refresh->due, (refresh->engine->now / FRAME + 1) * FRAME);
}

static void show_frame(struct event *event)
{
    struct refresh *refresh = CONTAINER_OF(event, struct refresh, due);
    struct display *display = refresh->display;
    const struct glass_settings *size = &refresh->glass->settings;
    display->ops->render(display, refresh->picture);
    for (unsigned y = 0; y < (unsigned)size->height; y++)
        glass_scan_line(refresh->glass, y, refresh->picture + (size_t)y * (size_t)size->width * 3);
    glass_end_frame(refresh->glass, refresh->engine->now);
    if (display->ops->is_moving && display->ops->is_moving(display))
        refresh_request(refresh);
}

static void light_changes(void *refresh)
{
    refresh_request(refresh);
}

bool refresh_open(struct refresh *refresh, const struct wiring *wiring, struct display *display)
{
    *refresh = (struct refresh){
        {show_frame}, wiring->engine, wiring->glass, display, malloc(glass_bytes(wiring->glass))};
    wiring->glass->before_change = light_changes;
    wiring->glass->controller = refresh;
    return refresh->picture != NULL;
}

void refresh_close(struct refresh *refresh)
{
    free(refresh->picture);
}
