/* The glyphs that stand in for the makers' own. Models have no files, so a source of them is handed in. */
#ifndef MODELS_COMMON_FONTS_H
#define MODELS_COMMON_FONTS_H

#include "sim/engine.h"

enum font_rule { FONT_MISSING, FONT_NO_GLYPH, FONT_RULE_COUNT };
extern const struct rule font_rules[FONT_RULE_COUNT];

/* Codes are Unicode, but for the kana (JIS X 0201) and the kanji (JIS X 0208). The last two scale. */
enum typeface {
    FACE_LATIN_5X7,
    FACE_LATIN_5X8,
    FACE_LATIN_6X12,
    FACE_LATIN_8X16,
    FACE_LATIN_12X24,
    FACE_KANA_8X16,
    FACE_KANA_12X24,
    FACE_KANJI_16,
    FACE_KANJI_24,
    FACE_SONG_12,
    FACE_SONG_16,
    FACE_HEI,
    FACE_KAI,
    FACE_COUNT
};

/* A character's cell: for each pixel, row by row, how much of it is inked, from 0 to 255. */
struct cell {
    unsigned width, height;
    uint8_t *ink;
};

enum glyph_result { GLYPH_DRAWN, GLYPH_ABSENT, GLYPH_NO_FONT };

struct fonts {
    /* Draws into a cleared cell. Sets `error` with GLYPH_NO_FONT. */
    enum glyph_result (*draw)(struct fonts *fonts, enum typeface face, uint32_t code, const struct cell *cell,
                              struct error *error);
    /* 0 if GBK has no such character. */
    uint32_t (*unicode_of_gbk)(struct fonts *fonts, unsigned code);
};

/* Leaves the cell blank, with a finding, if the font or the glyph is missing. `sent` is the code as the host
 * gave it; `code` 0 is one that means nothing. */
void font_draw(struct fonts *fonts, struct engine *engine, enum typeface face, uint32_t code, unsigned sent,
               const struct cell *cell);

#endif
