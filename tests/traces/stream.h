/* What the tests of readers share: a whole small trace as text, and ZIP files. */
#ifndef TESTS_TRACES_STREAM_H
#define TESTS_TRACES_STREAM_H

#include "tests/support/tool.h"
#include "traces/formats.h"

struct stream {
    char text[4096]; /* "0:10z 5000:11z", with times in ps and a character for each channel; or the error */
    enum trace_clock clock;
    struct resolution resolution;
    sim_time end;
};

struct stream read_stream(const char *path, struct trace_options options);

struct member {
    const char *name;
    const void *bytes;
    size_t size; /* 0 for a string */
};

/* With libzip; `method` is one of its ZIP_CM_ values. */
void write_zip(const char *path, const struct member *members, size_t count, int32_t method);

#endif
