/* Text that is not UTF-8 is taken as Windows-1252. */
#ifndef TRACES_FILES_CODE_PAGE_H
#define TRACES_FILES_CODE_PAGE_H

#include "sim/base.h"

/* The most bytes of UTF-8 that one byte becomes. */
enum { CODE_PAGE_GROWTH = 3 };

bool is_utf8(const char *text);

/* Writes as much as fits. */
void utf8_from_windows_1252(char *utf8, size_t size, const char *text);

#endif
