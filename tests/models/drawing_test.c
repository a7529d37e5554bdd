/* Any drawing, on any bus, against a reference that places one pixel at a time. */
#include "tests/support/wave.h"

#include <stdlib.h>
#include <string.h>

enum widening { WITH_ZERO, WITH_TOP_BIT, WITH_GREEN_BIT, TO_EIGHT_BITS };

static const struct module {
    const char *board, *buses;
    unsigned width, height, upright;
    enum widening widening;
    const char *depths;
} modules[] = {
    {"st7789-240x320", "spi4 spi3 i8080-8 i8080-16", 240, 320, 0x00, WITH_GREEN_BIT, "\14\20\22\30"},
    {"st7735-128x160", "spi4 spi3 i8080-8 i8080-16", 128, 160, 0xc8, WITH_TOP_BIT, "\14\20\22"},
    {"jlx350-019", "spi4 spi3 i8080-8 i8080-16", 320, 480, 0x48, WITH_ZERO, "\20\22\30"},
    {"ili9341-240x320", "spi4 spi3 i8080-8 i8080-16", 240, 320, 0x48, WITH_TOP_BIT, "\20\22"},
    {"atk-md0430", "i8080-8 i8080-16", 480, 800, 0x00, TO_EIGHT_BITS, "\20\22\30"},
};

enum { STROKES = 12, MOST_PIXELS = 700 };

struct drawn_area {
    unsigned madctl, depth, x0, y0, x1, y1, count;
    uint8_t rgb[MOST_PIXELS][3];
};

static void invent(struct drawn_area *stroke, const struct module *module, uint64_t *seed)
{
    stroke->madctl = (random_next(seed) & 0xe0) | (module->upright & 8);
    stroke->depth = (uint8_t)module->depths[random_next(seed) % strlen(module->depths)];
    unsigned columns = stroke->madctl & 0x20 ? module->height : module->width;
    unsigned rows = stroke->madctl & 0x20 ? module->width : module->height;
    stroke->x0 = random_between(seed, 0, columns - 1);
    stroke->y0 = random_between(seed, 0, rows - 1);
    stroke->x1 = random_between(seed, stroke->x0, MIN(stroke->x0 + 40, columns - 1));
    stroke->y1 = random_between(seed, stroke->y0, MIN(stroke->y0 + 20, rows - 1));
    stroke->count = random_between(seed, 1, MOST_PIXELS);
    for (size_t i = 0; i < sizeof stroke->rgb; i++)
        stroke->rgb[i / 3][i % 3] = random_next(seed);
}

static uint8_t shown_level(const struct module *module, const struct drawn_area *stroke, const uint8_t *rgb,
                           unsigned colour)
{
    unsigned value = rgb[colour];
    unsigned six = value >> 2;
    if (module->widening == TO_EIGHT_BITS && stroke->depth == 24)
        return value;
    if (stroke->depth == 12)
        six = (value >> 4) << 2 | value >> 6;
    if (stroke->depth == 16 && colour != 1) {
        if (module->widening == TO_EIGHT_BITS)
            return (value & 0xf8) | value >> 5;
        six = (six & ~1U) | (module->widening == WITH_TOP_BIT     ? value >> 7
                             : module->widening == WITH_GREEN_BIT ? (rgb[1] >> 2) & 1
                                                                  : 0);
    }
    return six << 2 | six >> 4;
}

static void draw_reference(uint8_t *picture, const struct module *module, const struct drawn_area *stroke)
{
    unsigned columns = stroke->x1 - stroke->x0 + 1;
    unsigned rows = stroke->y1 - stroke->y0 + 1;
    unsigned flips = stroke->madctl ^ module->upright;
    for (unsigned i = 0; i < stroke->count; i++) {
        unsigned column = stroke->x0 + i % columns;
        unsigned row = stroke->y0 + i / columns % rows;
        unsigned x = flips & 0x20 ? row : column;
        unsigned y = flips & 0x20 ? column : row;
        x = flips & 0x40 ? module->width - 1 - x : x;
        y = flips & 0x80 ? module->height - 1 - y : y;
        for (unsigned colour = 0; colour < 3; colour++)
            picture[3 * (y * module->width + x) + colour] = shown_level(module, stroke, stroke->rgb[i], colour);
    }
}

/* Bit by bit, as the datasheets draw the formats. Returns the number of words. */
static size_t pack(const struct drawn_area *stroke, unsigned word_bits, uint16_t *words)
{
    size_t bit = 0;
    for (unsigned i = 0; i < stroke->count; i++) {
        bit += stroke->depth == 12 && word_bits == 16 ? 4 : 0;
        for (unsigned colour = 0; colour < 3; colour++) {
            unsigned bits = stroke->depth == 12 ? 4 : stroke->depth == 16 ? 5 + (colour == 1) : 8;
            for (unsigned b = 0; b < bits; b++, bit++)
                words[bit / word_bits] |= ((stroke->rgb[i][colour] >> (7 - b)) & 1)
                                          << (word_bits - 1 - bit % word_bits);
        }
    }
    return (bit + word_bits - 1) / word_bits;
}

static void draw(struct rig *rig, const struct drawn_area *stroke, bool as_edges)
{
    SEND(rig, 0x36, stroke->madctl);
    SEND(rig, 0x3a,
         stroke->depth == 12   ? 0x53
         : stroke->depth == 16 ? 0x55
         : stroke->depth == 18 ? 0x66
                               : 0x77);
    rig_window(rig, stroke->x0, stroke->y0, stroke->x1, stroke->y1);
    uint16_t words[1 + 3 * MOST_PIXELS] = {rig->wide && rig->word_bits == 16 ? 0x2c00 : 0x2c};
    size_t count = 1 + pack(stroke, rig->word_bits == 16 ? 16 : 8, words + 1);
    if (!as_edges || (rig->wide && rig->word_bits == 8)) {
        rig_send(rig, words, count);
        return;
    }
    struct wave wave = {0};
    struct bus_times times = {NS(200), NS(100), NS(50), NS(50), NS(50), NS(40), NS(200), NS(200), NS(200)};
    wave_add_selection(&wave, rig, US(1), &times, words, count, 0);
    wave_play(&wave, rig, 0, 0);
    rig_wait(rig, US(1));
}

static void check_drawing(const struct module *module, const char *bus, uint64_t seed, bool as_edges)
{
    char setting[64];
    text_set(setting, sizeof setting, "display.buses=%s", bus);
    struct rig rig = rig_ready(module->board, bus, SETTINGS(setting));
    size_t size = (size_t)module->width * module->height * 3;
    uint8_t *expected = malloc(size);
    cr_assert(expected);
    memcpy(expected, panelsim_get_picture(rig.sim, PANELSIM_SETTLED), size);
    for (int i = 0; i < STROKES; i++) {
        struct drawn_area stroke;
        invent(&stroke, module, &seed);
        draw_reference(expected, module, &stroke);
        draw(&rig, &stroke, as_edges);
    }
    cr_expect(memcmp(expected, panelsim_get_picture(rig.sim, PANELSIM_SETTLED), size) == 0, "%s on %s",
              module->board, bus);
    cr_expect(!*rig_problems(&rig), "%s on %s: %s", module->board, bus, rig.text);
    free(expected);
    rig_close(&rig);
}

Test(drawing, equals_the_reference_on_every_bus_as_edges_and_as_transfers)
{
    for (uint64_t seed = 0; seed < 2 * COUNT_OF(modules); seed++) {
        const struct module *module = &modules[seed % COUNT_OF(modules)];
        char buses[64];
        text_set(buses, sizeof buses, "%s", module->buses);
        char *rest = buses;
        for (const char *bus; (bus = text_next_item(&rest, " "));) {
            check_drawing(module, bus, seed, false);
            check_drawing(module, bus, seed, true);
        }
    }
}

Test(drawing, st7789_has_four_packings_of_18_bits_on_the_wide_bus)
{
    /* Red 42, green 21, blue 35. */
    const uint16_t words[4][2] = {{0xa854, 0x8c00}, {0xa854, 0x8c00}, {0xa958, 0xc000}, {0x0002, 0xa563}};
    for (unsigned mdt = 0; mdt < 4; mdt++) {
        struct rig rig = rig_ready("ea-tft028", "i8080-16", NULL);
        SEND(&rig, 0xb0, 0x00, 0xf0 | mdt);
        SEND(&rig, 0x2c, words[mdt][0], words[mdt][1], words[mdt][0], words[mdt][1]);
        expect_pixel(&rig, 0, 0, 0xaa558e);
        cr_expect_eq(rig_pixel(&rig, 1, 0) == 0xaa558e, mdt != 0);
        rig_close(&rig);
    }
}
