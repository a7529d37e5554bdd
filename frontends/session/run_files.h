/* The files that a run writes. */
#ifndef FRONTENDS_SESSION_RUN_FILES_H
#define FRONTENDS_SESSION_RUN_FILES_H

#include "frontends/session/run.h"

/* Opens them all, and has the board feed those that follow its traffic. */
bool run_files_open(struct run *run, const struct trace *trace, struct error *error);

/* Writes what is known only at the end, and gives each file its name. */
bool run_files_write(struct run *run, struct error *error);

/* Removes those that were not written. */
void run_files_close(struct run *run);

#endif
