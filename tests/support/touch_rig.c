#include "tests/support/touch_rig.h"

#define SCL PIN(TP_SCL)
#define SDA PIN(TP_SDA)

static void watch_int(void *context, int64_t time, uint64_t levels, uint64_t undriven)
{
    struct touch_rig *touch = context;
    bool high = levels & PIN(TP_INT);
    if ((undriven & PIN(TP_INT)) || high == touch->int_high)
        return;
    touch->int_high = high;
    touch->edges++;
    *(high ? &touch->int_rose : &touch->int_fell) = time;
}

void touch_open(struct touch_rig *touch, const char *const *settings)
{
    struct panelsim_error error;
    struct panelsim_options options = {"atk-md0430", settings, .pins = TOUCH_PINS, .shows_undriven = true};
    *touch =
        (struct touch_rig){.rig = {panelsim_open(&options, &error), TOUCH_PINS, PIN(TP_INT)}, .address = 0x5d};
    cr_assert(touch->rig.sim, "%s", error.message);
    panelsim_on_pins(touch->rig.sim, watch_int, touch);
    rig_pins(&touch->rig, 0, 0);
    rig_wait(&touch->rig, MS(20));
}

void touch_ready(struct touch_rig *touch, const char *const *settings)
{
    touch_open(touch, settings);
    touch_reset(touch, MS(1), 0, MS(1), MS(5));
    touch_sync(touch, MS(50));
    rig_wait(&touch->rig, MS(50));
    touch->edges = 0;
}

void touch_int(struct touch_rig *touch, int level)
{
    if (level == FLOATING)
        rig_float(&touch->rig, PIN(TP_INT));
    else
        rig_pins(&touch->rig, PIN(TP_INT), level ? PIN(TP_INT) : 0);
}

void touch_reset(struct touch_rig *touch, sim_time low, int level, sim_time setup, sim_time hold)
{
    if (setup > low)
        touch_int(touch, level);
    rig_wait(&touch->rig, MAX(setup - low, 0));
    rig_pins(&touch->rig, PIN(TP_RST), 0);
    rig_wait(&touch->rig, MAX(low - setup, 0));
    touch_int(touch, level);
    rig_wait(&touch->rig, MIN(setup, low));
    rig_pins(&touch->rig, PIN(TP_RST), PIN(TP_RST));
    rig_wait(&touch->rig, hold);
}

void touch_sync(struct touch_rig *touch, sim_time duration)
{
    touch_int(touch, 0);
    rig_wait(&touch->rig, duration);
    touch_int(touch, FLOATING);
}

static void step(struct rig *rig, pin_set pin, bool high)
{
    rig_wait(rig, NS(750));
    rig_pins(rig, pin, high ? pin : 0);
}

/* Returns the byte and acknowledge that the wire showed. */
static unsigned exchange(struct rig *rig, unsigned byte, bool release_acknowledge)
{
    uint16_t word = byte << 1 | release_acknowledge;
    uint16_t seen = 0;
    cr_assert(panelsim_feed_transfer(
        rig->sim, &(struct panelsim_transfer){&word, &seen, 1, .cycle_ps = NS(2500), .high_ps = NS(1000),
                                              .setup_ps = NS(750), .port = PANELSIM_PORT_I2C}));
    rig->levels = pins_replace(rig->levels, SCL | SDA, release_acknowledge ? SDA : 0);
    return seen;
}

static bool call(struct touch_rig *touch, bool reading)
{
    step(&touch->rig, SDA, true);
    step(&touch->rig, SCL, true);
    step(&touch->rig, SDA, false);
    rig_wait(&touch->rig, NS(750));
    return !(exchange(&touch->rig, touch->address << 1 | reading, true) & 1);
}

static bool stop(struct touch_rig *touch, bool result)
{
    step(&touch->rig, SDA, false);
    step(&touch->rig, SCL, true);
    step(&touch->rig, SDA, true);
    return result;
}

static bool set_pointer(struct touch_rig *touch, unsigned reg)
{
    return call(touch, false) && !(exchange(&touch->rig, reg >> 8, true) & 1) &&
           !(exchange(&touch->rig, reg & 0xff, true) & 1);
}

bool touch_write(struct touch_rig *touch, unsigned reg, const uint8_t *bytes, size_t count)
{
    bool answered = set_pointer(touch, reg);
    for (size_t i = 0; answered && i < count; i++)
        exchange(&touch->rig, bytes[i], true);
    return stop(touch, answered);
}

bool touch_read(struct touch_rig *touch, unsigned reg, size_t count)
{
    bool answered = set_pointer(touch, reg) && call(touch, true);
    for (size_t i = 0; answered && i < count; i++)
        touch->bytes[i % sizeof touch->bytes] = exchange(&touch->rig, 0xff, i + 1 == count) >> 1;
    return stop(touch, answered);
}

const char *touch_hex(struct touch_rig *touch, unsigned reg, size_t count)
{
    if (!touch_read(touch, reg, count))
        return "no answer";
    touch->rig.text[0] = '\0';
    for (size_t i = 0; i < count; i++)
        text_append(touch->rig.text, sizeof touch->rig.text, "%s%02X", i ? " " : "", touch->bytes[i]);
    return touch->rig.text;
}

const char *touch_poll(struct touch_rig *touch)
{
    const char *text = touch_hex(touch, 0x814e, 1);
    if (text[0] != '8' && text[0] != '9')
        return text;
    size_t count = touch->bytes[0] & 15;
    if (count)
        touch_read(touch, 0x814f, 8 * count);
    for (const uint8_t *point = touch->bytes; point < touch->bytes + 8 * count; point += 8)
        text_append(touch->rig.text, sizeof touch->rig.text, " %d:%d,%d", point[0], point[1] | point[2] << 8,
                    point[3] | point[4] << 8);
    TOUCH_WRITE(touch, 0x814e, 0);
    return text;
}

void touch_tap(struct touch_rig *touch, int x, int y, sim_time duration)
{
    cr_assert(
        panelsim_add_touch(touch->rig.sim, &(struct panelsim_touch){.duration_ps = duration, .x = x, .y = y}));
}

void seal_gt911(uint8_t *config)
{
    config[184] = 0;
    for (size_t i = 0; i < 184; i++)
        config[184] -= config[i];
    config[185] = 1;
}
