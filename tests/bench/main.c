#include "tests/bench/bench.h"
#include "tests/support/process.h"

#include <stdio.h>

bool bench_row(const char *work, const char *figures, double value, const char *unit, double target,
               bool at_least)
{
    bool met = at_least ? value >= target : value <= target;
    printf("%-30s %-46s %7.1f %-3s %s %-4g %s\n", work, figures, value, unit, at_least ? ">=" : "<=", target,
           met ? "met" : "MISSED");
    fflush(stdout);
    return met;
}

int main(void)
{
    scratch_enter();
    printf("%-30s %-46s %11s %s\n", "work", "CPU time", "result", "target");
    bool met = bench_captures();
    scratch_leave();
    return !met;
}
