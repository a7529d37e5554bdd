/* UART and 6800 captures, and scripts with text. */
#include "tests/support/tool.h"

TestSuite(uart_cli, IN_SCRATCH);

static struct outcome decode(const char *file, const char *options, const char *bytes)
{
    struct outcome outcome =
        run("panelsim replay captures/buses/%s --board ks-350ct --log - --json report.json %s", file, options);
    expect_report("counts.bytes", bytes);
    return outcome;
}

Test(uart_cli, the_real_captures_decode_as_stated)
{
    need_captures();
    const char *hellos[][3] = {{"hello_world_8n1_115200.sr", "--map rx=TX", "42"},
                               {"hello_world_8e1_115200.sr", "--map rx=TX --set uart.parity=even", "56"},
                               {"hello_world_8n1_9600.sr", "--map rx=TX --set uart.baud=9600", "56"}};
    for (size_t i = 0; i < COUNT_OF(hellos); i++) {
        struct outcome outcome = decode(hellos[i][0], hellos[i][1], hellos[i][2]);
        expect_contains(outcome.out, "\"\\x0AHello World!\"");
        cr_expect(!strstr(outcome.err, "[uart."), "%s", outcome.err);
    }
    expect_contains(decode("glitch_0x45.sr", "", "1").out, "\"E\"");
    struct outcome outcome =
        decode("ampel64_4800_8n1_frame_errors.sr", "--map rx=TX --set uart.baud=4800", "8");
    expect_contains(outcome.out, "\"ASU1\\x8164\\x0A\"");
    expect_contains(outcome.err, "too briefly for a start bit");
    expect_contains(outcome.err, "(first of 3)");
    decode("bootup.sr", "--map rx=0,tx=1", "524");
    expect_report("counts.reply_bytes", "151");
    expect_contains(
        run("panelsim replay captures/buses/hello_world_8n1_9600.sr --board ks-350ct --map rx=TX").out,
        "the host sends at about 959");

    /* 68 strobes; its low data bits are not wired. */
    run("panelsim replay captures/buses/hd44780-reset-init-hello.sr --board ks0108-128x64 --json report.json "
        "--map rw=rw,d0=rw,d1=rw,d2=rw,d3=rw");
    expect_report("counts.commands", "24");
    expect_report("counts.bytes", "44");
}

Test(uart_cli, sigrok_reads_our_replies_and_a_replay_of_them_agrees)
{
    need_program("sigrok-cli");
    write_file(
        "s.bus",
        "bus uart\nwait 100ms\nsend \"R1\\rt5\" 0D\ntap 0,239 30ms\nwait 50ms\nsend \"H\\x33\\r\"\nwait 1ms\n");
    cr_expect_eq(run("panelsim replay s.bus --board ks-350ct --vcd s.vcd").status, 1);
    struct outcome outcome = run("sigrok-cli -i s.vcd -I vcd:downsample=100000 -P uart:rx=tx -B uart=rx");
    expect_contains(outcome.out, "RK\r");
    expect_contains(outcome.out, "t00003FF\rHE\r");
    outcome = run("panelsim replay s.vcd --board ks-350ct");
    expect_contains(outcome.out, "1 error, 0 warnings");
}

Test(uart_cli, a_recorded_ack_that_differs_is_reported)
{
    write_file("s.bus", "bus uart\nwait 100ms\nsend \"R1\\rH2\\r\"\nwait 1ms\nreceive \"RK\\rHK\\r\"\n");
    cr_expect_eq(run("panelsim replay s.bus --board ks-350ct --vcd s.vcd").status, 0);
    expect_contains(run("panelsim replay s.vcd --board ks-430ct").out, "bus.reply-differs");
    expect_contains(run("panelsim replay s.bus --board ks-430ct").out,
                    "line 5 expects another reply than \"RK\\x0DHE\\x0D\"");
}

Test(uart_cli, quoted_text_takes_its_encoding)
{
    write_file("s.bus", "bus uart\nencoding shift-jis\nwait 100ms\nsend \"表 #\\\"\\\\\\n\"\nencoding "
                        "gbk\nsend \"永\"\nencoding ucs-2\nsend \"永\" 0D\n");
    expect_contains(run("panelsim replay s.bus --board ks-350ct --log -").out,
                    "\"\\x95\\x5C #\\x22\\x5C\\x0A\\xD3\\xC0l8\"");
    const char *bad[][2] = {{"bus uart\nsend \"永\"\n", "s.bus:2: the text has a character that ASCII lacks"},
                            {"bus uart\nsend \"D\n", "closing quote"},
                            {"bus uart\nsend \"\\q\"\n", "a backslash"},
                            {"bus uart\nsend \"\\x4\"\n", "a backslash"},
                            {"bus uart\nsend \"\\", "a backslash"},
                            {"bus uart\ncmd 11\n", "only 'send'"},
                            {"send \"D\"\n", "'bus uart'"}};
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        write_file("s.bus", bad[i][0]);
        expect_refusal("panelsim replay s.bus --board ks-350ct", bad[i][1]);
    }
    expect_refusal("panelsim replay examples/ks.bus --board ks-430ct --set glass.order=bgr",
                   "glass.order means nothing");
}

Test(uart_cli, the_examples_are_clean_and_give_frames)
{
    cr_expect_eq(run("panelsim replay examples/ks.bus --board ks-430ct --strict --png s.png --frames f").status,
                 0);
    cr_expect_eq(png_pixel("s.png", 416, 160), RED);
    expect_contains(run("ls f").out, ".png");
    cr_expect_eq(run("panelsim replay examples/font-chip.bus --board gt8sl24k4w --strict").status, 0);
}
