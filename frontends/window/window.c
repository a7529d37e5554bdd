#include "frontends/window/window.h"

#include "frontends/reports/safe_text.h"
#include "frontends/reports/touch_marks.h"
#include "frontends/window/pane.h"
#include "traces/host_clock.h"

#include <stdlib.h>

#define MARK_TIME MS(300)
#define REDRAW_TIME MS(15)

struct window {
    struct panelsim *sim;
    struct pane *pane;
    host_instant started, drawn;
    uint8_t canvas[];
};

struct window *window_open(struct panelsim *sim, struct error *error)
{
    const struct panelsim_board *board = panelsim_board(sim);
    struct window *window = calloc(1, sizeof *window + (size_t)board->width * board->height * 3);
    if (!window) {
        fail(error, "out of memory");
        return NULL;
    }
    window->sim = sim;
    window->pane = pane_open((int)board->width, (int)board->height, error);
    window->started = host_clock();
    if (window->pane)
        return window;
    free(window);
    return NULL;
}

void window_close(struct window *window)
{
    if (window)
        pane_close(window->pane);
    free(window);
}

/* Marks fade while the run goes on; with a `result`, all of them show. */
static void draw(struct window *window, enum panelsim_view view, const char *result)
{
    sim_time now = panelsim_now(window->sim);
    char title[256];
    text_set(title, sizeof title, "panelsim: %s, ", safe_text(panelsim_board(window->sim)->name).text);
    if (result)
        text_append(title, sizeof title, "%s (Esc closes)", result);
    else
        text_append(title, sizeof title, "%.2f s", (double)now / (double)SECONDS(1));
    draw_touches(window->sim, view, result ? 0 : now - MARK_TIME, window->canvas);
    pane_show(window->pane, window->canvas, title);
    window->drawn = host_clock();
}

bool window_follow(struct window *window, bool is_live)
{
    if (!is_live && !pane_is_invisible(window->pane))
        host_sleep(panelsim_now(window->sim) - host_time_since(window->started));
    if (host_time_since(window->drawn) >= REDRAW_TIME)
        draw(window, PANELSIM_SCANNED, NULL);
    /* A board without touch just refuses the finger. */
    for (struct mouse_event mouse; pane_take_mouse(window->pane, &mouse);)
        panelsim_finger(window->sim, mouse.down, mouse.x, mouse.y);
    return pane_is_open(window->pane);
}

void window_settle(struct window *window)
{
    draw(window, PANELSIM_SETTLED, NULL);
}

bool window_linger(struct window *window, const char *result)
{
    draw(window, PANELSIM_SETTLED, result);
    if (pane_is_invisible(window->pane))
        return false;
    host_sleep(MS(50));
    return pane_is_open(window->pane);
}
