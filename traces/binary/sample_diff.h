/* Finds where a stream of samples changes. This is the inner loop of every sampled format. */
#ifndef TRACES_BINARY_SAMPLE_DIFF_H
#define TRACES_BINARY_SAMPLE_DIFF_H

#include "sim/base.h"

enum { DIFF_GROUP = 64 };

/* For each of `groups` groups of DIFF_GROUP bytes, sets bit i of its mark if byte i differs from the byte
 * `unit` before it in any bit of byte i % 8 of `mask`, whose lowest byte is the first. */
typedef void sample_diff(const uint8_t *bytes, size_t groups, size_t unit, uint64_t mask, uint64_t *marks);

sample_diff sample_diff_portable;

/* The fastest that this processor can run. */
sample_diff *sample_diff_best(void);

#endif
