#include "api/tables/files/workbook.h"

#include <stdio.h>
#include <stdlib.h>

#include "api/tables/files/file_format.h"
#include "api/tables/files/grid.h"
#include "api/text/encoding.h"

/* Excel allows 65,490 styles, and some programs write one for each cell. */
enum { MOST_STYLES = 1 << 20 };

/* More shared text is only counted at first, so that too much of it takes no memory. */
enum { SHARED_TEXT_KEPT_AT_FIRST = 16 << 20 };

typedef struct {
    api_xml xml;
    api_workbook *book;
    char main[API_PATH_SIZE];
    const char *base; /* the part whose relationships are read */
    const api_entry *shared, *styles;
    api_index format_ids;
    api_writer formats, cell;
    bool is_within;            /* the cells' styles, or a phonetic run */
    size_t most_kept, dropped; /* bytes of shared text */
} book_reader;

static void take_relationship(api_xml *xml, const char *name, const char **attributes) {
    book_reader *r = (book_reader *)xml;
    const char *type = strrchr(api_attribute(attributes, "Type"), '/');
    if (strcmp(name, "Relationship") != 0 || !type) {
        return;
    }
    char path[API_PATH_SIZE];
    const api_entry *part = api_find_part(
        &r->book->package, api_resolve_path(r->base, api_attribute(attributes, "Target"), path));
    if (strcmp(type, "/officeDocument") == 0 && !*r->base) {
        stpcpy(r->main, path);
    } else if (strcmp(type, "/sharedStrings") == 0) {
        r->shared = part;
    } else if (strcmp(type, "/styles") == 0) {
        r->styles = part;
    }
    for (size_t i = 0; strcmp(type, "/worksheet") == 0 && i < r->book->sheet_count; i++) {
        api_sheet *sheet = &r->book->sheets[i];
        if (strcmp(sheet->relation, api_attribute(attributes, "Id")) == 0) {
            sheet->part = part;
            sheet->has_cells = true;
        }
    }
}

static const char *keep_name(lot_arena *arena, const char *name) {
    return api_copy_text(arena, api_text_of(api_shorten(name, strlen(name),
                                                        (char[API_PATH_SIZE]){0}, API_PATH_SIZE)));
}

static void take_sheet(api_xml *xml, const char *name, const char **attributes) {
    api_workbook *book = ((book_reader *)xml)->book;
    lot_arena *arena = xml->reader->arena;
    book->is_from_1904 |=
        strcmp(name, "workbookPr") == 0 && api_is_set(api_attribute(attributes, "date1904"));
    if (strcmp(name, "sheet") == 0 && book->sheet_count == API_MAX_SHEETS) {
        xml->is_done = !API_FAIL(xml->reader->problem, API_LIMIT_EXCEEDED, NULL,
                                 "This workbook has more than %d sheets. Save those that you need "
                                 "as a workbook of their own.",
                                 API_MAX_SHEETS);
    } else if (strcmp(name, "sheet") == 0) {
        book->sheets[book->sheet_count++] =
            (api_sheet){.name = keep_name(arena, api_attribute(attributes, "name")),
                        .relation = keep_name(arena, api_attribute(attributes, "id")),
                        .is_hidden = strstr(api_attribute(attributes, "state"), "idden") != NULL};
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
    if (r->format_ids.count + API_COUNT_IN(&r->book->styles, api_number_format) > MOST_STYLES ||
        strlen(id) >= API_EXCERPT_SIZE) {
        xml->is_done = !api_refuse_workbook(xml->reader->problem, "has too many styles");
    } else if (strcmp(name, "numFmt") == 0 && known == API_NOT_INDEXED) {
        format = read_format(api_attribute(attributes, "formatCode"));
        api_number_of(&r->format_ids, id);
        API_APPEND(&r->formats, api_number_format, format);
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
    char *end = strchrnul(cell->start, '_');
    for (const char *at = end; *at; at++) {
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

static void clear_shared(api_workbook *book) {
    book->shared.end = book->shared.start;
    book->starts.end = book->starts.start;
    api_write(&book->shared, (api_text){"", 1});
    API_APPEND(&book->starts, uint32_t, 1);
}

static bool keep_shared(book_reader *r) {
    api_workbook *book = r->book;
    api_problem *problem = r->xml.reader->problem;
    if (!api_keep_cell_text(&r->cell, &book->shared, problem)) {
        return false;
    }
    API_APPEND(&book->starts, uint32_t, (uint32_t)api_bytes_in(&book->shared));
    const size_t kept = api_bytes_in(&book->shared) + api_bytes_in(&book->starts);
    if (r->dropped + kept > API_MAX_SHARED_TEXT) {
        return API_FAIL(problem, API_LIMIT_EXCEEDED, NULL,
                        "This workbook has more than the limit of %d MiB of shared text. Remove "
                        "columns of notes, or save as CSV.",
                        API_MAX_SHARED_TEXT >> 20);
    }
    if (kept > r->most_kept) {
        r->dropped += kept;
        clear_shared(book);
    }
    return true;
}

static void close_shared(api_xml *xml, const char *name) {
    book_reader *r = (book_reader *)xml;
    xml->text = NULL;
    r->is_within &= strcmp(name, "rPh") != 0;
    xml->is_done = strcmp(name, "si") == 0 && !keep_shared(r);
}

static bool read_with(book_reader *r, const api_entry *part, api_xml handlers) {
    r->xml = handlers;
    r->is_within = false;
    return api_read_xml(&r->book->package, part, &r->xml);
}

static bool read_shared(book_reader *r, size_t most_kept) {
    r->most_kept = most_kept;
    r->dropped = 0;
    clear_shared(r->book);
    return read_with(r, r->shared, (api_xml){.open = open_shared, .close = close_shared});
}

static bool read_all_shared(book_reader *r) {
    api_package *package = &r->book->package;
    const size_t unpacked = package->unpacked;
    const bool is_read = read_shared(r, SHARED_TEXT_KEPT_AT_FIRST);
    if (!is_read || r->dropped == 0) {
        return is_read;
    }
    package->unpacked = unpacked;
    return read_shared(r, API_MAX_SHARED_TEXT);
}

/* Those of a/b.xml stand in a/_rels/b.xml.rels, and those of the whole archive in _rels/.rels. */
static bool read_relationships(book_reader *r, const char *base) {
    const char *slash = strrchr(base, '/');
    const char *file = slash ? slash + 1 : base;
    char path[API_PATH_SIZE + sizeof "_rels/.rels"];
    snprintf(path, sizeof path, "%.*s_rels/%s.rels", (int)(file - base), base, file);
    r->base = base;
    return read_with(r, api_find_part(&r->book->package, path),
                     (api_xml){.open = take_relationship});
}

static bool read_sheet_list(book_reader *r) {
    const api_package *package = &r->book->package;
    api_problem *problem = package->reader->problem;
    if (!read_relationships(r, "")) {
        return false;
    }
    if (strstr(r->main, ".bin") || (!*r->main && api_find_part(package, "xl/workbook.bin"))) {
        return api_refuse_file_format("an XLSB workbook", problem);
    }
    if (!*r->main) {
        return api_refuse_file_format(
            api_find_part(package, "mimetype") ? "an ODS workbook" : "a ZIP archive", problem);
    }
    return read_with(r, api_find_part(package, r->main), (api_xml){.open = take_sheet}) &&
           read_relationships(r, r->main) &&
           (r->book->sheet_count > 0 || api_refuse_workbook(problem, "has no sheet"));
}

api_workbook *api_open_workbook(const api_reader *reader, const lot_host *host, api_text file) {
    lot_arena *arena = reader->arena;
    api_workbook *book = lot_new_zeros(arena, 1, sizeof *book);
    if (!book) {
        return NULL;
    }
    book->package = (api_package){.reader = reader, .host = host, .bytes = file};
    book->styles = api_open_writer(arena, 0);
    book->shared = api_open_writer(arena, 0);
    book->starts = api_open_writer(arena, 0);
    book_reader r = {.book = book,
                     .format_ids.arena = arena,
                     .formats = api_open_writer(arena, 0),
                     .cell = api_open_writer(arena, 0)};
    return api_open_package(&book->package) && read_sheet_list(&r) &&
                   read_with(&r, r.styles, (api_xml){.open = take_style, .close = end_style}) &&
                   read_all_shared(&r)
               ? book
               : NULL;
}
