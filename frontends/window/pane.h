/* The window itself, in a thread of its own, so that a slow display never holds up the board. */
#ifndef FRONTENDS_WINDOW_PANE_H
#define FRONTENDS_WINDOW_PANE_H

#include "sim/text.h"

struct pane;

struct mouse_event {
    bool down;
    int x, y;
};

/* NULL on error. */
struct pane *pane_open(int width, int height, struct error *error);
void pane_close(struct pane *pane);

/* SDL draws to nowhere, so nobody can close it. */
bool pane_is_invisible(const struct pane *pane);

/* These three never wait for the display. */
void pane_show(struct pane *pane, const uint8_t *rgb, const char *title);
bool pane_take_mouse(struct pane *pane, struct mouse_event *event);
bool pane_is_open(struct pane *pane);

#endif
