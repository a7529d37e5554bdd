#include "traces/files/input.h"

#include "traces/files/code_page.h"
#include "traces/files/gzip_stream.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Enough to tell any format from the others. */
enum { PROBE_SIZE = 4096 };

int temporary_file(struct error *error)
{
    const char *folder = getenv("TMPDIR");
    folder = folder && *folder ? folder : "/tmp";
    char path[PATH_MAX];
    text_set(path, sizeof path, "%s/panelsim-XXXXXX", folder);
    int fd = mkostemp(path, O_CLOEXEC);
    if (fd < 0)
        fail(error, "cannot make a temporary file in %s: %s; set TMPDIR to another folder", folder,
             strerror(errno));
    else
        unlink(path);
    return fd;
}

bool input_fill(struct input *input, struct error *error)
{
    memmove(input->buffer, input->buffer + input->start, input->end - input->start);
    input->end -= input->start;
    input->start = 0;
    bool wants_more = !input->at_end && input->end < INPUT_BUFFER_SIZE;
    if (wants_more && input->gzip) {
        if (!gzip_fill(input, error))
            return false;
    } else if (wants_more) {
        ssize_t count = read(input->fd, input->buffer + input->end, INPUT_BUFFER_SIZE - input->end);
        /* Only SIGINT and SIGTERM interrupt, and they end the input. */
        if (count < 0 && errno != EINTR)
            return fail(error, "%s: cannot read: %s", input->name, strerror(errno));
        input->at_end = count <= 0;
        input->end += (size_t)MAX(count, 0);
        input->position += MAX(count, 0);
    }
    memset(input->buffer + input->end, 0, INPUT_PADDING);
    return true;
}

static bool fill_for_probing(struct input *input, struct error *error)
{
    while (!input->at_end && input->end < PROBE_SIZE)
        if (!input_fill(input, error))
            return false;
    return input->end > 0 || fail(error, "%s: the file is empty; save or export it again", input->name);
}

bool input_open(struct input *input, const char *path, struct error *error)
{
    bool standard = strcmp(path, "-") == 0;
    *input = (struct input){
        .name = standard ? "standard input" : path,
        .fd = standard ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_RDONLY | O_CLOEXEC),
    };
    struct stat status;
    if (input->fd < 0 || fstat(input->fd, &status) != 0)
        return fail(error, "%s: cannot open: %s; check the path", input->name, strerror(errno));
    if (S_ISDIR(status.st_mode))
        return fail(error, "%s: this is a folder; name a file in it", input->name);
    input->size = S_ISREG(status.st_mode) ? status.st_size : 0;
    /* A large pipe means fewer switches between the two programs, and slack for a live source. */
    if (S_ISFIFO(status.st_mode))
        fcntl(input->fd, F_SETPIPE_SZ, 1 << 20);
    input->buffer = malloc(INPUT_BUFFER_SIZE + INPUT_PADDING + 1);
    if (!input->buffer)
        return fail(error, "out of memory");
    return fill_for_probing(input, error);
}

void input_close(struct input *input)
{
    if (input->name && input->fd >= 0)
        close(input->fd);
    gzip_end(input);
    free(input->recoded_line);
    free(input->buffer);
    *input = (struct input){0};
}

bool input_rewind(struct input *input, struct error *error)
{
    if (lseek(input->fd, input->origin, SEEK_SET) < 0)
        return fail(error, "%s: cannot read: %s", input->name, strerror(errno));
    input->position = input->origin;
    input->start = input->end = 0;
    input->line = 0;
    input->at_end = false;
    return input_fill(input, error);
}

static bool write_all(int fd, const char *bytes, size_t count, struct error *error)
{
    while (count) {
        ssize_t written = write(fd, bytes, count);
        if (written < 0)
            return fail(error, "cannot write a temporary file: %s; set TMPDIR to another folder",
                        strerror(errno));
        bytes += written;
        count -= (size_t)written;
    }
    return true;
}

static bool copy_buffer(struct input *input, int fd, const iconv_t *converter, struct error *error)
{
    char *from = input->buffer + input->start;
    size_t left = input->end - input->start;
    if (!converter) {
        input->start = input->end;
        return write_all(fd, from, left, error);
    }
    for (bool more = true; more;) {
        char text[16384];
        char *to = text;
        size_t room = sizeof text;
        bool stopped = iconv(*converter, &from, &left, &to, &room) == (size_t)-1;
        more = stopped && errno == E2BIG;
        input->is_cut_off |= stopped && errno == EINVAL && input->at_end;
        if (stopped && !more && errno != EINVAL)
            return fail(error, "%s: the UTF-16 text is damaged near byte %lld; save the file as UTF-8",
                        input->name, (long long)(input->position - (int64_t)left));
        if (!write_all(fd, text, sizeof text - room, error))
            return false;
    }
    input->start = input->end - left;
    return true;
}

/* Replaces the input by a temporary copy of what is left of it. */
static bool spool(struct input *input, const iconv_t *converter, struct error *error)
{
    int fd = temporary_file(error);
    if (fd < 0)
        return false;
    bool ok = copy_buffer(input, fd, converter, error);
    while (ok && !input->at_end)
        ok = input_fill(input, error) && copy_buffer(input, fd, converter, error);
    gzip_end(input);
    close(input->fd);
    input->fd = fd;
    input->size = lseek(fd, 0, SEEK_CUR);
    input->origin = 0;
    return ok && input_rewind(input, error);
}

bool input_make_seekable(struct input *input, struct error *error)
{
    return (input->size > 0 && !input->gzip) || spool(input, NULL, error);
}

static const char *wide_encoding(const struct input *input)
{
    const char *text = input->buffer + input->start;
    if (input->end - input->start < 4)
        return NULL;
    if (memcmp(text, "\xff\xfe\0\0", 4) == 0 || memcmp(text, "\0\0\xfe\xff", 4) == 0)
        return "UTF-32";
    if (memcmp(text, "\xff\xfe", 2) == 0 || memcmp(text, "\xfe\xff", 2) == 0)
        return "UTF-16";
    if (text[0] && !text[1] && text[2] && !text[3])
        return "UTF-16LE";
    return !text[0] && text[1] && !text[2] && text[3] ? "UTF-16BE" : NULL;
}

bool input_decode_text(struct input *input, struct error *error)
{
    bool is_gzip = strncmp(input->buffer + input->start, "\x1f\x8b", 2) == 0;
    if (is_gzip && (!gzip_begin(input, error) || !fill_for_probing(input, error)))
        return false;
    const char *encoding = wide_encoding(input);
    if (encoding) {
        iconv_t converter = iconv_open("UTF-8", encoding);
        if ((intptr_t)converter == -1)
            return fail(error, "%s: this system cannot read %s; save the file as UTF-8", input->name, encoding);
        bool ok = spool(input, &converter, error);
        iconv_close(converter);
        if (!ok)
            return false;
    }
    while (strncmp(input->buffer + input->start, "\xef\xbb\xbf", 3) == 0) {
        input->start += 3;
        input->origin += 3;
    }
    return true;
}

void input_plain_spaces(char *text)
{
    char *to = text = strchrnul(text, '\xc2');
    for (; *text; text++, to++) {
        bool no_break = text[0] == '\xc2' && text[1] == '\xa0';
        text += no_break;
        *to = (char)(no_break ? ' ' : *text);
    }
    *to = '\0';
}

static bool recode_line(struct input *input, char **line, struct error *error)
{
    enum { SIZE = CODE_PAGE_GROWTH * INPUT_MAX_LINE + 1 };
    input->line_is_legacy = !is_utf8(*line);
    if (input->line_is_legacy) {
        if (!input->recoded_line)
            input->recoded_line = malloc(SIZE);
        if (!input->recoded_line)
            return fail(error, "out of memory");
        utf8_from_windows_1252(input->recoded_line, SIZE, *line);
        *line = input->recoded_line;
    }
    input_plain_spaces(*line);
    return true;
}

bool input_line(struct input *input, char **line, struct error *error)
{
    size_t length = 0;
    for (;;) {
        size_t available = input->end - input->start;
        length = strcspn(input->buffer + input->start, "\r\n");
        if (length > INPUT_MAX_LINE)
            return fail(error, "%s:%lu: the line is longer than %d bytes; split it", input->name,
                        input->line + 1, INPUT_MAX_LINE);
        if (length < available && !input->buffer[input->start + length])
            return fail(error, "%s:%lu: the line holds a NUL byte, so this is not text", input->name,
                        input->line + 1);
        /* Three bytes, to see all of a \r\r\n. */
        if (length + 3 <= available || input->at_end)
            break;
        if (!input_fill(input, error))
            return false;
    }
    char *text = input->buffer + input->start;
    input->line_is_open = !text[length];
    *line = input->start < input->end && !(input->line_is_open && input->is_cut_off) ? text : NULL;
    size_t ending = strncmp(text + length, "\r\r\n", 3) == 0 ? 3
                    : strncmp(text + length, "\r\n", 2) == 0 ? 2
                                                             : 1;
    input->start = MIN(input->start + length + ending, input->end);
    text[length] = '\0';
    /* Ctrl-Z ends a DOS text. */
    if (input->start == input->end && length && text[length - 1] == '\x1a')
        text[length - 1] = '\0';
    input->line += *line != NULL;
    return !*line || recode_line(input, line, error);
}

char *input_read_text(const char *path, size_t limit, struct error *error)
{
    struct input input;
    char *text = calloc(limit + 1, 1);
    char *line = NULL;
    size_t used = 0;
    bool ok = input_open(&input, path, error) && (text || fail(error, "out of memory")) &&
              input_decode_text(&input, error);
    while (ok && (ok = input_line(&input, &line, error)) && line) {
        size_t length = strlen(line) + 1;
        if (used + length > limit)
            ok = fail(error, "%s: the file is larger than %zu bytes; is it the right one?", input.name, limit);
        else
            text_set(text + used, length + 1, "%s\n", line);
        used += length;
    }
    if (ok && input.is_cut_off)
        ok = fail(error, "%s: the end of the file is cut off; copy it again", input.name);
    input_close(&input);
    if (ok)
        return text;
    free(text);
    return NULL;
}
