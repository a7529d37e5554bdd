/* A board at work under the common options: its waivers and limits, its window, its files and its report. */
#ifndef FRONTENDS_CLI_RUN_H
#define FRONTENDS_CLI_RUN_H

#include "frontends/cli/frame_files.h"
#include "frontends/cli/options.h"
#include "frontends/reports/report.h"
#include "frontends/window/window.h"
#include "traces/recording.h"

struct run {
    const struct options *options;
    struct panelsim *sim;
    struct window *window;
    struct output files[FILE_KINDS];
    struct recording recording;
    struct frame_files frames;
    struct run_facts facts;
};

/* Takes over `sim`. Every output is opened now, so that a bad path shows before the work and not after it.
 * Call run_close whether or not this succeeds. */
bool run_open(struct run *run, struct panelsim *sim, const struct options *options, const struct trace *trace,
              struct error *error);

/* Writes the files and the report, then leaves any window open until the user closes it. */
enum exit_status run_conclude(struct run *run, struct error *error);

void run_close(struct run *run);

#endif
