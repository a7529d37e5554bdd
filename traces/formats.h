/* Opens a file of any format that panelsim reads. */
#ifndef TRACES_FORMATS_H
#define TRACES_FORMATS_H

#include "traces/stream/trace.h"

/* "-" is standard input. `path` must outlive the trace. NULL on error. */
struct trace *trace_open(const char *path, const struct trace_options *options, struct error *error);

#endif
