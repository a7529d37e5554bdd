#include "tests/support/process.h"

#include "sim/text.h"

#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define SCRATCH_NAME "panelsim-scratch-"

static void redirect(int fd, const char *path, int flags)
{
    int file = open(path ? path : "/dev/null", flags, 0666);
    if (file < 0 || dup2(file, fd) < 0)
        _exit(126);
    close(file);
}

pid_t process_start(const char *command, const char *input, const char *output, const char *errors)
{
    pid_t child = fork();
    if (child != 0)
        return child;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    char line[4096];
    char *words[128] = {0};
    text_set(line, sizeof line, "%s", command);
    char *rest = line;
    for (size_t i = 0; i + 1 < COUNT_OF(words); i++)
        words[i] = text_next_item(&rest, " ");
    redirect(STDIN_FILENO, input, O_RDONLY);
    redirect(STDOUT_FILENO, output, O_WRONLY | O_CREAT | O_TRUNC);
    redirect(STDERR_FILENO, errors, O_WRONLY | O_CREAT | O_TRUNC);
    if (words[0])
        execvp(strcmp(words[0], "panelsim") == 0 ? PANELSIM_TOOL : words[0], words);
    _exit(127);
}

struct process_end process_wait(pid_t process)
{
    int status = 0;
    struct rusage usage = {0};
    if (process < 0 || wait4(process, &status, 0, &usage) < 0)
        return (struct process_end){.status = -1};
    return (struct process_end){
        .status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
        .cpu_seconds = (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                       (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6,
        .peak_kib = usage.ru_maxrss,
    };
}

int process_stop(pid_t process)
{
    /* After a failed fork it is -1, which to kill means every process. */
    if (process > 0)
        kill(process, SIGTERM);
    return process_wait(process).status;
}

void scratch_enter(void)
{
    const char *parent = getenv("TMPDIR");
    char path[PATH_MAX];
    text_set(path, sizeof path, "%s/" SCRATCH_NAME "XXXXXX", parent ? parent : "/tmp");
    if (!mkdtemp(path) || chdir(path) != 0) {
        perror(path);
        exit(EXIT_FAILURE);
    }
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status;
    (void)kind;
    (void)walk;
    return remove(path);
}

void scratch_leave(void)
{
    char path[PATH_MAX];
    if (getcwd(path, sizeof path) && strstr(strrchr(path, '/'), SCRATCH_NAME) && chdir("/") == 0)
        nftw(path, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}
