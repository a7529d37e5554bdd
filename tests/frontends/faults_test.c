/* Faults that people have had, each beside its corrected twin. */
#include "tests/support/tool.h"

TestSuite(faults, IN_SCRATCH);

#define WAKE "cmd 11\nwait 120ms\ncmd 29\n"
#define IPS WAKE "cmd 3A 55\ncmd 21\n"
#define TN WAKE "cmd 3A 55\n"
#define SQUARE "cmd 2A 00 00 00 07\ncmd 2B 00 00 00 07\ncmd 2C\n"
#define DRAW SQUARE "fill F800 64\ncmd 00\n"
#define FULL(rows) IPS "cmd 36 C0\ncmd 2A 00 00 00 EF\ncmd 2B " rows "\ncmd 2C\nfill F800 240x240\n"
#define WIDE "bus i8080-16\ncmd 1100\nwait 120ms\ncmd 2900\ncmd 3A00 55\n"
#define RESET(wait) "pin rst=0\nwait 20us\npin rst=1\nwait " wait "\n"
#define TOUCH(level, wait) \
    "pin tp_int=" level " tp_rst=0\nwait 1ms\npin tp_rst=1\nwait " wait "\npin tp_int=z\n"
#define TAPPED TOUCH("0", "60ms") "wait 60ms\ntap 9,9 300ms\nwait 20ms\ni2c-read 5D 81 4E count=6\n"
#define CLEAR "i2c-write 5D 81 4E 00\n"
#define PAGE_0 "cmd F000 55\ncmd F001 AA\ncmd F002 52\ncmd F003 08\ncmd F004 00\n"
#define TIMED "bus i8080-16\n" IPS "cmd 35 00\nwait 100ms\n"
#define ST7789 "st7789-240x320"

static const struct fault {
    const char *board, *faulty, *twin, *finding;
} faults[] = {
    {ST7789, "bus spi4 cs=none\nbits 1\n" IPS DRAW, "bus spi4 cs=none\n" IPS DRAW,
     "warning[spi.dc-in-word]: D/C changed after 1 bits"},
    {ST7789, IPS "pin cs=0\ncmd 2A 00 00 00\nbits 000001\npin dc=0\nwait 1us\nbits 11\ncmd 2C\n",
     IPS "pin cs=0\ncmd 2A 00 00 00 07\ncmd 2C\n", "after 6 bits of a byte, which was taken as a command"},
    {"ea-tft028", "bus i8080-8 cycle=65ns\n" IPS DRAW, "bus i8080-8 cycle=66ns\n" IPS DRAW,
     "error[i8080.write-cycle]"},
    {"ea-tft028", "bus i8080-8 setup=9ns\n" IPS DRAW, "bus i8080-8 setup=10ns\n" IPS DRAW,
     "error[i8080.data-setup]"},
    {ST7789, RESET("1ms") IPS DRAW, RESET("120ms") IPS DRAW, "error[lcd.reset-wait]"},
    {ST7789, WAKE "cmd 21\n" DRAW, IPS DRAW, "send COLMOD (3A) 55"},
    {"st7735-128x160", WAKE "cmd 36 C8\n" DRAW, TN "cmd 36 C8\n" DRAW, "warning[lcd.pixel-format]"},
    {ST7789, IPS "depth 18\n" DRAW, IPS "cmd 3A 66\ndepth 18\n" DRAW, "send COLMOD (3A) 66"},
    {ST7789, IPS "cmd D5 A1\n" DRAW, IPS DRAW, "lcd.unknown-command"},
    {ST7789, TN DRAW, IPS DRAW, "this glass needs INVON"},
    {"jlx350-019", IPS "cmd 36 48\n" DRAW, TN "cmd 36 48\n" DRAW, "this glass needs INVOFF"},
    {"atk-md0430", WIDE "cmd 2100\ncmd 2C00\nfill F800 8\n", WIDE "cmd 2C00\nfill F800 8\n",
     "warning[lcd.inversion]"},
    {ST7789, IPS "cmd 36 08\n" DRAW, IPS "cmd 36 60\n" DRAW, "send MADCTL 00"},
    {"ili9341-240x320", TN "cmd 36 40\n" DRAW, TN "cmd 36 28\n" DRAW, "lcd.colour-order"},
    {"jlx350-019", TN "cmd 36 08\n" DRAW, TN "cmd 36 88\n" DRAW, "send MADCTL 48 or 88"},
    {ST7789, IPS SQUARE "fill F800 32\ncmd 00\n", IPS DRAW, "RAMWR carried 64 bytes"},
    {"st7789-240x240", FULL("00 00 00 EF"), FULL("00 50 01 3F"), "add 0 to CASET and 80 to RASET"},
    {"st7789-135x240", IPS DRAW, IPS "cmd 2A 00 34 00 3B\ncmd 2B 00 28 00 2F\ncmd 2C\nfill F800 64\n",
     "drawn off the glass"},
    {ST7789, IPS "cmd 2A 00 00 00 F0\ncmd 2C 00 00\n", IPS "cmd 2A 00 00 00 EF\ncmd 2C 00 00\n",
     "ends at column 240"},
    {ST7789, IPS "cmd 2A 0A 00 14 00\ncmd 2C 00 00\n", IPS "cmd 2A 00 0A 00 14\ncmd 2C 00 00\n",
     "low byte first, and means 10 to 20"},
    {ST7789, WAKE "cmd 3A\ncmd 2A\ncmd 2B\ncmd 2C\n", IPS DRAW, "exchanged with CS"},
    {ST7789, "cmd 3A 55\ncmd 21\ncmd 29\n" DRAW, IPS DRAW, "the chip is asleep"},
    {ST7789, "pin bl=0\n" IPS DRAW, "pin bl=1\n" IPS DRAW, "the backlight is off"},
    {"jlx350-019", "bus spi4 read-clock=40MHz\nread 0A\n", "read 0A\n", "error[spi.read-cycle]"},
    {"jlx350-019", TOUCH("z", "60ms") "i2c-read 5D 81 40\n", TOUCH("0", "60ms") "i2c-read 5D 81 40\n",
     "[touch.address-select]"},
    {"jlx350-019", TOUCH("0", "60ms") "i2c-read 14 81 40\n", TOUCH("0", "60ms") "i2c-read 5D 81 40\n",
     "error[touch.wrong-address]"},
    {"jlx350-019", TOUCH("0", "10ms") "i2c-read 5D 81 40\n", TOUCH("0", "60ms") "i2c-read 5D 81 40\n",
     "[touch.early-access]"},
    {"jlx350-019", TAPPED "wait 100ms\ni2c-read 5D 81 4E\n", TAPPED CLEAR, "[touch.status-uncleared]"},
    {"jlx350-019", TAPPED CLEAR "i2c-read 5D 81 4E\ni2c-read 5D 81 50 count=4\n",
     TAPPED CLEAR "i2c-read 5D 81 4E\n", "[touch.stale-points]"},
    {"atk-md0430",
     "bus i8080-16\n" TOUCH("0", "60ms") "wait 60ms\ni2c-write 5D 80 48 20 03\ni2c-write 5D 80 FF 41 01\n",
     "bus i8080-16\n" TOUCH("0", "60ms") "wait 60ms\ni2c-read 5D 80 48\n", "[touch.config-checksum]"},
    {"atk-md0430", WIDE PAGE_0 "cmd B500 6B\ncmd 0000\n", WIDE PAGE_0 "cmd B500 50\ncmd 0000\n",
     "a resolution other than 480x800"},
    {ST7789, TIMED "cmd 36 60\ncmd 2A 00 00 01 3F\ncmd 2B 00 00 00 EF\ncmd 2C\nfill F800 320x240\n",
     TIMED "wait 8ms\n" DRAW, "writes run across the scan"},
    {ST7789, TIMED "wait 3ms\ncmd 2C\nfill F800 240x320\nwait 8ms\ncmd 2C\nfill 001F 240x320\n",
     TIMED "wait 8ms\n" DRAW, "start the write at an edge of TE"},
    {ST7789 " --set display.reply-pin=sda", "pin cs=0\ncmd 0A\ndata 00\npin cs=1\n", "read 0A\n",
     "[bus.contention]"},
};

static struct outcome replay(const char *board, const char *script)
{
    write_file("s.bus", script);
    return run("panelsim replay s.bus --strict --board %s", board);
}

Test(faults, each_is_named_and_its_twin_is_clean)
{
    for (const struct fault *fault = faults; fault < faults + COUNT_OF(faults); fault++) {
        expect_contains(replay(fault->board, fault->faulty).out, fault->finding);
        struct outcome twin = replay(fault->board, fault->twin);
        cr_expect(twin.status == 0 && !strstr(twin.out, fault->finding), "%s:\n%s%s", fault->finding, twin.out,
                  twin.err);
    }
}

Test(faults, a_real_drivers_bugs_are_each_named_with_only_the_board_given)
{
    need_captures();
    struct outcome outcome = run("panelsim replay captures/st7735/Session_1.sal --board st7735-128x160");
    const char *bugs[] = {"173 commands, 8052 bytes", "drew before its init", "after SLPOUT",
                          "CASET (2A) got 2 parameters", "low byte first"};
    for (size_t i = 0; i < COUNT_OF(bugs); i++)
        expect_contains(outcome.out, bugs[i]);
}

#define DUSK "cmd 2C\nimage examples/dusk.png\n"

Test(faults, expect_names_what_was_done_to_the_picture)
{
    const char *cases[][2] = {
        {IPS DUSK, "pass:"},
        {IPS "cmd 3A 53\ndepth 12\n" DUSK, "pass:"},
        {IPS "cmd B0 00 F8\n" DUSK, "two bytes of each pixel exchanged"},
        {IPS "cmd 36 08\n" DUSK, "matches with red and blue exchanged"},
        {TN DUSK, "matches as a negative;"},
        {IPS "cmd 36 40\n" DUSK, "toggle MX (40)"},
        {IPS "cmd 36 80\n" DUSK, "toggle MY (80)"},
        {IPS "cmd 36 C0\n" DUSK, "turned half round"},
        {IPS DUSK "cmd 37 01 3D\n", "by 0 to the right and 3 down"},
        {IPS DUSK SQUARE "fill 07E0 1\n", "in 1 pixel, first at 0,0\n"},
        {IPS DUSK "expect-picture examples/dusk.png\ncmd 20\nexpect-picture examples/dusk.png\ncmd 21\n",
         "as a negative"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_file("s.bus", cases[i][0]);
        struct outcome outcome = run("panelsim replay s.bus --board " ST7789 " --expect examples/dusk.png");
        expect_contains(outcome.out, cases[i][1]);
        cr_expect_eq(outcome.status, i >= 2);
    }
    write_file("s.bus", IPS DUSK SQUARE "fill 07E0 1\n");
    const char *expect = "panelsim replay s.bus --board " ST7789 " --expect examples/dusk.png";
    cr_expect_eq(run("%s --region 1,0,239x320", expect).status, 0);
    cr_expect_eq(run("%s --tolerance 255", expect).status, 0);
    cr_expect_eq(run("%s --tolerance 9 --diff diff.png", expect).status, 1);
    cr_expect(png_pixel("diff.png", 0, 0) == 0xff00ff && png_pixel("diff.png", 1, 0) != 0xff00ff);
    expect_refusal("panelsim replay s.bus --board " ST7789 " --expect examples/dusk.png --region 1,0,240x320",
                   "not on the glass");
    expect_refusal("panelsim replay s.bus --board st7789-240x240 --expect examples/dusk.png",
                   "but the glass 240x240");
}

Test(faults, a_limit_that_the_datasheets_put_at_zero_can_be_raised)
{
    const char *script = "bus i8080-8 cs-high=100ns\ncmd 00\ncmd 00\n";
    cr_expect_eq(replay(ST7789 " --limit i8080.cs-high=100ns", script).status, 0);
    expect_contains(replay(ST7789 " --limit i8080.cs-high=101ns", script).out, "error[i8080.cs-high]");
}
