#include "traces/zip_reader.h"

#include <fcntl.h>
#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>
#include <stdlib.h>
#include <unistd.h>
#include <zip.h>

struct zip_reader {
    const char *name;
    zip_t *archive;
    zip_file_t *file;
    zip_stat_t member;
    bool inflating, drained;
    uint64_t produced;
    uint32_t checksum;
    struct inflate_state inflater;
    uint8_t packed[64 * 1024];
};

struct zip_reader *zip_reader_open(struct input *input, struct error *error)
{
    if (!input_make_seekable(input, error))
        return NULL;
    struct zip_reader *zip = calloc(1, sizeof *zip);
    int fd = fcntl(input->fd, F_DUPFD_CLOEXEC, 0);
    int code = ZIP_ER_MEMORY;
    if (zip && fd >= 0 && (zip->archive = zip_fdopen(fd, 0, &code))) {
        zip->name = input->name;
        return zip;
    }
    zip_error_t cause;
    zip_error_init_with_code(&cause, code);
    fail(error, "%s: the ZIP container is damaged or cut off (%s); copy or save the capture again", input->name,
         code == ZIP_ER_NOZIP ? "its directory is missing" : zip_error_strerror(&cause));
    zip_error_fini(&cause);
    if (fd >= 0)
        close(fd);
    free(zip);
    return NULL;
}

void zip_reader_close(struct zip_reader *zip)
{
    if (!zip)
        return;
    if (zip->file)
        zip_fclose(zip->file);
    zip_discard(zip->archive);
    free(zip);
}

size_t zip_reader_count(const struct zip_reader *zip)
{
    return (size_t)zip_get_num_entries(zip->archive, 0);
}

const char *zip_reader_name(const struct zip_reader *zip, size_t index)
{
    const char *name = zip_get_name(zip->archive, index, 0);
    return name ? name : "";
}

int64_t zip_reader_size(const struct zip_reader *zip, const char *member)
{
    zip_stat_t status;
    return zip_stat(zip->archive, member, 0, &status) == 0 ? (int64_t)MIN(status.size, (uint64_t)1 << 48) : -1;
}

static bool damaged(const struct zip_reader *zip, const char *member, const char *cause, struct error *error)
{
    return fail(error, "%s: member '%s' is damaged (%s); copy or save the capture again", zip->name, member,
                cause);
}

bool zip_reader_enter(struct zip_reader *zip, const char *member, struct error *error)
{
    if (zip->file)
        zip_fclose(zip->file);
    zip->file = NULL;
    if (zip_stat(zip->archive, member, 0, &zip->member) == 0) {
        zip->inflating = zip->member.comp_method == ZIP_CM_DEFLATE;
        zip->file = zip_fopen(zip->archive, member, zip->inflating ? ZIP_FL_COMPRESSED : 0);
    }
    if (!zip->file)
        return damaged(zip, member, zip_strerror(zip->archive), error);
    isal_inflate_init(&zip->inflater);
    zip->drained = false;
    zip->produced = zip->checksum = 0;
    return true;
}

static bool read_stored(struct zip_reader *zip, uint8_t *bytes, size_t room, size_t *count, struct error *error)
{
    zip_int64_t got = zip_fread(zip->file, bytes, room);
    *count = (size_t)MAX(got, 0);
    return got >= 0 || damaged(zip, zip->member.name, zip_file_strerror(zip->file), error);
}

static bool read_deflated(struct zip_reader *zip, uint8_t *bytes, size_t room, size_t *count,
                          struct error *error)
{
    struct inflate_state *inflater = &zip->inflater;
    inflater->next_out = bytes;
    inflater->avail_out = (uint32_t)room;
    while (inflater->avail_out && inflater->block_state != ISAL_BLOCK_FINISH) {
        if (inflater->avail_in == 0 && !zip->drained) {
            size_t packed = 0;
            if (!read_stored(zip, zip->packed, sizeof zip->packed, &packed, error))
                return false;
            inflater->next_in = zip->packed;
            inflater->avail_in = (uint32_t)packed;
            zip->drained = packed == 0;
        }
        uint32_t room_before = inflater->avail_out;
        if (isal_inflate(inflater) != ISAL_DECOMP_OK)
            return damaged(zip, zip->member.name, "it does not inflate", error);
        if (zip->drained && inflater->avail_out == room_before && inflater->block_state != ISAL_BLOCK_FINISH)
            return damaged(zip, zip->member.name, "it ends early", error);
    }
    *count = room - inflater->avail_out;
    return true;
}

bool zip_reader_read(struct zip_reader *zip, uint8_t *bytes, size_t room, size_t *count, struct error *error)
{
    if (!(zip->inflating ? read_deflated : read_stored)(zip, bytes, room, count, error))
        return false;
    zip->produced += *count;
    zip->checksum = crc32_gzip_refl(zip->checksum, bytes, *count);
    if (zip->produced > zip->member.size || (*count == 0 && zip->produced < zip->member.size))
        return damaged(zip, zip->member.name, "its size is wrong", error);
    return *count || zip->checksum == zip->member.crc ||
           damaged(zip, zip->member.name, "its checksum is wrong", error);
}

char *zip_reader_text(struct zip_reader *zip, const char *member, size_t limit, struct error *error)
{
    if (!zip_reader_enter(zip, member, error))
        return NULL;
    if (zip->member.size > limit) {
        damaged(zip, member, "it is far too large", error);
        return NULL;
    }
    size_t size = zip->member.size + 1;
    char *text = calloc(size, 1);
    bool ok = text || fail(error, "out of memory");
    for (size_t used = 0, count = 1; ok && count; used += count)
        ok = zip_reader_read(zip, (uint8_t *)text + used, size - used, &count, error);
    if (ok)
        return text;
    free(text);
    return NULL;
}
