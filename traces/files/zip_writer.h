/* Writes a ZIP to a stream, member by member. libzip cannot: it wants all members at once, when it closes. */
#ifndef TRACES_FILES_ZIP_WRITER_H
#define TRACES_FILES_ZIP_WRITER_H

#include "traces/files/output.h"

struct zip_writer {
    struct output *output;
    uint64_t offset;
    unsigned members;
    FILE *directory;
    char *directory_bytes;
    size_t directory_size;
};

bool zip_writer_open(struct zip_writer *zip, struct output *output, struct error *error);

/* There is no Zip64: `size` must be well under 4 GiB, and a member that would need it is refused. */
bool zip_writer_add(struct zip_writer *zip, const char *name, const void *bytes, size_t size,
                    struct error *error);

/* Writes the directory. Without it, what has gone down a pipe shows as cut off. */
bool zip_writer_finish(struct zip_writer *zip, struct error *error);
void zip_writer_close(struct zip_writer *zip);

#endif
