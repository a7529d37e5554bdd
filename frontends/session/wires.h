/* --wire: which of a host's own pins go to the module's. */
#ifndef FRONTENDS_SESSION_WIRES_H
#define FRONTENDS_SESSION_WIRES_H

#include "frontends/session/run.h"

struct wires {
    pin_set pins;
    char ends[PIN_COUNT][16]; /* the host's name for each */
};

bool wires_parse(struct wires *wires, const char *text, struct error *error);

/* Opens the board with the wired pins and those of the host's SPI and I2C units, and `more`. `example` is the
 * name of one of the host's pins. Call run_close whether or not this succeeds. */
bool wires_open_run(struct run *run, const struct options *options, const struct wires *wires, pin_set more,
                    const char *example, struct error *error);

/* The host uses its SPI unit. Says so if that reaches nothing for want of a wire. */
void wires_note_spi(struct run *run);

#endif
