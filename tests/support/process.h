/* Other programs, and folders for their files. */
#ifndef TESTS_SUPPORT_PROCESS_H
#define TESTS_SUPPORT_PROCESS_H

#include "sim/base.h"

#include <sys/types.h>

struct process_end {
    int status; /* the exit status, or 128 and the signal */
    double cpu_seconds;
    long peak_kib;
};

/* The words of `command` are split at spaces; no shell is involved. A NULL file is /dev/null. */
pid_t process_start(const char *command, const char *input, const char *output, const char *errors);
struct process_end process_wait(pid_t process);
/* Sends SIGTERM, and returns the exit status. */
int process_stop(pid_t process);

/* Makes a new folder and enters it. */
void scratch_enter(void);
/* Removes the folder that scratch_enter made. */
void scratch_leave(void);

#endif
