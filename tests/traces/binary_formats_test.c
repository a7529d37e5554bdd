/* DSView and Saleae files, those that must be exported first, and captures that have lost their tail. */
#include "tests/traces/stream.h"

#include <unistd.h>
#include <zip.h>

TestSuite(binary_formats, IN_SCRATCH);

struct bytes {
    uint8_t data[512];
    size_t size;
};

static void put(struct bytes *bytes, uint64_t value, size_t size)
{
    for (size_t i = 0; i < size; i++)
        bytes->data[bytes->size++] = (uint8_t)(value >> 8 * i);
}

static void put_real(struct bytes *bytes, double value)
{
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    put(bytes, bits, 8);
}

struct member {
    const char *name;
    const void *bytes;
    size_t size; /* 0 for a string */
};

static void write_zip(const char *path, const struct member *members, size_t count, int32_t method)
{
    zip_t *zip = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
    for (size_t i = 0; i < count; i++) {
        size_t size = members[i].size ? members[i].size : strlen(members[i].bytes);
        zip_file_add(zip, members[i].name, zip_source_buffer(zip, members[i].bytes, size, 0), 0);
        zip_set_file_compression(zip, i, method, 0);
    }
    cr_assert_eq(zip_close(zip), 0);
}

static void cut_before_directory(const char *path, long bytes)
{
    size_t size = 0;
    char *file = read_file(path, &size);
    const char *directory = memmem(file, size, "PK\1\2", 4);
    cr_assert_eq(truncate(path, directory - file - bytes), 0);
    free(file);
}

static struct stream stream_of(const char *path)
{
    return read_stream(path, (struct trace_options){0});
}

static int count_losses(const char *path)
{
    struct error error;
    struct trace_item item = {0};
    struct trace *trace = trace_open(path, &(struct trace_options){0}, &error);
    cr_assert(trace, "%s", error.text);
    for (size_t i = 0; i < trace->channel_count; i++)
        trace->channels[i].targets = BIT(63 - i);
    int losses = 0;
    while (item.kind != ITEM_END) {
        cr_assert(trace_next(trace, &item, &error), "%s", error.text);
        losses += item.kind == ITEM_REPORT && strcmp(item.rule, "input.truncated") == 0;
    }
    trace_close(trace);
    return losses;
}

/* Two edges, in a capture from -1 ns to 9 ns. */
static void write_export(const char *path, unsigned version, unsigned level, double first, double second)
{
    struct bytes bytes = {"<SALEAE>", 8};
    put(&bytes, version, 8);
    put(&bytes, 1, version ? 8 : 0);
    put(&bytes, level, 4);
    if (version)
        put_real(&bytes, 1e9);
    put_real(&bytes, -1e-9);
    put_real(&bytes, 9e-9);
    put(&bytes, 2, 8);
    put_real(&bytes, first);
    put_real(&bytes, second);
    write_bytes(path, bytes.data, bytes.size);
}

Test(binary_formats, an_export_is_read_with_its_siblings)
{
    write_export("digital_0.bin", 0, 0, 1e-9, 5e-9);
    write_export("digital_10.bin", 1, 1, 1e-9, 3e-9);
    expect_text(stream_of("digital_10.bin").text, "0:01 2000:10 4000:11 6000:01");
    cr_expect_eq(stream_of("digital_0.bin").end, 10000);
    cr_expect_eq(count_losses("digital_0.bin"), 0);

    cr_assert_eq(truncate("digital_0.bin", 44 + 8 + 3), 0);
    expect_text(stream_of("digital_10.bin").text, "0:01 2000:10");
    cr_expect_eq(count_losses("digital_10.bin"), 1);
}

Test(binary_formats, a_damaged_export_is_refused)
{
    write_export("digital_0.bin", 0, 0, 5e-9, 1e-9);
    expect_refusal("panelsim info digital_0.bin", "digital_0.bin: byte 52: the edge is out of order");
    write_export("digital_0.bin", 2, 0, 1e-9, 5e-9);
    expect_refusal("panelsim info digital_0.bin", "version 2 is not 0 or 1");
    write_export("digital_64.bin", 0, 0, 1e-9, 5e-9);
    expect_refusal("panelsim info digital_0.bin", "digital_64.bin: channels go up to 63");
}

/* Version 2 at 1 GHz: high for 2 samples and low for 129; then a chunk that is high for `last_run`. */
static void write_session(unsigned last_run)
{
    struct bytes bytes = {"<SALEAE>", 8};
    put(&bytes, 2, 4);
    put(&bytes, 100, 4);
    put(&bytes, 1, 1);
    put_real(&bytes, 1e9);
    bytes.size += 18;
    const uint64_t fields[][2] = {{2, 8},   {0, 8},   {131, 8}, {1, 2}, {3, 8},           {0x004101, 3},
                                  {131, 8}, {140, 8}, {1, 2},   {1, 8}, {last_run - 1, 1}};
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        put(&bytes, fields[i][0], fields[i][1]);
    const struct member members[] = {{"digital-3.bin", bytes.data, bytes.size}, {"meta.json", "{}"}};
    write_zip("in.sal", members, COUNT_OF(members), ZIP_CM_DEFLATE);
}

Test(binary_formats, a_saleae_sessions_runs_must_fill_their_chunks)
{
    write_session(9);
    expect_text(stream_of("in.sal").text, "0:1 2000:0 131000:1");
    cr_expect_eq(stream_of("in.sal").end, 140000);
    cut_before_directory("in.sal", 0);
    expect_refusal("panelsim info in.sal", "its directory is missing");
    write_session(8);
    expect_refusal("panelsim info in.sal", "do not add up");
    write_session(10);
    expect_refusal("panelsim info in.sal", "longer than their chunk");
}

static void write_dsview(int version, size_t member_count)
{
    char header[256];
    text_set(header, sizeof header,
             "[version]\nversion = %d\n[header]\ndevice mode = 0\ntotal samples = 24\ntotal blocks = 2\n"
             "samplerate = 1 GHz\nprobe0 = A\nprobe5 = B\n",
             version);
    const struct member members[] = {
        {"header", header}, {"L-0/0", "\x0f"}, {"L-0/1", "\x01\x80"}, {"L-5/0", "\xf0"}, {"L-5/1", "\xff\xff"}};
    write_zip("in.dsl", members, member_count, ZIP_CM_STORE);
}

Test(binary_formats, dsview_blocks_are_joined)
{
    for (int version = 2; version <= 3; version++) {
        write_dsview(version, 5);
        expect_text(stream_of("in.dsl").text, "0:10 4000:01 8000:11 9000:01 23000:11");
        cr_expect_eq(count_losses("in.dsl"), 0);
    }
    cut_before_directory("in.dsl", 1);
    expect_text(stream_of("in.dsl").text, "0:10 4000:01 8000:11 9000:01");
    cr_expect_eq(count_losses("in.dsl"), 1);
    write_dsview(3, 4);
    expect_refusal("panelsim info in.dsl", "member 'L-5/1' are missing");
    write_dsview(1, 5);
    expect_refusal("panelsim info in.dsl", "version 1 is not 2 or 3");
}

Test(binary_formats, a_cut_sigrok_session_keeps_its_start)
{
    char samples[4000] = {0, 1, 0};
    const struct member members[] = {
        {"metadata", "[device 1]\ncapturefile=logic-1\nunitsize=1\nsamplerate=1 GHz\nprobe1=A\n"},
        {"logic-1-1", samples, sizeof samples}};
    for (int32_t method = ZIP_CM_STORE; method <= ZIP_CM_DEFLATE; method += ZIP_CM_DEFLATE) {
        write_zip("in.sr", members, COUNT_OF(members), method);
        cut_before_directory("in.sr", 3);
        expect_text(stream_of("in.sr").text, "0:0 1000:1 2000:0");
        cr_expect_eq(count_losses("in.sr"), 1);
    }
}

Test(binary_formats, what_cannot_be_read_is_told_how_to_convert)
{
    write_file("a", "\x7f\1\n\1\nData save2");
    expect_refusal("panelsim info a", "open it in Logic 1.x and export");
    write_bytes("b", "<settings></settings>\nkvdat\0\0", 30);
    expect_refusal("panelsim info b", "open it in KingstVIS and export");
    need_captures();
    expect_refusal("panelsim info captures/formats/vcd/libsigrok.fst", "fst2vcd");
}

Test(binary_formats, real_sessions_are_read)
{
    need_captures();
    run("panelsim replay captures/st7735/Session_1.sal --board st7735-128x160 --map mosi=0,sck=2,dc=3,cs=4 "
        "--json report.json");
    expect_report("counts.bytes", "8052");
    expect_report("counts.commands", "173");
    cr_expect_eq(run("panelsim info captures/formats/saleae/small_spi_capture.sal").status, 0);
    expect_contains(run("panelsim info captures/formats/dsview/protocol.demo").out, "CAN-FD");
}

/* Each change is its time, with the two channels' levels in the low bits. */
static size_t read_changes(const char *name, uint64_t *changes, size_t room)
{
    struct outcome found = run("find captures/ -name %s", name);
    struct error error;
    struct trace_item item = {0};
    struct trace *trace = trace_open(text_trim(found.out), &(struct trace_options){0}, &error);
    cr_assert(trace, "%s", error.text);
    trace->channels[0].targets = 1;
    trace->channels[1].targets = 2;
    size_t count = 0;
    while (trace_next(trace, &item, &error) && item.kind != ITEM_END)
        for (size_t i = 0; i < item.changes.count && count < room; i++)
            changes[count++] = (uint64_t)item.changes.times[i] << 2 | item.changes.levels[i];
    trace_close(trace);
    return count;
}

Test(binary_formats, a_session_and_saleaes_export_of_it_agree)
{
    need_captures();
    uint64_t session[2000];
    uint64_t exported[2000];
    size_t count = read_changes("digital_0.bin", exported, COUNT_OF(exported));
    cr_assert_gt(count, 1800);
    /* The session has one more edge, after the export's end. */
    cr_assert_eq(read_changes("cap1.sal", session, COUNT_OF(session)), count + 1);
    cr_expect_arr_eq(session, exported, count * sizeof *session);
}
