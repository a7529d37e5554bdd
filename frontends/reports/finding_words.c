#include "frontends/reports/finding_words.h"

#include <inttypes.h>

bool finding_fails(const struct panelsim_finding *finding, const struct run_facts *facts)
{
    return !finding->waived && text_is_one_of(finding->severity, facts->strict ? "error warning" : "error");
}

const char *finding_waiver(const struct panelsim_finding *finding, const struct run_facts *facts)
{
    if (!finding->waived)
        return NULL;
    const char *reason = waivers_reason(facts->waivers, finding->rule);
    return reason ? reason : "no reason was given";
}

struct finding_place finding_place(const struct panelsim_finding *finding)
{
    struct finding_place place;
    text_set(place.text, sizeof place.text, "at %s", instant_text(finding->first_ps).text);
    if (finding->during)
        text_append(place.text, sizeof place.text, ", during %s", finding->during);
    if (finding->count > 1)
        text_append(place.text, sizeof place.text, " (first of %" PRIu64 ")", finding->count);
    return place;
}
