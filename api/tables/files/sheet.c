#include "api/tables/files/sheet.h"

#include <stdio.h>
#include <stdlib.h>

#include "api/tables/files/merges.h"
#include "api/tables/files/sparse_grid.h"
#include "api/text/decimal.h"

enum { SHOWN_DIGITS = 15, DAYS_TO_1904 = 1462, LAST_DAY_NUMBER = 2958465, LAST_ROW = 1 << 20 };

typedef enum { NUMBER, BOOLEAN, SHARED_TEXT, INLINE_TEXT, FORMULA_TEXT, OTHER_TEXT } cell_type;

/* Both count from 1, and are 0 where the text does not say. */
typedef struct {
    size_t row, column;
} address;

typedef struct {
    api_xml xml;
    api_workbook *book;
    api_grid *grid;
    bool is_probe, is_in_rows;
    api_writer text, ranges;
    api_sheet_cells cells;
    size_t cell_count, table_rows;
    /* Of the row that is being read. */
    bool is_numbered, is_hidden;
    size_t filled;
    /* Of the cell. */
    address at;
    cell_type type;
    size_t style;
    api_writer value, inline_text;
    bool has_formula, has_value, is_phonetic;
} sheet_reader;

/* Moves past the digits. A number that is past every limit stays so, but is not exact. */
static size_t take_number(const char **text) {
    size_t number = 0;
    for (; api_is_digit(**text); ++*text) {
        number = number < UINT32_MAX ? 10 * number + (size_t)(**text - '0') : number;
    }
    return number;
}

/* Moves past an address such as B7 or $B$7. */
static address take_address(const char **text) {
    size_t column = 0;
    *text += **text == '$';
    for (; (**text | 0x20) >= 'a' && (**text | 0x20) <= 'z'; ++*text) {
        column = column <= API_MAX_COLUMNS ? 26 * column + (size_t)(**text & 0x1F) : column;
    }
    *text += **text == '$';
    return (address){take_number(text), column};
}

static void open_row(sheet_reader *r, const char **attributes) {
    const size_t number = take_number(&(const char *){api_attribute(attributes, "r")});
    r->is_numbered = number > 0;
    r->at = (address){r->is_numbered ? number : r->at.row + 1, 0};
    r->filled = 0;
    r->is_hidden = api_is_set(api_attribute(attributes, "hidden"));
}

static cell_type type_named(const char *name) {
    switch (*name) {
    case '\0':
    case 'n':
        return NUMBER;
    case 'b':
        return BOOLEAN;
    case 's':
        return name[1] ? FORMULA_TEXT : SHARED_TEXT;
    case 'i':
        return INLINE_TEXT;
    default:
        return OTHER_TEXT;
    }
}

static void open_cell(sheet_reader *r, const char **attributes) {
    address given = {0};
    r->style = 0;
    r->type = NUMBER;
    r->has_formula = r->has_value = false;
    r->value.end = r->value.start;
    r->inline_text.end = r->inline_text.start;
    for (; *attributes; attributes += 2) {
        const char *value = attributes[1];
        const int name = attributes[0][1] ? 0 : attributes[0][0];
        if (name == 'r') {
            given = take_address(&value);
        } else if (name == 's') {
            r->style = take_number(&value);
        } else if (name == 't') {
            r->type = type_named(value);
        }
    }
    r->at.column = given.column > 0 ? given.column : r->at.column + 1;
    r->at.row = given.row > 0 && !r->is_numbered ? given.row : r->at.row;
    if (r->at.column > API_MAX_COLUMNS || r->at.row > LAST_ROW || given.row > LAST_ROW) {
        r->xml.is_done = !API_FAIL(r->xml.reader->problem, API_LIMIT_EXCEEDED, NULL,
                                   "A cell lies past row 1,048,576 or column XFD, where a sheet "
                                   "ends. Remove it, or save the table as CSV.");
    }
}

static void add_range(sheet_reader *r, const char *text) {
    const address first = take_address(&text);
    text += *text == ':';
    const address last = take_address(&text);
    if (API_COUNT_IN(&r->ranges, api_cell_range) > r->cell_count + LAST_ROW) {
        r->xml.is_done = !api_refuse_workbook(r->xml.reader->problem, "has too many merged cells");
    } else if (first.row > 0 && first.row <= last.row && last.row <= LAST_ROW && first.column > 0 &&
               first.column <= last.column && last.column <= API_MAX_COLUMNS) {
        const api_cell_range range = {(uint32_t)first.row, (uint32_t)last.row,
                                      (uint16_t)(first.column - 1), (uint16_t)(last.column - 1)};
        API_APPEND(&r->ranges, api_cell_range, range);
    }
}

static void open_element(api_xml *xml, const char *name, const char **attributes) {
    sheet_reader *r = (sheet_reader *)xml;
    const int letter = name[1] ? 0 : name[0];
    if (letter == 'c' && r->is_in_rows) {
        open_cell(r, attributes);
    } else if (letter == 'v') {
        r->has_value = true;
        r->value.end = r->value.start;
        xml->text = &r->value;
    } else if (letter == 't') {
        xml->text = r->is_phonetic ? NULL : &r->inline_text;
    } else if (strcmp(name, "row") == 0) {
        open_row(r, attributes);
    } else if (strcmp(name, "mergeCell") == 0) {
        add_range(r, api_attribute(attributes, "ref"));
    } else {
        r->has_formula |= letter == 'f';
        r->is_phonetic |= strcmp(name, "rPh") == 0;
        r->is_in_rows |= strcmp(name, "sheetData") == 0;
    }
}

/* Fills a format such as 00-000 from the right. False if the number does not fit. */
static bool fill_digits(api_text number, char *digits) {
    for (char *at = strchr(digits, '\0'); at-- > digits && number.length > 0;) {
        *at = (char)(*at == '0' ? number.text[--number.length] : *at);
    }
    return number.length == 0;
}

/* As a spreadsheet shows it, but for thousands marks and rounding. */
static const char *show_number(const sheet_reader *r, api_text stored, api_number_format *format,
                               char out[static API_NUMBER_SIZE]) {
    const bool is_whole =
        stored.length <= SHOWN_DIGITS && !stored.text[strspn(stored.text, "0123456789")];
    if (is_whole && !format->is_date && !format->is_percent) {
        return *format->digits && fill_digits(stored, format->digits) ? format->digits
                                                                      : stored.text;
    }
    char *end = NULL;
    const double value =
        is_whole ? (double)strtoll(stored.text, &end, 10) : strtod(stored.text, &end);
    if (*end) {
        return stored.text;
    }
    if (format->is_date && value >= 1 && value <= LAST_DAY_NUMBER - DAYS_TO_1904) {
        /* Spreadsheets count a 29 February 1900, which never was. */
        const lot_day day =
            (lot_day)(value + 1e-6) + (r->book->is_from_1904 ? DAYS_TO_1904 : value < 61);
        return api_date_text(API_SPREADSHEET_EPOCH + day, out);
    }
    snprintf(out, API_NUMBER_SIZE, format->is_percent ? "%.15G%%" : "%.15G",
             format->is_percent ? 100 * value : value);
    return out;
}

/* These return where the cell's text begins. That of an empty cell is the first. */

static size_t find_shared_text(sheet_reader *r, const char *stored) {
    api_workbook *book = r->book;
    const uint32_t *starts = (const void *)book->starts.start;
    const size_t index = take_number(&stored);
    if (*stored || index + 1 >= API_COUNT_IN(&book->starts, uint32_t)) {
        r->xml.is_done = !api_refuse_workbook(r->xml.reader->problem, "lacks some of its text");
        return 0;
    }
    const size_t length = starts[index + 1] - starts[index] - 1;
    r->xml.is_done = !api_count_repeated_text(&book->package, length);
    return length > 0 ? starts[index] : 0;
}

static size_t keep_text(sheet_reader *r, api_writer *stored) {
    const size_t start = api_bytes_in(&r->text);
    r->xml.is_done = !api_keep_cell_text(stored, &r->text, r->xml.reader->problem);
    return api_bytes_in(&r->text) > start + 1 ? start : 0;
}

static size_t keep_number(sheet_reader *r, api_text stored) {
    const api_writer *styles = &r->book->styles;
    api_number_format format = {0};
    if (r->style < API_COUNT_IN(styles, api_number_format)) {
        memcpy(&format, styles->start + r->style * sizeof format, sizeof format);
    }
    char room[API_NUMBER_SIZE];
    const char *shown = r->type == NUMBER         ? show_number(r, stored, &format, room)
                        : api_is_set(stored.text) ? "TRUE"
                                                  : "FALSE";
    r->grid->formulas += r->has_formula;
    r->grid->zero_formulas += r->has_formula && strcmp(stored.text, "0") == 0;
    api_write(&r->text, (api_text){&(char){API_NUMBER_MARK}, 1});
    const size_t start = api_bytes_in(&r->text);
    api_write(&r->text, (api_text){shown, strlen(shown) + 1});
    return start;
}

/* A cell may have both a value and a text. Its type says which counts, if that one is there. */
static size_t keep_value(sheet_reader *r) {
    const api_text value = api_trim((api_text){r->value.start, api_bytes_in(&r->value)});
    if (api_bytes_in(&r->inline_text) > 0 && (r->type == INLINE_TEXT || value.length == 0)) {
        return keep_text(r, &r->inline_text);
    }
    if (value.length == 0 && r->has_formula && !(r->has_value && r->type == FORMULA_TEXT)) {
        api_write_plain(&r->value, "#formula without a value");
        return keep_text(r, &r->value);
    }
    if (value.length == 0) {
        return 0;
    }
    if (r->type > SHARED_TEXT || api_bytes_in(&r->value) > API_MAX_CELL) {
        return keep_text(r, &r->value);
    }
    r->value.start[(size_t)(value.text - r->value.start) + value.length] = '\0';
    return r->type == SHARED_TEXT ? find_shared_text(r, value.text) : keep_number(r, value);
}

static void close_cell(sheet_reader *r) {
    const size_t start = r->at.row > 0 && r->at.column > 0 ? keep_value(r) : 0;
    if (start == 0) {
        return;
    }
    r->cell_count++;
    r->table_rows += ++r->filled == 2;
    if (r->is_probe) {
        r->text.end = r->text.start + 1;
        r->xml.is_done |= r->table_rows == 2;
        return;
    }
    api_add_sheet_cell(&r->cells, (uint32_t)r->at.row, (uint32_t)r->at.column - 1, (uint32_t)start);
    if (r->filled == 1 && r->is_hidden && r->grid->hidden_rows++ == 0) {
        r->grid->first_hidden = r->at.row;
    }
}

static void close_element(api_xml *xml, const char *name) {
    sheet_reader *r = (sheet_reader *)xml;
    xml->text = NULL;
    if (name[0] == 'c' && !name[1] && r->is_in_rows) {
        close_cell(r);
    } else if (name[0] != 'v') {
        r->is_phonetic &= strcmp(name, "rPh") != 0;
        r->is_in_rows &= strcmp(name, "sheetData") != 0;
        xml->is_done = r->is_probe && r->cell_count > 0 && !r->is_in_rows;
    }
}

static bool read_cells(api_workbook *book, const api_sheet *sheet, sheet_reader *r) {
    lot_arena *arena = book->package.reader->arena;
    r->xml = (api_xml){.open = open_element, .close = close_element};
    r->book = book;
    r->text = api_open_writer(arena, 0);
    r->ranges = api_open_writer(arena, 0);
    r->cells = api_open_sheet_cells(arena);
    r->value = api_open_writer(arena, 0);
    r->inline_text = api_open_writer(arena, 0);
    api_write(&r->text,
              (api_text){book->shared.start, r->is_probe ? 1 : api_bytes_in(&book->shared)});
    return api_read_xml(&book->package, sheet->part, &r->xml);
}

bool api_read_sheet(api_workbook *book, const api_sheet *sheet, api_grid *grid) {
    const api_reader *reader = book->package.reader;
    *grid = (api_grid){.separator = ',', .is_typed = true};
    sheet_reader r = {.grid = grid};
    if (!sheet->part) {
        return api_refuse_workbook(reader->problem, "lacks the cells of this sheet");
    }
    if (!read_cells(book, sheet, &r) || !api_close_sheet_cells(reader, &r.cells, grid)) {
        return false;
    }
    grid->text = r.text.start;
    grid->first_hidden = api_row_numbered(grid, (uint32_t)grid->first_hidden);
    return api_apply_merges(&book->package, (void *)r.ranges.start,
                            API_COUNT_IN(&r.ranges, api_cell_range), grid);
}

bool api_probe_sheet(api_workbook *book, const api_sheet *sheet, api_sheet_content *content) {
    sheet_reader r = {.grid = &(api_grid){0}, .is_probe = true};
    const bool is_read = read_cells(book, sheet, &r);
    *content = r.table_rows == 2  ? API_TABLE_SHEET
               : r.cell_count > 0 ? API_NOTES_SHEET
                                  : API_EMPTY_SHEET;
    return is_read;
}
