/* Inflates a gzip file or pipe piece by piece. */
#ifndef TRACES_FILES_GZIP_STREAM_H
#define TRACES_FILES_GZIP_STREAM_H

#include "traces/files/input.h"

/* Takes the input's unused bytes as the start of the stream, and empties its buffer. */
bool gzip_begin(struct input *input, struct error *error);

/* Adds at least one byte to the input's buffer, or marks its end. */
bool gzip_fill(struct input *input, struct error *error);
void gzip_end(struct input *input);

#endif
