/* NT35510 at its top rate through the library: a pixel every 33 ns on the 16-bit bus, 78.9 frames a second. */
#include "frontends/library/panelsim.h"
#include "sim/pins.h"
#include "tests/bench/bench.h"
#include "tests/support/random.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { PIXELS = 480 * 800, FRAMES = 79, BATCH = 1000 };
#define CYCLE NS(33)
#define HIGH NS(16)
#define IDLE (PIN(RST) | PIN(BL) | PIN(TP_RST) | PIN(TP_SCL) | PIN(TP_SDA) | PIN(WR) | PIN(RD))

static void write_words(struct panelsim *sim, bool is_data, const uint16_t *words, size_t count)
{
    int64_t time = panelsim_now(sim) + NS(20);
    uint64_t levels = IDLE | (is_data ? PIN(DC) : 0);
    panelsim_feed(sim, &time, &levels, 1, 0);
    panelsim_feed_transfer(
        sim, &(struct panelsim_transfer){
                 .write = words, .count = count, .cycle_ps = CYCLE, .high_ps = HIGH, .setup_ps = CYCLE - HIGH});
}

static void write_command(struct panelsim *sim, uint16_t command)
{
    write_words(sim, false, &command, 1);
}

/* The edges are made inside the measurement, as a test bench would have to make them. */
static void write_edges(struct panelsim *sim, const uint16_t *words, size_t count)
{
    int64_t times[2 * BATCH];
    uint64_t levels[2 * BATCH];
    int64_t time = panelsim_now(sim) + NS(20);
    for (size_t done = 0; done < count; done += BATCH) {
        for (size_t i = 0; i < BATCH; i++, time += CYCLE) {
            times[2 * i] = time;
            times[2 * i + 1] = time + CYCLE - HIGH;
            levels[2 * i + 1] = IDLE | PIN(DC) | words[done + i];
            levels[2 * i] = levels[2 * i + 1] & ~PIN(WR);
        }
        panelsim_feed(sim, times, levels, COUNT_OF(times), 0);
    }
}

static double cpu_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static bool measure(const char *work, const uint16_t *pixels, uint16_t madctl, bool as_edges, double target)
{
    struct panelsim *sim = panelsim_open(&(struct panelsim_options){.board = "atk-md0430"}, NULL);
    if (!sim)
        return false;
    write_command(sim, 0x1100);
    panelsim_run_until(sim, MS(120));
    const uint16_t setup[][2] = {{0x3a00, 0x55},           {0x3600, madctl},
                                 {0x2a02, madctl ? 3 : 1}, {0x2a03, madctl ? 0x1f : 0xdf},
                                 {0x2b02, madctl ? 1 : 3}, {0x2b03, madctl ? 0xdf : 0x1f}};
    for (size_t i = 0; i < COUNT_OF(setup); i++) {
        write_command(sim, setup[i][0]);
        write_words(sim, true, &setup[i][1], 1);
    }
    write_command(sim, 0x2900);

    int64_t start = panelsim_now(sim);
    double cpu = cpu_seconds();
    for (size_t frame = 0; frame < FRAMES; frame++) {
        write_command(sim, 0x2c00);
        if (as_edges)
            write_edges(sim, pixels + frame, PIXELS);
        else
            write_words(sim, true, pixels + frame, PIXELS);
    }
    panelsim_finish(sim);
    cpu = cpu_seconds() - cpu;

    double simulated = (double)(panelsim_now(sim) - start) / (double)SECONDS(1);
    struct panelsim_count count = {"", 0};
    for (size_t i = 0; strcmp(count.name, "pixels") != 0 && panelsim_get_count(sim, i, &count); i++)
        continue;
    bool sound = panelsim_passed(sim, true) && count.value == (uint64_t)PIXELS * FRAMES;
    panelsim_close(sim);
    char figures[80];
    text_set(figures, sizeof figures, "%.1f ms for %.0f ms simulated%s", cpu * 1e3, simulated * 1e3,
             sound ? "" : "; WRONG RESULT");
    return bench_row(work, figures, simulated / cpu, "x", target, true) && sound;
}

bool bench_top_rate(void)
{
    /* Each frame starts one word later, so that every pixel changes every time. */
    uint16_t *pixels = malloc((PIXELS + FRAMES) * sizeof *pixels);
    if (!pixels)
        return false;
    uint64_t seed = 1;
    for (size_t i = 0; i < PIXELS + FRAMES; i++)
        pixels[i] = (uint16_t)random_next(&seed);
    bool met = measure("NT35510, transfers", pixels, 0x00, false, 10);
    met &= measure("NT35510, transfers, landscape", pixels, 0x60, false, 10);
    met &= measure("NT35510, edges", pixels, 0x00, true, 1);
    free(pixels);
    return met;
}
