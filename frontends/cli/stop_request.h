/* SIGINT and SIGTERM, as a request to end the run in good order. */
#ifndef FRONTENDS_CLI_STOP_REQUEST_H
#define FRONTENDS_CLI_STOP_REQUEST_H

#include <stdbool.h>

void stop_request_listen(void);
bool stop_requested(void);

#endif
