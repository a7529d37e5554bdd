#include "tests/support/rig.h"

#include <string.h>

Test(library, misuse_is_refused_with_a_reason)
{
    struct panelsim_error error;
    cr_expect_null(panelsim_open(&(struct panelsim_options){.board = "ea-tft028", .pins = PIN(SCK)}, &error));
    cr_expect_eq(error.missing_pins, panelsim_pin_bit("dc") | panelsim_pin_bit("mosi"));

    struct rig rig = rig_ready("ea-tft028", NULL, NULL);
    int64_t now = panelsim_now(rig.sim);
    uint64_t levels[] = {rig.levels, rig.levels};
    cr_expect_not(panelsim_feed(rig.sim, (int64_t[]){now - 1}, levels, 1, 0));
    cr_expect_not(panelsim_feed(rig.sim, (int64_t[]){now + 2, now + 1}, levels, 2, 0));
    cr_expect(strstr(panelsim_last_error(rig.sim), "must not fall"));
    cr_expect_not(panelsim_feed_transfer(rig.sim, &(struct panelsim_transfer){.count = 1}));
    panelsim_finish(rig.sim);
    cr_expect_not(panelsim_feed(rig.sim, &now, levels, 1, 0));
    rig_close(&rig);
}

Test(library, boards_are_independent)
{
    struct rig first = rig_ready("ea-tft028", NULL, NULL);
    struct rig second = rig_ready("ea-tft028", NULL, NULL);
    rig_fill(&first, 0, 0, 0, 0, RED);
    rig_fill(&second, 0, 0, 0, 0, BLUE);
    expect_pixel(&first, 0, 0, RED);
    expect_pixel(&second, 0, 0, BLUE);
    rig_close(&first);
    rig_close(&second);
}
