/* usage: avr-on-terminal ELF LINK. Runs an ATmega328P with its UART on a new terminal, once somebody has opened
 * that. */
#include <avr_uart.h>
#include <fcntl.h>
#include <poll.h>
#include <sim_avr.h>
#include <sim_elf.h>
#include <stdlib.h>
#include <unistd.h>

static void send(avr_irq_t *irq, uint32_t value, void *terminal)
{
    (void)irq;
    if (write(*(int *)terminal, &(uint8_t){(uint8_t)value}, 1) != 1)
        exit(0);
}

static int has_hung_up(int terminal)
{
    struct pollfd watched = {terminal, POLLIN, 0};
    return poll(&watched, 1, 0) > 0 && (watched.revents & POLLHUP);
}

int main(int argc, char **argv)
{
    elf_firmware_t firmware = {0};
    avr_t *avr = avr_make_mcu_by_name("atmega328p");
    int terminal = posix_openpt(O_RDWR | O_NOCTTY);
    if (argc != 3 || !avr || elf_read_firmware(argv[1], &firmware) || grantpt(terminal) || unlockpt(terminal) ||
        close(open(ptsname(terminal), O_RDWR | O_NOCTTY)) || symlink(ptsname(terminal), argv[2]))
        return 1;
    while (has_hung_up(terminal))
        usleep(10000);
    avr_init(avr);
    firmware.frequency = 16000000;
    avr_load_firmware(avr, &firmware);
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &(uint32_t){0});
    avr_irq_t *irqs = avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), 0);
    avr_irq_register_notify(irqs + UART_IRQ_OUTPUT, send, &terminal);
    usleep(300000);
    for (struct pollfd watched = {terminal, POLLIN, 0}; !has_hung_up(terminal);) {
        for (int i = 0; i < 1000; i++)
            avr_run(avr);
        uint8_t byte = 0;
        if (poll(&watched, 1, 0) > 0 && read(terminal, &byte, 1) == 1)
            avr_raise_irq(irqs + UART_IRQ_INPUT, byte);
    }
    return 0;
}
