/* Makes the stream of changes from channels that are stored apart, each as the times at which it flips. */
#ifndef TRACES_BINARY_EDGE_MERGE_H
#define TRACES_BINARY_EDGE_MERGE_H

#include "traces/binary/binary_formats.h"
#include "traces/binary/sample_clock.h"
#include "traces/binary/sample_diff.h"

enum { LANE_EDGES = 1024, MERGE_WINDOW = 4096, MERGE_PLANES = ANALYSER_MAX_CHANNELS / 8 };

/* One channel, timed in samples. It is low at first, so one that starts high has an edge at zero. */
struct edge_lane {
    size_t channel;
    size_t count;
    sim_time edges[LANE_EDGES]; /* ascending, also from one filling to the next */
    sim_time end;               /* set with the count of zero that ends the lane */
    bool is_cut;                /* nothing is known after `end` */
};

/* Replaces the lane's edges by the next ones. */
typedef bool edge_reader(struct trace *trace, struct edge_lane *lane, struct error *error);

struct edge_merge {
    edge_reader *read;
    sample_diff *diff;
    struct sample_clock clock;
    size_t lane_count;
    size_t share; /* of a batch, for each lane */
    struct edge_lane lanes[ANALYSER_MAX_CHANNELS];
    size_t used[ANALYSER_MAX_CHANNELS];
    bool ended[ANALYSER_MAX_CHANNELS];
    pin_set levels;
    sim_time cut_time;
    bool began;

    /* A row of zeros, then a plane for every eight lanes: a byte for each sample, with a bit for each lane that
     * flips there. All zero between calls. */
    uint8_t window[(1 + MERGE_PLANES) * MERGE_WINDOW];
    size_t plane_count;
    pin_set targets[MERGE_PLANES][256]; /* of each such byte */
};

/* Makes a lane for each wanted channel. */
void edge_merge_start(struct edge_merge *merge, const struct trace *trace, int64_t hertz, edge_reader *read);
bool edge_merge_next(struct edge_merge *merge, struct trace *trace, struct trace_item *item,
                     struct error *error);

#endif
