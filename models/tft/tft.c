#include "models/tft/state.h"

#include <stdlib.h>

static void fill_in_from_chip(struct tft_settings *settings)
{
    const struct tft_chip *chip = settings->chip;
    if (settings->id == FROM_CHIP)
        settings->id = chip->id[0] << 16 | chip->id[1] << 8 | chip->id[2];
    if (settings->clamps_window == FROM_CHIP)
        settings->clamps_window = chip->clamps_window;
    if (settings->ramrd_dummy_clocks == FROM_CHIP)
        settings->ramrd_dummy_clocks = (int)chip->ramrd_dummy_clocks;
    if (settings->reset_keeps_ram == FROM_CHIP)
        settings->reset_keeps_ram = !chip->resets_everything;
}

static void rescan(void *controller)
{
    tft_catch_up(controller);
    scan_disturb(controller);
}

static void attach_command_bus(struct tft *tft)
{
    if (bus_traits(tft->bus)->is_serial) {
        spi_attach(&tft->spi, tft->engine, tft->bus, tft->chip->spi, &tft->device);
        tft->link = &tft->spi.link;
    } else {
        parallel_attach(&tft->parallel, tft->engine, tft->bus, tft->chip->parallel, &tft->device);
        tft->link = &tft->parallel.link;
    }
}

bool tft_has_rgb_input(const struct tft_settings *settings, enum bus bus, pin_set pins)
{
    return settings->rgb != RGB_ABSENT && bus_traits(bus)->is_serial && (pins & PIN(PCLK));
}

struct tft *tft_open(struct engine *engine, const struct tft_settings *settings, struct glass *glass,
                     enum bus bus)
{
    struct tft *tft = calloc(1, sizeof *tft);
    if (!tft || !gram_open(&tft->memory.gram, (unsigned)settings->ram[0], (unsigned)settings->ram[1])) {
        free(tft);
        return NULL;
    }
    tft->engine = engine;
    tft->chip = settings->chip;
    tft->settings = *settings;
    tft->glass = glass;
    tft->bus = bus;
    tft->first_unseen_pixel = NEVER;
    tft->scan.next_due = INT64_MAX;
    fill_in_from_chip(&tft->settings);
    glass->before_change = rescan;
    glass->controller = tft;
    memory_lose(tft);
    registers_index_commands(tft);
    exchange_init(tft);

    if (engine->source.pins & bus_traits(bus)->clock)
        attach_command_bus(tft);
    if (tft_has_rgb_input(settings, bus, engine->source.pins) && !rgb_input_open(tft)) {
        tft_close(tft);
        return NULL;
    }
    te_init(tft);
    power_init(tft);
    return tft;
}

void tft_close(struct tft *tft)
{
    if (!tft)
        return;
    gram_close(&tft->memory.gram);
    gram_close(&tft->port.frame);
    free(tft);
}

void tft_restart_bus(struct tft *tft)
{
    tft->address_high = -1;
    if (tft->link && bus_traits(tft->bus)->is_serial)
        spi_restart(&tft->spi);
}

void tft_catch_up(struct tft *tft)
{
    scan_advance(tft, tft->engine->now);
}

void tft_finish(struct tft *tft)
{
    tft_catch_up(tft);
    exchange_end(tft, true);
    power_finish(tft);
    tearing_end_write(tft);
    blank_explain(tft);
}

void tft_render_settled(const struct tft *tft, uint8_t *rgb)
{
    struct tft_view view = view_now(tft);
    view_render(tft, &view, rgb);
}

struct tft_counts tft_counts(const struct tft *tft)
{
    return tft->counts;
}

struct tft_needs tft_needs(const struct tft *tft)
{
    return tft->needs;
}
