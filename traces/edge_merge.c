#include "traces/edge_merge.h"

void edge_merge_start(struct edge_merge *merge, const struct trace *trace, edge_reader *read)
{
    merge->read = read;
    merge->cut_time = TIME_MAX;
    for (size_t i = 0; i < trace->channel_count; i++)
        if (trace->channels[i].targets)
            merge->lanes[merge->lane_count++].channel = i;
    /* The first channel tells the end if none is wanted. */
    merge->lane_count = MAX(merge->lane_count, 1);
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
        merge->is_cut = true;
        merge->cut_time = MIN(merge->cut_time, lane->end);
    }
    if (merge->ended[index])
        trace->end = MIN(MAX(trace->end, lane->end), merge->cut_time);
    return true;
}

static size_t count_until(const sim_time *times, size_t count, sim_time last)
{
    size_t low = 0;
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

/* The latest time up to which every lane's edges are at hand, and fit one batch together. */
static sim_time find_horizon(const struct edge_merge *merge)
{
    sim_time horizon = merge->cut_time;
    for (size_t i = 0; i < merge->lane_count; i++) {
        const struct edge_lane *lane = &merge->lanes[i];
        if (!merge->ended[i])
            horizon = MIN(horizon,
                          lane->edges[MIN(merge->used[i] + TRACE_BATCH / merge->lane_count, lane->count) - 1]);
    }
    return horizon;
}

bool edge_merge_next(struct edge_merge *merge, struct trace *trace, struct trace_item *item,
                     struct error *error)
{
    for (size_t i = 0; i < merge->lane_count; i++)
        if (!refill(merge, trace, i, error))
            return false;
    sim_time horizon = find_horizon(merge);
    size_t count = !merge->began;
    merge->began = true;
    trace->times[0] = 0;
    trace->levels[0] = 0;
    for (size_t i = 0; i < merge->lane_count; i++) {
        const struct edge_lane *lane = &merge->lanes[i];
        const sim_time *edges = lane->edges + merge->used[i];
        size_t taken =
            count_until(edges, MIN(lane->count - merge->used[i], TRACE_BATCH / merge->lane_count), horizon);
        count = add_edges(trace, count, edges, taken, trace->channels[lane->channel].targets);
        merge->used[i] += taken;
    }
    pin_set levels = merge->levels;
    for (size_t i = 0; i < count; i++)
        trace->levels[i] = levels ^= trace->levels[i];
    merge->levels = levels;
    item->changes.count = count;
    if (count)
        return true;
    if (merge->is_cut && !merge->told_loss)
        trace_note_loss(trace, "input.truncated",
                        "a channel's file is cut off; the capture ends at its last edge");
    else
        item->kind = ITEM_END;
    merge->told_loss = true;
    return true;
}
