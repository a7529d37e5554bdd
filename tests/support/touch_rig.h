/* A host for the touch controller, with 400 kHz I2C that keeps both editions of the limits. */
#ifndef TESTS_SUPPORT_TOUCH_RIG_H
#define TESTS_SUPPORT_TOUCH_RIG_H

#include "tests/support/rig.h"

#define TOUCH_PINS (PIN(TP_SCL) | PIN(TP_SDA) | PIN(TP_INT) | PIN(TP_RST))

enum { FLOATING = -1 };

struct touch_rig {
    struct rig rig;
    unsigned address;
    uint8_t bytes[512]; /* of the last read */
    unsigned edges;     /* of INT, as the chip drives it */
    bool int_high;
    sim_time int_rose, int_fell;
};

/* On atk-md0430, at power-on, with INT undriven. `touch` must not move afterwards. */
void touch_open(struct touch_rig *touch, const char *const *settings);

/* The same, after a reset that follows the datasheet and selects 0x5D. */
void touch_ready(struct touch_rig *touch, const char *const *settings);

void touch_int(struct touch_rig *touch, int level);

/* RESET low for `low`, with INT set to `level` for the last `setup` of it; then `hold` passes. */
void touch_reset(struct touch_rig *touch, sim_time low, int level, sim_time setup, sim_time hold);

/* INT low for `duration`, then released. */
void touch_sync(struct touch_rig *touch, sim_time duration);

/* Both return whether the address was acknowledged. */
bool touch_write(struct touch_rig *touch, unsigned reg, const uint8_t *bytes, size_t count);
bool touch_read(struct touch_rig *touch, unsigned reg, size_t count);

#define TOUCH_WRITE(touch, reg, ...) \
    touch_write(touch, reg, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))

/* As "39 31 31 00", or "no answer". */
const char *touch_hex(struct touch_rig *touch, unsigned reg, size_t count);

/* Reads the status and, if it is ready, the points; then clears it. As "81 0:120,160", or "00". */
const char *touch_poll(struct touch_rig *touch);

void touch_tap(struct touch_rig *touch, int x, int y, sim_time duration);

/* Sets the checksum of a GT911's 186 bytes, and Config_Fresh. */
void seal_gt911(uint8_t *config);

#endif
