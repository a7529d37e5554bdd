/* The rules of the command buses. They have the same limits under their own ids. */
#ifndef SIM_BUS_RULES_H
#define SIM_BUS_RULES_H

#include "sim/rule.h"

enum bus_rule {
    BUS_RULE_WRITE_CYCLE,
    BUS_RULE_WRITE_HIGH,
    BUS_RULE_WRITE_LOW,
    BUS_RULE_READ_CYCLE,
    BUS_RULE_READ_HIGH,
    BUS_RULE_READ_LOW,
    BUS_RULE_DATA_SETUP,
    BUS_RULE_DATA_HOLD,
    BUS_RULE_DC_SETUP,
    BUS_RULE_DC_HOLD,
    BUS_RULE_CS_SETUP,
    BUS_RULE_CS_HOLD,
    BUS_RULE_CS_HIGH,
    BUS_RULE_SHARED_COUNT,

    SPI_RULE_BREAK = BUS_RULE_SHARED_COUNT,
    SPI_RULE_READ_FRAMING,
    SPI_RULE_DC_IN_WORD,
    SPI_RULE_COUNT,

    I8080_RULE_CS_WAIT = BUS_RULE_SHARED_COUNT,
    I8080_RULE_COUNT,

    M6800_RULE_COUNT = BUS_RULE_CS_HIGH,
};

extern const struct rule spi_rules[SPI_RULE_COUNT], i8080_rules[I8080_RULE_COUNT],
    m6800_rules[M6800_RULE_COUNT];

#endif
