#include "models/board_spec.h"

#include <ini.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

struct setting;
typedef bool setting_parser(const struct setting *setting, char *value, void *field, struct error *error);

struct setting {
    const char *section, *key;
    size_t offset;
    setting_parser *parse;
    int minimum, maximum;
    const char *choices; /* the value is the word's position */
};

static bool parse_text(const struct setting *setting, char *value, void *field, struct error *error)
{
    (void)setting;
    if (strlen(value) >= BOARD_TEXT_SIZE)
        return fail(error, "the text is longer than %d bytes", BOARD_TEXT_SIZE - 1);
    text_set(field, BOARD_TEXT_SIZE, "%s", value);
    return true;
}

static bool parse_number(const struct setting *setting, char *value, void *field, struct error *error)
{
    int64_t number = 0;
    if (!text_to_integer(value, setting->minimum, setting->maximum, &number))
        return fail(error, "'%s' is not a whole number from %d to %d", value, setting->minimum,
                    setting->maximum);
    *(int *)field = (int)number;
    return true;
}

static bool parse_format(const struct setting *setting, char *value, void *field, struct error *error)
{
    return parse_number(setting, value, field, error) ||
           fail(error, "this panelsim reads board files of format %d, not '%s'; install a newer one",
                BOARD_FORMAT, value);
}

static bool parse_choice(const struct setting *setting, char *value, void *field, struct error *error)
{
    char choices[128];
    char list[160] = "";
    text_set(choices, sizeof choices, "%s", setting->choices);
    char *rest = choices;
    int position = 0;
    for (const char *choice; (choice = text_next_item(&rest, " ")); position++) {
        if (strcasecmp(choice, value) == 0) {
            *(int *)field = position;
            return true;
        }
        text_list_add(list, sizeof list, choice);
    }
    return fail(error, "'%s' is not one of %s", value, list);
}

static bool parse_yes_no(const struct setting *setting, char *value, void *field, struct error *error)
{
    (void)setting;
    *(int *)field = text_is_one_of(value, "yes true on 1");
    return *(int *)field || text_is_one_of(value, "no false off 0") ||
           fail(error, "'%s' is not yes or no", value);
}

static bool parse_size(const struct setting *setting, char *value, void *field, struct error *error)
{
    char *cross = strpbrk(value, "xX");
    if (!cross)
        return fail(error, "'%s' is not a size such as 128x160", value);
    *cross = '\0';
    return parse_number(setting, text_trim(value), field, error) &&
           parse_number(setting, text_trim(cross + 1), (int *)field + 1, error);
}

static bool parse_buses(const struct setting *setting, char *value, void *field, struct error *error)
{
    (void)setting;
    int *buses = field;
    *buses = 0;
    for (const char *name; (name = text_next_item(&value, ", \t"));) {
        enum bus bus = BUS_SPI4;
        if (!bus_parse(name, &bus, error))
            return false;
        *buses |= 1 << bus;
    }
    return *buses || fail(error, "name at least one bus");
}

static bool parse_tft_chip(const struct setting *setting, char *value, void *field, struct error *error)
{
    (void)setting;
    char names[160] = "";
    for (size_t i = 0; tft_chip_at(i); i++) {
        if (strcasecmp(tft_chip_at(i)->name, value) == 0) {
            *(const struct tft_chip **)field = tft_chip_at(i);
            return true;
        }
        text_list_add(names, sizeof names, tft_chip_at(i)->name);
    }
    return fail(error, "unknown chip '%s'; the chips are %s", value, names);
}

static bool parse_touch_chip(const struct setting *setting, char *value, void *field, struct error *error)
{
    (void)setting;
    char names[160] = "none";
    const struct goodix_chip *chip = NULL;
    for (size_t i = 0; (chip = goodix_chip_at(i)) && strcasecmp(chip->name, value) != 0; i++)
        text_list_add(names, sizeof names, chip->name);
    *(const struct goodix_chip **)field = chip;
    return chip || text_is_one_of(value, "none") ||
           fail(error, "unknown chip '%s'; the chips are %s", value, names);
}

/* The limits are in microseconds. */
static bool parse_duration(const struct setting *setting, char *value, void *field, struct error *error)
{
    sim_time *time = field;
    return time_parse(value, time, error) &&
           ((*time >= US(setting->minimum) && *time <= US(setting->maximum)) ||
            fail(error, "'%s' is not between %s and %s", value, duration_text(US(setting->minimum)).text,
                 duration_text(US(setting->maximum)).text));
}

#define FIELD(member) offsetof(struct board_spec, member)

/* clang-format off */
static const struct setting settings[] = {
    {"board",   "format",          FIELD(format),                         parse_format, 1, BOARD_FORMAT},
    {"board",   "name",            FIELD(name),                           parse_text},
    {"board",   "description",     FIELD(description),                    parse_text},
    {"display", "chip",            FIELD(display.chip),                   parse_tft_chip},
    {"display", "buses",           FIELD(buses),                          parse_buses},
    {"display", "ram",             FIELD(display.ram),                    parse_size, 1, TFT_MAX_LINES},
    {"display", "id",              FIELD(display.id),                     parse_number, 0, 0xffffff},
    {"display", "reply-pin",       FIELD(display.reply_pin),              parse_choice, .choices = "sdo sda none"},
    {"display", "window-overflow", FIELD(display.clamps_window),          parse_choice, .choices = "drop clamp"},
    {"display", "early-commands",  FIELD(display.ignores_early_commands), parse_choice, .choices = "run ignore"},
    {"display", "ramrd-dummy",     FIELD(display.ramrd_dummy_clocks),     parse_number, 0, 32},
    {"display", "ramrd-layout",    FIELD(display.pads_reads),             parse_choice, .choices = "packed padded"},
    {"display", "rgb",             FIELD(display.rgb),                    parse_choice, .choices = "none chip ea-tft028"},
    {"display", "reset-keeps-ram", FIELD(display.reset_keeps_ram),        parse_yes_no},
    {"display", "locked-writes",   FIELD(display.accepts_locked_writes),  parse_choice, .choices = "ignore accept"},
    {"display", "extc",            FIELD(display.extc_low),               parse_choice, .choices = "high low"},
    {"backlight", "active",        FIELD(backlight.active_low),           parse_choice, .choices = "high low"},
    {"backlight", "dimmed-by-chip", FIELD(display.dims_backlight),        parse_yes_no},
    {"touch",   "chip",            FIELD(touch.chip),                     parse_touch_chip},
    {"touch",   "address",         FIELD(touch.floating_address),         parse_choice, .choices = "0x5d 0x14"},
    {"touch",   "reset",           FIELD(touch.shares_reset),             parse_choice, .choices = "own display"},
    {"touch",   "sync",            FIELD(touch.needs_sync),               parse_choice, .choices = "optional required"},
    {"touch",   "boot-report",     FIELD(touch.reports_at_boot),          parse_yes_no},
    {"touch",   "size",            FIELD(touch.size),                     parse_size, 1, 65535},
    {"touch",   "interrupt",       FIELD(touch.interrupt),                parse_choice, .choices = "rising falling low high"},
    {"touch",   "points",          FIELD(touch.points),                   parse_number, 1, MAX_FINGERS},
    {"touch",   "threshold",       FIELD(touch.threshold),                parse_number, 0, 255},
    {"touch",   "period",          FIELD(touch.period),                   parse_duration, 5000, 22000},
    {"glass",   "width",           FIELD(glass.width),                    parse_number, 1, TFT_MAX_WIDTH},
    {"glass",   "height",          FIELD(glass.height),                   parse_number, 1, TFT_MAX_LINES},
    {"glass",   "x-offset",        FIELD(glass.x),                        parse_number, 0, TFT_MAX_WIDTH},
    {"glass",   "y-offset",        FIELD(glass.y),                        parse_number, 0, TFT_MAX_LINES},
    {"glass",   "mirror",          FIELD(glass.mirror),                   parse_choice, .choices = "none x y xy"},
    {"glass",   "order",           FIELD(glass.bgr),                      parse_choice, .choices = "rgb bgr"},
    {"glass",   "inverted",        FIELD(glass.inverted),                 parse_yes_no},
};
/* clang-format on */

static const struct setting *find_setting(const char *section, const char *key, struct error *error)
{
    char keys[400] = "";
    char sections[120] = "";
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        if (i == 0 || strcmp(settings[i].section, settings[i - 1].section) != 0)
            text_list_add(sections, sizeof sections, settings[i].section);
        if (strcasecmp(settings[i].section, section) != 0)
            continue;
        if (strcasecmp(settings[i].key, key) == 0)
            return &settings[i];
        text_list_add(keys, sizeof keys, settings[i].key);
    }
    if (keys[0])
        fail(error, "[%s] has no key '%s'; its keys are %s", section, key, keys);
    else if (section[0])
        fail(error, "unknown section [%s]; the sections are %s", section, sections);
    else
        fail(error, "'%s' stands before any section; the sections are %s", key, sections);
    return NULL;
}

static bool apply(struct board_spec *spec, const struct setting *setting, const char *value,
                  struct error *error)
{
    char copy[256];
    text_set(copy, sizeof copy, "%s", value);
    char *text = text_trim(copy);
    size_t length = strlen(text);
    if (length >= 2 && (text[0] == '"' || text[0] == '\'') && text[length - 1] == text[0]) {
        text[length - 1] = '\0';
        text++;
    }
    return setting->parse(setting, text, (char *)spec + setting->offset, error) ||
           fail_at(error, "%s.%s: ", setting->section, setting->key);
}

struct reading {
    struct board_spec *spec;
    const char *rest;
    int line;
    int given_at[COUNT_OF(settings)];
    int failed_at;
    struct error *error;
};

/* Hands inih one line at a time. It would take an indented line as more of the last value, and split a long
 * one. */
static char *next_line(char *line, int size, void *context)
{
    struct reading *reading = context;
    if (!*reading->rest || reading->failed_at)
        return NULL;
    const char *start = reading->rest + strspn(reading->rest, " \t");
    size_t length = strcspn(start, "\n");
    reading->rest = start + length + (start[length] == '\n');
    reading->line++;
    for (size_t i = 0; i < length; i++)
        if ((start[i] == '#' || start[i] == ';') && (i == 0 || start[i - 1] == ' ' || start[i - 1] == '\t'))
            length = i;
    if (length >= (size_t)size) {
        fail(reading->error, "the line is longer than %d bytes", size - 1);
        reading->failed_at = reading->line;
        return NULL;
    }
    text_set(line, (size_t)size, "%.*s", (int)length, start);
    return line;
}

static int take_entry(void *context, const char *section, const char *key, const char *value)
{
    struct reading *reading = context;
    char name[64];
    text_set(name, sizeof name, "%s", section);
    const struct setting *setting = find_setting(text_trim(name), key, reading->error);
    int *given_at = setting ? &reading->given_at[setting - settings] : NULL;
    if (setting && *given_at)
        fail(reading->error, "%s.%s was already set on line %d", setting->section, setting->key, *given_at);
    else if (setting && apply(reading->spec, setting, value, reading->error))
        return *given_at = reading->line;
    reading->failed_at = reading->line;
    return 0;
}

bool board_spec_read(struct board_spec *spec, const char *text, const char *origin, struct error *error)
{
    *spec = (struct board_spec){
        .format = BOARD_FORMAT,
        .touch = {.interrupt = 1, .points = 5, .period = MS(10)},
        .display = {.id = FROM_CHIP,
                    .clamps_window = FROM_CHIP,
                    .ramrd_dummy_clocks = FROM_CHIP,
                    .rgb = FROM_CHIP,
                    .reset_keeps_ram = FROM_CHIP},
    };
    struct reading reading = {.spec = spec, .rest = text, .error = error};
    int bad_line = ini_parse_stream(next_line, &reading, take_entry, &reading);
    if (bad_line > 0 && bad_line != reading.failed_at)
        return fail(error, "%s:%d: expected [section] or key = value", origin, bad_line);
    return !reading.failed_at || fail_at(error, "%s:%d: ", origin, reading.failed_at);
}

bool board_spec_set(struct board_spec *spec, const char *assignment, struct error *error)
{
    char section[128];
    const char *value = strchr(assignment, '=');
    text_set(section, sizeof section, "%.*s", value ? (int)(value - assignment) : 0, assignment);
    char *key = strchr(section, '.');
    if (!value || !key)
        return fail(error, "'%s' is not a setting; write SECTION.KEY=VALUE, as in glass.inverted=no",
                    assignment);
    *key++ = '\0';
    const struct setting *setting = find_setting(text_trim(section), text_trim(key), error);
    return setting && apply(spec, setting, value + 1, error);
}

static bool complete_ram(struct tft_settings *display, struct error *error)
{
    const struct tft_chip *chip = display->chip;
    if (display->ram[0] == 0) {
        display->ram[0] = (int)chip->width;
        display->ram[1] = (int)chip->height;
    }
    char size[32];
    char sizes[64];
    text_set(size, sizeof size, "%dx%d", display->ram[0], display->ram[1]);
    text_set(sizes, sizeof sizes, "%ux%u %s", chip->width, chip->height,
             chip->other_ram_sizes ? chip->other_ram_sizes : "");
    return text_is_one_of(size, sizes) ||
           fail(error, "display.ram is %s, but %s can have: %s", size, chip->part, text_trim(sizes));
}

static bool complete_glass(struct glass_settings *glass, const int ram[2], struct error *error)
{
    if (glass->width == 0)
        glass->width = ram[0];
    if (glass->height == 0)
        glass->height = ram[1];
    if (glass->x + glass->width > ram[0] || glass->y + glass->height > ram[1])
        return fail(error, "a glass of %dx%d at offset %d,%d does not fit the chip's RAM of %dx%d",
                    glass->width, glass->height, glass->x, glass->y, ram[0], ram[1]);
    return true;
}

static bool complete_buses(struct board_spec *spec, struct error *error)
{
    const struct tft_chip *chip = spec->display.chip;
    int possible = (chip->spi ? 1 << BUS_SPI4 | 1 << BUS_SPI3 : 0) |
                   (chip->parallel ? 1 << BUS_I8080_8 | 1 << BUS_I8080_16 : 0);
    int *rgb = &spec->display.rgb;
    if (*rgb == FROM_CHIP)
        *rgb = chip->rgb ? RGB_AS_CHIP : RGB_ABSENT;
    if (*rgb != RGB_ABSENT && !(*rgb == RGB_AS_CHIP ? chip->rgb : chip->module_rgb))
        return fail(error, "the model of %s has no such RGB port; set display.rgb=%s", chip->part,
                    chip->rgb ? "chip" : "none");
    if (spec->buses == 0)
        spec->buses = possible;
    for (enum bus bus = 0; bus < BUS_COUNT; bus++)
        if (spec->buses & ~possible & 1 << bus)
            return fail(error, "display.buses has %s, which the model of %s lacks", bus_traits(bus)->name,
                        chip->part);
    return true;
}

bool board_spec_complete(struct board_spec *spec, struct error *error)
{
    if (!spec->display.chip)
        return fail(error, "no chip is named; add 'chip = ...' under [display], or start from the file that "
                           "'panelsim boards NAME' prints");
    return complete_ram(&spec->display, error) && complete_glass(&spec->glass, spec->display.ram, error) &&
           complete_buses(spec, error);
}
