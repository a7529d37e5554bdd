/* Which command wrote each cell of the RAM, and where the glass shows it. */
#ifndef MODELS_TFT_WRITERS_H
#define MODELS_TFT_WRITERS_H

#include "models/common/display.h"

struct tft;

bool writers_watch(struct display *display);
struct ram_map writers_map(struct display *display, int *rows);

/* Around the cells that a command stores. All others are the RGB port's. */
void writers_begin_command(struct tft *tft);
void writers_end_command(struct tft *tft);

#endif
