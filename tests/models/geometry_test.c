/* Windows, MADCTL and the glass. */
#include "tests/support/rig.h"

static const uint32_t three[] = {RED, GREEN, BLUE};

Test(geometry, every_madctl_value_swaps_first_and_then_mirrors)
{
    for (unsigned madctl = 0; madctl < 256; madctl += 4) {
        struct rig rig = rig_ready("ea-tft028", NULL, NULL);
        SEND(&rig, 0x36, madctl);
        rig_window(&rig, 10, 20, 11, 21);
        rig_paint(&rig, three, 3);
        const uint8_t *picture = panelsim_get_picture(rig.sim, PANELSIM_SETTLED);
        for (unsigned i = 0; i < 3; i++) {
            unsigned column = 10 + i % 2;
            unsigned row = 20 + i / 2;
            unsigned x = madctl & 0x20 ? row : column;
            unsigned y = madctl & 0x20 ? column : row;
            uint32_t seen =
                picture_pixel(rig.sim, picture, madctl & 0x40 ? 239 - x : x, madctl & 0x80 ? 319 - y : y);
            cr_expect_eq(seen, three[madctl & 0x08 ? 2 - i : i], "MADCTL %02X, pixel %u", madctl, i);
        }
        rig_close(&rig);
    }
}

Test(geometry, madctl_leaves_the_stored_picture_but_colour_order_and_inversion_change_it)
{
    struct rig rig = rig_ready("ea-tft028", NULL, NULL);
    rig_fill(&rig, 3, 4, 3, 4, RED);
    SEND(&rig, 0x36, 0xe0);
    expect_pixel(&rig, 3, 4, RED);
    SEND(&rig, 0x36, 0x08);
    expect_pixel(&rig, 3, 4, BLUE);
    SEND(&rig, 0x20);
    expect_pixel(&rig, 3, 4, RED | GREEN);
    rig_close(&rig);
}

Test(geometry, lcmctrl_is_xored_with_madctl_as_three_drivers_rely_on)
{
    const uint16_t pairs[][2] = {{0x2c, 0x00}, {0x0c, 0x08}, {0x04, 0x48}, {0x6c, 0x80}, {0x2e, 0x20}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        struct rig rig = rig_ready("st7789-240x320", NULL, NULL);
        SEND(&rig, 0xc0, pairs[i][0]);
        SEND(&rig, 0x36, pairs[i][1]);
        rig_fill(&rig, 3, 4, 3, 4, RED);
        expect_pixel(&rig, 3, 4, RED);
        rig_close(&rig);
    }
}

Test(geometry, lcmctrl_also_inverts_and_flips_the_gates)
{
    struct rig rig = rig_ready("st7789-240x320", NULL, NULL);
    rig_fill(&rig, 3, 4, 3, 4, RED);
    SEND(&rig, 0xc0, 0x3d);
    expect_pixel(&rig, 3, 315, GREEN | BLUE);
    rig_close(&rig);
}

Test(geometry, each_glass_is_filled_by_the_offsets_that_drivers_use)
{
    /* For each rotation: MADCTL, and the column and row offsets. */
    const struct {
        const char *board;
        unsigned width, height, rotations[4][3];
    } glasses[] = {
        {"st7789-240x320", 240, 320, {{0x00, 0, 0}, {0x60, 0, 0}, {0xc0, 0, 0}, {0xa0, 0, 0}}},
        {"st7789-240x240", 240, 240, {{0x00, 0, 0}, {0x60, 0, 0}, {0xc0, 0, 80}, {0xa0, 80, 0}}},
        {"st7789-135x240", 135, 240, {{0x00, 52, 40}, {0x60, 40, 53}, {0xc0, 53, 40}, {0xa0, 40, 52}}},
        {"st7789-172x320", 172, 320, {{0x00, 34, 0}, {0x60, 0, 34}, {0xc0, 34, 0}, {0xa0, 0, 34}}},
        {"st7789-170x320", 170, 320, {{0x00, 35, 0}, {0x60, 0, 35}, {0xc0, 35, 0}, {0xa0, 0, 35}}},
        {"st7789-240x280", 240, 280, {{0x00, 0, 20}, {0x60, 20, 0}, {0xc0, 0, 20}, {0xa0, 20, 0}}},
        {"st7735-128x128", 128, 128, {{0xc8, 2, 3}, {0xa8, 3, 2}, {0x08, 2, 1}, {0x68, 1, 2}}},
        {"st7735-128x160", 128, 160, {{0xc8, 0, 0}, {0xa8, 0, 0}, {0x08, 0, 0}, {0x68, 0, 0}}},
        {"st7735-80x160", 80, 160, {{0xc8, 24, 0}, {0xa8, 0, 24}, {0x08, 24, 0}, {0x68, 0, 24}}},
    };
    for (size_t i = 0; i < COUNT_OF(glasses); i++) {
        unsigned right = glasses[i].width - 1;
        unsigned bottom = glasses[i].height - 1;
        const unsigned corners[4][2] = {{0, 0}, {right, 0}, {right, bottom}, {0, bottom}};
        struct rig rig = rig_ready(glasses[i].board, NULL, NULL);
        for (unsigned turn = 0; turn < 4; turn++) {
            const unsigned *rotation = glasses[i].rotations[turn];
            SEND(&rig, 0x36, rotation[0]);
            rig_fill(&rig, rotation[1], rotation[2], rotation[1], rotation[2], RED);
            cr_expect_eq(rig_pixel(&rig, corners[turn][0], corners[turn][1]), RED, "%s, %u", glasses[i].board,
                         turn);
        }
        expect_text(rig_problems(&rig), "");
        rig_close(&rig);
    }
}

Test(geometry, the_window_wraps_unless_ramctrl_says_not)
{
    for (int wraps = 0; wraps <= 1; wraps++) {
        struct rig rig = rig_ready("ea-tft028", NULL, NULL);
        SEND(&rig, 0xb0, 0x00, wraps ? 0xf0 : 0xb0);
        rig_window(&rig, 7, 7, 7, 8);
        rig_paint(&rig, three, 3);
        expect_pixel(&rig, 7, 7, wraps ? BLUE : RED);
        expect_pixel(&rig, 7, 8, GREEN);
        cr_expect_eq(rig_count(&rig, "pixels"), 3);
        rig_close(&rig);
    }
}

Test(geometry, ramwr_restarts_and_ramwrc_resumes)
{
    struct rig rig = rig_ready("ea-tft028", NULL, NULL);
    rig_paint(&rig, three, 2);
    rig_paint(&rig, three + 2, 1);
    SEND(&rig, 0x3c, 0xfc, 0xfc, 0xfc);
    expect_pixel(&rig, 0, 0, BLUE);
    expect_pixel(&rig, 1, 0, WHITE);
    rig_close(&rig);
}

Test(geometry, an_end_past_the_edge_is_clamped_on_st7789_and_dropped_by_choice)
{
    for (int drops = 0; drops <= 1; drops++) {
        struct rig rig = rig_ready("ea-tft028", NULL, drops ? SETTINGS("display.window-overflow=drop") : NULL);
        rig_window(&rig, 239, 0, 240, 5);
        rig_paint(&rig, three, 3);
        expect_pixel(&rig, 239, 0, RED);
        expect_pixel(&rig, 239, 1, drops ? BLUE : GREEN);
        expect_text(rig_problems(&rig), "warning:lcd.window-range");
        rig_close(&rig);
    }
}

Test(geometry, a_landscape_window_may_be_set_before_madctl)
{
    struct rig rig = rig_ready("ea-tft028", NULL, NULL);
    rig_window(&rig, 0, 0, 319, 239);
    SEND(&rig, 0x36, 0x60);
    rig_paint(&rig, three, 3);
    expect_text(rig_problems(&rig), "");
    rig_close(&rig);
}

Test(geometry, a_start_after_the_end_runs_round_the_nine_bit_counter)
{
    struct rig rig = rig_ready("ea-tft028", NULL, NULL);
    rig_window(&rig, 5, 511, 5, 1);
    rig_paint(&rig, three, 3);
    expect_pixel(&rig, 5, 0, GREEN);
    expect_pixel(&rig, 5, 1, BLUE);
    expect_text(rig_problems(&rig), "warning:lcd.window-range");
    rig_close(&rig);
}

Test(geometry, missing_parameters_keep_their_old_values)
{
    struct rig rig = rig_ready("ea-tft028", NULL, NULL);
    rig_window(&rig, 0, 0, 9, 9);
    SEND(&rig, 0x2a, 0, 8);
    rig_paint(&rig, three, 3);
    expect_pixel(&rig, 8, 1, BLUE);
    expect_text(rig_problems(&rig), "warning:lcd.parameter");
    rig_close(&rig);
}

Test(geometry, a_blank_glass_is_black_if_ips_and_white_if_tn)
{
    struct rig ips = rig_ready("st7789-240x240", NULL, NULL);
    struct rig tn = rig_ready("st7735-128x160", NULL, NULL);
    SEND(&ips, 0x28);
    SEND(&tn, 0x10);
    expect_pixel(&ips, 9, 9, BLACK);
    expect_pixel(&tn, 9, 9, WHITE);
    rig_close(&ips);
    rig_close(&tn);
}
