/* Frames for a controller whose scan-out is not modelled: a changed picture shows whole, at the next 60th of a
 * second. It costs nothing while nobody watches the glass. */
#ifndef MODELS_COMMON_REFRESH_H
#define MODELS_COMMON_REFRESH_H

#include "models/common/display.h"

struct refresh {
    struct event due;
    struct engine *engine;
    struct glass *glass;
    struct display *display;
    uint8_t *picture;
};

/* Returns false if memory runs out. */
bool refresh_open(struct refresh *refresh, const struct wiring *wiring, struct display *display);
void refresh_close(struct refresh *refresh);

/* The picture may have changed. */
void refresh_request(struct refresh *refresh);

#endif
