/* What users keep: files of every stored format, which must open for good, and an installed copy. */
#include "tests/support/tool.h"

TestSuite(package, IN_SCRATCH);

#define SAMPLE PROJECT_ROOT "/tests/samples/format1"

Test(package, every_stored_format_still_opens)
{
    const char *runs[] = {SAMPLE ".bus --board " SAMPLE ".ini", SAMPLE ".rec --baseline " SAMPLE ".json"};
    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        struct outcome outcome =
            run("panelsim replay %s --waivers " SAMPLE ".waivers --png out.png --json report.json", runs[i]);
        cr_expect_eq(outcome.status, 0, "%s%s", outcome.out, outcome.err);
        cr_expect(png_pixel("out.png", 7, 1) == RED && png_pixel("out.png", 0, 2) == BLUE);
        expect_report("timing.spi/write-cycle.worst_ps", "10000");
    }
}

/* A library with sanitizers cannot go into a program without. */
#ifndef __SANITIZE_ADDRESS__
Test(package, an_installed_copy_works_and_is_found_by_cmake)
{
    cr_assert_eq(run("cmake --install " BUILT_EXAMPLES "/.. --prefix prefix").status, 0);
    cr_expect_eq(
        run("prefix/bin/panelsim replay prefix/share/panelsim/examples/demo.bus --board ea-tft028").status, 0);
    cr_expect_eq(
        run("prefix/bin/panelsim run built/bars.elf --board st7789-240x320 --wire cs=PB2,dc=PB1,rst=PB0")
            .status,
        0);
    expect_contains(
        run("prefix/bin/panelsim exec --board ea-tft028 -- /usr/sbin/i2ctransfer -y 1 w2@0x5d 0x81 0x40 r1")
            .out,
        "0x39");

    write_file("CMakeLists.txt",
               "cmake_minimum_required(VERSION 3.21)\nproject(user C)\nfind_package(panelsim 0.1 REQUIRED)\n"
               "add_executable(paint " PROJECT_ROOT "/frontends/examples/library/paint.c)\n"
               "target_link_libraries(paint panelsim::panelsim)\n");
    cr_assert_eq(run("cmake -S . -B user -G Ninja -DCMAKE_PREFIX_PATH=prefix").status, 0);
    cr_assert_eq(run("cmake --build user").status, 0);
    expect_contains(run("user/paint --until 300ms").out, "86400 pixels");
    write_file("exports.sh", "nm -D --defined-only prefix/lib*/libpanelsim.so.0 | grep -v ' panelsim_'\n");
    struct outcome outcome = run("sh exports.sh");
    cr_expect(!outcome.out[0] && !outcome.err[0], "%s%s", outcome.out, outcome.err);
}
#endif
