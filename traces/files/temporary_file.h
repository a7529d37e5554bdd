/* Files without a name, in TMPDIR. */
#ifndef TRACES_FILES_TEMPORARY_FILE_H
#define TRACES_FILES_TEMPORARY_FILE_H

#include "sim/text.h"

/* Returns its descriptor, or -1 on error. */
int temporary_file(struct error *error);

bool temporary_file_write(int fd, const char *bytes, size_t count, struct error *error);

#endif
