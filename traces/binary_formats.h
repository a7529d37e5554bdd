/* The binary files of logic analysers other than sigrok's, and what their readers share. */
#ifndef TRACES_BINARY_FORMATS_H
#define TRACES_BINARY_FORMATS_H

#include "traces/trace.h"
#include "traces/zip_reader.h"

#include <endian.h>
#include <string.h>

enum { ANALYSER_MAX_CHANNELS = 64 };

extern const struct trace_format format_dsview, format_saleae_session, format_saleae_export, format_unreadable;

/* A ZIP's first bytes do not say whose it is; its members do. */
const struct trace_format *format_of_zip(const struct zip_reader *zip);

/* Low byte first. */
static inline uint64_t number_at(const uint8_t *bytes, size_t size)
{
    uint64_t value = 0;
    memcpy(&value, bytes, size);
    return le64toh(value);
}

static inline double real_at(const uint8_t *bytes)
{
    uint64_t bits = number_at(bytes, sizeof bits);
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

#endif
