/* Pictures as PNG files. */
#ifndef TRACES_FILES_PNG_FILE_H
#define TRACES_FILES_PNG_FILE_H

#include "traces/files/output.h"

enum { PICTURE_MAX_SIDE = 2048 };

struct picture {
    unsigned width, height;
    uint8_t *rgb;
};

/* Transparent parts become black. The caller frees `rgb`. */
bool png_file_read(const char *path, struct picture *picture, struct error *error);

bool png_file_write(struct output *output, const uint8_t *rgb, unsigned width, unsigned height,
                    struct error *error);

#endif
