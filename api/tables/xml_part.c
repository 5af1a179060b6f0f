#include "api/tables/xml_part.h"

#include <errno.h>
#include <stdalign.h>
#include <unzip.h>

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

static bool parse(api_package *package, unzFile zip, api_xml *xml) {
    const api_reader *reader = package->reader;
    XML_SetUserData(xml->parser, xml);
    XML_SetElementHandler(xml->parser, open_element, close_element);
    XML_SetCharacterDataHandler(xml->parser, take_characters);
    XML_SetStartDoctypeDeclHandler(xml->parser, refuse_doctype);
    XML_Index fed = 0;
    XML_Index parsed = 0;
    for (int length = 1; length > 0 && !xml->is_done; fed += length) {
        void *buffer = XML_GetBuffer(xml->parser, CHUNK);
        length = buffer ? unzReadCurrentFile(zip, buffer, CHUNK) : -1;
        package->unpacked += length > 0 ? (size_t)length : 0;
        if (!check_unpacked(package->unpacked, reader->problem) ||
            !package->host->keep_going(package->host->user, CHUNK)) {
            return false;
        }
        const bool is_valid =
            length >= 0 && XML_ParseBuffer(xml->parser, length, length == 0) == XML_STATUS_OK;
        reader->arena->failed |= parser_arena->failed || length == Z_MEM_ERROR;
        if (reader->arena->failed || reader->problem->code) {
            return false;
        }
        /* expat reads an unfinished tag again with each chunk. */
        parsed = lot_max(parsed, XML_GetCurrentByteIndex(xml->parser));
        if (!xml->is_done && (!is_valid || fed - parsed > LONGEST_TAG)) {
            return api_refuse_workbook(reader->problem, "is damaged");
        }
    }
    return xml->is_done || unzCloseCurrentFile(zip) == UNZ_OK ||
           api_refuse_workbook(reader->problem, "is damaged");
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
                           ? unzOpenCurrentFile(zip)
                           : UNZ_BADZIPFILE;
    reader->arena->failed |= opened == UNZ_INTERNALERROR || opened == Z_MEM_ERROR;
    if (opened != UNZ_OK) {
        return !reader->arena->failed && api_refuse_workbook(reader->problem, "is damaged");
    }
    api_arena arena;
    api_arena_open(parser_arena = &arena, reader->arena->account, NULL, 0);
    xml->parser = XML_ParserCreate_MM(NULL, &memory, NULL);
    const bool is_read = xml->parser && check_unpacked(part.uncompressed_size, reader->problem) &&
                         parse(package, zip, xml);
    reader->arena->failed |= arena.failed;
    XML_ParserFree(xml->parser);
    api_arena_clear(&arena);
    parser_arena = NULL;
    return is_read;
}

bool api_read_xml(api_package *package, const char *path, api_xml *xml) {
    const api_reader *reader = xml->reader = package->reader;
    api_archive archive = {.bytes = package->bytes};
    zlib_filefunc64_def functions = api_archive_functions(&archive);
    errno = 0;
    unzFile zip = unzOpen2_64("", &functions);
    if (!zip) {
        reader->arena->failed |= errno == ENOMEM;
        return !reader->arena->failed &&
               api_refuse_workbook(reader->problem, "is damaged or cut short");
    }
    const bool is_read = read_part(package, zip, path, xml);
    unzClose(zip);
    return is_read;
}
