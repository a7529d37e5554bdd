/* An earlier run's JSON report, which this run must not fall behind. */
#ifndef FRONTENDS_SESSION_BASELINE_H
#define FRONTENDS_SESSION_BASELINE_H

#include "frontends/library/panelsim.h"
#include "sim/text.h"

struct baseline;

/* NULL on error. */
struct baseline *baseline_open(const char *path, struct error *error);
void baseline_close(struct baseline *baseline);

/* For a finished run: adds a finding for each new finding, and for each margin that has shrunk. */
void baseline_compare(const struct baseline *baseline, struct panelsim *sim);

#endif
