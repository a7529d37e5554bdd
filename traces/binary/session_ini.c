#include "traces/binary/session_ini.h"

#include <ini.h>
#include <stdlib.h>

enum { SIZE_LIMIT = 1 << 20 };

struct parse {
    session_ini_entry *take;
    void *context;
    struct error *error;
    bool failed;
};

static int take_entry(void *context, const char *section, const char *key, const char *value)
{
    struct parse *parse = context;
    parse->failed = parse->failed || !parse->take(parse->context, section, key, value, parse->error);
    return !parse->failed;
}

/* Old versions of sigrok indent some keys, which inih would take for more of the value before. */
static void remove_indents(char *text)
{
    char *to = text;
    for (bool line_starts = true; *text; text++) {
        if (!line_starts || (*text != ' ' && *text != '\t')) {
            line_starts = *text == '\n';
            *to++ = *text;
        }
    }
    *to = '\0';
}

bool session_ini_read(struct zip_reader *zip, const char *file, const char *member, session_ini_entry *take,
                      void *context, struct error *error)
{
    char *text = zip_reader_text(zip, member, SIZE_LIMIT, error);
    if (!text)
        return false;
    struct parse parse = {take, context, error};
    remove_indents(text);
    int bad_line = ini_parse_string(text, take_entry, &parse);
    free(text);
    if (!bad_line)
        return true;
    if (!parse.failed)
        fail(error, "expected [section] or key=value");
    text_append(error->text, sizeof error->text, "; save the capture again");
    return fail_at(error, "%s: %s line %d: ", file, member, bad_line);
}
