/* The core that the TFT controllers share, as a board sees it.
 *
 * Source:       the ST7789V and ST7796S datasheets, which agree on the standard commands.
 * Modelled:     commands, RAM and its windows, pixel formats, reset and sleep, reads, the RGB port, display
 *               modes, scan-out in time and TE.
 * Not modelled: anything analogue (gamma, voltages, the look of an undriven line), and NVM.
 * Assumed:      colour order acts at scan-out on every chip, as it does on ST7789V; each chip's file has more.
 */
#ifndef MODELS_TFT_TFT_H
#define MODELS_TFT_TFT_H

#include "models/glass.h"
#include "models/tft/chip.h"

enum { FROM_CHIP = -1 };
enum reply_pin { REPLY_ON_SDO, REPLY_ON_SDA, REPLY_ON_NO_PIN };
enum rgb_port { RGB_ABSENT, RGB_AS_CHIP, RGB_AS_MODULE };

/* A board file's [display] section. */
struct tft_settings {
    const struct tft_chip *chip;
    int ram[2]; /* width, height */
    int id;
    int reply_pin;
    int clamps_window;
    int ignores_early_commands;
    int ramrd_dummy_clocks, pads_reads;
    int rgb;
    int reset_keeps_ram;
    int accepts_locked_writes, extc_low;
    int dims_backlight;
};

struct tft_counts {
    uint64_t commands, pixels, bytes;
};

/* The port shares its data pins with the parallel buses, so it works only beside a serial one. */
bool tft_has_rgb_input(const struct tft_settings *settings, enum bus bus, pin_set pins);

/* Returns NULL if memory runs out. */
struct tft *tft_open(struct engine *engine, const struct tft_settings *settings, struct glass *glass,
                     enum bus bus);
void tft_close(struct tft *tft);

/* Brings scan-out up to the engine's time. */
void tft_catch_up(struct tft *tft);

/* Call before reading the pins that the chip drives. */
void tft_update_pins(struct tft *tft);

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
