#include "api/tables/files/xml_part.h"

#include <stdalign.h>

#include "api/tables/files/grid.h"
#include "solver/core/quantity.h"

/* expat keeps each open element and each name that it has seen, and has no limits of its own. */
enum { DEEPEST = 64, LONGEST_TAG = 1 << 20, MOST_PARSER_MEMORY = 32 << 20 };

enum { HEADER = alignof(max_align_t) };

/* expat's allocator takes no argument of ours. */
static _Thread_local lot_arena *parser_arena;
static _Thread_local size_t parser_memory;

static void *allocate(size_t size) {
    const bool fits =
        size < MOST_PARSER_MEMORY && (parser_memory += HEADER + size) < MOST_PARSER_MEMORY;
    char *block = fits ? lot_new(parser_arena, HEADER + size, 1) : NULL;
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

static void open_element(void *user, const char *name, const char **attributes) {
    api_xml *xml = user;
    if (xml->is_done) {
        return;
    }
    if (++xml->depth <= DEEPEST) {
        xml->open(xml, without_prefix(name), attributes);
        return;
    }
    xml->is_done = true;
    api_describe(xml->reader->problem, API_LIMIT_EXCEEDED, NULL,
                 "This workbook's XML is nested deeper than the limit of %d, which no spreadsheet "
                 "writes. Open it, and save it again as XLSX, or save as CSV.",
                 DEEPEST);
}

static void close_element(void *user, const char *name) {
    api_xml *xml = user;
    xml->depth--;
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

static bool parse(api_part_stream *part, api_xml *xml) {
    const api_reader *reader = xml->reader;
    XML_SetUserData(xml->parser, xml);
    XML_SetElementHandler(xml->parser, open_element, close_element);
    XML_SetCharacterDataHandler(xml->parser, take_characters);
    XML_SetStartDoctypeDeclHandler(xml->parser, refuse_doctype);
    XML_Index fed = 0;
    XML_Index parsed = 0;
    for (int length = 1; length > 0 && !xml->is_done; fed += length) {
        void *buffer = XML_GetBuffer(xml->parser, API_CHUNK);
        length = buffer ? api_unpack(part, buffer) : 0;
        if (length < 0) {
            return false;
        }
        const bool is_valid =
            buffer && XML_ParseBuffer(xml->parser, length, length == 0) == XML_STATUS_OK;
        if (parser_arena->failed || reader->arena->failed || reader->problem->code) {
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

bool api_read_xml(api_package *package, const api_entry *part, api_xml *xml) {
    static const XML_Memory_Handling_Suite memory = {allocate, reallocate, leave_to_arena};
    const api_reader *reader = xml->reader = package->reader;
    if (!part || reader->arena->failed) {
        return !reader->arena->failed;
    }
    lot_arena arena = lot_arena_like(reader->arena, NULL, 0);
    parser_arena = &arena;
    parser_memory = 0;
    xml->parser = XML_ParserCreate_MM(NULL, &memory, NULL);
    api_part_stream stream;
    const bool is_read =
        xml->parser && api_open_part(package, part, &arena, &stream) && parse(&stream, xml);
    reader->arena->failed |= arena.failed;
    XML_ParserFree(xml->parser);
    lot_clear_arena(&arena);
    parser_arena = NULL;
    return is_read;
}
