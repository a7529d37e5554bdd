#include "frontends/session/expectation.h"

#include "traces/files/png_file.h"

#include <stdlib.h>

static bool parse(const struct options *options, struct panelsim_comparison *comparison, struct error *error)
{
    int64_t number = 0;
    if (options->tolerance && !text_to_integer(options->tolerance, 0, 255, &number))
        return fail(error, "--tolerance: '%s' is not a number from 0 to 255", options->tolerance);
    *comparison = (struct panelsim_comparison){(int)number};
    char copy[64];
    text_set(copy, sizeof copy, "%s", options->region ? options->region : "");
    char *rest = copy;
    int *const fields[] = {&comparison->x, &comparison->y, &comparison->width, &comparison->height};
    for (size_t i = 0; options->region && i < COUNT_OF(fields); i++) {
        const char *word = text_next_item(&rest, i < 2 ? "," : i == 2 ? "xX," : "");
        if (!word || !text_to_integer(word, i >= 2, PICTURE_MAX_SIDE, &number))
            return fail(error, "--region: '%s' is not X,Y,WxH, as in 0,20,240x100", options->region);
        *fields[i] = (int)number;
    }
    return true;
}

bool expectation_check(const struct run *run, struct error *error)
{
    const struct options *options = run->options;
    if (!options->expect)
        return !(options->tolerance || options->region || options->files[FILE_DIFFERENCE]) ||
               fail(error, "--tolerance, --region and --diff need --expect");
    struct panelsim_comparison comparison;
    struct picture picture = {0};
    bool ok = parse(options, &comparison, error) && png_file_read(options->expect, &picture, error);
    free(picture.rgb);
    return ok;
}

bool expectation_compare(struct run *run, struct error *error)
{
    const struct panelsim_board *board = panelsim_get_board(run->sim);
    struct panelsim_comparison comparison;
    if (!run->options->expect || !parse(run->options, &comparison, error))
        return !run->options->expect;
    comparison.difference = malloc(picture_bytes(run->sim));
    struct output *file = &run->files[FILE_DIFFERENCE];
    bool ok = (comparison.difference || fail(error, "out of memory")) &&
              (panelsim_expect(run->sim, run->options->expect, &comparison) ||
               fail(error, "%s", panelsim_last_error(run->sim))) &&
              (!file->file || png_file_write(file, comparison.difference, board->width, board->height, error));
    free(comparison.difference);
    return ok;
}
