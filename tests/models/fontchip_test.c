#include "tests/support/rig.h"

#include <stdlib.h>
#include <string.h>

/* Sends hex bytes under one CS, and returns what came back. */
static const char *exchange(struct rig *rig, const char *hex, bool mode3)
{
    uint16_t words[300];
    size_t count = 0;
    for (char *end; *hex; hex = end)
        words[count++] = strtoul(hex, &end, 16);
    uint16_t reply[300];
    rig_pins(rig, PIN(SCK), mode3 ? PIN(SCK) : 0);
    rig_pins(rig, PIN(CS), 0);
    struct panelsim_transfer transfer = {words, reply, count, .cycle_ps = NS(100), NS(50), NS(50), mode3};
    cr_assert(panelsim_feed_transfer(rig->sim, &transfer));
    rig_pins(rig, PIN(CS), PIN(CS));
    rig->text[0] = '\0';
    for (size_t i = 0; i < count; i++)
        text_append(rig->text, sizeof rig->text, "%s%02X", i ? " " : "", reply[i]);
    return rig->text;
}

static void frame(struct rig *rig, const char *body)
{
    char hex[400];
    text_set(hex, sizeof hex, "AA 55 %s 55 AA", body);
    exchange(rig, hex, false);
}

/* Returns how long the chip was busy. */
static sim_time await(struct rig *rig)
{
    sim_time waited = 0;
    for (; panelsim_get_levels(rig->sim) & PIN(BUSY); waited += US(250))
        rig_wait(rig, US(250));
    return waited;
}

static const char *read_bytes(struct rig *rig, size_t count, bool mode3)
{
    char hex[900] = "";
    for (size_t i = 0; i < count; i++)
        text_append(hex, sizeof hex, " 00");
    return exchange(rig, hex, mode3);
}

static struct rig open_in_mode(const char *mode, const char *const *settings)
{
    struct rig rig = rig_open((struct panelsim_options){.board = "gt8sl24k4w", .settings = settings});
    frame(&rig, mode);
    return rig;
}

static void expect_glyph(const char *setting, const char *request, const char *reply, const char *problems)
{
    struct rig rig = open_in_mode("01 01", SETTINGS("fontchip.reply=bare", setting));
    frame(&rig, request);
    await(&rig);
    expect_text(read_bytes(&rig, (strlen(reply) + 1) / 3, false), reply);
    expect_text(rig_problems(&rig), problems);
    rig_close(&rig);
}

#define CHECK_PATTERN "00 10 28 28 28 44 44 7C 82 82 82 82 00 00 00 00"

Test(fontchip, a_is_the_check_pattern_in_both_spi_modes)
{
    for (int mode3 = 0; mode3 <= 1; mode3++) {
        struct rig rig = open_in_mode("01 01", NULL);
        exchange(&rig, "AA 55 10 05 00 41 08 10 00 01 00 55 AA", mode3);
        expect_text(read_bytes(&rig, 2, mode3), "00 00");
        rig_wait(&rig, MS(1));
        expect_text(read_bytes(&rig, 1, mode3), "AA");
        expect_text(read_bytes(&rig, 20, mode3), "55 " CHECK_PATTERN " 55 AA FF");
        expect_text(rig_problems(&rig), "");
        rig_close(&rig);
    }
}

Test(fontchip, each_effect_changes_the_check_pattern_as_worked_out_by_hand)
{
    expect_glyph(NULL, "10 05 00 41 08 10 00 01 01", "00 18 3C 3C 3C 66 66 7E C3 C3 C3 C3 00 00 00 00 FF", "");
    expect_glyph(NULL, "10 05 00 41 08 10 00 01 02", "00 00 00 00 03 00 03 00 0C C0 0C C0", "");
    expect_glyph(NULL, "10 05 00 41 08 10 00 01 04", "00 08 14 14 14 22 44 7C 82 82 82 04 00 00 00 00", "");
    expect_glyph(NULL, "10 05 00 41 08 10 00 01 08", "FF EF D7 D7 D7 BB BB 83 7D 7D 7D 7D FF FF FF FF", "");
    expect_glyph(NULL, "10 05 00 41 08 10 00 01 10", "00 10 28 28 28 44 44 7C 82 82 82 82 00 00 00 FF", "");
    expect_glyph(NULL, "10 05 00 41 08 10 00 01 20", "0F 00 00 E0 00 9C 00 82 00 9C 00 E0 0F 00 00 00 FF", "");
    expect_glyph("fontchip.rotate=left", "10 05 00 41 08 10 00 01 20", "00 00 00 F0 07 00 39 00 41 00", "");
    expect_glyph("fontchip.row-padding=16", "10 05 00 41 08 10 00 01 00", "00 00 10 00 28 00", "");
    expect_glyph(NULL, "10 06 00 41 08 10 00 01 00", CHECK_PATTERN, "");
    expect_glyph(NULL, "10 05 00 41 08 10 01 00", CHECK_PATTERN, "warning:fontchip.parameter");
    expect_glyph("fontchip.short-frames=reject", "10 05 00 41 08 10 01 00", "FF", "error:fontchip.rejected");
}

struct glyph {
    size_t bytes, ink, shades;
    sim_time time;
    uint32_t hash;
};

static struct glyph fetch(const char *request, unsigned bits, const char *problems)
{
    struct rig rig = open_in_mode("01 01", SETTINGS("fontchip.reply=bare"));
    frame(&rig, request);
    struct glyph glyph = {.time = await(&rig)};
    unsigned shades = 0;
    for (;; glyph.bytes++) {
        unsigned byte = strtoul(read_bytes(&rig, 1, false), NULL, 16);
        if (rig_count(&rig, "reply_bytes") == glyph.bytes)
            break;
        glyph.ink += __builtin_popcount(byte);
        glyph.hash = glyph.hash * 31 + byte;
        shades |= 1U << (byte >> (8 - bits));
    }
    glyph.shades = __builtin_popcount(shades);
    expect_text(rig_problems(&rig), problems);
    rig_close(&rig);
    return glyph;
}

Test(fontchip, sizes_and_times_are_the_datasheets)
{
    const struct {
        const char *request;
        size_t bytes;
        int ms;
    } cases[] = {{"10 00 D3 C0 0C 0C 00 01 00", 24, 1},   {"10 00 D3 C0 10 10 00 01 00", 32, 1},
                 {"10 01 D3 C0 18 18 00 01 00", 72, 1},   {"10 01 D3 C0 10 10 00 01 00", 32, 29},
                 {"10 01 D3 C0 20 20 00 01 00", 128, 33}, {"10 01 D3 C0 30 30 00 01 00", 288, 40},
                 {"10 01 D3 C0 40 40 00 01 00", 512, 44}, {"10 01 D3 C0 38 38 00 01 00", 392, 42},
                 {"10 05 00 42 05 07 00 01 00", 7, 1},    {"10 05 00 42 07 08 00 01 00", 8, 1},
                 {"10 05 00 42 12 24 00 01 00", 108, 1},  {"10 05 00 42 20 40 00 01 00", 256, 1},
                 {"10 04 00 42 10 10 00 01 00", 32, 1},   {"10 01 D3 C0 20 20 00 01 40", 256, 33},
                 {"10 01 D3 C0 20 20 00 01 80", 512, 33}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct glyph glyph = fetch(cases[i].request, 1, "");
        cr_expect(glyph.bytes == cases[i].bytes && glyph.time == MS(cases[i].ms) && glyph.ink > 5, "%s",
                  cases[i].request);
    }
}

Test(fontchip, faces_weight_grey_and_pitch)
{
    /* GBK D3C0 is U+6C38. */
    struct glyph hei = fetch("10 01 D3 C0 20 20 1E 01 00", 1, "");
    cr_expect_eq(fetch("10 06 6C 38 20 20 00 01 00", 1, "").hash, hei.hash);
    cr_expect_eq(fetch("10 02 D3 C0 20 20 00 01 00", 1, "warning:fontchip.parameter").hash, hei.hash);
    cr_expect_neq(fetch("10 03 D3 C0 20 20 00 01 00", 1, "warning:fontchip.parameter").hash, hei.hash);
    cr_expect_gt(fetch("10 01 D3 C0 20 20 1F 01 00", 1, "").ink, hei.ink);
    cr_expect_eq(fetch("10 01 D3 C0 1F 1F FF 01 00", 1, "").ink,
                 fetch("10 01 D3 C0 1F 1F 00 01 00", 1, "").ink);
    cr_expect_eq(fetch("10 01 D3 C0 20 20 00 01 40", 2, "").shades, 4);
    cr_expect_gt(fetch("10 01 D3 C0 30 30 00 01 80", 4, "").shades, 8);
    struct glyph fixed = fetch("10 05 00 21 08 10 00 01 00", 1, "");
    struct glyph flush = fetch("10 05 00 21 08 10 00 02 00", 1, "");
    cr_expect(fixed.shades == 1 && flush.shades == 2 && fixed.ink == flush.ink);
    cr_expect_eq(fetch("10 01 FF FF 20 20 00 01 00", 1, "warning:font.no-glyph").ink, 0);
}

Test(fontchip, limits_from_both_sides)
{
    const char *cases[][2] = {{"10 01 D3 C0 C0 C0 00 01 00", "10 01 D3 C0 C1 C0 00 01 00"},
                              {"10 01 D3 C0 40 40 00 01 40", "10 01 D3 C0 40 41 00 01 40"},
                              {"10 01 D3 C0 30 30 00 01 80", "10 01 D3 C0 31 30 00 01 80"},
                              {"10 01 D3 C0 01 01 00 01 00", "10 01 D3 C0 00 01 00 01 00"},
                              {"10 06 6C 38 10 10 00 02 80", "10 06 6C 38 10 10 00 02 C0"},
                              {"10 06 6C 38 10 10 00 02 00", "10 07 6C 38 10 10 00 02 00"},
                              {"10 06 6C 38 10 10 00 02 00", "10 06 6C 38 10 10 00 03 00"},
                              {"09 04", "09 05"},
                              {"01 01", "01 03"},
                              {"01 01", "02"},
                              {"01 01", "0A"},
                              {"01 01", "01 01 00"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct rig rig = open_in_mode("01 01", NULL);
        for (uint64_t bad = 0; bad <= 1; bad++) {
            frame(&rig, cases[i][bad]);
            await(&rig);
            cr_expect_eq(rig_finding(&rig, "fontchip.rejected").count, bad, "%s", cases[i][bad]);
        }
        rig_close(&rig);
    }
}

Test(fontchip, frames_are_dropped_while_it_is_busy_asleep_or_waking)
{
    for (int early = 0; early <= 1; early++) {
        struct rig rig = open_in_mode("01 01", NULL);
        frame(&rig, "10 01 D3 C0 10 10 00 01 00");
        rig_wait(&rig, MS(29) - (early ? US(2) : 0));
        frame(&rig, "08");
        cr_expect_eq(rig_finding(&rig, "fontchip.busy").count, (uint64_t)early);
        rig_close(&rig);

        rig = open_in_mode("01 02", NULL);
        frame(&rig, "08");
        rig_pins(&rig, PIN(WAKE), PIN(WAKE));
        rig_wait(&rig, US(600) - (early ? US(2) : 0));
        frame(&rig, "02");
        expect_text(rig_problems(&rig), early ? "error:fontchip.busy" : "");
        rig_close(&rig);
    }
    struct rig rig = open_in_mode("08", NULL);
    frame(&rig, "01 02");
    rig_pulse_reset(&rig, US(10));
    frame(&rig, "02");
    expect_text(rig_problems(&rig), "error:fontchip.busy error:fontchip.rejected");
    rig_close(&rig);
}

static void draw(struct rig *rig, const char *body)
{
    frame(rig, body);
    await(rig);
}

Test(fontchip, the_picture_is_the_same_through_every_lcd_and_bus)
{
    const char *cases[][4] = {{"09 01", "fontchip.lcd=uc1701"},
                              {"09 01", "fontchip.lcd-bus=i8080-8"},
                              {"09 01", "fontchip.lcd-bus=m6800", "glass.mirror=xy", "glass.x-offset=4"},
                              {"09 02", "fontchip.lcd=s6b0724"},
                              {"09 02", "fontchip.lcd=s6b0724", "fontchip.lcd-bus=m6800"},
                              {"09 03", "fontchip.lcd=ks0108"},
                              {"09 03", "fontchip.lcd=ks0108", "lcd.select-active=high"},
                              {"09 04", "fontchip.lcd=t6963c"},
                              {"09 04", "fontchip.lcd=t6963c", "lcd.font-width=6"}};
    uint8_t first[128 * 64 * 3];
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct rig rig = open_in_mode("01 02", SETTINGS(cases[i][1], cases[i][2], cases[i][3]));
        frame(&rig, cases[i][0]);
        draw(&rig, "20 10 10 00 00 30 00 05 00 00 01 00 05 C4 E3 BA C3 41");
        draw(&rig, "21 09 02 00 77 00 3E 00 04 80 00 55 80");
        const uint8_t *picture = panelsim_get_picture(rig.sim, PANELSIM_SETTLED);
        if (i == 0)
            memcpy(first, picture, sizeof first);
        cr_expect(memcmp(first, picture, sizeof first) == 0, "case %zu", i);
        expect_pixel(&rig, 80 + 3, 5 + 3, BLACK);
        expect_pixel(&rig, 119, 62, BLACK);
        expect_pixel(&rig, 119, 63, WHITE);
        expect_pixel(&rig, 127, 63, BLACK);
        expect_text(rig_problems(&rig), "");
        rig_close(&rig);
    }
}

static struct rig with_dot_at_10_20(void)
{
    struct rig rig = open_in_mode("01 02", NULL);
    draw(&rig, "21 01 01 00 0A 00 14 00 01 80");
    expect_pixel(&rig, 10, 20, BLACK);
    return rig;
}

Test(fontchip, the_screen_commands)
{
    const struct {
        const char *command;
        int ms, x, y;
        uint32_t colour;
    } cases[] = {{"02", 0, 10, 20, WHITE},
                 {"03 00 02 00 02 00 09 00 13", 0, 10, 20, WHITE},
                 {"03 00 01 00 02 00 09 00 13", 0, 10, 20, BLACK},
                 {"04 01", 0, 10, 20, WHITE},
                 {"04 00", 0, 10, 20, BLACK},
                 {"05 00 01 00 01 00 0A 00 14", 499, 10, 20, BLACK},
                 {"05 00 01 00 01 00 0A 00 14", 500, 10, 20, WHITE},
                 {"05 00 01 00 01 00 0A 00 14", 1000, 10, 20, BLACK},
                 {"06 01", 149, 12, 20, BLACK},
                 {"06 02", 550, 127, 20, BLACK},
                 {"06 03", 50, 10, 21, BLACK},
                 {"06 04", 1050, 10, 63, BLACK},
                 {"07 00 08", 0, 10, 20, 0x808080},
                 {"07 01 00", 0, 10, 20, BLACK},
                 {"01 01", 0, 10, 20, BLACK}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct rig rig = with_dot_at_10_20();
        frame(&rig, cases[i].command);
        rig_wait(&rig, MS(cases[i].ms));
        cr_expect_eq(rig_pixel(&rig, cases[i].x, cases[i].y), cases[i].colour, "%s", cases[i].command);
        expect_text(rig_problems(&rig), "");
        rig_close(&rig);
    }
}

Test(fontchip, doubtful_drawing_is_taken_with_a_finding)
{
    const char *cases[][2] = {{"20 10 10 00 00 00 00 00 00 00 00 02 C4 E3", "warning:fontchip.parameter"},
                              {"20 10 10 00 00 00 00 00 00 00 03 00 02 82 A0", "warning:fontchip.parameter"},
                              {"20 10 10 00 00 71 00 00 00 00 04 00 02 6C 38", "warning:fontchip.parameter"},
                              {"20 10 10 00 00 70 00 30 00 00 04 00 02 6C 38", ""},
                              {"21 08 02 00 00 00 00 00 01 FF", "warning:fontchip.parameter"},
                              {"21 08 02 00 00 00 00 00 02 55 AA", ""}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct rig rig = open_in_mode("01 02", NULL);
        draw(&rig, cases[i][0]);
        cr_expect(rig_count(&rig, "pixels") > 0);
        expect_text(rig_problems(&rig), cases[i][1]);
        rig_close(&rig);
    }
    struct rig rig = open_in_mode("01 02", SETTINGS("fontchip.lcd=ks0108"));
    draw(&rig, "21 01 01 00 00 00 00 00 01 80");
    expect_pixel(&rig, 0, 0, WHITE);
    expect_text(rig_problems(&rig), "warning:lcd.blank");
    rig_close(&rig);
}

Test(fontchip, noise_and_cut_frames_give_findings_and_the_next_frame_works)
{
    uint64_t state = 7;
    struct rig rig = open_in_mode("01 02", NULL);
    const uint8_t codes[] = {1, 2, 3, 4, 5, 6, 7, 9, 0x10, 0x20, 0x21, 0x33};
    for (int i = 0; i < 3000; i++) {
        char hex[200];
        text_set(hex, sizeof hex, i % 8 ? "AA 55 %02X" : "%02X", codes[random_next(&state) % sizeof codes]);
        for (int64_t left = random_between(&state, 0, 16); left > 0; left--)
            text_append(hex, sizeof hex, " %02X",
                        (unsigned)(random_next(&state) % (random_next(&state) % 3 ? 3 : 256)));
        text_append(hex, sizeof hex, "%s", i % 3 ? " 55 AA" : "");
        exchange(&rig, hex, i % 2);
        rig_wait(&rig, MS(100));
    }
    cr_expect(rig_finding(&rig, "fontchip.rejected").count > 0);
    await(&rig);
    frame(&rig, "01 01");
    draw(&rig, "10 05 00 41 08 10 00 01 00");
    expect_text(read_bytes(&rig, 18, false), "AA 55 " CHECK_PATTERN);
    rig_close(&rig);
}

Test(fontchip, a_half_width_kana_of_shift_jis_is_one_byte_and_half_a_cell)
{
    struct rig rig = open_in_mode("01 02", NULL);
    draw(&rig, "20 10 10 00 00 00 00 00 00 00 03 00 02 B1 41");
    /* The tip of the check pattern "A": column 3 of its cell, and row 3 on an LCD. */
    expect_pixel(&rig, 8 + 3, 3, BLACK);
    cr_expect_eq(rig_count(&rig, "pixels"), 256, "two cells of 8x16");
    expect_text(rig_problems(&rig), "warning:fontchip.parameter");
    rig_close(&rig);
}
