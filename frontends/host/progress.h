/* A line on the terminal that shows how far long work has got. Short work, and a redirected stderr, get none.
 */
#ifndef FRONTENDS_HOST_PROGRESS_H
#define FRONTENDS_HOST_PROGRESS_H

#include "sim/time.h"

struct progress {
    const char *activity;
    bool on_terminal, shown;
    int64_t next_ms;
};

void progress_start(struct progress *progress, const char *activity);

/* `fraction` is 0 where the length is not known; `reached` is negative where time is not the measure. */
void progress_update(struct progress *progress, double fraction, sim_time reached);
void progress_end(struct progress *progress);

/* For a recording's on_progress. */
bool progress_of_writing(void *progress, double fraction);

#endif
