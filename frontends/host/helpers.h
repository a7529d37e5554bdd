/* The files that come with the tool: beside it in a build, and in its library folder once installed. */
#ifndef FRONTENDS_HOST_HELPERS_H
#define FRONTENDS_HOST_HELPERS_H

#include "sim/text.h"

#include <limits.h>

bool find_helper(const char *name, char path[PATH_MAX], struct error *error);

#endif
