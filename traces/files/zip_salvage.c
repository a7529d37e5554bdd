#include "traces/files/zip_salvage.h"

#include "traces/files/little_endian.h"
#include "traces/files/temporary_file.h"

#include <sys/sendfile.h>
#include <unistd.h>

enum { LOCAL_SIZE = 30, ENTRY_SIZE = 46, END_SIZE = 22, MAX_NAME = 64, MAX_MEMBERS = 65534, SIZES_FOLLOW = 8 };

static void put_number(uint8_t *bytes, size_t size, uint64_t value)
{
    for (size_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)(value >> 8 * i);
}

/* Makes the directory's entry for the member at `*offset`, and moves past it. Returns its size, or 0. */
static size_t make_entry(const struct input *input, int64_t *offset, uint8_t *entry, bool *is_cut)
{
    uint8_t local[LOCAL_SIZE + MAX_NAME] = {0};
    if (pread(input->fd, local, sizeof local, *offset) < LOCAL_SIZE || memcmp(local, "PK\3\4", 4) != 0)
        return 0;
    size_t name_size = number_at(local + 26, 2);
    int64_t packed = (int64_t)number_at(local + 18, 4);
    int64_t data = *offset + LOCAL_SIZE + (int64_t)(name_size + number_at(local + 28, 2));
    if (local[6] & SIZES_FOLLOW || name_size > MAX_NAME || packed == UINT32_MAX || data >= input->size)
        return 0;
    *is_cut = data + packed > input->size;
    packed = MIN(packed, input->size - data);
    memset(entry, 0, ENTRY_SIZE);
    put_number(entry, 4, 0x02014b50);
    memcpy(entry + 6, local + 4, 24);
    put_number(entry + 20, 4, (uint64_t)packed);
    if (*is_cut && number_at(local + 8, 2) == 0)
        put_number(entry + 24, 4, (uint64_t)packed);
    put_number(entry + 42, 4, (uint64_t)*offset);
    memcpy(entry + ENTRY_SIZE, local + LOCAL_SIZE, name_size);
    *offset = data + packed;
    return ENTRY_SIZE + name_size;
}

static bool write_copy(const struct input *input, int fd, bool *last_is_cut)
{
    for (off_t copied = 0; copied < input->size;)
        if (sendfile(fd, input->fd, &copied, (size_t)(input->size - copied)) <= 0)
            return false;
    uint8_t entry[ENTRY_SIZE + MAX_NAME];
    uint64_t members = 0;
    uint64_t directory_size = 0;
    int64_t offset = 0;
    for (size_t size; members < MAX_MEMBERS && (size = make_entry(input, &offset, entry, last_is_cut));
         members++) {
        if (write(fd, entry, size) != (ssize_t)size)
            return false;
        directory_size += size;
    }
    uint8_t end[END_SIZE] = {'P', 'K', 5, 6};
    put_number(end + 8, 2, members);
    put_number(end + 10, 2, members);
    put_number(end + 12, 4, directory_size);
    put_number(end + 16, 4, (uint64_t)input->size);
    return members && write(fd, end, sizeof end) == END_SIZE;
}

int zip_salvage(const struct input *input, bool *last_is_cut)
{
    struct error ignored;
    int fd = input->size < UINT32_MAX ? temporary_file(&ignored) : -1;
    if (fd < 0 || write_copy(input, fd, last_is_cut))
        return fd;
    close(fd);
    return -1;
}
