/* The INI member that describes a sigrok or DSView session. */
#ifndef TRACES_BINARY_SESSION_INI_H
#define TRACES_BINARY_SESSION_INI_H

#include "traces/files/zip_reader.h"

typedef bool session_ini_entry(void *context, const char *section, const char *key, const char *value,
                               struct error *error);

/* Stops at the first entry that `take` refuses, and puts the file, the member and the line before its error. */
bool session_ini_read(struct zip_reader *zip, const char *file, const char *member, session_ini_entry *take,
                      void *context, struct error *error);

#endif
