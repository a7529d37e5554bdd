/* Stands in for pane.c in a build without SDL2. Nothing opens, so the rest is never called. */
#include "frontends/window/pane.h"

struct pane *pane_open(int width, int height, struct error *error)
{
    fail(error,
         "this panelsim was built without SDL2, so it has no %dx%d window; install libsdl2-dev and build "
         "again, or use --png FILE",
         width, height);
    return NULL;
}

void pane_close(struct pane *pane)
{
    (void)pane;
}

bool pane_is_invisible(const struct pane *pane)
{
    return !pane;
}

void pane_show(struct pane *pane, const uint8_t *rgb, const char *title)
{
    (void)pane;
    (void)rgb;
    (void)title;
}

bool pane_take_mouse(struct pane *pane, struct mouse_event *event)
{
    return pane && event;
}

bool pane_is_open(struct pane *pane)
{
    return pane != NULL;
}
