/* AVR firmware that sends pixels without a pause, at its SPI unit's top speed. */
#include "sim/text.h"
#include "tests/bench/bench.h"

bool bench_avr(void)
{
    double bare = median_cpu(BUILT_EXAMPLES "/bare-avr " BUILT_EXAMPLES "/bars-long.elf", 5);
    double own = median_cpu(
        "panelsim run " BUILT_EXAMPLES
        "/bars-long.elf --board st7789-240x320 --until 5s --wire cs=PB2,dc=PB1,rst=PB0 --png out.png",
        5);
    char figures[80];
    text_set(figures, sizeof figures, "%.2f s; bare libsimavr %.2f s", own, bare);
    return bench_row("AVR firmware", figures, bare / own, "x", 0.6, true);
}
