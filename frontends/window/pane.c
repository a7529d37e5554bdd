#include "frontends/window/pane.h"

#include "frontends/window/sdl_library.h"

#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>

enum { LARGEST_ZOOM = 4, POLL_MS = 8, TITLE_SIZE = 256 };

struct pane {
    struct sdl sdl;
    int width, height;
    pthread_t thread;
    sem_t ready;
    struct error failure;
    bool invisible;
    atomic_bool is_open;

    SDL_Window *frame;
    SDL_Renderer *renderer;
    SDL_Texture *texture;
    uint8_t *shown;

    pthread_mutex_t lock; /* for the rest */
    uint8_t *next;
    char title[TITLE_SIZE];
    bool is_new;
    struct mouse_event mouse[64];
    size_t mouse_count;
};

static int choose_zoom(const struct pane *pane)
{
    SDL_Rect screen = {.w = 1024, .h = 768};
    pane->sdl.GetDisplayUsableBounds(0, &screen);
    int zoom = MIN(screen.w * 3 / 4 / pane->width, screen.h * 3 / 4 / pane->height);
    return MIN(MAX(zoom, 1), LARGEST_ZOOM);
}

static bool create(struct pane *pane, struct error *error)
{
    const struct sdl *sdl = &pane->sdl;
    sdl->SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    sdl->SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    bool started = sdl->Init(SDL_INIT_VIDEO) == 0;
    pane->invisible = started && text_is_one_of(sdl->GetCurrentVideoDriver(), "dummy offscreen");
    if (!started || (pane->invisible && !getenv("SDL_VIDEODRIVER")))
        return fail(error, "there is no display for --window; set DISPLAY, or use --png FILE instead");

    int zoom = choose_zoom(pane);
    pane->frame = sdl->CreateWindow("panelsim", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED,
                                    pane->width * zoom, pane->height * zoom, SDL_WINDOW_RESIZABLE);
    pane->renderer = pane->frame ? sdl->CreateRenderer(pane->frame, -1, 0) : NULL;
    if (pane->renderer)
        pane->texture = sdl->CreateTexture(pane->renderer, SDL_PIXELFORMAT_RGB24, SDL_TEXTUREACCESS_STREAMING,
                                           pane->width, pane->height);
    if (!pane->texture)
        return fail(error, "cannot open a window: %s; use --png FILE instead", sdl->GetError());
    sdl->SetWindowMinimumSize(pane->frame, pane->width, pane->height);
    sdl->RenderSetLogicalSize(pane->renderer, pane->width, pane->height);
    sdl->RenderSetIntegerScale(pane->renderer, SDL_TRUE);
    sdl->SetRenderDrawColor(pane->renderer, 40, 40, 44, SDL_ALPHA_OPAQUE);
    return true;
}

static void draw(struct pane *pane, bool is_exposed)
{
    const struct sdl *sdl = &pane->sdl;
    char title[TITLE_SIZE];
    pthread_mutex_lock(&pane->lock);
    bool is_new = pane->is_new;
    uint8_t *picture = is_new ? pane->next : pane->shown;
    pane->next = is_new ? pane->shown : pane->next;
    pane->shown = picture;
    pane->is_new = false;
    text_set(title, sizeof title, "%s", pane->title);
    pthread_mutex_unlock(&pane->lock);
    if (!is_new && !is_exposed)
        return;
    sdl->SetWindowTitle(pane->frame, title);
    sdl->UpdateTexture(pane->texture, NULL, picture, pane->width * 3);
    sdl->RenderClear(pane->renderer);
    sdl->RenderCopy(pane->renderer, pane->texture, NULL, NULL);
    sdl->RenderPresent(pane->renderer);
}

/* SDL has already scaled the position to the glass. When the list is full, the newest replaces the last. */
static void follow_mouse(struct pane *pane, const SDL_Event *event)
{
    bool drags = event->type == SDL_MOUSEMOTION && (event->motion.state & SDL_BUTTON_LMASK);
    bool clicks = (event->type == SDL_MOUSEBUTTONDOWN || event->type == SDL_MOUSEBUTTONUP) &&
                  event->button.button == SDL_BUTTON_LEFT;
    if (!drags && !clicks)
        return;
    pthread_mutex_lock(&pane->lock);
    pane->mouse_count = MIN(pane->mouse_count + 1, COUNT_OF(pane->mouse));
    pane->mouse[pane->mouse_count - 1] =
        drags ? (struct mouse_event){true, event->motion.x, event->motion.y}
              : (struct mouse_event){event->type == SDL_MOUSEBUTTONDOWN, event->button.x, event->button.y};
    pthread_mutex_unlock(&pane->lock);
}

static void *serve(void *context)
{
    struct pane *pane = context;
    const struct sdl *sdl = &pane->sdl;
    pane->is_open = create(pane, &pane->failure);
    sem_post(&pane->ready);
    while (pane->is_open) {
        bool is_exposed = false;
        for (SDL_Event event; sdl->PollEvent(&event);) {
            SDL_Keycode key = event.type == SDL_KEYDOWN ? event.key.keysym.sym : SDLK_UNKNOWN;
            if (event.type == SDL_QUIT || key == SDLK_ESCAPE || key == SDLK_q)
                pane->is_open = false;
            is_exposed |= event.type == SDL_WINDOWEVENT;
            follow_mouse(pane, &event);
        }
        draw(pane, is_exposed);
        sdl->Delay(POLL_MS);
    }
    if (pane->renderer)
        sdl->DestroyRenderer(pane->renderer);
    if (pane->frame)
        sdl->DestroyWindow(pane->frame);
    sdl->Quit();
    return NULL;
}

/* Signals must go to the thread that may be waiting for input. */
static bool start_thread(struct pane *pane)
{
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    bool started = pthread_create(&pane->thread, NULL, serve, pane) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    while (started && sem_wait(&pane->ready) != 0)
        continue;
    return started;
}

struct pane *pane_open(int width, int height, struct error *error)
{
    size_t size = (size_t)width * (size_t)height * 3;
    struct pane *pane = calloc(1, sizeof *pane + 2 * size);
    if (!pane) {
        fail(error, "out of memory");
        return NULL;
    }
    *pane = (struct pane){.width = width,
                          height,
                          .shown = (uint8_t *)(pane + 1),
                          .lock = PTHREAD_MUTEX_INITIALIZER,
                          .next = (uint8_t *)(pane + 1) + size,
                          .title = "panelsim"};
    sem_init(&pane->ready, 0, 0);
    if (!sdl_load(&pane->sdl, error) ||
        !(start_thread(pane) || fail(error, "cannot start the window's thread"))) {
        free(pane);
        return NULL;
    }
    if (!pane->failure.text[0])
        return pane;
    *error = pane->failure;
    pane_close(pane);
    return NULL;
}

void pane_close(struct pane *pane)
{
    pane->is_open = false;
    pthread_join(pane->thread, NULL);
    free(pane);
}

bool pane_is_invisible(const struct pane *pane)
{
    return pane->invisible;
}

void pane_show(struct pane *pane, const uint8_t *rgb, const char *title)
{
    pthread_mutex_lock(&pane->lock);
    memcpy(pane->next, rgb, (size_t)pane->width * (size_t)pane->height * 3);
    text_set(pane->title, sizeof pane->title, "%s", title);
    pane->is_new = true;
    pthread_mutex_unlock(&pane->lock);
}

bool pane_take_mouse(struct pane *pane, struct mouse_event *event)
{
    pthread_mutex_lock(&pane->lock);
    bool any = pane->mouse_count > 0;
    *event = pane->mouse[0];
    pane->mouse_count -= any;
    memmove(pane->mouse, pane->mouse + 1, pane->mouse_count * sizeof *pane->mouse);
    pthread_mutex_unlock(&pane->lock);
    return any;
}

bool pane_is_open(struct pane *pane)
{
    return pane->is_open;
}
