/* A host for the KS controllers. */
#ifndef TESTS_SUPPORT_KS_RIG_H
#define TESTS_SUPPORT_KS_RIG_H

#include "tests/support/rig.h"

/* Started, with ACKs on and no reply waiting. */
struct rig ks_ready(const char *board, const char *const *settings);

void ks_write(struct rig *rig, const void *bytes, size_t count, int baud);

/* All that has come on tx, with each CR as '|'. */
const char *ks_replies(struct rig *rig);

/* Sends the line and a CR, waits 20 ms, and returns the replies. */
const char *ks_ask(struct rig *rig, const char *line);

#endif
