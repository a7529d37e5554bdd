/* One member digital-N.bin of a Saleae session: chunks of run lengths. */
#ifndef TRACES_BINARY_SALEAE_CHANNEL_H
#define TRACES_BINARY_SALEAE_CHANNEL_H

#include "traces/binary/edge_merge.h"

/* A chunk's starting level may follow its runs, so these are held whole. This is for all channels together. */
enum { SALEAE_RUN_MEMORY = 32 << 20 };

struct saleae_channel {
    const char *file;
    char member[32];
    struct zip_reader *zip;
    uint64_t offset, version, chunks_left;
    int64_t rate;
    uint64_t last_sample; /* whose time can be held */
    size_t *memory_used;

    uint8_t *runs;
    size_t room, size, used;
    uint64_t sample, chunk_end;
    bool began, is_high;
};

/* Reads the member's header. */
bool saleae_channel_enter(struct saleae_channel *channel, struct error *error);
bool saleae_channel_read(struct saleae_channel *channel, struct edge_lane *lane, struct error *error);

#endif
