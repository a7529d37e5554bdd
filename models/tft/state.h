/* The state of a TFT controller, shared by the files of this folder and by nothing outside it. */
#ifndef MODELS_TFT_STATE_H
#define MODELS_TFT_STATE_H

#include "models/tft/gram.h"
#include "models/tft/rules.h"
#include "models/tft/tft.h"

enum all_pixels { ALL_PIXELS_NORMAL, ALL_PIXELS_OFF, ALL_PIXELS_ON };

/* What commands without parameters switch. */
struct tft_modes {
    bool awake, display_on, inverted, partial, idle, scrolling, te_on;
    uint8_t all_pixels;
};

/* All that decides which RAM row a line shows, and whether. It changes only between frames. */
struct tft_view {
    uint16_t blank, idle, all_pixels, bottom_up, flips_gates;
    uint16_t first_gate, lines;
    uint16_t partial, partial_first, partial_last;
    uint16_t scroll_top, scroll_lines, scroll_offset;
};

enum { NOT_SHOWN = 0xffff };

struct tft_scan {
    struct tft_view view;
    uint16_t line_of_row[TFT_MAX_LINES]; /* in scan order, or NOT_SHOWN */
    uint64_t frame;
    sim_time frame_start; /* when line 0 is scanned */
    sim_time line_time;
    unsigned porch_lines;
    unsigned next_line;
    sim_time next_due;
    uint64_t blank_until_frame;
    uint64_t busy_until_frame; /* frames after this one would all look alike */
};

enum tft_wait {
    WAIT_RESET_PULSE,
    WAIT_AFTER_RESET,
    WAIT_AFTER_SLEEP_OUT,
    WAIT_RESET_TO_SLEEP_OUT,
    WAIT_SLEEP_OUT_TO_SLEEP,
    WAIT_AFTER_SLEEP_IN,
    WAIT_COUNT
};

struct tft_power {
    struct port reset_pin;
    struct event reset_takes_hold;
    bool in_reset;
    bool sleep_known; /* false while "awake" is only assumed */
    bool state_known;
    sim_time reset_fell, reset_rose;
    sim_time last_pulse, last_pulse_end; /* not judged yet: a good pulse may still make up for it */
    sim_time reset_ended, woke, slept;
    struct timing_check waits[WAIT_COUNT];
};

/* The command in progress. */
struct tft_exchange {
    bool open;
    const struct tft_command *command; /* NULL if the chip does not know it */
    const char *refusal;               /* why the chip ignores it, or NULL */
    uint16_t code;
    sim_time time;
    uint64_t written, read; /* words */
    uint64_t pixels;
    uint16_t written_words[64], read_words[64]; /* the first ones, for the log */
};

/* A reply that is computed, not stored. */
struct tft_answer {
    uint8_t bytes[4];
    bool known;
};

struct tft_memory {
    struct gram gram;
    struct gram_window window;
    struct gram_pointer pointer;
    struct pixel_decoder decoder;
    unsigned read_phase; /* bytes of the pixel at `pointer` that have been read */
};

struct tft {
    struct engine *engine;
    const struct tft_chip *chip;
    struct tft_settings settings;
    struct glass *glass;
    enum bus bus;
    struct word_device device;
    struct spi spi;

    const struct tft_command *commands[TFT_PAGES][256];
    uint8_t registers[TFT_PAGES][256][TFT_MAX_PARAMETERS];
    uint8_t id[3];
    struct tft_modes modes;
    struct tft_setup setup;
    struct tft_needs needs;

    struct tft_exchange exchange;
    struct tft_answer answer;
    struct tft_memory memory;
    struct tft_power power;
    struct tft_scan scan;

    struct tft_counts counts;
    const char *reported_gap;
    sim_time first_unseen_pixel; /* NEVER once the glass has shown what was drawn */
};

static inline const uint8_t *tft_register(const struct tft *tft, unsigned code)
{
    return tft->registers[0][code];
}

/* Parameters `index` and `index` + 1, high byte first. */
static inline unsigned tft_register_pair(const struct tft *tft, unsigned code, unsigned index)
{
    return (unsigned)tft_register(tft, code)[index] << 8 | tft_register(tft, code)[index + 1];
}

#define TFT_RAISE(tft, time, cause, ...) findings_raise(&(tft)->engine->findings, &(cause), time, __VA_ARGS__)

/* tft.c */
void tft_restart_bus(struct tft *tft);

/* standard.c: the commands that all chips share */
extern const struct tft_command standard_commands[];
extern const size_t standard_command_count;

/* registers.c */
void registers_index_commands(struct tft *tft);
void registers_reset(struct tft *tft, bool by_pin);
/* Call after any change of a register or a mode. */
void registers_apply(struct tft *tft);
/* Reports what is wrong with the register that the current command wrote. */
void registers_check(struct tft *tft);

/* exchange.c: the command state machine */
void exchange_init(struct tft *tft);
void exchange_end(struct tft *tft, bool cut_off);

/* memory.c: RAMWR and its window */
void memory_start(struct tft *tft);
void memory_continue(struct tft *tft);
void memory_write(struct tft *tft, struct word_run run);
void memory_end_write(struct tft *tft);
void memory_check_address(struct tft *tft);
void memory_check_window(struct tft *tft);

/* reads.c */
struct reply reads_plan(struct tft *tft);
struct reply_word reads_peek(struct word_device *device);
void reads_take(struct word_device *device, uint16_t value);

/* power.c: reset, sleep and their waits */
void power_init(struct tft *tft);
/* Returns why the chip ignores a command now, or NULL. */
const char *power_admit_command(struct tft *tft, unsigned code);
void power_note_early_data(struct tft *tft, sim_time time);
void power_software_reset(struct tft *tft);
void power_sleep_in(struct tft *tft);
void power_sleep_out(struct tft *tft);
void power_finish(struct tft *tft);

/* view.c: from RAM to a line of the glass */
struct tft_view view_now(const struct tft *tft);
unsigned view_row_of_line(const struct tft_view *view, unsigned line);
unsigned view_glass_row(const struct tft *tft, const struct tft_view *view, unsigned line);
void view_render_line(const struct tft *tft, const struct tft_view *view, unsigned line, uint8_t *rgb);
void view_render(const struct tft *tft, const struct tft_view *view, uint8_t *rgb);

/* scan.c: scan-out in time */
void scan_restart(struct tft *tft, unsigned blank_frames);
void scan_advance(struct tft *tft, sim_time time);
/* Something has changed that may show. */
void scan_disturb(struct tft *tft);
bool scan_answer_line(const struct tft *tft, uint8_t *bytes);

/* log.c */
void log_exchange(const struct tft *tft);

#endif
