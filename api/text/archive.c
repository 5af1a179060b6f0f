#include "api/text/archive.h"

static void *open_archive(void *archive, const void *name, int mode) {
    (void)name;
    (void)mode;
    return archive;
}

static uLong read_bytes(void *user, void *stream, void *bytes, uLong size) {
    (void)stream;
    api_archive *archive = user;
    const size_t left = archive->bytes.length - archive->position;
    size = size < left ? size : left;
    if (size > 0) {
        memcpy(bytes, archive->bytes.text + archive->position, size);
    }
    archive->position += size;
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
                                                           : archive->bytes.length;
    if (offset > archive->bytes.length - from) {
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

unzFile api_open_archive(api_archive *archive) {
    return unzOpen2_64("", &(zlib_filefunc64_def){open_archive, read_bytes, NULL, tell_position,
                                                  seek_position, do_nothing, do_nothing, archive});
}

static void *allocate(void *arena, uInt count, uInt size) { return lot_new(arena, count, size); }

static void leave_to_arena(void *arena, void *block) { (void)arena, (void)block; }

z_stream api_open_stream(lot_arena *arena) {
    return (z_stream){.zalloc = allocate, .zfree = leave_to_arena, .opaque = arena};
}

/* Each number takes as many bytes as its digit in `sizes` says, the lowest first. */
static void write_numbers(api_writer *out, const char *sizes, const uint64_t *numbers) {
    for (; *sizes; sizes++, numbers++) {
        for (int byte = 0; byte < *sizes - '0'; byte++) {
            api_write(out, (api_text){&(char){(char)(*numbers >> 8 * byte)}, 1});
        }
    }
}

static void deflate_into(api_writer *out, z_stream *stream, api_text text, int flush) {
    enum { ROOM = 1 << 16 };
    stream->next_in = (const Bytef *)text.text;
    stream->avail_in = (uInt)text.length;
    for (stream->avail_out = 0; stream->avail_out == 0 && api_reserve(out, ROOM);
         out->end = (char *)stream->next_out) {
        stream->next_out = (Bytef *)out->end;
        stream->avail_out = ROOM;
        deflate(stream, flush);
    }
}

/* The layout is that of PKWARE's APPNOTE.TXT, section 4.3. */
void api_add_to_archive(api_archive_writer *archive, const char *name, const api_text *texts,
                        size_t count) {
    enum { VERSION = 20, FIRST_OF_1980 = 0x21 };
    lot_arena scratch = lot_arena_like(archive->out.arena, NULL, 0);
    api_writer packed = api_open_writer(&scratch, 0);
    z_stream stream = api_open_stream(&scratch);
    uLong checksum = 0;
    deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, -MAX_WBITS, 8, Z_DEFAULT_STRATEGY);
    for (size_t i = 0; i < count && !scratch.failed; i++) {
        checksum = texts[i].length > 0
                       ? crc32_z(checksum, (const Bytef *)texts[i].text, texts[i].length)
                       : checksum;
        deflate_into(&packed, &stream, texts[i], i + 1 < count ? Z_NO_FLUSH : Z_FINISH);
    }
    const uint64_t header[] = {VERSION,       0,        Z_DEFLATED,       0,
                               FIRST_OF_1980, checksum, stream.total_out, stream.total_in,
                               strlen(name),  0};
    write_numbers(&archive->directory, "42", (const uint64_t[]){0x02014B50, VERSION});
    write_numbers(&archive->directory, "2222244422", header);
    write_numbers(&archive->directory, "22244",
                  (const uint64_t[]){0, 0, 0, 0, api_bytes_in(&archive->out)});
    api_write_plain(&archive->directory, name);
    write_numbers(&archive->out, "4", (const uint64_t[]){0x04034B50});
    write_numbers(&archive->out, "2222244422", header);
    api_write_plain(&archive->out, name);
    api_write(&archive->out, scratch.failed ? api_text_of("") : api_written(&packed));
    archive->out.arena->failed |= scratch.failed;
    archive->count++;
    lot_clear_arena(&scratch);
}

api_text api_close_archive(api_archive_writer *archive) {
    const uint64_t end[] = {0x06054B50,
                            0,
                            0,
                            archive->count,
                            archive->count,
                            api_bytes_in(&archive->directory),
                            api_bytes_in(&archive->out),
                            0};
    write_numbers(&archive->directory, "42222442", end);
    if (!archive->out.arena->failed) {
        api_write(&archive->out, api_written(&archive->directory));
    }
    return api_written(&archive->out);
}
