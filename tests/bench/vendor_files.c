/* The reference capture as DSView and Saleae would save it, beside the same as a .sr. */
#include "tests/bench/bench.h"
#include "traces/files/zip_writer.h"
#include "traces/formats.h"

#include <stdlib.h>
#include <string.h>

enum { CHANNELS = 5, BLOCK = 1 << 24, BLOCKS = 3, CHUNK = 1 << 20 };
#define SAMPLES ((uint64_t)BLOCK * BLOCKS)
#define SAMPLE_TIME NS(10)

/* A bit for each sample. */
struct planes {
    const char *names[CHANNELS];
    uint8_t bits[CHANNELS][SAMPLES / 8];
};

static bool bit_at(const uint8_t *bits, uint64_t sample)
{
    return (bits[sample / 8] >> sample % 8) & 1;
}

static void fill_until(struct planes *planes, uint64_t *sample, uint64_t end, pin_set levels)
{
    for (; *sample < MIN(end, SAMPLES); ++*sample)
        for (size_t i = 0; i < CHANNELS; i++)
            planes->bits[i][*sample / 8] |= (uint8_t)(((levels >> i) & 1) << *sample % 8);
}

static bool read_planes(struct planes *planes, struct trace *trace, struct error *error)
{
    for (size_t i = 0; i < CHANNELS; i++) {
        planes->names[i] = trace->channels[i].name;
        trace->channels[i].targets = BIT(i);
    }
    uint64_t sample = 0;
    pin_set levels = 0;
    for (struct trace_item item = {0}; item.kind != ITEM_END;) {
        if (!trace_next_changes(trace, &item, error))
            return false;
        for (size_t i = 0; i < item.changes.count; levels = item.changes.levels[i++])
            fill_until(planes, &sample, (uint64_t)(item.changes.times[i] / SAMPLE_TIME), levels);
    }
    fill_until(planes, &sample, SAMPLES, levels);
    return true;
}

static bool add_dsview(struct zip_writer *zip, const struct planes *planes, struct error *error)
{
    char text[512];
    text_set(text, sizeof text,
             "[version]\nversion = 3\n[header]\ndevice mode = 0\ntotal samples = %d\ntotal blocks = %d\n"
             "samplerate = 100 MHz\n",
             BLOCK * BLOCKS, BLOCKS);
    for (size_t i = 0; i < CHANNELS; i++)
        text_append(text, sizeof text, "probe%zu = %s\n", i, planes->names[i]);
    bool ok = zip_writer_add(zip, "header", text, strlen(text), error);
    for (size_t i = 0; ok && i < (size_t)CHANNELS * BLOCKS; i++) {
        text_set(text, sizeof text, "L-%zu/%zu", i / BLOCKS, i % BLOCKS);
        ok = zip_writer_add(zip, text, planes->bits[i / BLOCKS] + i % BLOCKS * (BLOCK / 8), BLOCK / 8, error);
    }
    return ok;
}

static uint8_t *put(uint8_t *at, uint64_t value, size_t size)
{
    for (size_t i = 0; i < size; i++)
        *at++ = (uint8_t)(value >> 8 * i);
    return at;
}

/* Six bits in the first byte, and seven in each further one. */
static uint8_t *put_run(uint8_t *at, uint64_t length)
{
    unsigned more = 0;
    while ((length - 1) >> 7 * more >= 64)
        more++;
    *at++ = (uint8_t)((length - 1) >> 7 * more | (more ? 0x40 : 0));
    while (more--)
        *at++ = (uint8_t)((((length - 1) >> 7 * more) & 0x7f) | (more ? 0x80 : 0));
    return at;
}

static uint8_t *put_saleae_channel(uint8_t *at, const uint8_t *bits)
{
    const uint64_t rate = 0x4197d78400000000; /* 1e8 as a double */
    at = put(put(put(mempcpy(at, "<SALEAE>", 8), 2, 4), 100, 4), 1, 1);
    at = put(put(put(put(put(at, rate, 8), 0, 8), 0, 8), 0, 2), SAMPLES / CHUNK, 8);
    for (uint64_t start = 0; start < SAMPLES; start += CHUNK) {
        uint8_t *size = put(put(put(at, start, 8), start + CHUNK, 8), bit_at(bits, start), 2);
        at = size + 8;
        for (uint64_t from = start, to = start + 1; from < start + CHUNK; to++) {
            if (to < start + CHUNK && bit_at(bits, to) == bit_at(bits, from))
                continue;
            at = put_run(at, to - from);
            from = to;
        }
        put(size, (uint64_t)(at - size - 8), 8);
    }
    return at;
}

static bool add_saleae(struct zip_writer *zip, const struct planes *planes, struct error *error)
{
    char text[1024] = "{\"data\": {\"rowsSettings\": [";
    for (size_t i = 0; i < CHANNELS; i++)
        text_append(text, sizeof text,
                    "{\"name\": \"%s\", \"channel\": {\"type\": \"Digital\", \"deviceChannel\": %zu}}%s",
                    planes->names[i], i, i + 1 < CHANNELS ? ", " : "]}}");
    uint8_t *bytes = malloc(SAMPLES);
    bool ok = bytes && zip_writer_add(zip, "meta.json", text, strlen(text), error);
    for (size_t i = 0; ok && i < CHANNELS; i++) {
        text_set(text, sizeof text, "digital-%zu.bin", i);
        ok = zip_writer_add(zip, text, bytes, (size_t)(put_saleae_channel(bytes, planes->bits[i]) - bytes),
                            error);
    }
    free(bytes);
    return ok;
}

static bool write_zip(const char *path, bool (*add)(struct zip_writer *, const struct planes *, struct error *),
                      const struct planes *planes, struct error *error)
{
    struct output output = {0};
    struct zip_writer zip = {0};
    bool ok = output_open(&output, path, error) && zip_writer_open(&zip, &output, error) &&
              add(&zip, planes, error) && zip_writer_finish(&zip, error) && output_commit(&output, error);
    zip_writer_close(&zip);
    output_discard(&output);
    return ok;
}

static bool compare(const char *ending)
{
    char command[128];
    char work[32];
    char figures[80];
    text_set(command, sizeof command, "panelsim replay reference%s" REPLAY " --expect reference.png", ending);
    double own = median_cpu(command, 15);
    double sigrok = median_cpu("panelsim replay reference.sr" REPLAY " --expect reference.png", 15);
    text_set(work, sizeof work, "%s against .sr", ending);
    text_set(figures, sizeof figures, "%.1f ms; .sr %.1f ms", own * 1e3, sigrok * 1e3);
    return bench_row(work, figures, own / sigrok, "x", 2, false);
}

bool bench_vendor_files(void)
{
    bench_make_captures(2);
    bench_run("panelsim replay reference.sr --board ea-tft028 --png reference.png");
    struct error error = {"out of memory"};
    struct planes *planes = calloc(1, sizeof *planes);
    struct trace *trace = trace_open("reference.sr", &(struct trace_options){0}, &error);
    bool made = planes && trace && read_planes(planes, trace, &error) &&
                write_zip("reference.dsl", add_dsview, planes, &error) &&
                write_zip("reference.sal", add_saleae, planes, &error);
    trace_close(trace);
    free(planes);
    if (!made) {
        fprintf(stderr, "bench: %s\n", error.text);
        return false;
    }
    bool met = compare(".dsl");
    return compare(".sal") && met;
}
