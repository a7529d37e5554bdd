/* A whole small trace as text, for comparing. */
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

#endif
