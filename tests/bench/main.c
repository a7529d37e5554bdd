#include "tests/bench/bench.h"
#include "tests/support/process.h"

#include <stdio.h>
#include <string.h>

bool bench_row(const char *work, const char *figures, double value, const char *unit, double target,
               bool at_least)
{
    bool met = at_least ? value >= target : value <= target;
    printf("%-30s %-46s %7.1f %-3s %s %-4g %s\n", work, figures, value, unit, at_least ? ">=" : "<=", target,
           met ? "met" : "MISSED");
    fflush(stdout);
    return met;
}

/* An argument picks one part: "captures" or "library". */
int main(int argc, char **argv)
{
    scratch_enter();
    printf("%-30s %-46s %11s %s\n", "work", "CPU time", "result", "target");
    const char *part = argc > 1 ? argv[1] : "";
    bool met = strcmp(part, "library") == 0 || bench_captures();
    met &= strcmp(part, "captures") == 0 || bench_top_rate();
    scratch_leave();
    return !met;
}
