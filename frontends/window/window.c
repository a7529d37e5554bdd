#include "frontends/window/window.h"

#include "frontends/reports/safe_text.h"
#include "frontends/reports/touch_marks.h"
#include "frontends/window/sdl_library.h"

#include <stdlib.h>

#define MARK_TIME MS(300)

enum { REDRAW_MS = 15, LINGER_MS = 100, LARGEST_ZOOM = 4 };

struct window {
    struct sdl sdl;
    struct panelsim *sim;
    SDL_Window *frame;
    SDL_Renderer *renderer;
    SDL_Texture *texture;
    uint8_t *canvas;
    bool invisible; /* SDL draws to nowhere, so nobody can close it */
    uint64_t started_ms, drawn_ms;
};

static int choose_zoom(const struct window *window, int width, int height)
{
    SDL_Rect screen = {.w = 1024, .h = 768};
    window->sdl.GetDisplayUsableBounds(0, &screen);
    int zoom = MIN(screen.w * 3 / 4 / width, screen.h * 3 / 4 / height);
    return MIN(MAX(zoom, 1), LARGEST_ZOOM);
}

static bool create(struct window *window, struct error *error)
{
    const struct sdl *sdl = &window->sdl;
    sdl->SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    sdl->SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    bool started = sdl->Init(SDL_INIT_VIDEO) == 0;
    window->invisible = started && text_is_one_of(sdl->GetCurrentVideoDriver(), "dummy offscreen");
    if (!started || (window->invisible && !getenv("SDL_VIDEODRIVER")))
        return fail(error, "there is no display for --window; set DISPLAY, or use --png FILE instead");

    const struct panelsim_board *board = panelsim_board(window->sim);
    int width = (int)board->width;
    int height = (int)board->height;
    int zoom = choose_zoom(window, width, height);
    window->frame = sdl->CreateWindow("panelsim", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, width * zoom,
                                      height * zoom, SDL_WINDOW_RESIZABLE);
    window->renderer = window->frame ? sdl->CreateRenderer(window->frame, -1, 0) : NULL;
    if (window->renderer)
        window->texture = sdl->CreateTexture(window->renderer, SDL_PIXELFORMAT_RGB24,
                                             SDL_TEXTUREACCESS_STREAMING, width, height);
    if (!window->texture)
        return fail(error, "cannot open a window: %s; use --png FILE instead", sdl->GetError());
    window->canvas = malloc((size_t)board->width * board->height * 3);
    if (!window->canvas)
        return fail(error, "out of memory");
    sdl->SetWindowMinimumSize(window->frame, width, height);
    sdl->RenderSetLogicalSize(window->renderer, width, height);
    sdl->RenderSetIntegerScale(window->renderer, SDL_TRUE);
    sdl->SetRenderDrawColor(window->renderer, 40, 40, 44, SDL_ALPHA_OPAQUE);
    window->started_ms = sdl->GetTicks64();
    return true;
}

struct window *window_open(struct panelsim *sim, struct error *error)
{
    struct window *window = calloc(1, sizeof *window);
    if (!(window ? sdl_load(&window->sdl, error) : fail(error, "out of memory"))) {
        free(window);
        return NULL;
    }
    window->sim = sim;
    if (create(window, error))
        return window;
    window_close(window);
    return NULL;
}

void window_close(struct window *window)
{
    if (!window)
        return;
    if (window->renderer)
        window->sdl.DestroyRenderer(window->renderer);
    if (window->frame)
        window->sdl.DestroyWindow(window->frame);
    window->sdl.Quit();
    free(window->canvas);
    free(window);
}

static void draw(struct window *window, enum panelsim_view view, const char *status)
{
    const struct sdl *sdl = &window->sdl;
    const struct panelsim_board *board = panelsim_board(window->sim);
    char title[256];
    text_set(title, sizeof title, "panelsim: %s, %s", safe_text(board->name).text, status);
    sdl->SetWindowTitle(window->frame, title);
    /* Marks fade while the run goes on; at its end all of them show. */
    draw_touches(window->sim, view, view == PANELSIM_SETTLED ? 0 : panelsim_now(window->sim) - MARK_TIME,
                 window->canvas);
    sdl->UpdateTexture(window->texture, NULL, window->canvas, (int)board->width * 3);
    sdl->RenderClear(window->renderer);
    sdl->RenderCopy(window->renderer, window->texture, NULL, NULL);
    sdl->RenderPresent(window->renderer);
    window->drawn_ms = sdl->GetTicks64();
}

/* SDL has already scaled the position to the glass. A board without touch just refuses the finger. */
static void follow_mouse(struct window *window, const SDL_Event *event)
{
    bool left = event->button.button == SDL_BUTTON_LEFT;
    if (event->type == SDL_MOUSEMOTION && (event->motion.state & SDL_BUTTON_LMASK))
        panelsim_finger(window->sim, true, event->motion.x, event->motion.y);
    else if (left && (event->type == SDL_MOUSEBUTTONDOWN || event->type == SDL_MOUSEBUTTONUP))
        panelsim_finger(window->sim, event->type == SDL_MOUSEBUTTONDOWN, event->button.x, event->button.y);
}

static bool stays_open(struct window *window)
{
    for (SDL_Event event; window->sdl.PollEvent(&event);) {
        SDL_Keycode key = event.type == SDL_KEYDOWN ? event.key.keysym.sym : SDLK_UNKNOWN;
        if (event.type == SDL_QUIT || key == SDLK_ESCAPE || key == SDLK_q)
            return false;
        follow_mouse(window, &event);
    }
    return true;
}

bool window_follow(struct window *window)
{
    const struct sdl *sdl = &window->sdl;
    uint64_t due_ms = window->started_ms + (uint64_t)(panelsim_now(window->sim) / MS(1));
    uint64_t now_ms = sdl->GetTicks64();
    if (now_ms < due_ms && !window->invisible)
        sdl->Delay((Uint32)(due_ms - now_ms));
    if (sdl->GetTicks64() - window->drawn_ms >= REDRAW_MS) {
        char status[32];
        text_set(status, sizeof status, "%.2f s", (double)panelsim_now(window->sim) / (double)SECONDS(1));
        draw(window, PANELSIM_SCANNED, status);
    }
    return stays_open(window);
}

bool window_linger(struct window *window, const char *result)
{
    char status[64];
    text_set(status, sizeof status, "%s (Esc closes)", result);
    draw(window, PANELSIM_SETTLED, status);
    if (window->invisible)
        return false;
    window->sdl.WaitEventTimeout(NULL, LINGER_MS);
    return stays_open(window);
}
