/* Fingers, and the touches that were reported. */
#include "frontends/library/instance.h"

static bool check_place(struct panelsim *sim, long long x, long long y)
{
    const struct board *board = &sim->board;
    const struct glass_settings *glass = &board->spec.glass;
    bool has_own_panel = board->display->ops->notice_fingers;
    if (!board->spec.touch.chip && !has_own_panel)
        return fail(&sim->error, "the board %s has no touch panel%s", board->spec.name,
                    board->spec.family == FAMILY_TFT ? "; give it one with --set touch.chip=gt911" : "");
    if (!board->goodix && !has_own_panel)
        return fail(&sim->error,
                    "the input has no tp_scl and tp_sda, so nothing can ask for touches; name them with --map");
    return (x >= 0 && y >= 0 && x < glass->width && y < glass->height) ||
           fail(&sim->error, "%lld,%lld is not on the glass, which ends at %d,%d", x, y, glass->width - 1,
                glass->height - 1);
}

static bool notice_fingers(struct panelsim *sim, bool added)
{
    if (!added)
        return fail(&sim->error, "out of memory");
    if (sim->board.goodix)
        goodix_notice_fingers(sim->board.goodix);
    else
        sim->board.display->ops->notice_fingers(sim->board.display);
    return true;
}

bool panelsim_add_touch(struct panelsim *sim, const struct panelsim_touch *touch)
{
    if (!check_place(sim, touch->x, touch->y) ||
        !check_place(sim, (long long)touch->x + touch->drag_x, (long long)touch->y + touch->drag_y))
        return false;
    struct stroke stroke = {.x = touch->x,
                            .y = touch->y,
                            .to_x = touch->x + touch->drag_x,
                            .to_y = touch->y + touch->drag_y,
                            .key = touch->key};
    if (touch->key < 0 || touch->key > 8 || touch->duration_ps <= 0 || touch->duration_ps > TIME_MAX ||
        touch->start_ps > TIME_MAX)
        return fail(&sim->error, "a touch needs a duration of up to 26 days, and a key from 0 to 8");
    stroke.start = MAX(touch->start_ps, sim->board.engine.now);
    stroke.end = stroke.start + touch->duration_ps;
    journal_touch(&sim->journal, sim->board.engine.now,
                  &(struct trace_touch){stroke.start, touch->duration_ps, stroke.x, stroke.y, stroke.to_x,
                                        stroke.to_y, stroke.key});
    return notice_fingers(sim, fingers_add(&sim->board.fingers, stroke));
}

bool panelsim_set_finger(struct panelsim *sim, bool down, int x, int y)
{
    if (!check_place(sim, down ? x : 0, down ? y : 0))
        return false;
    journal_finger(&sim->journal, sim->board.engine.now, down, x, y);
    return notice_fingers(sim, fingers_hold(&sim->board.fingers, sim->board.engine.now, down, x, y));
}

const struct listed_touch *reported_touch(const struct panelsim *sim, size_t index)
{
    const struct touch_list *list = &sim->board.touches;
    return index < MIN(list->count, MAX_LISTED_TOUCHES) ? &list->touches[index] : NULL;
}

const char *touch_panel_text(struct panelsim *sim)
{
    if (!sim->board.goodix)
        return NULL;
    sim->touch_panel = goodix_summary(sim->board.goodix);
    return sim->touch_panel.text;
}
