/* Stands in for window.c in a build without SDL2. */
#include "frontends/window/window.h"

struct window *window_open(struct panelsim *sim, struct error *error)
{
    (void)sim;
    fail(error, "this panelsim was built without SDL2; install libsdl2-dev and build again, or use --png FILE");
    return NULL;
}

void window_close(struct window *window)
{
    (void)window;
}

bool window_follow(struct window *window)
{
    return window != NULL;
}

bool window_linger(struct window *window, const char *result)
{
    (void)result;
    return window != NULL;
}
