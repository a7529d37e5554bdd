#include "models/tft/state.h"

#include <inttypes.h>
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
    gram_scramble(&tft->memory.gram, tft->chip->ram_bits == 18);
    registers_index_commands(tft);
    exchange_init(tft);

    spi_attach(&tft->spi, engine, bus, tft->chip->spi, &tft->device);
    engine->outputs |= settings->reply_pin == REPLY_ON_SDA ? PIN(MOSI) : PIN(MISO);
    power_init(tft);
    return tft;
}

void tft_close(struct tft *tft)
{
    if (tft)
        gram_close(&tft->memory.gram);
    free(tft);
}

void tft_restart_bus(struct tft *tft)
{
    spi_restart(&tft->spi);
}

void tft_catch_up(struct tft *tft)
{
    scan_advance(tft, tft->engine->now);
}

void tft_rescan(struct tft *tft)
{
    scan_disturb(tft);
}

static void explain_blank_screen(struct tft *tft)
{
    struct cause cause = {&lcd_rules[LCD_BLANK], .whole_run = true};
    const char *reason = NULL;
    if (tft->power.in_reset) {
        reason = "RST holds the chip in reset";
        cause.help = "raise RST, then initialise the chip";
    } else if (!tft->modes.awake) {
        reason = "the chip is asleep";
        cause.help =
            tft->modes.display_on ? "send SLPOUT (11)" : "send SLPOUT (11), wait 5 ms, and send DISPON (29)";
    } else if (!tft->modes.display_on) {
        reason = "the display is off";
        cause.help = "send DISPON (29)";
    } else {
        return;
    }
    TFT_RAISE(tft, tft->first_unseen_pixel, cause, "%" PRIu64 " pixel%s drawn but never shown: %s",
              tft->counts.pixels, tft->counts.pixels == 1 ? " was" : "s were", reason);
}

void tft_finish(struct tft *tft)
{
    tft_catch_up(tft);
    exchange_end(tft, true);
    power_finish(tft);
    if (tft->first_unseen_pixel != NEVER)
        explain_blank_screen(tft);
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
