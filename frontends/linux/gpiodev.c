/* /dev/gpiochip0, with both ABIs. Requests of the first are translated into the second. */
#include "frontends/linux/devices.h"

#include <string.h>
#include <sys/ioctl.h>
#include <time.h>

#define FLAG(name) ((uint64_t)GPIO_V2_LINE_FLAG_##name)

union request {
    struct gpiochip_info chip;
    struct gpioline_info info1;
    struct gpiohandle_request handle1;
    struct gpioevent_request event1;
    struct gpiohandle_config config1;
    struct gpiohandle_data values1;
    struct gpio_v2_line_info info;
    struct gpio_v2_line_request lines;
    struct gpio_v2_line_config config;
    struct gpio_v2_line_values values;
};

static bool is_inverted(const struct line *line)
{
    return line->flags & FLAG(ACTIVE_LOW);
}

static void send_event(struct line *line, unsigned offset, bool rises)
{
    struct handle *handle = line->user;
    struct timespec now;
    clock_gettime(line->flags & FLAG(EVENT_CLOCK_REALTIME) ? CLOCK_REALTIME : CLOCK_MONOTONIC, &now);
    uint64_t stamp = (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
    uint32_t id = rises ? GPIO_V2_LINE_EVENT_RISING_EDGE : GPIO_V2_LINE_EVENT_FALLING_EDGE;
    union {
        struct gpio_v2_line_event second;
        struct gpioevent_data first;
    } event = {{stamp, id, offset, ++handle->events, ++line->events}};
    /* Both start with the time and the edge. If the program does not read, events are lost, as in the kernel.
     */
    send(handle->fd, &event, handle->is_v2 ? sizeof event.second : sizeof event.first, MSG_NOSIGNAL);
}

static void pass_edge(void *context, uint64_t pin, bool level)
{
    struct devices *devices = context;
    for (unsigned offset = 0; offset < GPIO_LINES; offset++) {
        struct line *line = &devices->lines[offset];
        bool rises = level != is_inverted(line);
        if ((line->pins & pin) && line->user &&
            (line->flags & (rises ? FLAG(EDGE_RISING) : FLAG(EDGE_FALLING))))
            send_event(line, offset, rises);
    }
}

/* All lines of one call move together. */
static void drive(struct devices *devices, const struct handle *handle)
{
    pin_set pins = 0;
    pin_set levels = 0;
    pin_set floating = 0;
    for (unsigned i = 0; i < handle->line_count; i++) {
        const struct line *line = &devices->lines[handle->lines[i]];
        bool lets_go = !(line->flags & FLAG(OUTPUT)) ||
                       (line->flags & (line->level ? FLAG(OPEN_DRAIN) : FLAG(OPEN_SOURCE)));
        pins |= line->pins;
        levels |= line->level ? line->pins : 0;
        floating |= lets_go ? line->pins : 0;
    }
    panelsim_set_pins(devices->run.sim, pins, levels, floating);
}

static void configure(struct devices *devices, const struct handle *handle,
                      const struct gpio_v2_line_config *config)
{
    for (unsigned i = 0; i < handle->line_count; i++) {
        struct line *line = &devices->lines[handle->lines[i]];
        uint64_t flags = config->flags;
        bool value = false;
        for (unsigned a = MIN(config->num_attrs, GPIO_V2_LINE_NUM_ATTRS_MAX); a-- > 0;) {
            const struct gpio_v2_line_attribute *attribute = &config->attrs[a].attr;
            bool applies = (config->attrs[a].mask >> i) & 1;
            flags = applies && attribute->id == GPIO_V2_LINE_ATTR_ID_FLAGS ? attribute->flags : flags;
            value = applies && attribute->id == GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES
                        ? (attribute->values >> i) & 1
                        : value;
        }
        line->flags = flags & (FLAG(INPUT) | FLAG(OUTPUT)) ? flags : flags | (line->flags & FLAG(OUTPUT));
        if (flags & FLAG(OUTPUT))
            line->level = value != is_inverted(line);
    }
    drive(devices, handle);
}

static int64_t request_lines(struct devices *devices, const struct gpio_v2_line_request *request, bool is_v2,
                             int *fd)
{
    if (request->num_lines == 0 || request->num_lines > GPIO_V2_LINES_MAX)
        return -EINVAL;
    for (unsigned i = 0; i < request->num_lines; i++)
        if (request->offsets[i] >= GPIO_LINES || devices->lines[request->offsets[i]].user)
            return request->offsets[i] >= GPIO_LINES ? -EINVAL : -EBUSY;
    struct handle *handle = caller_open(devices, DEVICE_LINES, fd);
    if (!handle)
        return -EMFILE;
    handle->is_v2 = is_v2;
    for (unsigned i = 0; i < request->num_lines; i++) {
        handle->lines[handle->line_count++] = request->offsets[i];
        devices->lines[request->offsets[i]].user = handle;
    }
    configure(devices, handle, &request->config);
    return 0;
}

static struct gpio_v2_line_config config_of_v1(uint32_t flags, const uint8_t *values)
{
    static const uint64_t same[] = {FLAG(INPUT),      FLAG(OUTPUT),      FLAG(ACTIVE_LOW),
                                    FLAG(OPEN_DRAIN), FLAG(OPEN_SOURCE), FLAG(BIAS_PULL_UP)};
    struct gpio_v2_line_config config = {
        .num_attrs = 1, .attrs[0] = {.attr.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, .mask = UINT64_MAX}};
    for (size_t i = 0; i < COUNT_OF(same); i++)
        config.flags |= (flags >> i) & 1 ? same[i] : 0;
    for (size_t i = 0; values && i < GPIOHANDLES_MAX; i++)
        config.attrs[0].attr.values |= (uint64_t)(values[i] != 0) << i;
    return config;
}

static int64_t describe_line(const struct devices *devices, union request *request, bool is_v2)
{
    uint32_t offset = is_v2 ? request->info.offset : request->info1.line_offset;
    if (offset >= GPIO_LINES)
        return -EINVAL;
    const struct line *line = &devices->lines[offset];
    bool is_output = line->flags & FLAG(OUTPUT);
    if (is_v2)
        request->info = (struct gpio_v2_line_info){.offset = offset,
                                                   .flags = line->flags | (line->user ? FLAG(USED) : 0) |
                                                            (is_output ? 0 : FLAG(INPUT))};
    else
        request->info1 = (struct gpioline_info){offset, (line->user ? GPIOLINE_FLAG_KERNEL : 0) |
                                                            (is_output ? GPIOLINE_FLAG_IS_OUT : 0) |
                                                            (is_inverted(line) ? GPIOLINE_FLAG_ACTIVE_LOW : 0)};
    text_set(is_v2 ? request->info.name : request->info1.name, GPIO_MAX_NAME_SIZE, "GPIO%u", offset);
    return 0;
}

static int64_t call_chip(struct devices *devices, uint64_t code, union request *request)
{
    struct gpio_v2_line_request lines = {.num_lines = 1};
    switch (code) {
    case GPIO_GET_CHIPINFO_IOCTL:
        request->chip = (struct gpiochip_info){"gpiochip0", "panelsim", GPIO_LINES};
        return 0;
    case GPIO_GET_LINEINFO_IOCTL:
    case GPIO_V2_GET_LINEINFO_IOCTL:
        return describe_line(devices, request, code == GPIO_V2_GET_LINEINFO_IOCTL);
    case GPIO_V2_GET_LINE_IOCTL:
        return request_lines(devices, &request->lines, true, &request->lines.fd);
    case GPIO_GET_LINEHANDLE_IOCTL:
        memcpy(lines.offsets, request->handle1.lineoffsets, sizeof lines.offsets);
        lines.num_lines = request->handle1.lines;
        lines.config = config_of_v1(request->handle1.flags, request->handle1.default_values);
        return request_lines(devices, &lines, false, &request->handle1.fd);
    case GPIO_GET_LINEEVENT_IOCTL:
        lines.offsets[0] = request->event1.lineoffset;
        lines.config = config_of_v1(request->event1.handleflags | GPIOHANDLE_REQUEST_INPUT, NULL);
        lines.config.flags |= (request->event1.eventflags & GPIOEVENT_REQUEST_BOTH_EDGES) * FLAG(EDGE_RISING);
        return request_lines(devices, &lines, false, &request->event1.fd);
    default:
        return -EINVAL;
    }
}

static bool value_of(struct devices *devices, const struct line *line)
{
    struct panelsim *sim = devices->run.sim;
    pin_set levels = panelsim_get_levels(sim);
    pin_set driven = line->pins & panelsim_get_driven(sim);
    bool level = driven                       ? levels & driven
                 : line->flags & FLAG(OUTPUT) ? line->level
                                              : line->flags & FLAG(BIAS_PULL_UP);
    return level != is_inverted(line);
}

static int64_t access_values(struct devices *devices, const struct handle *handle, union request *request,
                             bool is_v2, bool sets)
{
    uint64_t bits = 0;
    for (unsigned i = 0; i < handle->line_count; i++) {
        struct line *line = &devices->lines[handle->lines[i]];
        if (is_v2 && !((request->values.mask >> i) & 1))
            continue;
        if (sets && !(line->flags & FLAG(OUTPUT)))
            return -EPERM;
        if (sets)
            line->level = (is_v2 ? (request->values.bits >> i) & 1 : request->values1.values[i] != 0) !=
                          is_inverted(line);
        else if (is_v2)
            bits |= (uint64_t)value_of(devices, line) << i;
        else
            request->values1.values[i] = value_of(devices, line);
    }
    if (sets)
        drive(devices, handle);
    else if (is_v2)
        request->values.bits = bits;
    return 0;
}

static int64_t call_lines(struct devices *devices, const struct handle *handle, uint64_t code,
                          union request *request)
{
    bool gets = code == GPIO_V2_LINE_GET_VALUES_IOCTL || code == GPIOHANDLE_GET_LINE_VALUES_IOCTL;
    if (gets || code == GPIO_V2_LINE_SET_VALUES_IOCTL || code == GPIOHANDLE_SET_LINE_VALUES_IOCTL)
        return access_values(devices, handle, request, handle->is_v2, !gets);
    if (code != GPIOHANDLE_SET_CONFIG_IOCTL && code != GPIO_V2_LINE_SET_CONFIG_IOCTL)
        return -EINVAL;
    struct gpio_v2_line_config config =
        handle->is_v2 ? request->config : config_of_v1(request->config1.flags, request->config1.default_values);
    configure(devices, handle, &config);
    return 0;
}

int64_t gpiodev_call(struct devices *devices, struct handle *handle, const struct call *call)
{
    union request request = {.lines = {{0}}};
    size_t size = _IOC_SIZE(call->request);
    if (call->kind != CALL_IOCTL || _IOC_TYPE(call->request) != _IOC_TYPE(GPIO_GET_CHIPINFO_IOCTL) ||
        size > sizeof request)
        return call->kind == CALL_IOCTL ? -ENOTTY : -EINVAL;
    if (!caller_get(devices, call->argument, &request, size))
        return -EFAULT;
    int64_t result = handle->device == DEVICE_GPIO ? call_chip(devices, call->request, &request)
                                                   : call_lines(devices, handle, call->request, &request);
    return result < 0 || caller_put(devices, call->argument, &request, size) ? result : -EFAULT;
}

bool gpiodev_attach(struct devices *devices, struct error *error)
{
    for (enum pin pin = 0; pin < PIN_COUNT; pin++) {
        int64_t offset = 0;
        if (!(devices->wires.pins & BIT(pin)))
            continue;
        if (!text_to_integer(devices->wires.ends[pin], 0, GPIO_LINES - 1, &offset))
            return fail(error,
                        "--wire: '%s' is not a line of gpiochip0; give a number from 0 to %d, as in %s=24",
                        devices->wires.ends[pin], GPIO_LINES - 1, pin_name(pin));
        devices->lines[offset].pins |= BIT(pin);
    }
    struct panelsim *sim = devices->run.sim;
    pin_set high = PIN(CS) | PIN(TP_SCL) | PIN(TP_SDA);
    panelsim_feed(sim, &(int64_t){0}, &high, 1, devices->wires.pins | PIN(SCK));
    panelsim_on_edge(sim, devices->wires.pins & (PIN(TE) | PIN(TP_INT) | PIN(BUSY)), pass_edge, devices);
    return true;
}
