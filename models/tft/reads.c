/* What the chip answers: registers and RAM, with the dummy cycles of each bus. */
#include "models/tft/state.h"

static bool is_serial(const struct tft *tft)
{
    return bus_traits(tft->bus)->is_serial;
}

struct reply reads_plan(struct tft *tft)
{
    const struct tft_command *command = tft->exchange.command;
    struct reply reply = {.pin = tft->setup.replies_on_sda ? PIN_MOSI : PIN_MISO};
    if (command && command->kind == COMMAND_READS_RAM) {
        reply.kind = REPLY_MEMORY;
        reply.dummy_clocks = (unsigned)tft->settings.ramrd_dummy_clocks;
    } else if (command && command->kind == COMMAND_READS) {
        reply.kind = REPLY_REGISTER;
        reply.dummy_clocks = command->count > 1;
    }
    return reply;
}

static struct reply_word register_byte(struct tft *tft, uint64_t index)
{
    const struct tft_command *command = tft->exchange.command;
    struct tft_answer *answer = &tft->answer;
    if (index >= command->count)
        return (struct reply_word){0};
    if (!command->answer)
        return (struct reply_word){tft->registers[command->page][command->code][index],
                                   tft->power.state_known ? 0xff : 0};
    /* Taken once, so that the two bytes of the scan line belong together. */
    if (index == 0) {
        scan_advance(tft, tft->engine->now);
        answer->known = command->answer(tft, answer->bytes);
    }
    return (struct reply_word){answer->bytes[index], answer->known ? 0xff : 0};
}

struct ram_position {
    struct gram_pointer pointer;
    unsigned phase;
};

static struct reply_word next_ram_byte(const struct tft *tft, struct ram_position *position)
{
    const struct tft_memory *memory = &tft->memory;
    uint32_t cell = gram_load(&memory->gram, &memory->window, position->pointer);
    uint16_t mask = tft->chip->ram_bits == 24 ? 0xff : 0xfc;
    struct reply_word byte = {(uint16_t)((cell >> (16 - 8 * position->phase)) & mask),
                              cell & CELL_UNWRITTEN ? 0 : mask};
    if (++position->phase == 3) {
        position->phase = 0;
        gram_advance(&memory->window, &position->pointer, 1);
    }
    return byte;
}

/* The next word of the reply; `position` moves past it. */
static struct reply_word next_word(struct tft *tft, struct ram_position *position)
{
    const struct tft_exchange *exchange = &tft->exchange;
    if (!exchange->command || exchange->refusal || !is_serial(tft))
        return (struct reply_word){0};
    if (exchange->command->kind == COMMAND_READS_RAM)
        return next_ram_byte(tft, position);
    return register_byte(tft, exchange->read);
}

struct reply_word reads_peek(struct word_device *device)
{
    struct tft *tft = CONTAINER_OF(device, struct tft, device);
    struct ram_position position = {tft->memory.pointer, tft->memory.read_phase};
    return next_word(tft, &position);
}

void reads_take(struct word_device *device, uint16_t value)
{
    struct tft *tft = CONTAINER_OF(device, struct tft, device);
    struct tft_exchange *exchange = &tft->exchange;
    if (exchange->command && !exchange->refusal && exchange->command->kind == COMMAND_READS_RAM) {
        if (exchange->read == 0)
            memory_check_window(tft);
        struct ram_position position = {tft->memory.pointer, tft->memory.read_phase};
        next_word(tft, &position);
        tft->memory.pointer = position.pointer;
        tft->memory.read_phase = position.phase;
    }
    if (exchange->read < COUNT_OF(exchange->read_words))
        exchange->read_words[exchange->read] = value;
    exchange->read++;
}
