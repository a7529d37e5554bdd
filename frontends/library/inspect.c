/* Looking inside a board, for the window and the reports. */
#include "frontends/library/instance.h"

sim_time interval_uncertainty(const struct panelsim *sim)
{
    const struct resolution *resolution = &sim->board.engine.timing.resolution;
    return resolution->step + resolution->rounding;
}

const struct timing_checker *timing_checks(const struct panelsim *sim)
{
    return &sim->board.engine.timing;
}

size_t picture_bytes(const struct panelsim *sim)
{
    return glass_bytes(&sim->board.glass);
}

uint64_t command_count(const struct panelsim *sim)
{
    return sim->board.display->counts.commands;
}

const char *command_in_progress(const struct panelsim *sim)
{
    return sim->board.engine.findings.activity;
}

bool shows_ram(const struct panelsim *sim)
{
    return sim->board.display->ops->watch_ram != NULL;
}

bool watch_ram(struct panelsim *sim)
{
    return sim->board.display->ops->watch_ram(sim->board.display);
}

struct ram_map map_ram(struct panelsim *sim, int *rows)
{
    return sim->board.display->ops->map_ram(sim->board.display, rows);
}

struct fonts *fonts_of(const struct panelsim *sim)
{
    return sim->board.fonts;
}
