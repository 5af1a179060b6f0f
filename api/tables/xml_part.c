#include "api/tables/xml_part.h"

#include <errno.h>
#include <stdalign.h>

#include "api/tables/grid.h"
#include "api/text/archive.h"
#include "solver/core/quantity.h"

enum { CHUNK = 1 << 16, LONGEST_TAG = 1 << 20, MOST_PARTS = 10000, HEADER = alignof(max_align_t) };

/* expat's allocator takes no argument of ours. */
static _Thread_local api_arena *parser_arena;

static void *allocate(size_t size) {
    char *block = size < SIZE_MAX - HEADER ? api_allocate(parser_arena, HEADER + size, 1) : NULL;
    return block ? (char *)memcpy(block, &size, sizeof size) + HEADER : NULL;
}

static void *reallocate(void *old, size_t size) {
    size_t old_size = 0;
    void *block = allocate(size);
    if (old && block) {
        memcpy(&old_size, (char *)old - HEADER, sizeof old_size);
        memcpy(block, old, old_size < size ? old_size : size);
    }
    return block;
}

static void leave_to_arena(void *block) { (void)block; }

static const char *without_prefix(const char *name) {
    const char *local = name;
    for (; *name; name++) {
        local = *name == ':' ? name + 1 : local;
    }
    return local;
}

const char *api_attribute(const char **attributes, const char *name) {
    while (*attributes && strcmp(without_prefix(*attributes), name) != 0) {
        attributes += 2;
    }
    return *attributes ? attributes[1] : "";
}

bool api_refuse_workbook(api_problem *problem, const char *fault) {
    return API_FAIL(problem, API_INVALID_TABLE, NULL,
                    "This workbook %s. Open it, and save it again as XLSX, or save as CSV.", fault);
}

static void open_element(void *user, const char *name, const char **attributes) {
    api_xml *xml = user;
    if (!xml->is_done) {
        xml->open(xml, without_prefix(name), attributes);
    }
}

static void close_element(void *user, const char *name) {
    api_xml *xml = user;
    if (!xml->is_done && xml->close) {
        xml->close(xml, without_prefix(name));
    }
}

static void take_characters(void *user, const char *text, int length) {
    api_xml *xml = user;
    if (xml->text && xml->text->end - xml->text->start <= API_MAX_CELL) {
        api_write(xml->text, (api_text){text, (size_t)length});
    }
}

/* Entities could make a small part expand without bound. */
static void refuse_doctype(void *user, const char *name, const char *system, const char *public,
                           int has_subset) {
    (void)name, (void)system, (void)public, (void)has_subset;
    api_xml *xml = user;
    api_refuse_workbook(xml->reader->problem, "has a DOCTYPE, which no spreadsheet writes");
    XML_StopParser(xml->parser, XML_FALSE);
}

static bool check_unpacked(size_t size, api_problem *problem) {
    return size <= API_MAX_UNPACKED ||
           API_FAIL(
               problem, API_LIMIT_EXCEEDED, NULL,
               "This workbook unpacks to more than the limit of %d MiB. Split it, or save as CSV.",
               API_MAX_UNPACKED >> 20);
}

/* A part's bytes as they lie in the archive. */
typedef struct {
    z_stream stream;
    bool is_deflated, has_ended;
    uLong checksum; /* of what has been unpacked */
} packed_part;

/* Returns the length, which is 0 at the end, or −1. */
static int unpack(packed_part *part, void *buffer) {
    z_stream *stream = &part->stream;
    uInt length = stream->avail_in < CHUNK ? stream->avail_in : CHUNK;
    if (part->is_deflated) {
        stream->next_out = buffer;
        stream->avail_out = CHUNK;
        const int status = part->has_ended ? Z_STREAM_END : inflate(stream, Z_NO_FLUSH);
        part->has_ended = status == Z_STREAM_END;
        if (status != Z_OK && !part->has_ended) {
            return -1;
        }
        length = CHUNK - stream->avail_out;
    } else {
        memcpy(buffer, stream->next_in, length);
        stream->next_in += length;
        stream->avail_in -= length;
    }
    part->checksum = crc32(part->checksum, buffer, length);
    return (int)length;
}

static bool parse(api_package *package, packed_part *part, api_xml *xml) {
    const api_reader *reader = package->reader;
    XML_SetUserData(xml->parser, xml);
    XML_SetElementHandler(xml->parser, open_element, close_element);
    XML_SetCharacterDataHandler(xml->parser, take_characters);
    XML_SetStartDoctypeDeclHandler(xml->parser, refuse_doctype);
    XML_Index fed = 0;
    XML_Index parsed = 0;
    for (int length = 1; length > 0 && !xml->is_done; fed += length) {
        void *buffer = XML_GetBuffer(xml->parser, CHUNK);
        length = buffer ? unpack(part, buffer) : -1;
        package->unpacked += length > 0 ? (size_t)length : 0;
        if (!check_unpacked(package->unpacked, reader->problem) ||
            !package->host->keep_going(package->host->user, CHUNK)) {
            return false;
        }
        const bool is_valid =
            length >= 0 && XML_ParseBuffer(xml->parser, length, length == 0) == XML_STATUS_OK;
        reader->arena->failed |= parser_arena->failed;
        if (reader->arena->failed || reader->problem->code) {
            return false;
        }
        /* expat reads an unfinished tag again with each chunk. */
        parsed = lot_max(parsed, XML_GetCurrentByteIndex(xml->parser));
        if (!xml->is_done && (!is_valid || fed - parsed > LONGEST_TAG)) {
            return api_refuse_workbook(reader->problem, "is damaged");
        }
    }
    return true;
}

static bool read_part(api_package *package, unzFile zip, const char *path, api_xml *xml) {
    static const XML_Memory_Handling_Suite memory = {allocate, reallocate, leave_to_arena};
    const api_reader *reader = package->reader;
    unz_global_info64 all;
    unz_file_info64 part;
    if (unzGetGlobalInfo64(zip, &all) != UNZ_OK || all.number_entry > MOST_PARTS) {
        return api_refuse_workbook(reader->problem, "has too many parts");
    }
    xml->is_missing = !path || unzLocateFile(zip, path, 2) != UNZ_OK;
    if (xml->is_missing) {
        return true;
    }
    const int opened = unzGetCurrentFileInfo64(zip, &part, NULL, 0, NULL, 0, NULL, 0) == UNZ_OK
                           ? unzOpenCurrentFile2(zip, NULL, NULL, true)
                           : UNZ_BADZIPFILE;
    reader->arena->failed |= opened == UNZ_INTERNALERROR;
    const uint64_t start = unzGetCurrentFileZStreamPos64(zip);
    if (opened != UNZ_OK || start > package->bytes.length ||
        part.compressed_size > package->bytes.length - start) {
        return !reader->arena->failed && api_refuse_workbook(reader->problem, "is damaged");
    }
    api_arena arena;
    api_arena_open(parser_arena = &arena, reader->arena->account, NULL, 0);
    xml->parser = XML_ParserCreate_MM(NULL, &memory, NULL);
    packed_part packed = {.stream = api_open_stream(&arena),
                          .is_deflated = part.compression_method == Z_DEFLATED};
    packed.stream.next_in = (const Bytef *)package->bytes.text + start;
    packed.stream.avail_in = (uInt)part.compressed_size;
    const bool is_read = xml->parser && inflateInit2(&packed.stream, -MAX_WBITS) == Z_OK &&
                         check_unpacked(part.uncompressed_size, reader->problem) &&
                         parse(package, &packed, xml) &&
                         (xml->is_done || packed.checksum == part.crc ||
                          api_refuse_workbook(reader->problem, "is damaged"));
    reader->arena->failed |= arena.failed;
    XML_ParserFree(xml->parser);
    api_arena_clear(&arena);
    parser_arena = NULL;
    return is_read;
}

bool api_read_xml(api_package *package, const char *path, api_xml *xml) {
    const api_reader *reader = xml->reader = package->reader;
    api_archive archive = {.bytes = package->bytes};
    errno = 0;
    unzFile zip = api_open_archive(&archive);
    if (!zip) {
        reader->arena->failed |= errno == ENOMEM;
        return !reader->arena->failed &&
               api_refuse_workbook(reader->problem, "is damaged or cut short");
    }
    const bool is_read = read_part(package, zip, path, xml);
    unzClose(zip);
    return is_read;
}
