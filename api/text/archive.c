#include "api/text/archive.h"

static size_t length_of(const api_archive *archive) {
    return archive->out ? (size_t)(archive->out->end - archive->out->start) : archive->bytes.length;
}

static void *open_archive(void *archive, const void *name, int mode) {
    (void)name;
    (void)mode;
    return archive;
}

static uLong read_bytes(void *user, void *stream, void *bytes, uLong size) {
    (void)stream;
    api_archive *archive = user;
    const size_t left = archive->out ? 0 : archive->bytes.length - archive->position;
    size = size < left ? size : left;
    if (size > 0) {
        memcpy(bytes, archive->bytes.text + archive->position, size);
    }
    archive->position += size;
    return size;
}

static uLong write_bytes(void *user, void *stream, const void *bytes, uLong size) {
    (void)stream;
    api_archive *archive = user;
    api_writer *out = archive->out;
    if (!api_reserve(out, size)) {
        return 0;
    }
    memcpy(out->start + archive->position, bytes, size);
    archive->position += size;
    out->end = archive->position > length_of(archive) ? out->start + archive->position : out->end;
    return size;
}

static ZPOS64_T tell_position(void *archive, void *stream) {
    (void)stream;
    return ((api_archive *)archive)->position;
}

static long seek_position(void *user, void *stream, ZPOS64_T offset, int origin) {
    (void)stream;
    api_archive *archive = user;
    const size_t from = origin == ZLIB_FILEFUNC_SEEK_SET   ? 0
                        : origin == ZLIB_FILEFUNC_SEEK_CUR ? archive->position
                                                           : length_of(archive);
    if (offset > length_of(archive) - from) {
        return -1;
    }
    archive->position = from + offset;
    return 0;
}

static int do_nothing(void *archive, void *stream) {
    (void)archive;
    (void)stream;
    return 0;
}

zlib_filefunc64_def api_archive_functions(api_archive *archive) {
    return (zlib_filefunc64_def){open_archive,  read_bytes, write_bytes, tell_position,
                                 seek_position, do_nothing, do_nothing,  archive};
}
