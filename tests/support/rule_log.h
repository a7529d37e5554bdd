/* Notes which rules the tests trigger, in the file that PANELSIM_RULE_LOG names, so that ./dev test can demand
 * all. */
#ifndef TESTS_SUPPORT_RULE_LOG_H
#define TESTS_SUPPORT_RULE_LOG_H

#include "frontends/library/panelsim.h"

void rule_log_board(struct panelsim *sim);
void rule_log_report(const char *text);

#endif
