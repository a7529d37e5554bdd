/* Preloaded, makes libserialport take a pseudo-terminal for a serial port: it wants an entry in sysfs, and
 * modem lines. */
#include <dlfcn.h>
#include <stdarg.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#define NEXT(function) ((__typeof__(&(function)))dlsym(RTLD_NEXT, #function))

static int is_in_sysfs(const char *path)
{
    return strncmp(path, "/sys/class/tty/pts/", 19) == 0;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */
int lstat(const char *path, struct stat *status)
{
    return NEXT(lstat)(is_in_sysfs(path) ? "/proc/self" : path, status);
}

int __lxstat(int version, const char *path, struct stat *status)
{
    (void)version;
    return lstat(path, status);
}

ssize_t readlink(const char *path, char *target, size_t size)
{
    return NEXT(readlink)(is_in_sysfs(path) ? "/proc/self" : path, target, size);
}

int ioctl(int fd, unsigned long request, ...)
{
    va_list rest;
    va_start(rest, request);
    int *argument = va_arg(rest, int *);
    va_end(rest);
    if (request == TIOCMGET)
        *argument = 0;
    return request == TIOCMGET || request == TIOCMBIS || request == TIOCMBIC
               ? 0
               : NEXT(ioctl)(fd, request, argument);
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
