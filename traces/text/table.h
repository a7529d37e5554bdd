/* The tables of Saleae's I2C and serial analysers: what the files of the reader share. */
#ifndef TRACES_TEXT_TABLE_H
#define TRACES_TEXT_TABLE_H

#include "traces/text/csv.h"

enum { TABLE_NO_VALUE = -1 };

extern const struct trace_format format_table;

enum table_event { TABLE_NOTHING, TABLE_START, TABLE_STOP, TABLE_BYTES, TABLE_END };

struct table_row {
    enum table_event event;
    int address, data;
    int64_t packet;
    bool is_read, is_acknowledged, is_misframed;
};

struct table {
    struct csv csv;
    struct {
        size_t name, type, packet, address, data, direction, acknowledge, error;
    } columns;
    char analyser[128];

    /* How values were printed. A lone digit may be a number or a character. */
    bool has_characters, has_decimals, has_lone_digits;
};

/* Refuses a table that cannot be played. */
bool table_read_header(struct table *table, struct input *input, struct error *error);
bool table_next_row(struct table *table, struct table_row *row, struct error *error);

#endif
