#include "api/tables/workbook.h"

#include <ctype.h>
#include <stdlib.h>

#include "api/tables/grid.h"
#include "api/text/encoding.h"
#include "api/text/index.h"

typedef struct {
    api_xml xml;
    api_workbook *book;
    const char *folder; /* of the part whose relationships are read, with its slash */
    const char *main, *shared, *styles;
    api_index format_ids;
    api_writer formats, cell;
    bool is_within; /* the cells' styles, or a phonetic run */
} book_reader;

static const char *join(api_arena *arena, const char *first, const char *second,
                        const char *third) {
    char *path = api_allocate(arena, strlen(first) + strlen(second) + strlen(third) + 1, 1);
    if (path) {
        stpcpy(stpcpy(stpcpy(path, first), second), third);
    }
    return path;
}

static void take_relationship(api_xml *xml, const char *name, const char **attributes) {
    book_reader *r = (book_reader *)xml;
    const char *type = strrchr(api_attribute(attributes, "Type"), '/');
    const char *target = api_attribute(attributes, "Target");
    if (strcmp(name, "Relationship") != 0 || !type) {
        return;
    }
    const char **path = strcmp(type, "/officeDocument") == 0  ? &r->main
                        : strcmp(type, "/sharedStrings") == 0 ? &r->shared
                        : strcmp(type, "/styles") == 0        ? &r->styles
                                                              : NULL;
    for (size_t i = 0; strcmp(type, "/worksheet") == 0 && i < r->book->sheet_count; i++) {
        api_sheet *sheet = &r->book->sheets[i];
        path = strcmp(sheet->relation, api_attribute(attributes, "Id")) == 0 ? &sheet->path : path;
    }
    if (path) {
        *path = join(xml->reader->arena, *target == '/' ? "" : r->folder, target + (*target == '/'),
                     "");
    }
}

static void take_sheet(api_xml *xml, const char *name, const char **attributes) {
    api_workbook *book = ((book_reader *)xml)->book;
    api_arena *arena = xml->reader->arena;
    book->is_from_1904 |=
        strcmp(name, "workbookPr") == 0 && api_is_set(api_attribute(attributes, "date1904"));
    if (strcmp(name, "sheet") == 0 && book->sheet_count == API_MAX_SHEETS) {
        xml->is_done = !API_FAIL(xml->reader->problem, API_LIMIT_EXCEEDED, NULL,
                                 "This workbook has more than %d sheets. Save those that you need "
                                 "as a workbook of their own.",
                                 API_MAX_SHEETS);
    } else if (strcmp(name, "sheet") == 0) {
        book->sheets[book->sheet_count++] =
            (api_sheet){join(arena, api_attribute(attributes, "name"), "", ""),
                        join(arena, api_attribute(attributes, "id"), "", ""), NULL,
                        strstr(api_attribute(attributes, "state"), "idden") != NULL};
    }
}

/* What stands in quotes or brackets, or after a backslash, is no part of the number. */
static api_number_format read_format(const char *code) {
    api_number_format format = {0};
    size_t length = 0;
    bool is_digits = *code == '0';
    for (const char *at = code; *at && *at != ';'; at += *at != '\0') {
        const bool is_escaped = strchr("\\_*", *at) && at[1];
        at += is_escaped;
        is_digits &= strchr("0-", *at) && length + 1 < sizeof format.digits;
        if (is_digits) {
            format.digits[length++] = *at;
        }
        format.is_date |= !is_escaped && (strchr("dDyY", *at) || strncasecmp(at, "mmm", 3) == 0);
        format.is_percent |= !is_escaped && *at == '%';
        at = is_escaped   ? at
             : *at == '"' ? strchrnul(at + 1, '"')
             : *at == '[' ? strchrnul(at, ']')
                          : at;
    }
    format.is_date &= strcasecmp(code, "standard") != 0;
    format.digits[is_digits && length > 1 ? length : 0] = '\0';
    return format;
}

/* The numbers of the built-in formats are those of ECMA-376, part 1, section 18.8.30. */
static api_number_format built_in(long id) {
    return (api_number_format){.is_date = (id >= 14 && id <= 17) || id == 22 ||
                                          (id >= 27 && id <= 31) || (id >= 34 && id <= 36) ||
                                          (id >= 50 && id <= 58),
                               .is_percent = id == 9 || id == 10};
}

static void take_style(api_xml *xml, const char *name, const char **attributes) {
    book_reader *r = (book_reader *)xml;
    const char *id = api_attribute(attributes, "numFmtId");
    const size_t known = api_look_up(&r->format_ids, id);
    api_number_format format = built_in(strtol(id, NULL, 10));
    r->is_within |= strcmp(name, "cellXfs") == 0;
    if (strcmp(name, "numFmt") == 0 && known == API_NOT_INDEXED) {
        format = read_format(api_attribute(attributes, "formatCode"));
        api_number_of(&r->format_ids, id);
        api_write(&r->formats, (api_text){(const char *)&format, sizeof format});
    } else if (strcmp(name, "xf") == 0 && r->is_within && !xml->reader->arena->failed) {
        api_write(&r->book->styles,
                  (api_text){known == API_NOT_INDEXED ? (const char *)&format
                                                      : r->formats.start + known * sizeof format,
                             sizeof format});
    }
}

static void end_style(api_xml *xml, const char *name) {
    xml->is_done = strcmp(name, "cellXfs") == 0;
}

/* _x000D_ stands for a character that XML cannot hold. */
static uint32_t escaped_at(const char *at) {
    const bool is_escape = at[0] == '_' && at[1] == 'x' &&
                           strspn(at + 2, "0123456789abcdefABCDEF") == 4 && at[6] == '_';
    const uint32_t code = is_escape ? (uint32_t)strtoul(at + 2, NULL, 16) : 0;
    return code >= 0xD800 && code < 0xE000 ? 0 : code;
}

bool api_keep_cell_text(api_writer *cell, api_writer *out, api_problem *problem) {
    const api_text text = api_written(cell);
    if (!text.text || text.length > API_MAX_CELL) {
        return text.text &&
               API_FAIL(problem, API_LIMIT_EXCEEDED, NULL,
                        "A cell is longer than the limit of %d bytes. Shorten it.", API_MAX_CELL);
    }
    char *end = cell->start;
    for (const char *at = text.text; *at; at++) {
        const uint32_t code = escaped_at(at);
        if (code) {
            end = api_put_utf8(end, code);
            at += strlen("x000D_");
        } else {
            *end++ = *at;
        }
    }
    api_write(out, api_trim((api_text){cell->start, (size_t)(end - cell->start)}));
    api_write(out, (api_text){"", 1});
    cell->end = cell->start;
    return true;
}

static void open_shared(api_xml *xml, const char *name, const char **attributes) {
    (void)attributes;
    book_reader *r = (book_reader *)xml;
    r->is_within |= strcmp(name, "rPh") == 0;
    xml->text = strcmp(name, "t") == 0 && !r->is_within ? &r->cell : NULL;
}

static void close_shared(api_xml *xml, const char *name) {
    book_reader *r = (book_reader *)xml;
    api_workbook *book = r->book;
    api_problem *problem = xml->reader->problem;
    xml->text = NULL;
    r->is_within &= strcmp(name, "rPh") != 0;
    if (strcmp(name, "si") == 0) {
        api_append_offset(&book->starts, api_bytes_in(&book->shared));
        xml->is_done =
            !api_keep_cell_text(&r->cell, &book->shared, problem) ||
            (api_bytes_in(&book->shared) + api_bytes_in(&book->starts) > API_MAX_SHARED_TEXT &&
             !API_FAIL(problem, API_LIMIT_EXCEEDED, NULL,
                       "This workbook has more than the limit of %d MiB of shared text. Remove "
                       "columns of notes, or save as CSV.",
                       API_MAX_SHARED_TEXT >> 20));
    }
}

static bool read_with(book_reader *r, const char *path, api_xml handlers) {
    r->xml = handlers;
    r->is_within = false;
    return !r->book->package.reader->arena->failed &&
           api_read_xml(&r->book->package, path, &r->xml);
}

static bool read_sheet_list(const api_reader *reader, book_reader *r) {
    if (!read_with(r, "_rels/.rels", (api_xml){.open = take_relationship})) {
        return false;
    }
    const char *slash = r->main ? strrchr(r->main, '/') : NULL;
    const char *file = slash ? slash + 1 : r->main;
    if (!file || strstr(file, ".bin")) {
        return API_FAIL(
            reader->problem, API_INVALID_TABLE, NULL,
            "This is %s, which cannot be read. Open it, and save it as XLSX, or save as CSV.",
            file ? "an XLSB workbook"
            : memmem(r->book->package.bytes.text, r->book->package.bytes.length, "opendocument",
                     strlen("opendocument"))
                ? "an ODS workbook"
                : "a ZIP archive");
    }
    r->folder = api_copy_text(reader->arena, (api_text){r->main, (size_t)(file - r->main)});
    const char *relationships = join(reader->arena, "_rels/", file, ".rels");
    return relationships && read_with(r, r->main, (api_xml){.open = take_sheet}) &&
           read_with(r, join(reader->arena, r->folder, relationships, ""),
                     (api_xml){.open = take_relationship}) &&
           (r->book->sheet_count > 0 || api_refuse_workbook(reader->problem, "has no sheet"));
}

api_workbook *api_open_workbook(const api_reader *reader, const lot_host *host, api_text file) {
    api_arena *arena = reader->arena;
    api_workbook *book = api_allocate_zeros(arena, 1, sizeof *book);
    if (!book) {
        return NULL;
    }
    book->package = (api_package){reader, host, file, 0};
    book->styles = api_open_writer(arena, 0);
    book->shared = api_open_writer(arena, 0);
    book->starts = api_open_writer(arena, 0);
    api_write(&book->shared, (api_text){"", 1});
    book_reader r = {.book = book,
                     .folder = "",
                     .format_ids.arena = arena,
                     .formats = api_open_writer(arena, 0),
                     .cell = api_open_writer(arena, 0)};
    return read_sheet_list(reader, &r) &&
                   read_with(&r, r.styles, (api_xml){.open = take_style, .close = end_style}) &&
                   read_with(&r, r.shared, (api_xml){.open = open_shared, .close = close_shared})
               ? book
               : NULL;
}
