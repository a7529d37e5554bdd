/* Watches what the host reads and clears: lists the touches that it got, and finds the usual slips. */
#include "models/touch/state.h"

#include <inttypes.h>

#define PATIENCE MS(50)

enum { POINT_FIELDS = 5 }; /* the id, X and Y */

void watch_init(struct goodix *goodix)
{
    struct goodix_watch *watch = &goodix->watch;
    watch->status_read = false;
    watch->status = 0;
    watch_clear(goodix);
    touch_list_release(goodix->list, goodix->engine->now, 0);
}

void watch_clear(struct goodix *goodix)
{
    goodix->watch.uncleared_since = NEVER;
    goodix->watch.uncleared_reported = false;
}

static void report_uncleared(struct goodix *goodix, sim_time since, const char *what)
{
    sim_time waited = goodix->engine->now - since;
    if (since == NEVER || waited < PATIENCE || goodix->watch.uncleared_reported)
        return;
    goodix->watch.uncleared_reported = true;
    char losses[64] = "";
    if (goodix->reports.lost)
        text_set(losses, sizeof losses, "; %" PRIu64 " later report%s lost", goodix->reports.lost,
                 goodix->reports.lost == 1 ? " was" : "s were");
    TOUCH_RAISE(goodix, TOUCH_CAUSE(TOUCH_STATUS_UNCLEARED, .key = 0), since,
                "%s, and %s later 814E was still not cleared%s", what, duration_text(waited).text, losses);
}

static void read_status(struct goodix *goodix, uint8_t status)
{
    struct goodix_watch *watch = &goodix->watch;
    watch->status_read = true;
    watch->status = status;
    watch->ids_seen = watch->points_seen = 0;
    if (!(status & STATUS_READY)) {
        watch_clear(goodix);
        return;
    }
    report_uncleared(goodix, watch->uncleared_since, "the host saw a report");
    if (watch->uncleared_since == NEVER)
        watch->uncleared_since = goodix->engine->now;
    if ((status & STATUS_COUNT) == 0)
        touch_list_release(goodix->list, goodix->engine->now, 0);
}

static void read_point(struct goodix *goodix, unsigned offset, uint8_t byte)
{
    struct goodix_watch *watch = &goodix->watch;
    unsigned index = offset / POINT_SIZE;
    unsigned count = watch->status & STATUS_READY ? watch->status & STATUS_COUNT : 0;
    uint8_t *record = &watch->points[(size_t)index * POINT_SIZE];
    /* Many drivers start at X and never read the id. */
    if (goodix->transferred == 0 && offset % POINT_SIZE == 1)
        record[0] = (uint8_t)index;
    watch->points[offset] = byte;
    if (offset % POINT_SIZE != POINT_FIELDS - 1 || index >= count)
        return;
    int id = record[0] % TOUCH_IDS;
    touch_list_point(goodix->list, goodix->engine->now, id,
                     config_to_glass(goodix, record[1] | record[2] << 8, record[3] | record[4] << 8));
    watch->ids_seen |= 1U << id;
    if (++watch->points_seen == count)
        touch_list_release(goodix->list, goodix->engine->now, watch->ids_seen);
}

void watch_read(struct goodix *goodix, unsigned address, uint8_t byte)
{
    struct goodix_watch *watch = &goodix->watch;
    unsigned offset = address - REG_POINTS;
    if (address == REG_STATUS)
        read_status(goodix, byte);
    if (offset >= sizeof watch->points)
        return;
    /* A host that trusts INT may not look at the status, which a recording then does not show. */
    if (!watch->status_read && !goodix_is_recorded(goodix))
        watch->status = *goodix_register(goodix, REG_STATUS);
    bool ready = (watch->status | *goodix_register(goodix, REG_STATUS)) & STATUS_READY;
    if (goodix->transferred == 0 && !ready && (watch->status_read || !goodix_is_recorded(goodix)))
        TOUCH_RAISE(goodix, TOUCH_CAUSE(TOUCH_STALE_POINTS, .key = 0), goodix->engine->now,
                    "the host read points at %04X while the status was %02X, with no report ready", address,
                    watch->status);
    read_point(goodix, offset, byte);
}

static bool is_shifted_address(unsigned address)
{
    return address == ADDRESS_INT_LOW >> 1 || address == ADDRESS_INT_HIGH >> 1 ||
           address == ((ADDRESS_INT_LOW << 1) & 0x7f) || address == ADDRESS_INT_HIGH << 1;
}

void watch_stray_call(struct goodix *goodix, unsigned address)
{
    struct goodix_watch *watch = &goodix->watch;
    unsigned own = goodix->power.address;
    bool other =
        own && address == (ADDRESS_INT_LOW ^ ADDRESS_INT_HIGH ^ own) && goodix->power.state != STATE_IN_RESET;
    if (!own || (!other && !is_shifted_address(address)))
        return;
    if (watch->stray_calls == 0 || (other && is_shifted_address(watch->stray_address))) {
        watch->stray_address = address;
        watch->stray_at = goodix->engine->now;
        watch->stray_calls = 0;
        watch->own_address = own;
    }
    watch->stray_calls += address == watch->stray_address;
}

static void report_stray_calls(struct goodix *goodix)
{
    const struct goodix_watch *watch = &goodix->watch;
    bool shifted = is_shifted_address(watch->stray_address);
    if (watch->stray_calls == 0 || (shifted && watch->reached))
        return;
    enum severity severity = watch->reached ? SEVERITY_NOTE : shifted ? SEVERITY_WARNING : SEVERITY_ERROR;
    const char *help =
        shifted ? "0x5D and 0x14 are 7-bit addresses; see whether your I2C driver wants them shifted" : NULL;
    TOUCH_RAISE(goodix, TOUCH_CAUSE(TOUCH_WRONG_ADDRESS, 0, severity, help), watch->stray_at,
                "the host called 0x%02X, but the touch controller was at 0x%02X%s", watch->stray_address,
                watch->own_address, watch->reached ? "; other calls reached it" : "")
        ->count = watch->stray_calls;
}

void watch_finish(struct goodix *goodix)
{
    report_uncleared(goodix, goodix->watch.uncleared_since, "the host saw a report");
    if (goodix->reports.lost && (*goodix_register(goodix, REG_STATUS) & STATUS_READY))
        report_uncleared(goodix, goodix->reports.posted, "a report was ready");
    report_stray_calls(goodix);

    struct fingers *fingers = goodix->fingers;
    struct finger ignored[MAX_FINGERS];
    unsigned keys = 0;
    fingers_sense(fingers, goodix->engine->now, ignored, &keys);
    if (fingers->unreported && !goodix->watch.uncleared_reported)
        TOUCH_RAISE(goodix, TOUCH_CAUSE(TOUCH_UNREPORTED, .key = 0), fingers->first_unreported,
                    goodix_is_recorded(goodix) ? "a finger had no effect, because the recorded replies stand"
                                               : "a finger came and went without a report")
            ->count = fingers->unreported;
}
