#include "traces/files/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool same_file(const char *a, const char *b)
{
    struct stat first;
    struct stat second;
    if (stat(a, &first) != 0 || stat(b, &second) != 0)
        return strcmp(a, b) == 0;
    return S_ISREG(first.st_mode) && first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

static FILE *open_beside(struct output *output, const char *path, const struct stat *old)
{
    /* Through a symbolic link, the file is replaced and the link stays. */
    output->target = old ? realpath(path, NULL) : strdup(path);
    if (!output->target || (old && access(path, W_OK) != 0))
        return NULL;
    if (asprintf(&output->temporary, "%s.%ld.part", output->target, (long)getpid()) < 0) {
        output->temporary = NULL;
        return NULL;
    }
    FILE *file = fopen(output->temporary, "wbxe");
    if (file && old)
        fchmod(fileno(file), old->st_mode & 0777);
    return file;
}

bool output_open(struct output *output, const char *path, struct error *error)
{
    *output = (struct output){.name = path};
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0)
        output->file = fdopen(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0), "wb");
    else if (strcmp(path, "/dev/stderr") == 0)
        output->file = fdopen(fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0), "wb");
    else if (exists && !S_ISREG(status.st_mode))
        output->file = fopen(path, "wbe");
    else
        output->file = open_beside(output, path, exists ? &status : NULL);
    if (output->file)
        return true;
    fail(error, "%s: cannot write: %s; %s", path, strerror(errno),
         errno == ENOENT ? "make its folder first" : "choose another path");
    output_discard(output);
    return false;
}

bool output_commit(struct output *output, struct error *error)
{
    if (!output->file)
        return true;
    bool ok = fflush(output->file) == 0 && !ferror(output->file);
    int cause = errno;
    if (fclose(output->file) != 0 ||
        (ok && output->temporary && rename(output->temporary, output->target) != 0)) {
        ok = false;
        cause = errno;
    }
    output->file = NULL;
    if (!ok) {
        fail(error, "%s: cannot write: %s", output->name, strerror(cause));
        if (output->temporary)
            unlink(output->temporary);
    }
    output_discard(output);
    return ok;
}

void output_discard(struct output *output)
{
    if (output->file) {
        fclose(output->file);
        if (output->temporary)
            unlink(output->temporary);
    }
    free(output->target);
    free(output->temporary);
    *output = (struct output){0};
}
