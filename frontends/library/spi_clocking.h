/* An SPI mode and speed, as a transfer. */
#ifndef FRONTENDS_LIBRARY_SPI_CLOCKING_H
#define FRONTENDS_LIBRARY_SPI_CLOCKING_H

#include "frontends/library/panelsim.h"
#include "sim/time.h"

/* In modes 1 and 2 the data moves with the rising edge, on which all these chips sample. */
static inline struct panelsim_transfer spi_clocking(int64_t hertz, int mode)
{
    sim_time cycle = period_of(hertz);
    sim_time setup = mode == 1 ? 0 : mode == 2 ? cycle - 1 : cycle - cycle / 2;
    return (struct panelsim_transfer){
        .word_bits = 8, .cycle_ps = cycle, cycle / 2, setup, .idles_high = mode >= 2};
}

#endif
