/* libsimavr with nothing attached: runs an ATmega328P's ELF at 16 MHz for five simulated seconds. */
#include <sim_avr.h>
#include <sim_elf.h>

int main(int argc, char **argv)
{
    elf_firmware_t firmware = {0};
    avr_t *avr = avr_make_mcu_by_name("atmega328p");
    if (argc != 2 || !avr || elf_read_firmware(argv[1], &firmware) != 0)
        return 1;
    avr_init(avr);
    firmware.frequency = 16000000;
    avr_load_firmware(avr, &firmware);
    while (avr->cycle < 5 * (avr_cycle_count_t)firmware.frequency)
        if (avr_run(avr) > cpu_Sleeping)
            return 1;
    return 0;
}
