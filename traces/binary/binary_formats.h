/* The binary files of logic analysers, and what their readers share. */
#ifndef TRACES_BINARY_BINARY_FORMATS_H
#define TRACES_BINARY_BINARY_FORMATS_H

#include "traces/files/little_endian.h"
#include "traces/files/zip_reader.h"
#include "traces/stream/trace.h"

enum { ANALYSER_MAX_CHANNELS = 64 };

extern const struct trace_format format_sigrok, format_dsview, format_saleae_session, format_saleae_export,
    format_raw8, format_raw16, format_raw32, format_unreadable;

#endif
