#include "traces/binary/edge_merge.h"

enum { DENSE_EDGES = 64 };

void edge_merge_start(struct edge_merge *merge, const struct trace *trace, int64_t hertz, edge_reader *read)
{
    merge->read = read;
    merge->diff = sample_diff_best();
    merge->clock = sample_clock_of(hertz);
    merge->cut_time = (sim_time)merge->clock.last_sample;
    for (size_t i = 0; i < trace->channel_count; i++)
        if (trace->channels[i].targets)
            merge->lanes[merge->lane_count++].channel = i;
    /* The first channel tells the end if none is wanted. */
    merge->lane_count = MAX(merge->lane_count, 1);
    merge->share = TRACE_BATCH / merge->lane_count;
    merge->plane_count = (merge->lane_count + 7) / 8;
    for (size_t i = 0; i < merge->lane_count; i++)
        for (unsigned byte = 0; byte < 256; byte++)
            if (byte & BIT(i % 8))
                merge->targets[i / 8][byte] |= trace->channels[merge->lanes[i].channel].targets;
}

static bool refill(struct edge_merge *merge, struct trace *trace, size_t index, struct error *error)
{
    struct edge_lane *lane = &merge->lanes[index];
    if (merge->ended[index] || merge->used[index] < lane->count)
        return true;
    merge->used[index] = lane->count = 0;
    if (!merge->read(trace, lane, error))
        return false;
    merge->ended[index] = lane->count == 0;
    if (merge->ended[index] && lane->is_cut) {
        trace->cut_message = "a channel's file is cut off; the capture ends at its last edge";
        merge->cut_time = MIN(merge->cut_time, lane->end);
    }
    if (merge->ended[index])
        trace->end = MIN(MAX(trace->end, sample_clock_time(merge->clock, (uint64_t)lane->end)),
                         sample_clock_time(merge->clock, (uint64_t)merge->cut_time));
    return true;
}

static size_t count_until(const sim_time *times, size_t count, sim_time last)
{
    /* Most often the busiest lane gives all that it may, and the others nothing. */
    size_t low = count && times[count - 1] <= last ? count : 0;
    count = count && times[0] > last ? 0 : count;
    while (low < count) {
        size_t middle = (low + count) / 2;
        if (times[middle] <= last)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

/* Merges a lane's edges into the batch's `count` flips; from the back, so that it needs no other room. */
static size_t add_edges(struct trace *trace, size_t count, const sim_time *edges, size_t left, pin_set targets)
{
    sim_time *times = trace->times;
    pin_set *flips = trace->levels;
    size_t total = count + left;
    size_t to = total;
    while (left && count) {
        sim_time old = times[count - 1];
        sim_time edge = edges[left - 1];
        uint64_t takes_old = old >= edge;
        uint64_t takes_edge = edge >= old;
        flips[--to] = (flips[count - 1] & -takes_old) ^ (targets & -takes_edge);
        times[to] = MAX(old, edge);
        count -= takes_old;
        left -= takes_edge;
    }
    while (left) {
        times[--to] = edges[--left];
        flips[to] = targets;
    }
    if (to > count) {
        memmove(times + count, times + to, (total - to) * sizeof *times);
        memmove(flips + count, flips + to, (total - to) * sizeof *flips);
    }
    return count + total - to;
}

/* The latest time up to which every lane's edges are at hand, and no lane has more than `most`. */
static sim_time find_horizon(const struct edge_merge *merge, size_t most)
{
    sim_time horizon = merge->cut_time;
    for (size_t i = 0; i < merge->lane_count; i++) {
        const struct edge_lane *lane = &merge->lanes[i];
        if (!merge->ended[i])
            horizon = MIN(horizon, lane->edges[MIN(merge->used[i] + most, lane->count) - 1]);
    }
    return horizon;
}

static size_t take_until(struct edge_merge *merge, size_t index, sim_time horizon)
{
    const struct edge_lane *lane = &merge->lanes[index];
    size_t used = merge->used[index];
    size_t taken = count_until(lane->edges + used, lane->count - used, horizon);
    merge->used[index] += taken;
    return taken;
}

static size_t merge_sparse(struct edge_merge *merge, struct trace *trace, sim_time horizon)
{
    size_t count = !merge->began;
    merge->began = true;
    trace->times[0] = 0;
    trace->levels[0] = 0;
    for (size_t i = 0; i < merge->lane_count; i++) {
        const struct edge_lane *lane = &merge->lanes[i];
        const sim_time *edges = lane->edges + merge->used[i];
        count = add_edges(trace, count, edges, take_until(merge, i, horizon),
                          trace->channels[lane->channel].targets);
    }
    for (size_t i = 0; i < count; i++) {
        trace->levels[i] = merge->levels ^= trace->levels[i];
        trace->times[i] = sample_clock_time(merge->clock, (uint64_t)trace->times[i]);
    }
    return count;
}

static void place_edges(uint8_t *restrict plane, const sim_time *edges, size_t count, sim_time first,
                        uint8_t bit)
{
    for (size_t i = 0; i < count; i++)
        plane[edges[i] - first] |= bit;
}

/* Marks the samples at which any plane differs from the row of zeros. */
static void mark_flips(const struct edge_merge *merge, size_t groups, uint64_t *marks)
{
    merge->diff(merge->window + MERGE_WINDOW, groups, MERGE_WINDOW, UINT64_MAX, marks);
    for (size_t plane = 1; plane < merge->plane_count; plane++) {
        uint64_t more[MERGE_WINDOW / DIFF_GROUP];
        size_t offset = (plane + 1) * MERGE_WINDOW;
        merge->diff(merge->window + offset, groups, offset, UINT64_MAX, more);
        for (size_t group = 0; group < groups; group++)
            marks[group] |= more[group];
    }
}

ALWAYS_INLINE size_t emit_window(struct edge_merge *merge, struct trace *trace, sim_time first, size_t groups,
                                 size_t plane_count, struct sample_clock clock)
{
    uint64_t marks[MERGE_WINDOW / DIFF_GROUP];
    mark_flips(merge, groups, marks);
    pin_set levels = merge->levels;
    size_t count = 0;
    for (size_t group = 0; group < groups; group++) {
        for (uint64_t left = marks[group]; left; left &= left - 1) {
            size_t place = group * DIFF_GROUP + (unsigned)__builtin_ctzll(left);
            for (size_t plane = 0; plane < plane_count; plane++)
                levels ^= merge->targets[plane][merge->window[(plane + 1) * MERGE_WINDOW + place]];
            trace->levels[count] = levels;
            trace->times[count++] = sample_clock_time(clock, (uint64_t)first + place);
        }
    }
    for (size_t plane = 0; plane < plane_count; plane++)
        memset(merge->window + (plane + 1) * MERGE_WINDOW, 0, groups * DIFF_GROUP);
    merge->levels = levels;
    return count;
}

/* Edges that are close together are put in order faster by giving each sample a place. */
static size_t merge_dense(struct edge_merge *merge, struct trace *trace, sim_time first, sim_time horizon)
{
    /* So few samples fit a batch however many edges they have. */
    sim_time by_samples = MIN(find_horizon(merge, LANE_EDGES), first + TRACE_BATCH - 1);
    horizon = MIN(MAX(horizon, by_samples), first + MERGE_WINDOW - 1);
    for (size_t i = 0; i < merge->lane_count; i++) {
        const sim_time *edges = merge->lanes[i].edges + merge->used[i];
        place_edges(merge->window + (i / 8 + 1) * MERGE_WINDOW, edges, take_until(merge, i, horizon), first,
                    (uint8_t)BIT(i % 8));
    }
    size_t groups = (size_t)MAX(horizon - first + DIFF_GROUP, 0) / DIFF_GROUP;
    /* The usual case gets a loop of its own, with constants. */
    if (merge->plane_count == 1 && !merge->clock.fraction)
        return emit_window(merge, trace, first, groups, 1, (struct sample_clock){merge->clock.period});
    return emit_window(merge, trace, first, groups, merge->plane_count, merge->clock);
}

bool edge_merge_next(struct edge_merge *merge, struct trace *trace, struct trace_item *item,
                     struct error *error)
{
    sim_time first = TIME_MAX;
    bool is_dense = false;
    for (size_t i = 0; i < merge->lane_count; i++) {
        if (!refill(merge, trace, i, error))
            return false;
        if (!merge->ended[i])
            first = MIN(first, merge->lanes[i].edges[merge->used[i]]);
    }
    for (size_t i = 0; i < merge->lane_count; i++) {
        size_t ahead = MIN(merge->used[i] + DENSE_EDGES, merge->lanes[i].count);
        is_dense |= ahead > merge->used[i] + 1 && merge->lanes[i].edges[ahead - 1] < first + MERGE_WINDOW;
    }
    sim_time horizon = find_horizon(merge, merge->share);
    size_t count = is_dense && merge->began ? merge_dense(merge, trace, first, horizon)
                                            : merge_sparse(merge, trace, horizon);
    item->changes.count = count;
    item->kind = count ? ITEM_CHANGES : ITEM_END;
    return true;
}
