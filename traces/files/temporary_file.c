#include "traces/files/temporary_file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int temporary_file(struct error *error)
{
    const char *folder = getenv("TMPDIR");
    folder = folder && *folder ? folder : "/tmp";
    char path[PATH_MAX];
    text_set(path, sizeof path, "%s/panelsim-XXXXXX", folder);
    int fd = mkostemp(path, O_CLOEXEC);
    if (fd < 0)
        fail(error, "cannot make a temporary file in %s: %s; set TMPDIR to another folder", folder,
             strerror(errno));
    else
        unlink(path);
    return fd;
}

bool temporary_file_write(int fd, const char *bytes, size_t count, struct error *error)
{
    while (count) {
        ssize_t written = write(fd, bytes, count);
        if (written < 0)
            return fail(error, "cannot write a temporary file: %s; set TMPDIR to another folder",
                        strerror(errno));
        bytes += written;
        count -= (size_t)written;
    }
    return true;
}
