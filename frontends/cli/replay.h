#ifndef FRONTENDS_CLI_REPLAY_H
#define FRONTENDS_CLI_REPLAY_H

#include "frontends/session/options.h"

/* Finds the trace's pins, plays it into the options' board, and reports. */
enum exit_status replay_trace(const struct options *options, struct trace *trace, struct error *error);

#endif
