/* The command state machine: a command, then its parameters, pixels or reply, until the next command. */
#include "models/tft/state.h"

#include <inttypes.h>

static void check_parameter_count(struct tft *tft)
{
    const struct tft_exchange *exchange = &tft->exchange;
    const struct tft_command *command = exchange->command;
    /* TEON is commonly sent bare, and hosts pad with NOP and zeros. */
    bool harmless = command->code == OP_NOP || (command->code == OP_TEON && exchange->written == 0);
    if (exchange->written == command->count || exchange->read || harmless)
        return;
    struct cause cause = {&lcd_rules[LCD_PARAMETER], .key = command->code,
                          .severity = command->code >= OP_FIRST_VENDOR ? SEVERITY_NOTE : SEVERITY_WARNING};
    TFT_RAISE(tft, exchange->time, cause, "%s (%02X) got %" PRIu64 " parameter%s but takes %u; %s",
              command->name, command->code, exchange->written, plural(exchange->written), command->count,
              exchange->written < command->count ? "the rest keep their old values" : "the surplus is ignored");
}

/* If the input or a reset `cut_off` the command, the driver is not to blame for what is missing. */
static void check_command(struct tft *tft, bool cut_off)
{
    const struct tft_command *command = tft->exchange.command;
    if (command->kind == COMMAND_WRITES_RAM && !cut_off)
        memory_end_write(tft);
    if (command->kind != COMMAND_PLAIN && command->kind != COMMAND_WINDOW)
        return;
    if (!cut_off)
        check_parameter_count(tft);
    if (tft->exchange.written < command->count)
        return;
    if (command->kind == COMMAND_WINDOW)
        memory_check_address(tft);
    else
        registers_check(tft);
}

void exchange_end(struct tft *tft, bool cut_off)
{
    struct tft_exchange *exchange = &tft->exchange;
    if (exchange->command && !exchange->refusal)
        check_command(tft, cut_off);
    if (tft->engine->on_log && (exchange->open || exchange->written))
        log_exchange(tft);
    exchange->open = false;
    exchange->command = NULL;
    exchange->refusal = NULL;
    exchange->written = exchange->read = exchange->pixels = 0;
}

static void report_gaps(struct tft *tft)
{
    const struct tft_exchange *exchange = &tft->exchange;
    if (!exchange->command)
        TFT_RAISE(tft, exchange->time, ((struct cause){&lcd_rules[LCD_UNKNOWN_COMMAND], .key = exchange->code}),
                  "%s has no command %02X; it is ignored", tft->chip->part, exchange->code);
    else if (exchange->command->kind == COMMAND_NOT_MODELLED)
        TFT_RAISE(tft, exchange->time, ((struct cause){&lcd_rules[LCD_NOT_MODELLED], .key = exchange->code}),
                  "%s (%02X) is not modelled", exchange->command->name, exchange->code);
}

static void count_words(struct tft *tft, size_t count)
{
    tft->counts.bytes += count * (tft->bus == BUS_I8080_16 ? 2 : 1);
}

static struct reply take_command(struct word_device *device, uint16_t word, sim_time began)
{
    struct tft *tft = CONTAINER_OF(device, struct tft, device);
    struct tft_exchange *exchange = &tft->exchange;
    count_words(tft, 1);
    exchange_end(tft, false);

    const struct tft_command *command = tft->commands[0][word & 0xff];
    exchange->open = true;
    exchange->code = word & 0xff;
    exchange->time = tft->engine->now;
    exchange->command = command;
    findings_set_activity(&tft->engine->findings, command ? command->name : NULL, began);
    exchange->refusal = power_admit_command(tft, exchange->code);
    tft->counts.commands++;
    if (exchange->refusal)
        return (struct reply){REPLY_NONE};

    report_gaps(tft);
    if (command && command->run) {
        scan_advance(tft, exchange->time);
        command->run(tft);
        if (command->kind == COMMAND_PLAIN)
            registers_apply(tft);
    }
    return reads_plan(tft);
}

static void store_parameters(struct tft *tft, const struct word_run *run)
{
    const struct tft_command *command = tft->exchange.command;
    for (size_t i = 0; i < run->count && tft->exchange.written + i < command->count; i++) {
        if (command->kind != COMMAND_WINDOW) {
            engine_advance(tft->engine, word_time(run, i));
            scan_advance(tft, tft->engine->now);
        }
        size_t index = tft->exchange.written + i;
        tft->registers[command->page][command->code][index] = (uint8_t)run->words[i];
        if (command->kind == COMMAND_WINDOW)
            continue;
        if (tft->chip->stored)
            tft->chip->stored(tft, index);
        registers_apply(tft);
    }
}

static void take_data(struct word_device *device, const struct word_run *run)
{
    struct tft *tft = CONTAINER_OF(device, struct tft, device);
    struct tft_exchange *exchange = &tft->exchange;
    count_words(tft, run->count);
    if (!exchange->open && exchange->written == 0)
        exchange->time = word_time(run, 0);
    for (size_t i = 0; i < run->count && exchange->written + i < COUNT_OF(exchange->written_words); i++)
        exchange->written_words[exchange->written + i] = run->words[i];

    if (exchange->command && !exchange->refusal) {
        enum tft_command_kind kind = exchange->command->kind;
        if (kind == COMMAND_WRITES_RAM)
            memory_write(tft, *run);
        else if (kind != COMMAND_READS && kind != COMMAND_READS_RAM)
            store_parameters(tft, run);
    } else if (tft->counts.commands == 0 && !tft->power.in_reset) {
        power_note_early_data(tft, word_time(run, 0));
    }
    exchange->written += run->count;
}

void exchange_init(struct tft *tft)
{
    tft->device = (struct word_device){take_command, take_data, reads_peek, reads_take};
}
