#include "tests/support/ks_rig.h"

#include <string.h>

struct rig ks_ready(const char *board, const char *const *settings)
{
    struct rig rig = rig_open((struct panelsim_options){.board = board, .settings = settings});
    rig_wait(&rig, MS(100));
    expect_text(ks_ask(&rig, "R1"), "RK|");
    return rig;
}

void ks_write(struct rig *rig, const void *bytes, size_t count, int baud)
{
    for (size_t i = 0; i < count; i++) {
        unsigned character = 0x200 | ((const uint8_t *)bytes)[i] << 1;
        for (unsigned bit = 0; bit < 10; bit++) {
            rig_pins(rig, PIN(RX), (character >> bit) & 1 ? PIN(RX) : 0);
            rig_wait(rig, SECONDS(1) / baud);
        }
    }
}

const char *ks_replies(struct rig *rig)
{
    size_t count = panelsim_uart_read(rig->sim, (uint8_t *)rig->text, sizeof rig->text - 1);
    rig->text[count] = '\0';
    for (char *end; (end = strchr(rig->text, '\r'));)
        *end = '|';
    return rig->text;
}

const char *ks_ask(struct rig *rig, const char *line)
{
    ks_write(rig, line, strlen(line), 115200);
    ks_write(rig, "\r", 1, 115200);
    rig_wait(rig, MS(20));
    return ks_replies(rig);
}
