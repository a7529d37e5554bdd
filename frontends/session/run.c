#include "frontends/session/run.h"

#include "frontends/host/progress.h"
#include "frontends/host/safe_text.h"
#include "frontends/host/stop_request.h"
#include "frontends/reports/touch_marks.h"
#include "frontends/session/expectation.h"
#include "traces/png_file.h"

#include <stdlib.h>
#include <string.h>

static bool apply_waivers(struct panelsim *sim, const struct repeated *waivers, struct error *error)
{
    for (size_t i = 0; i < waivers->count; i++) {
        char list[1024];
        text_set(list, sizeof list, "%s", waivers->values[i]);
        char *rest = list;
        for (const char *rule; (rule = text_next_item(&rest, ","));)
            if (!panelsim_waive(sim, rule))
                return fail(error, "--waive: %s", panelsim_last_error(sim));
    }
    return true;
}

static bool apply_limits(struct panelsim *sim, const struct repeated *limits, struct error *error)
{
    for (size_t i = 0; i < limits->count; i++) {
        const char *equals = strchr(limits->values[i], '=');
        if (!equals)
            return fail(error, "--limit: '%s' is not RULE=TIME, as in spi.write-cycle=25ns", limits->values[i]);
        char rule[128];
        text_set(rule, sizeof rule, "%.*s", (int)(equals - limits->values[i]), limits->values[i]);
        sim_time minimum = 0;
        if (!time_parse(equals + 1, &minimum, error))
            return fail_at(error, "--limit: ");
        if (!panelsim_set_limit(sim, rule, minimum))
            return fail(error, "--limit: %s", panelsim_last_error(sim));
    }
    return true;
}

static bool parse_touch(const char *text, struct panelsim_touch *touch, struct error *error)
{
    char copy[128];
    text_set(copy, sizeof copy, "%s", text);
    char *rest = copy;
    const char *fields[5];
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        fields[i] = text_next_item(&rest, i == 1 ? "," : ":");
    int64_t x = 0;
    int64_t y = 0;
    if (!fields[3] || fields[4] || !text_to_integer(fields[1], 0, INT16_MAX, &x) ||
        !text_to_integer(fields[2], 0, INT16_MAX, &y))
        return fail(error, "'%s' is not AT:X,Y:FOR, as in 300ms:120,160:50ms", text);
    *touch = (struct panelsim_touch){.x = (int)x, .y = (int)y};
    return time_parse(fields[0], &touch->start_ps, error) && time_parse(fields[3], &touch->duration_ps, error);
}

static bool apply_touches(struct panelsim *sim, const struct repeated *touches, struct error *error)
{
    for (size_t i = 0; i < touches->count; i++) {
        struct panelsim_touch touch;
        if (!parse_touch(touches->values[i], &touch, error))
            return fail_at(error, "--touch: ");
        if (!panelsim_add_touch(sim, &touch))
            return fail(error, "--touch: %s", panelsim_last_error(sim));
    }
    return true;
}

static bool is_input(const struct options *options, const char *path)
{
    const char *inputs[] = {options->arguments[0], options->board, options->waiver_file, options->baseline,
                            options->expect};
    for (size_t i = 0; i < COUNT_OF(inputs); i++)
        if (inputs[i] && strcmp(path, "-") != 0 && same_file(path, inputs[i]))
            return true;
    return false;
}

static bool open_files(struct run *run, struct error *error)
{
    const struct options *options = run->options;
    for (size_t i = 0; i < FILE_KINDS; i++) {
        const char *path = options->files[i];
        if (!path)
            continue;
        if (is_input(options, path))
            return fail(error, "%s: this is an input, and would be overwritten; choose another name", path);
        for (size_t earlier = 0; earlier < i; earlier++)
            if (options->files[earlier] && same_file(path, options->files[earlier]))
                return fail(error, "%s: two outputs have this name; give each its own", path);
        if (!output_open(&run->files[i], path, error))
            return false;
    }
    return true;
}

static void write_log_line(void *file, int64_t time, const char *line)
{
    fprintf(file, "%16s  %s\n", instant_text(time).text, line);
}

static void record_pins(void *context, int64_t time, uint64_t levels, uint64_t undriven)
{
    struct run *run = context;
    if (run->options->files[FILE_VCD])
        recording_add(&run->recording, time, levels, undriven);
    if (run->scope)
        scope_add(run->scope, (struct scope_change){time, levels, undriven});
}

static bool watch_pins(struct run *run, const struct trace *trace, struct error *error)
{
    const char *const *files = run->options->files;
    if (files[FILE_VCD] && !recording_open(&run->recording, trace, error))
        return false;
    run->scope = files[FILE_HTML] ? scope_open(run->sim) : NULL;
    if (files[FILE_HTML] && !run->scope)
        return fail(error, "out of memory");
    if (files[FILE_VCD] || files[FILE_HTML])
        panelsim_on_pins(run->sim, record_pins, run);
    return true;
}

static bool read_waivers_and_baseline(struct run *run, struct error *error)
{
    const struct options *options = run->options;
    run->facts.waivers = &run->waivers;
    if (options->waiver_file && !waivers_open(&run->waivers, options->waiver_file, run->sim, error))
        return false;
    run->baseline = options->baseline ? baseline_open(options->baseline, error) : NULL;
    return run->baseline || !options->baseline;
}

static bool open_board(struct run *run, struct panelsim_options wanted, struct error *error)
{
    const struct options *options = run->options;
    wanted.board = options->board ? options->board : wanted.board;
    wanted.bus = options->trace.bus ? options->trace.bus : wanted.bus;
    const char *settings[3 * MAX_REPEATS + 2] = {0};
    size_t count = 0;
    for (; wanted.settings && wanted.settings[count] && count < 2 * (size_t)MAX_REPEATS; count++)
        settings[count] = wanted.settings[count];
    memcpy(settings + count, options->settings.values, options->settings.count * sizeof *settings);
    wanted.settings = settings;
    struct panelsim_error cause = {"say which module this is with --board NAME; 'panelsim boards' lists them"};
    run->sim = wanted.board ? panelsim_open(&wanted, &cause) : NULL;
    run->missing_pins = cause.missing_pins;
    if (!run->sim)
        return fail(error, "%s", cause.message);
    if (!expectation_check(run, error) || !open_files(run, error))
        return false;
    /* A board file may take its name from its path, which the recording does not keep. */
    char name[512];
    text_set(name, sizeof name, "board.name=%s", panelsim_get_board(run->sim)->name);
    settings[count + options->settings.count] = name;
    if (options->files[FILE_RECORDING])
        start_recording(run->sim, run->files[FILE_RECORDING].file, settings);
    return true;
}

bool run_open(struct run *run, const struct options *options, struct panelsim_options wanted,
              const struct trace *trace, struct error *error)
{
    *run = (struct run){.options = options, .facts = {.timing = "exact times", .strict = options->strict}};
    if (!open_board(run, wanted, error))
        return false;
    struct panelsim *sim = run->sim;
    if (!apply_waivers(sim, &options->waivers, error) || !apply_limits(sim, &options->limits, error) ||
        !apply_touches(sim, &options->touches, error) || !read_waivers_and_baseline(run, error))
        return false;
    if (options->files[FILE_LOG])
        panelsim_on_log(sim, write_log_line, run->files[FILE_LOG].file);
    if (!watch_pins(run, trace, error))
        return false;
    if (options->frames && !frame_files_open(&run->frames, sim, options->frames, error))
        return false;
    if (!options->window)
        return true;
    if (!options->frames && !panelsim_on_frame(sim, NULL, NULL))
        return fail(error, "%s", panelsim_last_error(sim));
    run->window = window_open(sim, error);
    return run->window != NULL;
}

bool run_keep_up(struct run *run)
{
    if (run->window && !window_follow(run->window, run->is_live)) {
        window_close(run->window);
        run->window = NULL;
        run->facts.interrupted = true;
    }
    run->facts.interrupted |= stop_requested();
    return !run->facts.interrupted && panelsim_now(run->sim) < run->options->until;
}

void declare_untimed(struct run *run)
{
    run->facts.timing = "no times";
    run->facts.resolution = UNTIMED_STEP;
    panelsim_set_resolution(run->sim, UNTIMED_STEP, 0);
    report_now(run->sim, "link.untimed", "this link carries no times, so no rate, limit or wait is judged");
}

static bool write_vcd(struct run *run, struct error *error)
{
    const struct panelsim_board *board = panelsim_get_board(run->sim);
    struct recording *recording = &run->recording;
    if (!recording_finish(recording, panelsim_now(run->sim), error))
        return false;
    recording_add_pins(recording, board->input_pins | (board->output_pins & recording->ever_driven));
    struct progress progress;
    progress_start(&progress, "writing the VCD");
    recording->on_progress = progress_of_writing;
    recording->progress_context = &progress;
    bool ok = vcd_write(recording, &run->files[FILE_VCD], error);
    progress_end(&progress);
    return ok;
}

static bool write_png(struct run *run, struct error *error)
{
    const struct panelsim_board *board = panelsim_get_board(run->sim);
    uint8_t *canvas = malloc(picture_bytes(run->sim));
    if (!canvas)
        return fail(error, "out of memory");
    const uint8_t *picture = panelsim_get_picture(run->sim, PANELSIM_SETTLED);
    if (run->options->draw_touches) {
        draw_touches(run->sim, PANELSIM_SETTLED, 0, canvas);
        picture = canvas;
    }
    bool ok = png_file_write(&run->files[FILE_PNG], picture, board->width, board->height, error);
    free(canvas);
    return ok;
}

static bool write_files(struct run *run, struct error *error)
{
    struct output *files = run->files;
    if (run->options->frames && !frame_files_finish(&run->frames, error))
        return false;
    if ((files[FILE_PNG].file && !write_png(run, error)) || (files[FILE_VCD].file && !write_vcd(run, error)))
        return false;
    if (files[FILE_JSON].file && !report_json(files[FILE_JSON].file, run->sim, &run->facts))
        return fail(error, "out of memory");
    if (files[FILE_JUNIT].file)
        report_junit(files[FILE_JUNIT].file, run->sim, &run->facts);
    if (files[FILE_HTML].file && !report_html(files[FILE_HTML].file, run->sim, &run->facts, run->scope, error))
        return false;
    for (size_t i = 0; i < FILE_KINDS; i++)
        if (!output_commit(&files[i], error))
            return false;
    return true;
}

FILE *run_report_stream(const struct options *options)
{
    for (size_t i = 0; i < FILE_KINDS; i++)
        if (options->files[i] && text_is_one_of(options->files[i], "- /dev/stdout"))
            return stderr;
    return stdout;
}

static bool wants_annotations(const struct options *options)
{
    const char *actions = getenv("GITHUB_ACTIONS");
    return options->github || (actions && strcmp(actions, "true") == 0);
}

enum exit_status run_conclude(struct run *run, struct error *error)
{
    set_origin_finder(run->sim, NULL, NULL);
    if (!expectation_compare(run, error))
        return EXIT_COULD_NOT_RUN;
    panelsim_finish(run->sim);
    if (run->scope)
        scope_finish(run->scope);
    if (run->baseline)
        baseline_compare(run->baseline, run->sim);
    waivers_report_unused(&run->waivers, run->sim);
    if (!write_files(run, error))
        return EXIT_COULD_NOT_RUN;
    report_text(run_report_stream(run->options), run->sim, &run->facts);
    if (wants_annotations(run->options))
        report_github(run_report_stream(run->options), run->sim, &run->facts);
    bool passed = panelsim_passed(run->sim, run->options->strict);
    if (run->window)
        fflush(stdout);
    while (run->window && !stop_requested() && window_linger(run->window, passed ? "pass" : "fail"))
        continue;
    return passed ? EXIT_PASSED : EXIT_FAILED;
}

void run_close(struct run *run)
{
    window_close(run->window);
    recording_close(&run->recording);
    frame_files_close(&run->frames);
    for (size_t i = 0; i < FILE_KINDS; i++)
        output_discard(&run->files[i]);
    waivers_close(&run->waivers);
    baseline_close(run->baseline);
    free(run->scope);
    panelsim_close(run->sim);
}

void print_failure(const struct error *error)
{
    fprintf(stderr, "panelsim: %s\n", safe_text(error->text).text);
}
