/* The formats that are recognised before any text is decoded. */
#include "traces/trace.h"

const struct trace_format *const binary_formats[] = {
    &format_sigrok, &format_journal, &format_raw8, &format_raw16, &format_raw32, NULL,
};
