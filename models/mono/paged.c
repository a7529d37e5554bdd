/* UC1701 and S6B0724: 132 x 65 controllers whose RAM is pages of upright bytes, with bit 0 on top.
 *
 * Source:       UC1701x datasheet rev 1.0. No S6B0724 datasheet was found: its commands are those that drivers
 *               send, and its limits are unconfirmed.
 * Not modelled: the icon row's glass, and what bias, ratio and temperature do to the contrast.
 * Assumed:      with wrap off the column stops after the last; the chip is busy only during a reset. */
#include "models/mono/state.h"

enum { COLUMNS = 132, PAGES = 9, ROWS = 64, WRAPS_PAGE = 1, WRAPS_COLUMN = 2 };

enum action {
    NOTHING,
    COLUMN_LOW,
    COLUMN_HIGH,
    POWER,
    START_LINE,
    CONTRAST,
    MIRROR_COLUMNS,
    ALL_ON,
    INVERSE,
    DISPLAY,
    PAGE,
    MIRROR_ROWS,
    MODIFY,
    MODIFY_END,
    SOFT_RESET,
    WRAPS
};

/* clang-format off */
static const struct paged_command {
    uint8_t first, last;
    const char *name;
    enum action action;
    bool has_value, uc1701_only;
} commands[] = {
    {0x00, 0x0f, "column low",        COLUMN_LOW},
    {0x10, 0x1f, "column high",       COLUMN_HIGH},
    {0x20, 0x27, "resistor ratio"},
    {0x28, 0x2f, "power control",     POWER},
    {0x40, 0x7f, "start line",        START_LINE},
    {0x81, 0x81, "contrast",          CONTRAST, true},
    {0xa0, 0xa1, "mirror columns",    MIRROR_COLUMNS},
    {0xa2, 0xa3, "bias"},
    {0xa4, 0xa5, "all on",            ALL_ON},
    {0xa6, 0xa7, "inverse",           INVERSE},
    {0xac, 0xac, "indicator off"},
    {0xad, 0xad, "indicator on",      NOTHING, true},
    {0xae, 0xaf, "display",           DISPLAY},
    {0xb0, 0xbf, "page",              PAGE},
    {0xc0, 0xcf, "mirror rows",       MIRROR_ROWS},
    {0xe0, 0xe0, "read-modify-write", MODIFY},
    {0xe2, 0xe2, "soft reset",        SOFT_RESET},
    {0xe3, 0xe3, "no operation"},
    {0xee, 0xee, "end of modify",     MODIFY_END},
    {0xf8, 0xf8, "booster ratio",     NOTHING, true, true},
    {0xfa, 0xfa, "advanced control",  WRAPS, true, true},
    {0xfb, 0xff, "factory control",   NOTHING, true, true},
};
/* clang-format on */

static void reset(struct mono *mono)
{
    mono->paged = (struct paged_state){.contrast = 0x20};
}

static void soft_reset(struct mono *mono)
{
    struct paged_state kept = mono->paged;
    reset(mono);
    if (mono->settings.soft_reset_is_full)
        return;
    mono->paged.on = kept.on;
    mono->paged.all_on = kept.all_on;
    mono->paged.inverse = kept.inverse;
    mono->paged.mirrors_columns = kept.mirrors_columns;
    mono->paged.power = kept.power;
}

static void assume_running(struct mono *mono)
{
    int mirror = mono->wiring.glass->settings.mirror;
    mono->paged.on = true;
    mono->paged.power = 7;
    mono->paged.mirrors_columns = mirror & MIRROR_X;
    mono->paged.mirrors_rows = mirror & MIRROR_Y;
}

static void act(struct mono *mono, enum action action, unsigned value)
{
    struct paged_state *state = &mono->paged;
    /* clang-format off */
    switch (action) {
    case NOTHING:        break;
    case COLUMN_LOW:     state->column = (state->column & 0xf0) | value; break;
    case COLUMN_HIGH:    state->column = (state->column & 0x0f) | value << 4; break;
    case POWER:          state->power = value; break;
    case START_LINE:     state->start_line = value; break;
    case CONTRAST:       state->contrast = value & 63; break;
    case MIRROR_COLUMNS: state->mirrors_columns = value; break;
    case ALL_ON:         state->all_on = value; break;
    case INVERSE:        state->inverse = value; break;
    case DISPLAY:        state->on = value; break;
    case PAGE:           state->page = value; break;
    case MIRROR_ROWS:    state->mirrors_rows = value & 8; break;
    case MODIFY:         state->modifying = true; state->saved_column = state->column; break;
    case MODIFY_END:     state->column = state->modifying ? state->saved_column : state->column; state->modifying = false; break;
    case SOFT_RESET:     soft_reset(mono); break;
    case WRAPS:          state->wraps = value; break;
    }
    /* clang-format on */
}

static void run_command(struct mono *mono, uint8_t byte)
{
    struct paged_state *state = &mono->paged;
    const struct paged_command *command = state->awaiting;
    state->awaiting = NULL;
    if (command) {
        engine_log(mono->wiring.engine, mono->now, "%02X value of %s", byte, command->name);
        act(mono, command->action, byte);
        return;
    }
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (byte >= commands[i].first && byte <= commands[i].last &&
            (!commands[i].uc1701_only || mono->chip == &mono_uc1701))
            command = &commands[i];
    mono_note_command(mono, byte, command ? command->name : NULL);
    if (command && command->has_value)
        state->awaiting = command;
    else if (command)
        act(mono, command->action, (unsigned)(byte - command->first));
}

static bool locate(const struct mono *mono, unsigned *address)
{
    const struct paged_state *state = &mono->paged;
    bool mirrored = state->mirrors_columns && !mono->settings.mirrors_at_once;
    *address = state->page * COLUMNS + (mirrored ? COLUMNS - 1 - state->column : state->column);
    return state->page < PAGES && state->column < COLUMNS;
}

static void advance(struct paged_state *state)
{
    if (state->column >= COLUMNS || ++state->column < COLUMNS || !(state->wraps & WRAPS_COLUMN))
        return;
    state->column = 0;
    if (state->wraps & WRAPS_PAGE)
        state->page = (state->page + 1) % (PAGES - 1);
}

static void write(struct mono *mono, bool dc, uint8_t byte)
{
    unsigned address = 0;
    if (!dc) {
        run_command(mono, byte);
        return;
    }
    if (locate(mono, &address))
        mono_store(mono, address, byte);
    else
        MONO_RAISE(mono,
                   ((struct cause){&lcd_rules[LCD_WINDOW_RANGE],
                                   .help = "set the page and the column before each row of bytes"}),
                   "data went to page %u, column %u, beyond the RAM's 9 pages of 132; it is dropped",
                   mono->paged.page, mono->paged.column);
    advance(&mono->paged);
}

static struct reply_word peek(struct mono *mono, bool dc)
{
    const struct paged_state *state = &mono->paged;
    if (dc)
        return (struct reply_word){state->latch, state->latch_known ? 0xff : 0};
    bool resetting = mono->in_reset || mono->now - mono->reset_rose < mono->chip->reset_wait.minimum;
    unsigned modes = (state->mirrors_columns ? 0x40U : 0) | (state->on ? 0x20U : 0);
    bool is_uc1701 = mono->chip == &mono_uc1701;
    return (struct reply_word){(uint16_t)((resetting ? 0x90 : 0) | (is_uc1701 ? modes : modes ^ 0x60)),
                               is_uc1701 ? 0x60 : 0};
}

static void take(struct mono *mono, bool dc)
{
    struct paged_state *state = &mono->paged;
    unsigned address = 0;
    if (!dc || mono->in_reset)
        return;
    bool exists = locate(mono, &address);
    state->latch = exists ? mono->ram[address] : 0;
    state->latch_known = exists && mono->written[address];
    if (!state->modifying)
        advance(state);
}

static const char *why_blank(const struct mono *mono, const char **help)
{
    const struct paged_state *state = &mono->paged;
    *help = "send 2F for the supplies, 81 and a contrast, A4, and AF";
    return !state->on             ? "the display is off"
           : !(state->power & 1)  ? "the supplies for the glass are off"
           : state->contrast == 0 ? "the contrast is 0"
           : state->all_on        ? "all pixels are forced on"
                                  : NULL;
}

static unsigned ink(const struct mono *mono, unsigned x, unsigned y)
{
    const struct paged_state *state = &mono->paged;
    unsigned line = ((state->mirrors_rows ? ROWS - 1 - y : y) + state->start_line) % ROWS;
    unsigned column = state->mirrors_columns && mono->settings.mirrors_at_once ? COLUMNS - 1 - x : x;
    bool set = (mono->ram[line / 8 * COLUMNS + column] >> line % 8) & 1;
    if (!state->on || !(state->power & 1) || !(state->all_on || set != state->inverse))
        return 0;
    return MIN(FULL_INK * state->contrast / (unsigned)mono->settings.full_contrast, FULL_INK);
}

#define UC1701 "UC1701x datasheet rev 1.0, 2.5 to 3.3 V"
#define S6B0724 "no S6B0724 datasheet was at hand, so this limit is unconfirmed"

/* clang-format off */
static const struct spi_timing uc1701_spi = {UC1701, {
    [SPI_WRITE_CYCLE] = {"tCYS8", NS(30)}, [SPI_WRITE_HIGH] = {"tHPWS8", NS(15)}, [SPI_WRITE_LOW] = {"tLPWS8", NS(15)},
    [SPI_DATA_SETUP]  = {"tDSS8", NS(12)}, [SPI_DATA_HOLD]  = {"tDHS8",  0},
    [SPI_DC_SETUP]    = {"tASS8", 0},      [SPI_DC_HOLD]    = {"tAHS8",  0},
    [SPI_CS_SETUP]    = {"tCSSAS8", NS(5)}, [SPI_CS_HOLD]   = {"tCSHS8", NS(5)}}};

static const struct parallel_timing uc1701_i8080 = {UC1701, {
    [I8080_WRITE_CYCLE] = {"tCY80", NS(80)},  [I8080_WRITE_HIGH] = {"tHPW80", NS(40)}, [I8080_WRITE_LOW] = {"tPWW80", NS(40)},
    [I8080_READ_CYCLE]  = {"tCY80", NS(120)}, [I8080_READ_HIGH]  = {"tHPW80", NS(60)}, [I8080_READ_LOW]  = {"tPWR80", NS(60)},
    [I8080_DATA_SETUP]  = {"tDS80", NS(30)},  [I8080_DATA_HOLD]  = {"tDH80",  0},
    [I8080_DC_SETUP]    = {"tAS80", 0},       [I8080_DC_HOLD]    = {"tAH80",  NS(5)},  [I8080_READ_DC_SETUP] = {"tAS80", 0},
    [I8080_CS_SETUP]    = {"tCSSA80", NS(5)}, [I8080_CS_HOLD]    = {"tCSH80", NS(5)}},
    .access = NS(60), .output_disable = NS(15)};

static const struct m6800_timing uc1701_m6800 = {UC1701, {
    [BUS_RULE_WRITE_CYCLE] = {"tCY68", NS(80)},  [BUS_RULE_WRITE_HIGH] = {"tPWW68", NS(40)}, [BUS_RULE_WRITE_LOW] = {"tLPW68", NS(40)},
    [BUS_RULE_READ_CYCLE]  = {"tCY68", NS(120)}, [BUS_RULE_READ_HIGH]  = {"tPWR68", NS(60)}, [BUS_RULE_READ_LOW]  = {"tLPW68", NS(60)},
    [BUS_RULE_DATA_SETUP]  = {"tDS68", NS(30)},  [BUS_RULE_DATA_HOLD]  = {"tDH68",  0},
    [BUS_RULE_DC_SETUP]    = {"tAS68", 0},       [BUS_RULE_DC_HOLD]    = {"tAH68",  0},
    [BUS_RULE_CS_SETUP]    = {"tCSSA68", NS(5)}, [BUS_RULE_CS_HOLD]    = {"tCSH68", NS(5)}},
    .access = NS(60), .output_disable = NS(15)};

static const struct spi_timing s6b0724_spi = {S6B0724, {
    [SPI_WRITE_CYCLE] = {"the cycle", NS(250)}, [SPI_WRITE_HIGH] = {"the pulse", NS(100)}, [SPI_WRITE_LOW] = {"the pulse", NS(100)},
    [SPI_DATA_SETUP]  = {"the setup", NS(100)}, [SPI_DATA_HOLD]  = {"the hold",  NS(100)},
    [SPI_DC_SETUP]    = {"the setup", NS(150)}, [SPI_DC_HOLD]    = {"the hold",  NS(150)},
    [SPI_CS_SETUP]    = {"the setup", NS(150)}, [SPI_CS_HOLD]    = {"the hold",  NS(150)}}};

static const struct parallel_timing s6b0724_i8080 = {S6B0724, {
    [I8080_WRITE_CYCLE] = {"the cycle", NS(300)}, [I8080_WRITE_HIGH] = {"the pulse", NS(60)}, [I8080_WRITE_LOW] = {"the pulse", NS(60)},
    [I8080_READ_CYCLE]  = {"the cycle", NS(300)}, [I8080_READ_HIGH]  = {"the pulse", NS(60)}, [I8080_READ_LOW]  = {"the pulse", NS(120)},
    [I8080_DATA_SETUP]  = {"the setup", NS(40)},  [I8080_DATA_HOLD]  = {"the hold",  NS(15)},
    [I8080_DC_SETUP]    = {"the setup", 0},       [I8080_DC_HOLD]    = {"the hold",  0}},
    .access = NS(140), .output_disable = NS(15)};

static const struct m6800_timing s6b0724_m6800 = {S6B0724, {
    [BUS_RULE_WRITE_CYCLE] = {"the cycle", NS(300)}, [BUS_RULE_WRITE_HIGH] = {"the pulse", NS(60)},  [BUS_RULE_WRITE_LOW] = {"the pulse", NS(60)},
    [BUS_RULE_READ_CYCLE]  = {"the cycle", NS(300)}, [BUS_RULE_READ_HIGH]  = {"the pulse", NS(120)}, [BUS_RULE_READ_LOW]  = {"the pulse", NS(60)},
    [BUS_RULE_DATA_SETUP]  = {"the setup", NS(40)},  [BUS_RULE_DATA_HOLD]  = {"the hold",  NS(15)},
    [BUS_RULE_DC_SETUP]    = {"the setup", 0},       [BUS_RULE_DC_HOLD]    = {"the hold",  0}},
    .access = NS(140), .output_disable = NS(15)};

const struct mono_chip mono_uc1701 = {
    "uc1701", "UC1701", MONO_UC1701, COLUMNS, ROWS, &uc1701_spi, &uc1701_i8080, &uc1701_m6800,
    .reset_pulse = {"tRW", US(3)}, .reset_wait = {"tRD", MS(6)},
    .reset = reset, assume_running, write, peek, take, why_blank, ink};

const struct mono_chip mono_s6b0724 = {
    "s6b0724", "S6B0724", MONO_S6B0724, COLUMNS, ROWS, &s6b0724_spi, &s6b0724_i8080, &s6b0724_m6800,
    .reset_pulse = {"the pulse", US(1)}, .reset_wait = {"the reset", US(1)}, .limits_unconfirmed = true,
    .reset = reset, assume_running, write, peek, take, why_blank, ink};
/* clang-format on */
