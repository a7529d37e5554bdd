/* A rule: one kind of finding, with the texts that reports and `explain` show. */
#ifndef SIM_RULE_H
#define SIM_RULE_H

#include "sim/base.h"

enum severity { SEVERITY_OF_RULE, SEVERITY_NOTE, SEVERITY_WARNING, SEVERITY_ERROR };

/* In `broken` and `help` of a timing rule, the checker fills in {measured}, {limit}, {shortfall} and {rate};
 * {before} and {after} turn into each other if the interval is negative. */
struct rule {
    const char *id;
    enum severity severity;
    const char *summary;
    const char *explanation;
    const char *broken; /* timing rules only: what happened */
    const char *help;
};

struct rule_set {
    const struct rule *rules;
    size_t count;
};

static inline const char *severity_name(enum severity severity)
{
    return severity == SEVERITY_ERROR ? "error" : severity == SEVERITY_WARNING ? "warning" : "note";
}

#endif
