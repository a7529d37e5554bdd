/* Bytes, first in and first out. The caller checks for room, and for a byte to take. */
#ifndef SIM_BYTE_QUEUE_H
#define SIM_BYTE_QUEUE_H

#include "sim/base.h"

enum { BYTE_QUEUE_SIZE = 4096 };

struct byte_queue {
    uint8_t bytes[BYTE_QUEUE_SIZE];
    size_t first, count;
};

static inline void queue_put(struct byte_queue *queue, uint8_t byte)
{
    queue->bytes[(queue->first + queue->count++) % BYTE_QUEUE_SIZE] = byte;
}

static inline uint8_t queue_take(struct byte_queue *queue)
{
    uint8_t byte = queue->bytes[queue->first];
    queue->first = (queue->first + 1) % BYTE_QUEUE_SIZE;
    queue->count--;
    return byte;
}

#endif
