#include "tests/support/tool.h"

#include "tests/support/rule_log.h"
#include "traces/files/png_file.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define CAPTURES PROJECT_ROOT "/../shared/captures"

static void read_start(const char *path, char *text, size_t size)
{
    FILE *file = fopen(path, "rb");
    cr_assert(file, "cannot open %s", path);
    text[fread(text, 1, size - 1, file)] = '\0';
    fclose(file);
}

static void link_folder(const char *target, const char *name)
{
    if (access(name, F_OK) != 0 && access(target, F_OK) == 0)
        cr_assert_eq(symlink(target, name), 0);
}

struct outcome run_with_input(const char *input, const char *command)
{
    link_folder(PROJECT_ROOT "/traces/examples", "examples");
    link_folder(BUILT_EXAMPLES, "built");
    struct outcome outcome;
    outcome.status = process_wait(process_start(command, input, "stdout", "stderr")).status;
    read_start("stdout", outcome.out, sizeof outcome.out);
    read_start("stderr", outcome.err, sizeof outcome.err);
    rule_log_report(outcome.out);
    rule_log_report(outcome.err);
    cr_expect(!strstr(outcome.err, "Sanitizer") && !strstr(outcome.err, "runtime error"), "%s: %s", command,
              outcome.err);
    return outcome;
}

struct outcome run(const char *format, ...)
{
    char command[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(command, sizeof command, format, arguments);
    va_end(arguments);
    return run_with_input(NULL, command);
}

void need_captures(void)
{
    if (access(CAPTURES, R_OK) != 0) {
        scratch_leave();
        cr_skip_test("the real captures are not in " CAPTURES);
    }
    link_folder(CAPTURES, "captures");
}

void need_program(const char *name)
{
    if (run("which %s", name).status != 0) {
        scratch_leave();
        cr_skip_test("%s is not installed", name);
    }
}

void write_bytes(const char *path, const void *bytes, size_t size)
{
    FILE *file = fopen(path, "wb");
    cr_assert(file);
    cr_assert_eq(fwrite(bytes, 1, size, file), size);
    fclose(file);
}

void write_file(const char *path, const char *text)
{
    write_bytes(path, text, strlen(text));
}

char *read_file(const char *path, size_t *size)
{
    FILE *file = fopen(path, "rb");
    cr_assert(file, "cannot open %s", path);
    fseek(file, 0, SEEK_END);
    size_t length = ftell(file);
    fclose(file);
    char *bytes = malloc(length + 1);
    cr_assert(bytes);
    read_start(path, bytes, length + 1);
    if (size)
        *size = length;
    return bytes;
}

bool files_equal(const char *a, const char *b)
{
    size_t sizes[2];
    char *bytes[2] = {read_file(a, &sizes[0]), read_file(b, &sizes[1])};
    bool equal = sizes[0] == sizes[1] && memcmp(bytes[0], bytes[1], sizes[0]) == 0;
    free(bytes[0]);
    free(bytes[1]);
    return equal;
}

static struct picture load(const char *path)
{
    struct picture picture;
    struct error error;
    cr_assert(png_file_read(path, &picture, &error), "%s", error.text);
    return picture;
}

bool pictures_equal(const char *a, const char *b)
{
    struct picture first = load(a);
    struct picture second = load(b);
    bool equal = first.width == second.width && first.height == second.height &&
                 memcmp(first.rgb, second.rgb, (size_t)first.width * first.height * 3) == 0;
    free(first.rgb);
    free(second.rgb);
    return equal;
}

uint32_t png_pixel(const char *path, unsigned x, unsigned y)
{
    struct picture picture = load(path);
    cr_assert(x < picture.width && y < picture.height);
    const uint8_t *rgb = picture.rgb + 3 * ((size_t)y * picture.width + x);
    uint32_t colour = (uint32_t)rgb[0] << 16 | rgb[1] << 8 | rgb[2];
    free(picture.rgb);
    return colour;
}

static json_t *entry_of(json_t *array, char *key)
{
    char *slash = strchr(key, '/');
    if (!slash)
        return json_array_get(array, strtoul(key, NULL, 10));
    *slash = '.';
    for (size_t i = 0; i < json_array_size(array); i++)
        if (strcmp(json_string_value(json_object_get(json_array_get(array, i), "rule")), key) == 0)
            return json_array_get(array, i);
    return NULL;
}

struct figure report_value(const char *path)
{
    json_error_t error;
    json_t *report = json_load_file("report.json", JSON_REJECT_DUPLICATES, &error);
    cr_assert(report, "%s", error.text);
    char keys[128];
    text_set(keys, sizeof keys, "%s", path);
    char *rest = keys;
    json_t *value = report;
    for (char *key; value && (key = text_next_item(&rest, "."));)
        value = json_is_array(value) ? entry_of(value, key) : json_object_get(value, key);

    struct figure figure = {"absent"};
    char *dump = value ? json_dumps(value, JSON_ENCODE_ANY | JSON_COMPACT) : NULL;
    if (dump)
        text_set(figure.text, sizeof figure.text, "%s",
                 json_is_string(value) ? json_string_value(value) : dump);
    free(dump);
    json_decref(report);
    return figure;
}

void expect_refusal_at(const char *command, const char *cause, int line)
{
    struct outcome outcome = run_with_input(NULL, command);
    const char *line_end = strchr(outcome.err, '\n');
    cr_expect(outcome.status == 2 && strstr(outcome.err, cause) && line_end && !line_end[1],
              "line %d: '%s' gave %d and: %s", line, command, outcome.status, outcome.err);
}
