/* A controller's RAM as a debugger sees it. */
#ifndef MODELS_COMMON_RAM_MAP_H
#define MODELS_COMMON_RAM_MAP_H

#include "sim/time.h"

struct ram_writer {
    const char *name; /* NULL for a cell that is unwritten */
    uint64_t number;  /* among all commands, from 1; 0 if it was no command */
    sim_time time;
};

struct ram_map {
    int width, height;
    const uint32_t *cells; /* 0xRRGGBB in the low bits */
    const struct ram_writer *writers;
    uint64_t revision;             /* moves when cells or writers do */
    int first_column, column_step; /* from the left edge of the glass */
};

#endif
