/* What stands behind the opaque `struct panelsim`. */
#ifndef FRONTENDS_LIBRARY_INSTANCE_H
#define FRONTENDS_LIBRARY_INSTANCE_H

#include "frontends/library/panelsim.h"
#include "models/board.h"
#include "models/catalogue.h"

struct panelsim {
    struct board board;
    struct panelsim_board description;
    char chips[64];
    struct goodix_summary touch_panel;
    struct error error;
    uint8_t *picture;
    bool finished;
    bool waived[CATALOGUE_MAX_RULES];
};

#endif
