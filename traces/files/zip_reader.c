#include "traces/files/zip_reader.h"

#include "traces/files/zip_salvage.h"

#include <fcntl.h>
#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zip.h>

struct zip_reader {
    const char *name;
    zip_t *archive;
    zip_file_t *file;
    zip_stat_t member;
    bool is_shared, is_cut, last_is_cut;
    bool inflating, drained, member_is_cut;
    uint64_t produced;
    uint32_t checksum;
    struct inflate_state inflater;
    uint8_t packed[64 * 1024];
};

#define MAX_MEMBER_SIZE ((uint64_t)1 << 40)

bool zip_probe(const char *head, size_t size)
{
    return size >= 4 && (memcmp(head, "PK\3\4", 4) == 0 || memcmp(head, "PK\5\6", 4) == 0);
}

static bool open_salvaged(struct zip_reader *zip, const struct input *input)
{
    int fd = zip_salvage(input, &zip->last_is_cut);
    zip->archive = fd < 0 ? NULL : zip_fdopen(fd, 0, NULL);
    if (fd >= 0 && !zip->archive)
        close(fd);
    zip->is_cut = true;
    return zip->archive;
}

static bool container_damaged(const char *name, const char *cause, struct error *error)
{
    return fail(error, "%s: the ZIP container is damaged or cut off (%s); copy or save the capture again", name,
                cause);
}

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
    if (fd >= 0)
        close(fd);
    if (zip && code == ZIP_ER_NOZIP && open_salvaged(zip, input)) {
        zip->name = input->name;
        return zip;
    }
    zip_error_t cause;
    zip_error_init_with_code(&cause, code);
    container_damaged(input->name,
                      code == ZIP_ER_NOZIP ? "its directory is missing" : zip_error_strerror(&cause), error);
    zip_error_fini(&cause);
    free(zip);
    return NULL;
}

void zip_reader_close(struct zip_reader *zip)
{
    if (!zip)
        return;
    if (zip->file)
        zip_fclose(zip->file);
    if (!zip->is_shared)
        zip_discard(zip->archive);
    free(zip);
}

struct zip_reader *zip_reader_share(const struct zip_reader *zip, struct error *error)
{
    struct zip_reader *other = calloc(1, sizeof *other);
    if (!other) {
        fail(error, "out of memory");
        return NULL;
    }
    other->name = zip->name;
    other->archive = zip->archive;
    other->is_shared = true;
    other->is_cut = zip->is_cut;
    other->last_is_cut = zip->last_is_cut;
    return other;
}

bool zip_reader_is_cut(const struct zip_reader *zip)
{
    return zip->is_cut;
}

bool zip_reader_require_whole(const struct zip_reader *zip, struct error *error)
{
    return !zip->is_cut || container_damaged(zip->name, "its directory is missing", error);
}

double zip_reader_progress(const struct zip_reader *zip)
{
    return (double)zip->produced / (double)MAX(zip->member.size, 1);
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
        zip->member_is_cut = zip->last_is_cut && zip->member.index + 1 == zip_reader_count(zip);
        bool is_raw = zip->inflating || (zip->member_is_cut && zip->member.comp_method == ZIP_CM_STORE);
        zip->file = zip_fopen(zip->archive, member, is_raw ? ZIP_FL_COMPRESSED : 0);
    }
    if (!zip->file)
        return damaged(zip, member, zip_strerror(zip->archive), error);
    if (zip->member.size > MAX_MEMBER_SIZE)
        return damaged(zip, member, "it is larger than 1 TiB", error);
    isal_inflate_init(&zip->inflater);
    zip->drained = false;
    zip->produced = zip->checksum = 0;
    return true;
}

static bool read_stored(struct zip_reader *zip, uint8_t *bytes, size_t room, size_t *count, struct error *error)
{
    zip_int64_t got = zip_fread(zip->file, bytes, room);
    *count = (size_t)MAX(got, 0);
    if (got < 0 && zip->member_is_cut && zip_error_code_zip(zip_file_get_error(zip->file)) == ZIP_ER_CRC)
        return true;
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
        if (zip->drained && inflater->avail_out == room_before && inflater->block_state != ISAL_BLOCK_FINISH) {
            if (zip->member_is_cut)
                break;
            return damaged(zip, zip->member.name, "it ends early", error);
        }
    }
    *count = room - inflater->avail_out;
    return true;
}

bool zip_reader_read(struct zip_reader *zip, uint8_t *bytes, size_t room, size_t *count, struct error *error)
{
    if (!(zip->inflating ? read_deflated : read_stored)(zip, bytes, room, count, error))
        return false;
    if (*count == 0 && zip->member_is_cut)
        return true;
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
    if (zip->member_is_cut && !zip_reader_require_whole(zip, error))
        return NULL;
    if (zip->member.size > limit) {
        char cause[64];
        text_set(cause, sizeof cause, "it is far too large: over %zu bytes", limit);
        damaged(zip, member, cause, error);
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
