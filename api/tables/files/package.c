/* Offsets into ZIP records are those of PKWARE's APPNOTE.TXT, sections 4.3.7, 4.3.12 and 4.5.3. */
#include "api/tables/files/package.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>

enum { MOST_PARTS = 10000 };

bool api_refuse_workbook(api_problem *problem, const char *fault) {
    return API_FAIL(problem, API_INVALID_TABLE, NULL,
                    "This workbook %s. Open it, and save it again as XLSX, or save as CSV.", fault);
}

/* Copies one name of a path, in lower case and without escapes such as %20. Returns its end. */
static char *copy_segment(const char *name, size_t length, char *out) {
    for (const char *at = name; at < name + length; at++) {
        int letter = (unsigned char)*at;
        if (letter == '%' && isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2])) {
            letter = (int)strtol((const char[]){at[1], at[2], '\0'}, NULL, 16);
            at += 2;
        }
        *out++ = (char)tolower(letter);
    }
    return out;
}

static char *start_of_last_segment(char *path, char *end) {
    while (end > path && end[-1] != '/') {
        end--;
    }
    return end;
}

char *api_resolve_path(const char *base, const char *target, char out[static API_PATH_SIZE]) {
    const bool is_absolute = *target == '/' || *target == '\\';
    char *end = start_of_last_segment(out, stpcpy(out, is_absolute ? "" : base));
    for (size_t length = 0; *target; target += length + (target[length] != '\0')) {
        length = strcspn(target, "/\\");
        if (length == 2 && strncmp(target, "..", 2) == 0) {
            end = end > out ? start_of_last_segment(out, end - 1) : out;
        } else if ((size_t)(end - out) + length + 1 >= API_PATH_SIZE) {
            end = out;
            break;
        } else if (length > (*target == '.')) {
            end = copy_segment(target, length, end);
            *end++ = '/';
        }
    }
    end[end > out ? -1 : 0] = '\0';
    return out;
}

/* With the lowest byte first. What lies past the end of the file counts as zeros. */
static uint64_t number_at(api_text file, uint64_t at, size_t size) {
    uint64_t number = 0;
    while (size-- > 0) {
        const bool is_inside = at < file.length && size < file.length - at;
        number = number << 8 | (is_inside ? (unsigned char)file.text[at + size] : 0U);
    }
    return number;
}

/* Debian 12's minizip leaves 0xFFFFFFFF in place of a number that stands in the Zip64 field, so the
 * three that may are read here. */
static api_entry read_entry(api_text file, uint64_t record, const unz_file_info64 *info) {
    enum { PACKED_SIZE = 20, SIZE = 24, HEADER = 42, NAME = 46, ZIP64_FIELD = 1 };
    api_entry entry = {.header = number_at(file, record + HEADER, 4),
                       .packed_size = number_at(file, record + PACKED_SIZE, 4),
                       .size = number_at(file, record + SIZE, 4),
                       .checksum = info->crc,
                       .method = info->compression_method,
                       .flags = info->flag};
    uint64_t field = record + NAME + info->size_filename;
    const uint64_t end = field + info->size_file_extra;
    while (field < end && number_at(file, field, 2) != ZIP64_FIELD) {
        field += 4 + number_at(file, field + 2, 2);
    }
    uint64_t *const numbers[] = {&entry.size, &entry.packed_size, &entry.header};
    for (uint64_t i = 0, at = field + 4; i < sizeof numbers / sizeof *numbers; i++) {
        if (*numbers[i] == UINT32_MAX) {
            *numbers[i] = at + 8 <= end ? number_at(file, at, 8) : 0;
            at += 8;
        }
    }
    return entry;
}

static bool list_parts(api_package *package, unzFile zip) {
    const api_reader *reader = package->reader;
    unz_global_info64 all;
    if (unzGetGlobalInfo64(zip, &all) != UNZ_OK || all.number_entry > MOST_PARTS) {
        return api_refuse_workbook(reader->problem, "has too many parts");
    }
    package->paths.arena = reader->arena;
    package->entries = lot_new(reader->arena, all.number_entry, sizeof *package->entries);
    int status = unzGoToFirstFile(zip);
    for (size_t i = 0; i < all.number_entry && status == UNZ_OK && !reader->arena->failed; i++) {
        char name[API_PATH_SIZE + 1] = "";
        char path[API_PATH_SIZE];
        unz_file_info64 info;
        const size_t count = package->paths.count;
        if (unzGetCurrentFileInfo64(zip, &info, name, API_PATH_SIZE, NULL, 0, NULL, 0) == UNZ_OK &&
            *api_resolve_path("", name, path) && api_number_of(&package->paths, path) == count) {
            package->entries[count] = read_entry(package->bytes, unzGetOffset64(zip), &info);
        }
        status = unzGoToNextFile(zip);
    }
    return !reader->arena->failed;
}

bool api_open_package(api_package *package) {
    const api_reader *reader = package->reader;
    api_archive archive = {.bytes = package->bytes};
    errno = 0;
    unzFile zip = api_open_archive(&archive);
    if (!zip) {
        reader->arena->failed |= errno == ENOMEM;
        return !reader->arena->failed &&
               api_refuse_workbook(reader->problem, "is damaged or cut short");
    }
    const bool is_listed = list_parts(package, zip);
    unzClose(zip);
    return is_listed;
}

const api_entry *api_find_part(const api_package *package, const char *path) {
    const size_t number = api_look_up(&package->paths, path);
    return number == API_NOT_INDEXED ? NULL : &package->entries[number];
}

bool api_open_part(api_package *package, const api_entry *entry, lot_arena *scratch,
                   api_part_stream *part) {
    enum { SIGNATURE = 0x04034B50, NAME_LENGTH = 26, EXTRA_LENGTH = 28, NAME = 30, ENCRYPTED = 1 };
    const api_text file = package->bytes;
    api_problem *problem = package->reader->problem;
    if (entry->flags & ENCRYPTED) {
        return api_refuse_workbook(problem, "is encrypted with a password");
    }
    const uint64_t start = entry->header + NAME + number_at(file, entry->header + NAME_LENGTH, 2) +
                           number_at(file, entry->header + EXTRA_LENGTH, 2);
    if (number_at(file, entry->header, 4) != SIGNATURE || start > file.length) {
        return api_refuse_workbook(problem, "is damaged");
    }
    /* A deflated part shows where it ends. A stored one's size is borne out by its checksum. */
    const uint64_t rest = file.length - start;
    *part =
        (api_part_stream){.package = package, .entry = entry, .stream = api_open_stream(scratch)};
    part->stream.next_in = (const Bytef *)file.text + start;
    part->stream.avail_in =
        (uInt)(entry->method == Z_DEFLATED || entry->packed_size > rest ? rest
                                                                        : entry->packed_size);
    return inflateInit2(&part->stream, -MAX_WBITS) == Z_OK;
}

static bool check_size(uint64_t size, api_problem *problem) {
    return size <= API_MAX_UNPACKED ||
           API_FAIL(
               problem, API_LIMIT_EXCEEDED, NULL,
               "This workbook unpacks to more than the limit of %d MiB. Split it, or save as CSV.",
               API_MAX_UNPACKED >> 20);
}

bool api_count_repeated_text(api_package *package, size_t bytes) {
    return check_size(package->repeated += bytes, package->reader->problem);
}

/* Parsing a gigabyte takes many seconds and much memory. So a part that is on course to pass the
 * limit is refused if its entry says the same, and is otherwise unpacked once just to be counted.
 */
static bool measure_rest(api_part_stream *part) {
    const api_package *package = part->package;
    const lot_host *host = package->host;
    const uint64_t before = package->unpacked - part->stream.total_out;
    part->is_measured = true;
    z_stream ahead;
    if (!check_size(part->entry->size, package->reader->problem) ||
        inflateCopy(&ahead, &part->stream) != Z_OK) {
        return false;
    }
    enum { ROOM = 16 * API_CHUNK };
    Bytef *room = lot_new(part->stream.opaque, ROOM, 1);
    for (int status = Z_OK; room && status == Z_OK;) {
        ahead.next_out = room;
        ahead.avail_out = ROOM;
        status = inflate(&ahead, Z_NO_FLUSH);
        /* Even counting takes two seconds, so one that belies its entry is judged by a long start.
         */
        const bool is_judged =
            ahead.total_out > part->entry->size && ahead.total_out > API_MAX_UNPACKED / 4;
        const uint64_t size = is_judged && part->entry->packed_size <= package->bytes.length
                                  ? ahead.total_out * part->entry->packed_size / ahead.total_in
                                  : ahead.total_out;
        if (!check_size(before + size, package->reader->problem) ||
            !host->keep_going(host->user, API_CHUNK)) {
            return false;
        }
    }
    return room != NULL;
}

static int inflate_chunk(api_part_stream *part, unsigned char buffer[static API_CHUNK]) {
    z_stream *stream = &part->stream;
    stream->next_out = buffer;
    stream->avail_out = API_CHUNK;
    const int status = part->has_ended ? Z_STREAM_END : inflate(stream, Z_NO_FLUSH);
    part->has_ended = status == Z_STREAM_END;
    return status == Z_OK || part->has_ended ? (int)(API_CHUNK - stream->avail_out) : -1;
}

static int copy_chunk(z_stream *stream, unsigned char buffer[static API_CHUNK]) {
    const uInt length = stream->avail_in < API_CHUNK ? stream->avail_in : API_CHUNK;
    memcpy(buffer, stream->next_in, length);
    stream->next_in += length;
    stream->avail_in -= length;
    return (int)length;
}

int api_unpack(api_part_stream *part, unsigned char buffer[static API_CHUNK]) {
    api_package *package = part->package;
    api_problem *problem = package->reader->problem;
    z_stream *stream = &part->stream;
    const uInt packed = stream->avail_in;
    const bool is_deflated = part->entry->method == Z_DEFLATED;
    const int length = is_deflated ? inflate_chunk(part, buffer) : copy_chunk(stream, buffer);
    if (length < 0 || (length == 0 && part->checksum != part->entry->checksum)) {
        const lot_arena *scratch = stream->opaque;
        if (!scratch->failed) {
            api_refuse_workbook(problem, "is damaged");
        }
        return -1;
    }
    part->checksum = crc32(part->checksum, buffer, (uInt)length);
    package->unpacked += (size_t)length;
    /* What is left, if it unpacks as this chunk did. */
    const uint64_t rest = (uint64_t)length * stream->avail_in / (packed - stream->avail_in + 1);
    const bool may_pass_limit = is_deflated && !part->is_measured && !part->has_ended &&
                                package->unpacked + 2 * rest > API_MAX_UNPACKED;
    return check_size(package->unpacked, problem) && (!may_pass_limit || measure_rest(part)) &&
                   package->host->keep_going(package->host->user, API_CHUNK)
               ? length
               : -1;
}
