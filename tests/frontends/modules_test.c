/* The examples of the three module datasheets, as scripts. */
#include "tests/support/tool.h"

#include <stdio.h>
#include <unistd.h>

TestSuite(modules, IN_SCRATCH);

#define OUTPUTS " --png out.png --json report.json"

static void write_script(const char *init, const char *rest)
{
    char text[8192];
    text_set(text, sizeof text, "%s%s", init, rest);
    write_file("in.bus", text);
}

static const char ea_init[] =
    "cmd 01\nwait 200ms\ncmd 11\nwait 120ms\ncmd 36 00\ncmd 3A 05\ncmd 21\ncmd B2 05 05 00 33 33\ncmd B7 35\n"
    "cmd B8 2F 2B 2F\ncmd BB 2B\ncmd C0 2C\ncmd C2 01\ncmd C3 0B\ncmd C4 20\ncmd C6 11\ncmd D0 A4 A1\ncmd E8 "
    "03\n"
    "cmd E9 0D 12 00\ncmd E0 D0 06 0B 0A 09 05 2E 43 44 09 16 15 23 27\n"
    "cmd E1 D0 06 0B 09 08 06 2E 44 44 3A 15 15 23 26\ncmd 3A 55\ncmd B0 11 E0\ncmd B1 EF 08 14\ncmd 11\n"
    "wait 120ms\ncmd 29\nwait 100ms\n";

Test(modules, the_ea_init_shows_rgb_frames)
{
    write_script(ea_init, "rgb clock=15MHz hsync-active=high vsync-active=high de-active=low edge=falling\n"
                          "frame F800\nframe examples/dusk.png 2\n");
    cr_expect_eq(run("panelsim replay in.bus --board ea-tft028 --strict --frames frames" OUTPUTS).status, 0);
    expect_report("counts.pixels", "230400");
    write_file("direct.bus",
               "cmd 11\nwait 5ms\ncmd 3A 55\ncmd B0 00 E0\ncmd 21\ncmd 29\ncmd 2C\nimage examples/dusk.png\n");
    run("panelsim replay direct.bus --board ea-tft028 --png direct.png");
    cr_expect(pictures_equal("out.png", "direct.png"));

    struct outcome listing = run("ls frames");
    const char *names[3];
    char *rest = listing.out;
    for (size_t i = 0; i < COUNT_OF(names); i++)
        cr_assert((names[i] = text_next_item(&rest, "\n")));
    cr_expect_null(text_next_item(&rest, "\n"));
    cr_assert_eq(chdir("frames"), 0);
    cr_expect(png_pixel(names[0], 9, 9) == BLACK && png_pixel(names[1], 239, 319) == RED);
    cr_expect(pictures_equal(names[2], "../direct.png"));
    cr_assert_eq(chdir(".."), 0);

    cr_assert_eq(run("panelsim convert in.bus in.vcd").status, 0);
    cr_expect_eq(run("panelsim replay in.vcd --board ea-tft028 --strict" OUTPUTS).status, 0);
    cr_expect(pictures_equal("out.png", "direct.png"));
}

Test(modules, the_ea_init_shows_nothing_of_ramwr_and_says_why)
{
    write_script(ea_init, "cmd 2C\nfill F800 240x320\n");
    const char *buses[] = {"spi4", "i8080-8", "i8080-16"};
    for (size_t i = 0; i < COUNT_OF(buses); i++) {
        struct outcome outcome = run("panelsim replay in.bus --board ea-tft028 --bus %s" OUTPUTS, buses[i]);
        cr_expect_eq(outcome.status, 1);
        expect_contains(outcome.out, "error[lcd.blank]: 76800 pixels of RAMWR never showed: the chip is set to "
                                     "take its picture from the RGB port");
        cr_expect_eq(png_pixel("out.png", 100, 100), BLACK);
    }
}

Test(modules, rgb_pins_alone_are_enough)
{
    write_file("in.bus", "rgb bits=18\nframe 00FF00\n");
    run("panelsim convert in.bus all.vcd");
    cr_expect_eq(
        run("panelsim convert all.vcd rgb.sr --map sck=none,mosi=none,dc=none,cs=none,rst=none").status, 0);
    cr_expect_eq(run("panelsim replay rgb.sr --board ea-tft028 --strict" OUTPUTS).status, 0);
    cr_expect_eq(png_pixel("out.png", 239, 319), GREEN);
    expect_report("findings.0.rule", "lcd.assumed-state");
    expect_refusal("panelsim replay rgb.sr --board ea-tft028 --map vsync=none", "needs vsync");
}

static const char jlx_init[] =
    "pin rst=0\nwait 200ms\npin rst=1\nwait 200ms\ncmd 11\nwait 200ms\ncmd F0 C3\ncmd F0 96\ncmd 36 28\ncmd 3A "
    "55\n"
    "cmd B4 01\ncmd B7 C6\ncmd E8 40 8A 00 00 29 19 A5 33\ncmd C1 06\ncmd C2 A7\ncmd C5 18\n"
    "cmd E0 F0 09 0B 06 04 15 2F 54 42 3C 17 14 18 1B\ncmd E1 F0 09 0B 06 04 03 2D 43 42 3B 16 14 17 1B\n"
    "cmd F0 3C\ncmd F0 69\nwait 120ms\ncmd 29\ncmd 2C\n"
    "cmd 2A 00 00 01 DF\ncmd 2B 00 00 01 3F\ncmd 2C\nfill F800 160x320\nfill 07E0 160x320\nfill 001F 160x320\n";

/* With MADCTL 28 the picture's top left lies at the glass's top right. */
static uint32_t landscape_pixel(unsigned x, unsigned y)
{
    return png_pixel("out.png", 319 - y, x);
}

static void expect_jlx_screen(const char *bus, const char *drawing)
{
    FILE *file = fopen("in.bus", "w");
    cr_assert(file);
    fputs(jlx_init, file);
    for (unsigned i = 0; strcmp(drawing, "grey") == 0 && i < 320 * 16; i++)
        fprintf(file, "fill %04X 30\n", (2 * (i % 16)) << 11 | (4 * (i % 16)) << 5 | 2 * (i % 16));
    for (unsigned y = 0; strcmp(drawing, "frame") == 0 && y < 320; y++)
        fprintf(file, "%sfill FFFF 1\nfill %s 478\nfill FFFF 1\n", y ? "" : "cmd 2C\n",
                y % 319 ? "0000" : "FFFF");
    fclose(file);
    cr_expect_eq(run("panelsim replay in.bus --board jlx350-019 --strict --bus %s" OUTPUTS, bus).status, 0);
}

Test(modules, the_jlx_demo_screens_are_right_on_8080_and_spi)
{
    const char *buses[] = {"i8080-8", "spi4"};
    for (size_t i = 0; i < COUNT_OF(buses); i++) {
        /* A band of 51200 pixels ends after 106 lines and 320 pixels. Green's low bit is that of red and blue.
         */
        expect_jlx_screen(buses[i], "bars");
        cr_expect(landscape_pixel(319, 106) == 0xfb0000 && landscape_pixel(320, 106) == 0x04ff04);
        cr_expect(landscape_pixel(159, 213) == 0x04ff04 && landscape_pixel(160, 213) == 0x0000fb);
        expect_jlx_screen(buses[i], "grey");
        for (unsigned step = 0; step < 16; step += 5)
            cr_expect_eq(landscape_pixel(30 * step + 29, 319), (16 * step + step / 4) * 0x010101);
        expect_jlx_screen(buses[i], "frame");
        cr_expect(landscape_pixel(0, 9) == WHITE && landscape_pixel(479, 9) == WHITE &&
                  landscape_pixel(9, 319) == WHITE);
        cr_expect(landscape_pixel(1, 1) == BLACK && landscape_pixel(478, 318) == BLACK);
    }
}

Test(modules, the_atk_manuals_id_scan_directions_and_ramrd_hold)
{
    /* Table 2.4.4: MY, MX and MV; where the first pixel lands; and the step to the second. */
    const int directions[8][5] = {{0x00, 0, 0, 1, 0},      {0x80, 0, 799, 1, 0},   {0x40, 479, 0, -1, 0},
                                  {0xc0, 479, 799, -1, 0}, {0x20, 0, 0, 0, 1},     {0x60, 479, 0, 0, 1},
                                  {0xa0, 0, 799, 0, -1},   {0xe0, 479, 799, 0, -1}};
    for (size_t i = 0; i < COUNT_OF(directions); i++) {
        const int *direction = directions[i];
        char drawing[512];
        text_set(drawing, sizeof drawing,
                 "cmd 3600 %02X\ncmd 2A02 00\ncmd 2A03 09\ncmd 2B02 00\ncmd 2B03 09\ncmd 2C00 F800 07E0 0010\n"
                 "read 2E00 dummy=1 expect FF00 0000 FF00 0000\n",
                 direction[0]);
        write_script("bus i8080-16 cycle=33ns\nread DA00 expect 00\nread DB00 expect 80\nread DC00 expect 00\n"
                     "cmd 1100\nwait 5ms\ncmd 3A00 55\ncmd 2900\n",
                     drawing);
        cr_expect_eq(run("panelsim replay in.bus --board atk-md0430 --strict" OUTPUTS).status, 0);
        cr_expect_eq(png_pixel("out.png", direction[1], direction[2]), RED);
        cr_expect_eq(png_pixel("out.png", direction[1] + direction[3], direction[2] + direction[4]), GREEN);
    }
}

Test(modules, a_vcd_with_the_models_replies_replays_as_a_recording)
{
    write_file("in.bus", "cmd 11\nwait 5ms\ncmd 29\ncmd 35 00\nread 04 dummy=1 count=3\nwait 40ms\n");
    const char *buses[] = {"spi4", "i8080-16"};
    for (size_t i = 0; i < COUNT_OF(buses); i++) {
        run("panelsim replay in.bus --board ea-tft028 --bus %s --vcd all.vcd", buses[i]);
        cr_expect_eq(run("panelsim replay all.vcd --board ea-tft028 --strict" OUTPUTS).status, 0);
        expect_report("bus", buses[i]);
        expect_report("pins.te", "te");
        run("panelsim replay all.vcd --board ea-tft028 --set display.id=0x858553" OUTPUTS);
        expect_report("findings.0.rule", "bus.reply-differs");
    }
}
