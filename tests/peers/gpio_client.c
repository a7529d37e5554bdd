/* Uses the second GPIO ABI, which Debian 12's tools do not: resets a GT911 to the address 14, and prints its
 * first two edges. INT is on line 4 and RESET on 17. */
#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

static int set(int fd, __u64 bits)
{
    int result = ioctl(fd, GPIO_V2_LINE_SET_VALUES_IOCTL, &(struct gpio_v2_line_values){bits, 3});
    usleep(60000);
    return result;
}

int main(void)
{
    int chip = open("/dev/gpiochip0", O_RDWR);
    struct gpio_v2_line_request request = {{4, 17}, .config.flags = GPIO_V2_LINE_FLAG_OUTPUT, .num_lines = 2};
    if (ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &request) || set(request.fd, 1) || set(request.fd, 3) ||
        set(request.fd, 2))
        return 3;
    struct gpio_v2_line_request again = request;
    if (ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &again) == 0 || errno != EBUSY)
        return 4;
    if (ioctl(chip, GPIO_GET_CHIPINFO_IOCTL, NULL) == 0 || errno != EFAULT)
        return 5;
    struct gpio_v2_line_config config = {GPIO_V2_LINE_FLAG_OUTPUT, 2};
    config.attrs[0] =
        (struct gpio_v2_line_config_attribute){{GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, .values = 2}, 2};
    config.attrs[1] = (struct gpio_v2_line_config_attribute){
        {GPIO_V2_LINE_ATTR_ID_FLAGS, .flags = GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_EDGE_FALLING}, 1};
    if (ioctl(request.fd, GPIO_V2_LINE_SET_CONFIG_IOCTL, &config))
        return 6;
    for (int i = 0; i < 2; i++) {
        struct gpio_v2_line_event event;
        if (read(request.fd, &event, sizeof event) != sizeof event)
            return 7;
        printf("line %u edge %u number %u\n", event.offset, event.id, event.seqno);
    }
    return 0;
}
