#include "frontends/host/progress.h"

#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum { QUIET_MS = 500, STEP_MS = 100 };

static int64_t now_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
    return now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

void progress_start(struct progress *progress, const char *activity)
{
    *progress = (struct progress){activity, isatty(STDERR_FILENO), false, now_ms() + QUIET_MS};
}

void progress_update(struct progress *progress, double fraction, sim_time reached)
{
    if (!progress->on_terminal || now_ms() < progress->next_ms)
        return;
    progress->next_ms = now_ms() + STEP_MS;
    progress->shown = true;
    fprintf(stderr, "\r%s", progress->activity);
    if (fraction > 0)
        fprintf(stderr, " %3.0f%%", 100 * fraction);
    if (reached >= 0)
        fprintf(stderr, "  at %s", duration_text(reached).text);
    fputs("\033[K", stderr);
}

void progress_end(struct progress *progress)
{
    if (progress->shown)
        fputs("\r\033[K", stderr);
    progress->shown = false;
}

bool progress_of_writing(void *progress, double fraction)
{
    progress_update(progress, fraction, -1);
    return true;
}
