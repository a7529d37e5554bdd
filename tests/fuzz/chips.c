/* The chip models, driven as firmware does. After the board come steps, each a byte that picks from `steps`
 * and then what that step takes. seeds.sh relies on their order. */
#include "sim/base.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

enum { MOST_STEPS = 200, MOST_WORDS = 256, SPI_HERTZ = 4000000, I2C_HERTZ = 400000 };

static const struct panelsim_strobe strobe = {PANELSIM_NS(200), PANELSIM_NS(500), PANELSIM_NS(300)};

static bool is_on(struct panelsim *sim, const char *bus)
{
    return strncmp(panelsim_get_board(sim)->bus, bus, strlen(bus)) == 0;
}

static void send(struct panelsim *sim, bool dc, struct choices content)
{
    uint16_t words[MOST_WORDS];
    size_t count = MIN(content.left, MOST_WORDS);
    for (size_t i = 0; i < count; i++)
        words[i] = (uint16_t)(content.bytes[i] | (dc && is_on(sim, "spi3") ? 0x100 : 0));
    if (is_on(sim, "uart")) {
        panelsim_uart_write(sim, panelsim_get_board(sim)->baud, content.bytes, count);
    } else if (is_on(sim, "spi")) {
        panelsim_set_pin(sim, "dc", dc);
        panelsim_set_pin(sim, "cs", 0);
        if (is_on(sim, "spi3"))
            panelsim_feed_transfer(sim, &(struct panelsim_transfer){words, .count = count,
                                                                    .cycle_ps = PANELSIM_NS(200),
                                                                    PANELSIM_NS(100), PANELSIM_NS(100)});
        else
            panelsim_spi_transfer(sim, SPI_HERTZ, 0, content.bytes, NULL, count);
    } else {
        panelsim_parallel_write(sim, &strobe, dc, words, count);
    }
}

static void send_command(struct panelsim *sim, struct choices *choices)
{
    /* Only a 16-bit bus has room for the long commands of the NT35510. */
    if (is_on(sim, "i8080-16"))
        panelsim_parallel_write(sim, &strobe, false, (uint16_t[]){take_word(choices)}, 1);
    else
        send(sim, false, take_bytes(choices, 1));
}

static void send_data(struct panelsim *sim, struct choices *choices)
{
    send(sim, true, take_bytes(choices, take_byte(choices) % 64));
}

static void send_line(struct panelsim *sim, struct choices *choices)
{
    send(sim, true, take_until(choices, '\n'));
    send(sim, true, (struct choices){(const uint8_t *)"\r", 1});
}

static void send_font_frame(struct panelsim *sim, struct choices *choices)
{
    send(sim, true, (struct choices){(const uint8_t[]){0xaa, 0x55}, 2});
    send_data(sim, choices);
    send(sim, true, (struct choices){(const uint8_t[]){0x55, 0xaa}, 2});
}

static void wait_briefly(struct panelsim *sim, struct choices *choices)
{
    int64_t root = take_byte(choices);
    panelsim_delay(sim, PANELSIM_US(2 * root * root));
}

static void send_run(struct panelsim *sim, struct choices *choices)
{
    uint8_t bytes[MOST_WORDS];
    memset(bytes, take_byte(choices), sizeof bytes);
    send(sim, true, (struct choices){bytes, take_byte(choices)});
}

static void receive(struct panelsim *sim, struct choices *choices)
{
    uint8_t bytes[MOST_WORDS];
    uint16_t words[MOST_WORDS];
    size_t count = take_byte(choices);
    if (is_on(sim, "uart"))
        panelsim_uart_read(sim, bytes, count);
    else if (is_on(sim, "spi"))
        panelsim_spi_transfer(sim, SPI_HERTZ, 0, NULL, bytes, count);
    else
        panelsim_parallel_read(sim, &strobe, count & 1, words, count / 2);
}

static void set_pin(struct panelsim *sim, struct choices *choices)
{
    uint64_t pin = (UINT64_C(1) << take_byte(choices) % 64) & panelsim_get_board(sim)->input_pins;
    unsigned level = take_byte(choices) % 3;
    panelsim_set_pins(sim, pin, level == 1 ? pin : 0, level == 2 ? pin : 0);
}

static void talk_to_touch_panel(struct panelsim *sim, struct choices *choices)
{
    unsigned flags = take_byte(choices);
    unsigned address = flags & 1 ? 0x14 : 0x5d;
    uint8_t reply[MOST_WORDS];
    size_t count = take_byte(choices);
    if (flags & 2)
        panelsim_i2c_read(sim, I2C_HERTZ, address, reply, count, !(flags & 4));
    else {
        struct choices content = take_bytes(choices, count);
        panelsim_i2c_write(sim, I2C_HERTZ, address, content.bytes, content.left, !(flags & 4));
    }
}

static void touch(struct panelsim *sim, struct choices *choices)
{
    struct panelsim_touch finger = {.duration_ps = PANELSIM_MS(take_byte(choices))};
    finger.x = take_word(choices) % (int)panelsim_get_board(sim)->width;
    finger.y = take_word(choices) % (int)panelsim_get_board(sim)->height;
    finger.drag_x = take_byte(choices) % 64 - 16;
    finger.drag_y = take_byte(choices) % 64 - 16;
    finger.key = take_byte(choices) % 10;
    if (finger.duration_ps)
        panelsim_add_touch(sim, &finger);
    else
        panelsim_set_finger(sim, finger.key % 2, finger.x, finger.y);
}

static void transfer_oddly(struct panelsim *sim, struct choices *choices)
{
    uint16_t words[8];
    uint16_t reply[COUNT_OF(words)];
    unsigned flags = take_byte(choices);
    struct panelsim_transfer transfer = {flags & 1 ? NULL : words, flags & 2 ? reply : NULL};
    transfer.idles_high = flags & 4;
    transfer.port = (enum panelsim_port)((flags >> 3) % 3);
    transfer.count = take_byte(choices) % (COUNT_OF(words) + 1);
    transfer.word_bits = take_byte(choices) % 18;
    transfer.cycle_ps = PANELSIM_NS(take_byte(choices));
    transfer.high_ps = PANELSIM_NS(take_byte(choices)) / 2;
    transfer.setup_ps = PANELSIM_NS(take_byte(choices)) / 2;
    for (size_t i = 0; i < transfer.count; i++)
        words[i] = take_word(choices);
    panelsim_feed_transfer(sim, &transfer);
}

static int64_t take_extreme(struct choices *choices, int64_t largest)
{
    const int64_t values[] = {0, 1, -1, largest, -largest - 1};
    return values[take_byte(choices) % COUNT_OF(values)];
}

static void pass_extreme_numbers(struct panelsim *sim, struct choices *choices)
{
    struct panelsim_strobe odd = {.pulse_ps = take_extreme(choices, INT64_MAX)};
    odd.setup_ps = take_extreme(choices, INT64_MAX);
    odd.hold_ps = take_extreme(choices, INT64_MAX);
    panelsim_parallel_write(sim, &odd, true, (uint16_t[]){0}, 1);
    struct panelsim_touch finger = {.start_ps = take_extreme(choices, INT64_MAX)};
    finger.duration_ps = take_extreme(choices, INT64_MAX);
    finger.x = finger.y = (int)take_extreme(choices, INT32_MAX);
    finger.drag_x = finger.drag_y = (int)take_extreme(choices, INT32_MAX);
    panelsim_add_touch(sim, &finger);
}

static void (*const steps[])(struct panelsim *sim, struct choices *choices) = {
    send_command, send_data, send_line,           send_font_frame, wait_briefly,   send_run,
    receive,      set_pin,   talk_to_touch_panel, touch,           transfer_oddly, pass_extreme_numbers,
};

static void read_log_line(void *characters, int64_t time_ps, const char *line)
{
    (void)time_ps;
    *(size_t *)characters += strlen(line);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct choices choices = {data, size};
    struct panelsim *sim = open_chosen_board(&choices);
    /* Pictures cost far more than traffic, so only some inputs get them. */
    unsigned outputs = take_byte(&choices);
    bool scans = outputs == 0xff && panelsim_on_frame(sim, NULL, NULL);
    size_t log_characters = 0;
    if (outputs & 1)
        panelsim_on_log(sim, read_log_line, &log_characters);
    for (unsigned i = 0; i < (scans ? MOST_STEPS / 10 : MOST_STEPS) && choices.left; i++)
        steps[take_byte(&choices) % COUNT_OF(steps)](sim, &choices);
    if (outputs >= 0xf0)
        panelsim_get_picture(sim, scans ? PANELSIM_SCANNED : PANELSIM_SETTLED);
    finish_and_close(sim);
    return 0;
}
