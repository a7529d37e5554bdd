/* Which built-in board a capture is most likely from. */
#ifndef FRONTENDS_CLI_SUGGEST_BOARD_H
#define FRONTENDS_CLI_SUGGEST_BOARD_H

#include "traces/pins/pin_map.h"
#include "traces/pins/preview.h"

/* Tries the capture on each. Leaves `names` empty if none fits, and gives several if they fit alike. Spoils the
 * preview. */
void suggest_board(const struct trace *trace, const struct pin_map *map, struct preview *preview, char *names,
                   size_t size);

#endif
