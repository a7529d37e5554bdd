/* The real window, on a virtual X server. */
#include "tests/support/tool.h"

#include <endian.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

TestSuite(window, IN_SCRATCH);

enum { TRIES = 600, PAUSE_US = 50000 };

static pid_t start_x_server(void)
{
    need_program("Xvfb");
    need_program("xdotool");
    write_file("display", "");
    pid_t server = process_start("Xvfb -displayfd 1 -nolisten tcp -noreset -screen 0 800x600x24 -fbdir .", NULL,
                                 "display", NULL);
    struct outcome number = {0};
    for (int i = 0; i < TRIES && !strchr(number.out, '\n'); i++, usleep(PAUSE_US))
        number = run("cat display");
    char display[32];
    text_set(display, sizeof display, ":%s", text_trim(number.out));
    setenv("DISPLAY", display, 1);
    setenv("SDL_VIDEODRIVER", "x11", 1);
    /* SDL's video drivers keep memory of their own to the end. */
    setenv("ASAN_OPTIONS", "detect_leaks=0", 1);
    return server;
}

/* From the server's frame buffer, an XWD file whose pixels come last. */
static uint32_t screen_pixel(size_t x, size_t y)
{
    size_t size = 0;
    char *file = read_file("Xvfb_screen0", &size);
    uint32_t pixel = 0;
    memcpy(&pixel, file + size - 4 * ((600 - y) * 800 - x), sizeof pixel);
    free(file);
    return le32toh(pixel) & 0xffffff;
}

Test(window, shows_the_glass_until_escape_is_pressed)
{
    pid_t server = start_x_server();
    write_file(
        "in.bus",
        "cmd 11\nwait 5ms\ncmd 21\ncmd 29\ndepth 18\ncmd 2C\nfill FF0000 240x160\nfill 0000FF 240x160\n");
    pid_t tool = process_start("panelsim replay in.bus --board ea-tft028 --window", NULL, NULL, NULL);
    for (int i = 0; i < TRIES && screen_pixel(400, 450) != BLUE; i++)
        usleep(PAUSE_US);
    cr_expect_eq(screen_pixel(400, 290), RED);
    cr_expect_eq(screen_pixel(400, 450), BLUE);
    run("xdotool search --sync --name panelsim:.*pass windowfocus --sync");
    run("xdotool key Escape");
    cr_expect_eq(process_wait(tool).status, 0);
    kill(server, SIGTERM);
    process_wait(server);
}

Test(window, the_mouse_is_a_finger)
{
    pid_t server = start_x_server();
    FILE *script = fopen("in.bus", "w");
    cr_assert(script);
    fputs("cmd 11\nwait 5ms\ncmd 21\ncmd 29\ndepth 18\ncmd 2C\nfill 0000FF 240x320\n", script);
    for (int i = 0; i < 3000; i++)
        fputs("i2c-read 5D 81 4E count=6\ni2c-write 5D 81 4E 00\nwait 20ms\n", script);
    fclose(script);
    pid_t tool =
        process_start("panelsim replay in.bus --board ea-tft028 --window --json report.json", NULL, NULL, NULL);
    for (int i = 0; i < TRIES && screen_pixel(400, 450) != BLUE; i++)
        usleep(PAUSE_US);
    /* The glass is unzoomed, in the middle of the screen. */
    run("xdotool mousemove 330 200 mousedown 1");
    for (int i = 0; i < TRIES && screen_pixel(330, 208) == BLUE; i++)
        usleep(PAUSE_US);
    cr_expect_eq(screen_pixel(330, 208), 0xffd000);
    run("xdotool mouseup 1");
    kill(tool, SIGTERM);
    cr_expect_eq(process_wait(tool).status, 0);
    expect_report("touches.0.x", "50");
    expect_report("touches.0.y", "60");
    kill(server, SIGTERM);
    process_wait(server);
}

Test(window, without_a_display_it_says_what_to_do_instead)
{
    unsetenv("DISPLAY");
    unsetenv("WAYLAND_DISPLAY");
    unsetenv("SDL_VIDEODRIVER");
    setenv("ASAN_OPTIONS", "detect_leaks=0", 1);
    struct outcome outcome = run("panelsim replay examples/demo.bus --board ea-tft028 --window");
    cr_expect_eq(outcome.status, 2);
    expect_contains(outcome.err, "set DISPLAY, or use --png FILE");
}
