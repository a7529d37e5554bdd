/* What stands behind the opaque `struct panelsim`. */
#ifndef FRONTENDS_LIBRARY_INSTANCE_H
#define FRONTENDS_LIBRARY_INSTANCE_H

#include "frontends/library/panelsim.h"
#include "models/board.h"
#include "models/catalogue.h"
#include "traces/journal.h"

struct panelsim {
    struct board board;
    struct panelsim_board description;
    char chips[64];
    struct goodix_summary touch_panel;
    struct error error;
    uint8_t *picture;
    bool finished;
    bool waived[CATALOGUE_MAX_RULES];

    struct journal journal;

    sim_time call_time;
    void (*on_edge)(void *context, uint64_t pin, bool level);
    void *edge_context;
    pin_set edge_levels; /* as last delivered */
    bool in_interrupt;

    /* Set by panelsim_start: called once `pace_due` has come. */
    void (*pace)(struct panelsim *sim);
    sim_time pace_due;
    struct program *program;
};

/* Every change goes through here, to be recorded. */
void feed_board(struct panelsim *sim, const struct changes *changes);

/* Moves pins now, with no time passing. */
void host_drive(struct panelsim *sim, pin_set pins, pin_set levels, pin_set floating);

/* Whether `pattern`, which may end in '*', names the rule. */
bool rule_matches(const char *pattern, const char *rule);

/* Adds a finding about the finished run. It is no part of the traffic, so a recording leaves it out. */
void report_judgement(struct panelsim *sim, const struct rule *rule, const char *message);

/* How far a measured interval may be from the true one. */
sim_time interval_uncertainty(const struct panelsim *sim);

#endif
