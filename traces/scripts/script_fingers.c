/* The statements of a script that put a finger on the glass or on a key. */
#include "traces/scripts/script.h"

enum { MAX_KEY = 8 };

static bool parse_place(char **rest, int *x, int *y, struct error *error)
{
    const char *words[2] = {script_next_word(rest), script_next_word(rest)};
    int64_t values[2] = {0};
    for (size_t i = 0; i < 2; i++)
        if (!words[i] || !text_to_integer(words[i], 0, PICTURE_MAX_SIDE, &values[i]))
            return fail(error, "expected a pixel of the glass, as in 120,160");
    *x = (int)values[0];
    *y = (int)values[1];
    return true;
}

static bool add_touch(struct script *script, char *rest, struct trace_touch touch, struct error *error)
{
    const char *word = script_next_quantity(&rest);
    if (!time_parse(word ? word : "", &touch.duration, error) || !script_expect_end(rest, error))
        return false;
    touch.start = script->now;
    struct trace_item *item = wave_add_item(script, ITEM_TOUCH);
    item->touch = touch;
    item->time = script->now;
    /* The chip must be on the board even if the script never calls it. */
    script->pins |= PIN(TP_SCL) | PIN(TP_SDA);
    return touch.duration > 0 || fail(error, "a touch must last some time");
}

bool script_run_tap(struct script *script, char *rest, struct error *error)
{
    struct trace_touch touch = {0};
    if (!parse_place(&rest, &touch.x, &touch.y, error))
        return false;
    touch.to_x = touch.x;
    touch.to_y = touch.y;
    return add_touch(script, rest, touch, error);
}

bool script_run_drag(struct script *script, char *rest, struct error *error)
{
    struct trace_touch touch = {0};
    return parse_place(&rest, &touch.x, &touch.y, error) &&
           parse_place(&rest, &touch.to_x, &touch.to_y, error) && add_touch(script, rest, touch, error);
}

bool script_run_key(struct script *script, char *rest, struct error *error)
{
    const char *word = script_next_word(&rest);
    int64_t key = 0;
    if (!word || !text_to_integer(word, 1, MAX_KEY, &key))
        return fail(error, "expected a key from 1 to %d and a time, as in 'key 1 50ms'", MAX_KEY);
    return add_touch(script, rest, (struct trace_touch){.key = (int)key}, error);
}
