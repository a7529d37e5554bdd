/* Numbers as binary files store them: low byte first, and at any alignment. */
#ifndef TRACES_FILES_LITTLE_ENDIAN_H
#define TRACES_FILES_LITTLE_ENDIAN_H

#include "sim/base.h"

#include <endian.h>
#include <string.h>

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
