/* The core that the TFT controllers share, as a board sees it.
 *
 * Source:       the ST7789V and ST7796S datasheets, which agree on the standard commands.
 * Modelled:     commands, RAM and its windows, pixel formats, reset and sleep, reads, scan-out in time.
 * Not modelled: anything analogue (gamma, voltages, the look of an undriven line), and NVM.
 * Assumed:      colour order acts at scan-out on every chip, as it does on ST7789V; each chip's file has more.
 */
#ifndef MODELS_TFT_TFT_H
#define MODELS_TFT_TFT_H

#include "models/glass.h"
#include "models/tft/chip.h"

enum { FROM_CHIP = -1 };
enum reply_pin { REPLY_ON_SDO, REPLY_ON_SDA };

/* A board file's [display] section. */
struct tft_settings {
    const struct tft_chip *chip;
    int ram[2]; /* width, height */
    int id;
    int reply_pin;
    int clamps_window;
    int ignores_early_commands;
    int ramrd_dummy_clocks;
};

struct tft_counts {
    uint64_t commands, pixels, bytes;
};

/* Returns NULL if memory runs out. */
struct tft *tft_open(struct engine *engine, const struct tft_settings *settings, struct glass *glass,
                     enum bus bus);
void tft_close(struct tft *tft);

/* Brings scan-out up to the engine's time. */
void tft_catch_up(struct tft *tft);

/* The glass has begun to be watched, or its light has changed. */
void tft_rescan(struct tft *tft);

/* The input has ended: raises the findings that only the whole run can show. */
void tft_finish(struct tft *tft);

/* The glass once everything pending has taken effect, before the backlight. */
void tft_render_settled(const struct tft *tft, uint8_t *rgb);

struct tft_counts tft_counts(const struct tft *tft);

struct tft_needs {
    uint8_t madctl;
    bool inversion;
};

/* What a driver must send for an upright picture in true colour, with all else at its defaults. */
struct tft_needs tft_needs(const struct tft *tft);

#endif
