/* AC tables that several Sitronix controllers share, figure for figure. */
#ifndef MODELS_TFT_SITRONIX_H
#define MODELS_TFT_SITRONIX_H

/* The serial table of `part`, whose write clock needs `cycle`, `width` high and low, and `data` of setup and
 * hold, all in ns. */
/* clang-format off */
#define SITRONIX_SPI(part, cycle, width, data) {            \
    .source = part " datasheet, serial interface timing",   \
    .rows = {                                               \
        [SPI_CS_SETUP]      = {"tCSS",   NS(15)},           \
        [SPI_CS_HOLD]       = {"tCSH",   NS(15)},           \
        [SPI_READ_CS_SETUP] = {"tCSS (read)", NS(60)},      \
        [SPI_READ_CS_HOLD]  = {"tSCC",   NS(65)},           \
        [SPI_CS_HIGH]       = {"tCHW",   NS(40)},           \
        [SPI_WRITE_CYCLE]   = {"tSCYCW", NS(cycle)},        \
        [SPI_WRITE_HIGH]    = {"tSHW",   NS(width)},        \
        [SPI_WRITE_LOW]     = {"tSLW",   NS(width)},        \
        [SPI_READ_CYCLE]    = {"tSCYCR", NS(150)},          \
        [SPI_READ_HIGH]     = {"tSHR",   NS(60)},           \
        [SPI_READ_LOW]      = {"tSLR",   NS(60)},           \
        [SPI_DC_SETUP]      = {"tDCS",   NS(10)},           \
        [SPI_DC_HOLD]       = {"tDCH",   NS(10)},           \
        [SPI_DATA_SETUP]    = {"tSDS",   NS(data)},         \
        [SPI_DATA_HOLD]     = {"tSDH",   NS(data)},         \
    },                                                      \
    .access = NS(50),                                       \
    .output_disable = NS(50),                               \
}
/* clang-format on */

#endif
