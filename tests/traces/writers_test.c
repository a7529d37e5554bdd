/* What a .sr file cannot hold. */
#include "tests/traces/stream.h"
#include "traces/files/zip_writer.h"

#include <fcntl.h>
#include <glob.h>
#include <sys/stat.h>
#include <unistd.h>

TestSuite(writers, IN_SCRATCH);

/* Adds an empty member "a" to a ZIP that is said to be so far on. */
static bool fits_after(uint64_t offset, unsigned members)
{
    struct error error;
    struct output output;
    struct zip_writer zip;
    cr_assert(output_open(&output, "out.sr", &error) && zip_writer_open(&zip, &output, &error));
    zip.offset = offset;
    zip.members = members;
    bool fits = zip_writer_add(&zip, "a", "", 0, &error);
    if (!fits)
        expect_contains(error.text, "out.sr: the capture is too large for a .sr file");
    zip_writer_close(&zip);
    output_discard(&output);
    return fits;
}

Test(writers, a_zip_stops_where_it_would_need_zip64)
{
    /* A header of 30 bytes, the name, and an empty deflate block of two. */
    const uint64_t size = 30 + 1 + 2;
    cr_expect(fits_after(0xfffffffe - size, 0));
    cr_expect_not(fits_after(0xffffffff - size, 0));
    cr_expect(fits_after(0, 0xfffd));
    cr_expect_not(fits_after(0, 0xfffe));
}

Test(writers, a_refused_session_leaves_the_old_file_and_no_other)
{
    write_file("out.sr", "old");
    write_file("kept", "old");
    write_file("long.bus", "cmd 11\nwait 300s\n");
    expect_refusal("panelsim convert long.bus out.sr --rate 1GHz", "too much for a .sr file");
    write_file("fast.bus", "wait 5s\ncmd 11\n");
    expect_refusal("panelsim convert fast.bus out.sr --rate 1MHz", "would lose a pulse");
    cr_expect(files_equal("out.sr", "kept"));
    glob_t found;
    cr_expect_eq(glob("out.sr?*", 0, NULL, &found), GLOB_NOMATCH);
    globfree(&found);
}

Test(writers, a_session_refused_in_a_pipe_does_not_look_whole)
{
    cr_assert_eq(mkfifo("out.sr", 0666), 0);
    int fd = open("out.sr", O_RDONLY | O_NONBLOCK);
    write_file("fast.bus", "cmd 11\n");
    expect_refusal("panelsim convert fast.bus out.sr --rate 1MHz", "would lose a pulse");
    char bytes[4096];
    ssize_t size = read(fd, bytes, sizeof bytes);
    cr_expect(size > 0 && !memmem(bytes, size, "PK\5\6", 4));
    close(fd);
}
