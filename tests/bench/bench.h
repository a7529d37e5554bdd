/* The benchmark: each row sets panelsim beside a peer or a fixed yardstick, in the same run. */
#ifndef TESTS_BENCH_BENCH_H
#define TESTS_BENCH_BENCH_H

#include "sim/base.h"

/* Prints one row, and returns whether it meets its target. */
bool bench_row(const char *work, const char *figures, double value, const char *unit, double target,
               bool at_least);

bool bench_captures(void);
bool bench_top_rate(void);

#endif
