#include "models/tft/chip.h"

static const struct tft_chip *const chips[] = {&chip_st7789v, &chip_st7789vw, &chip_st7735s};

const struct tft_chip *tft_chip_at(size_t index)
{
    return index < COUNT_OF(chips) ? chips[index] : NULL;
}
