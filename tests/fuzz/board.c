/* A board file, and then --set strings, each after a zero byte. */
#include "tests/fuzz/fuzz.h"

enum { MOST_SETTINGS = 8, LONGEST_SETTING = 400, MOST_PIXELS_DRAWN = 128 * 160 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct choices choices = {data, size};
    char texts[MOST_SETTINGS][LONGEST_SETTING];
    const char *settings[MOST_SETTINGS + 1] = {0};
    struct panelsim_options options = {file_holding(take_until(&choices, 0)), settings};
    for (size_t i = 0; i < MOST_SETTINGS && choices.left; i++) {
        struct choices setting = take_until(&choices, 0);
        for (size_t k = 0; k < LONGEST_SETTING; k++)
            texts[i][k] = (char)(k + 1 < LONGEST_SETTING ? take_byte(&setting) : 0);
        settings[i] = texts[i];
    }
    struct panelsim *sim = panelsim_open(&options, &(struct panelsim_error){0});
    if (!sim)
        return 0;
    panelsim_delay(sim, PANELSIM_MS(1));
    if (panelsim_get_board(sim)->width * panelsim_get_board(sim)->height <= MOST_PIXELS_DRAWN)
        panelsim_get_picture(sim, PANELSIM_SETTLED);
    finish_and_close(sim);
    return 0;
}
