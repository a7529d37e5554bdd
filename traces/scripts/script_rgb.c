/* The statements of a script for the RGB port: its timing, and frames. */
#include "traces/scripts/script.h"

#define SYNCS (PIN(HSYNC) | PIN(VSYNC))

enum { MAX_FRAMES = 10000 };

static bool set_count(struct script_rgb *rgb, const char *key, const char *value, struct error *error)
{
    const struct {
        const char *name;
        int64_t *count, least;
    } counts[] = {
        {"width", &rgb->line.size, 1},  {"height", &rgb->frame.size, 1},  {"hsync", &rgb->line.sync, 1},
        {"hback", &rgb->line.back, 0},  {"hfront", &rgb->line.front, 0},  {"vsync", &rgb->frame.sync, 1},
        {"vback", &rgb->frame.back, 0}, {"vfront", &rgb->frame.front, 0},
    };
    char names[240] = "clock, cycle, high, setup, bits, edge, hsync-active, vsync-active, de-active";
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        text_list_add(names, sizeof names, counts[i].name);
        if (text_is_one_of(key, counts[i].name))
            return text_to_integer(value, counts[i].least, PICTURE_MAX_SIDE, counts[i].count) ||
                   fail(error, "%s must be a whole number from %d to %d", key, (int)counts[i].least,
                        PICTURE_MAX_SIDE);
    }
    return fail(error, "'rgb' has no option '%s'; its options are %s", key, names);
}

static bool set_option(struct script_rgb *rgb, const char *key, const char *value, struct error *error)
{
    pin_set pin = text_is_one_of(key, "hsync-active")   ? PIN(HSYNC)
                  : text_is_one_of(key, "vsync-active") ? PIN(VSYNC)
                  : text_is_one_of(key, "de-active")    ? PIN(DE)
                                                        : 0;
    if (pin) {
        rgb->active_low = pins_replace(rgb->active_low, pin, text_is_one_of(value, "low") ? pin : 0);
        return text_is_one_of(value, "low high") || fail(error, "%s is low or high", key);
    }
    if (text_is_one_of(key, "edge")) {
        rgb->samples_on_fall = text_is_one_of(value, "falling");
        return text_is_one_of(value, "rising falling") ||
               fail(error, "the edge that samples is rising or falling");
    }
    if (text_is_one_of(key, "bits"))
        return (text_is_one_of(value, "16 18") && text_to_integer(value, 16, 18, &rgb->bits)) ||
               fail(error, "the port has 16 or 18 bits");
    if (text_is_one_of(key, "clock"))
        return script_parse_cycle(value, false, &rgb->cycle, error);
    sim_time *time = text_is_one_of(key, "cycle")   ? &rgb->cycle
                     : text_is_one_of(key, "high")  ? &rgb->high
                     : text_is_one_of(key, "setup") ? &rgb->setup
                                                    : NULL;
    return time ? time_parse(value, time, error) : set_count(rgb, key, value, error);
}

static struct clocking clocking_of(const struct script_rgb *rgb)
{
    struct clocking clocking = {rgb->cycle, given_or(rgb->high, rgb->cycle / 2),
                                .samples_on_fall = rgb->samples_on_fall};
    clocking.setup = given_or(rgb->setup, clocking.cycle - clocking.high);
    return clocking;
}

static void set_active(struct script *script, pin_set active)
{
    wave_set_pins(script, SYNCS | PIN(DE), active ^ script->rgb.active_low, 0);
}

bool script_run_rgb(struct script *script, char *rest, struct error *error)
{
    struct script_rgb *rgb = &script->rgb;
    if (!bus_traits(script->bus.kind)->is_serial)
        return fail(error, "the RGB port shares its data pins with 8080, so it needs a serial bus beside it");
    if (!rgb->declared)
        *rgb = (struct script_rgb){true, NS(200), UNSET, UNSET, 16, {240, 10, 10, 38}, {320, 4, 4, 8}, SYNCS};
    for (char *key; (key = script_next_quantity(&rest));) {
        const char *value = script_split_option(key);
        if (!value)
            return fail(error, "'%s' is not OPTION=VALUE, as in clock=6MHz", key);
        if (!set_option(rgb, key, value, error))
            return false;
    }
    struct clocking clocking = clocking_of(rgb);
    if (clocking.cycle > SECONDS(1) || clocking.high <= 0 || clocking.high >= clocking.cycle ||
        clocking.setup >= clocking.cycle)
        return fail(error, "high and setup must be shorter than the cycle, and that 1 s at most");
    wave_set_pins(script, PIN(PCLK) | DATA_PINS((unsigned)rgb->bits), rgb->samples_on_fall ? PIN(PCLK) : 0, 0);
    set_active(script, 0);
    return wave_wait(script, clocking.cycle, error);
}

static bool send_clocks(struct script *script, pin_set active, int64_t count, const uint32_t *pixels,
                        struct error *error)
{
    struct transfer transfer = {
        .bus = BUS_RGB, .clocking = clocking_of(&script->rgb), .pixels = pixels, .count = (size_t)count};
    if (count)
        set_active(script, active);
    return wave_add_transfer(script, transfer, error);
}

static void take_line_of_pixels(struct script *script)
{
    struct script_rgb *rgb = &script->rgb;
    for (int64_t x = 0; x < rgb->line.size; x++) {
        uint32_t colour = script_take_pixel(&script->pixels);
        rgb->pixels[x] = rgb->bits == 16
                             ? colour_at_depth(colour, 16)
                             : (colour >> 6 & 0x3f000) | (colour >> 4 & 0xfc0) | (colour >> 2 & 0x3f);
    }
}

static bool send_line(struct script *script, struct error *error)
{
    struct script_rgb *rgb = &script->rgb;
    int64_t y = rgb->next_line - rgb->frame.sync - rgb->frame.back;
    bool has_data = y >= 0 && y < rgb->frame.size;
    pin_set vsync = rgb->next_line < rgb->frame.sync ? PIN(VSYNC) : 0;
    if (y == 0)
        script->pixels.left = (uint64_t)(rgb->line.size * rgb->frame.size);
    if (has_data)
        take_line_of_pixels(script);
    rgb->next_line = y + 1 < rgb->frame.size + rgb->frame.front ? rgb->next_line + 1 : 0;
    if (rgb->next_line == 0 && --rgb->frames_left == 0)
        script_end_pixels(script);
    if (!send_clocks(script, vsync | PIN(HSYNC), rgb->line.sync, NULL, error) ||
        !send_clocks(script, vsync, rgb->line.back, NULL, error) ||
        !send_clocks(script, vsync | (has_data ? PIN(DE) : 0), rgb->line.size, has_data ? rgb->pixels : NULL,
                     error))
        return false;
    set_active(script, vsync);
    return send_clocks(script, vsync, rgb->line.front, NULL, error);
}

bool script_run_frame(struct script *script, char *rest, struct error *error)
{
    struct script_rgb *rgb = &script->rgb;
    const char *content = script_next_word(&rest);
    const char *count = script_next_word(&rest);
    rgb->frames_left = 1;
    rgb->next_line = 0;
    if (!rgb->declared)
        return fail(error, "an 'rgb' statement must give the port's timing before the first frame");
    if (!content || (count && !text_to_integer(count, 1, MAX_FRAMES, &rgb->frames_left)))
        return fail(error, "expected a colour or a PNG file, and perhaps a count of up to %d frames",
                    MAX_FRAMES);
    if (!script_expect_end(rest, error))
        return false;
    script->resume = send_line;
    if (script_parse_colour(content, &script->pixels.colour, error))
        return true;
    const struct picture *picture = &script->pixels.picture;
    return script_load_picture(script, content, error) &&
           ((picture->width == rgb->line.size && picture->height == rgb->frame.size) ||
            fail(error, "%s is %ux%u, but a frame is %dx%d", content, picture->width, picture->height,
                 (int)rgb->line.size, (int)rgb->frame.size));
}
