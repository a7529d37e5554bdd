/* Gives a ZIP that has lost its tail a new directory, made from the headers in front of its members. */
#ifndef TRACES_FILES_ZIP_SALVAGE_H
#define TRACES_FILES_ZIP_SALVAGE_H

#include "traces/files/input.h"

/* Returns a temporary copy with a directory, or -1 if nothing can be saved. `*last_is_cut` says whether the
 * last member lacks its end. */
int zip_salvage(const struct input *input, bool *last_is_cut);

#endif
