/* What our own front ends may ask of a board beyond panelsim.h. It is not exported, so it is free to change. */
#ifndef FRONTENDS_LIBRARY_UNPUBLISHED_H
#define FRONTENDS_LIBRARY_UNPUBLISHED_H

#include "frontends/library/panelsim.h"
#include "models/common/fonts.h"
#include "models/common/ram_map.h"
#include "models/common/touch_list.h"
#include "sim/timing.h"

#include <stdio.h>

/* Adds a finding now, under any rule but a timing one. */
bool report_now(struct panelsim *sim, const char *rule, const char *message);

/* Adds a finding about the finished run. It is no part of the traffic, so a recording leaves it out. */
void report_judgement(struct panelsim *sim, const struct rule *rule, const char *message);

/* `origin` is asked at each new finding where in the firmware it arose, and may return NULL. */
void set_origin_finder(struct panelsim *sim, const char *(*origin)(void *context), void *context);

/* Writes the board, its `settings` and all traffic from now on to `file`. */
void start_recording(struct panelsim *sim, FILE *file, const char *const *settings);

/* Why the first call of a driver was refused, or NULL. A missing acknowledge is no refusal. */
const char *first_refused_call(const struct panelsim *sim);

/* Interrupts the calls of a driver, at the time that it last returned. */
struct pacer {
    sim_time (*keep_pace)(void *context);
    void *context;
};

struct pacer *pacer_of(struct panelsim *sim);

/* Whether `pattern`, which may end in '*', names the rule. */
bool rule_matches(const char *pattern, const char *rule);

/* How far a measured interval may be from the true one. */
sim_time interval_uncertainty(const struct panelsim *sim);

/* The checks as they stand, and through them the findings in the order in which they arose. */
const struct timing_checker *timing_checks(const struct panelsim *sim);

/* The size of what panelsim_get_picture returns. */
size_t picture_bytes(const struct panelsim *sim);

uint64_t command_count(const struct panelsim *sim);

/* NULL between commands. */
const char *command_in_progress(const struct panelsim *sim);

/* A touch as the host read it, from the model or from a recorded chip; NULL after the last that was kept. */
const struct listed_touch *reported_touch(const struct panelsim *sim, size_t index);

/* The touch controller, with its address and config as far as they are known; NULL if none is in use. */
const char *touch_panel_text(struct panelsim *sim);

/* Only where the controller shows its RAM. watch_ram starts to note who writes each cell, and fails if memory
 * runs out; `rows` takes an entry for each row of the glass. */
bool shows_ram(const struct panelsim *sim);
bool watch_ram(struct panelsim *sim);
struct ram_map map_ram(struct panelsim *sim, int *rows);

struct fonts *fonts_of(const struct panelsim *sim);

#endif
