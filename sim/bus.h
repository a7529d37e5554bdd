/* The kinds of display bus, and the pins that make each. */
#ifndef SIM_BUS_H
#define SIM_BUS_H

#include "sim/pins.h"

/* The RGB port carries no commands and works beside one of the others, so it is not counted with them. */
enum bus { BUS_SPI4, BUS_SPI3, BUS_I8080_8, BUS_I8080_16, BUS_COUNT, BUS_RGB = BUS_COUNT };

struct bus_traits {
    const char *name;
    unsigned word_bits; /* on 3-line SPI, D/C is one of them */
    bool is_serial;
    pin_set clock, data;
    pin_set required, optional;
};

const struct bus_traits *bus_traits(enum bus bus);

bool bus_parse(const char *name, enum bus *bus, struct error *error);

#endif
