/* Faults that the targets in tests/fuzz found. Some show only under the sanitizers. */
#include "frontends/library/panelsim.h"

#include <criterion/criterion.h>
#include <limits.h>
#include <string.h>

static struct panelsim *open_parallel_board(void)
{
    struct panelsim *sim = panelsim_open(&(struct panelsim_options){"ea-tft028", .bus = "i8080-8"}, NULL);
    cr_assert_not_null(sim);
    return sim;
}

Test(fuzz_finds, a_huge_drag_is_refused_with_its_true_end)
{
    struct panelsim *sim = open_parallel_board();
    struct panelsim_touch touch = {.duration_ps = PANELSIM_MS(1), .x = 1, .drag_x = INT_MAX};
    cr_expect_not(panelsim_add_touch(sim, &touch));
    cr_expect_eq(strstr(panelsim_last_error(sim), "2147483648,0 is not on"), panelsim_last_error(sim));
    panelsim_close(sim);
}

Test(fuzz_finds, a_huge_strobe_is_refused)
{
    struct panelsim *sim = open_parallel_board();
    struct panelsim_strobe strobe = {INT64_MAX, 1, INT64_MAX};
    cr_expect_not(panelsim_parallel_write(sim, &strobe, true, (uint16_t[]){0}, 1));
    panelsim_close(sim);
}
