/* The times of a CSV file, in decimal arithmetic: a double would lose the nanoseconds of a date. */
#include "traces/text/csv.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MOST_DIGITS = 30, SECOND_PLACE = 12 };

struct printed_time {
    wide_time picoseconds;
    int last_place, digits; /* without leading zeros */
};

static wide_time power_of_ten(int exponent)
{
    wide_time power = 1;
    while (exponent-- > 0)
        power *= 10;
    return power;
}

/* Returns the end of the number, or NULL if there is none. */
static const char *parse_decimal(const char *text, int unit, struct printed_time *time)
{
    bool negative = *text == '-';
    text += negative || *text == '+';
    *time = (struct printed_time){.last_place = unit};
    bool any = false;
    for (bool fraction = false; isdigit((uint8_t)*text) || (!fraction && (*text == '.' || *text == ','));
         text++) {
        if (*text < '0') {
            fraction = true;
            continue;
        }
        if (time->digits == MOST_DIGITS)
            return NULL;
        any = true;
        time->picoseconds = time->picoseconds * 10 + (*text - '0');
        time->digits += time->picoseconds != 0;
        time->last_place -= fraction;
    }
    if ((*text == 'e' || *text == 'E') && text[1]) {
        char *end = NULL;
        long exponent = strtol(text + 1, &end, 10);
        time->last_place += (int)MAX(MIN(exponent, 999), -999);
        text = end;
    }
    if (!any || time->last_place + time->digits > MOST_DIGITS)
        return NULL;
    wide_time scale = power_of_ten(MIN(abs(time->last_place), MOST_DIGITS + 1));
    time->picoseconds =
        time->last_place >= 0 ? time->picoseconds * scale : (time->picoseconds + scale / 2) / scale;
    time->picoseconds *= negative ? -1 : 1;
    return text;
}

static const char *parse_date(const char *text, struct printed_time *time)
{
    struct tm date = {0};
    text = strptime(text, "%Y-%m-%d", &date);
    text = text && (*text == 'T' || *text == ' ') ? strptime(text + 1, "%H:%M:", &date) : NULL;
    text = text ? parse_decimal(text, SECOND_PLACE, time) : NULL;
    struct tm zone = {0};
    text = text && *text ? strptime(text, "%z", &zone) : text;
    if (text)
        time->picoseconds += (timegm(&date) - zone.tm_gmtoff) * WIDE_SECOND;
    return text;
}

static void note_precision(struct csv_clock *clock, const struct printed_time *time)
{
    if (time->digits == 0)
        return;
    clock->finest_place = clock->most_digits ? MIN(clock->finest_place, time->last_place) : time->last_place;
    clock->highest_place = MAX(clock->highest_place, time->last_place + time->digits);
    clock->most_digits = MAX(clock->most_digits, time->digits);
}

bool csv_clock_advance(struct csv_clock *clock, const char *text, struct error *error)
{
    struct printed_time time = {0};
    const char *end = parse_decimal(text, clock->unit, &time);
    bool is_date = end && *end == '-';
    end = is_date ? parse_date(text, &time) : end;
    if (!end || *end)
        return fail(error, "'%.40s' is not a time such as 0.000125 or 2024-01-31T12:00:00.000125Z", text);
    if (!clock->started && (is_date || time.picoseconds < 0 || time.picoseconds > TIME_MAX))
        clock->origin = time.picoseconds;
    clock->started = true;
    wide_time now = time.picoseconds - clock->origin;
    if (now > TIME_MAX)
        return fail(error, "'%.40s' is more than 26 days from the start; check the unit of the times", text);
    if (now < clock->now)
        return fail(error, "'%.40s' is earlier than the time before it; sort the rows by time", text);
    clock->now = (sim_time)now;
    note_precision(clock, &time);
    return true;
}

/* A writer keeps either so many decimals or so many digits, and may drop zeros at the end. */
sim_time csv_clock_tick(const struct csv_clock *clock)
{
    int place = MAX(clock->finest_place, clock->highest_place - clock->most_digits);
    return (sim_time)power_of_ten(MIN(place, SECOND_PLACE));
}
