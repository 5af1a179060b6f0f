#include "api/tables/sheet.h"

#include <stdio.h>
#include <stdlib.h>

#include "api/text/decimal.h"

enum { MOST_CELLS = 1 << 28, SHOWN_DIGITS = 15, DAYS_TO_1904 = 1462, LAST_DAY_NUMBER = 2958465 };

typedef struct {
    api_xml xml;
    const api_workbook *book;
    api_grid *grid;
    api_writer text, cells, rows, cell;
    size_t row_start, column, style; /* the first is the number of cells before this row */
    char type;                       /* the first letter of the cell's, or f for a formula's text */
    bool has_formula, has_value, is_hidden, is_phonetic, is_probe;
    size_t filled, table_rows;
} sheet_reader;

static size_t count_of(const api_writer *offsets) {
    return api_bytes_in(offsets) / sizeof(uint32_t);
}

static size_t whole_number(const char *text) {
    size_t number = 0;
    for (; api_is_digit(*text) && number < UINT32_MAX; text++) {
        number = 10 * number + (size_t)(*text - '0');
    }
    return number;
}

static void refuse_size(sheet_reader *r) {
    r->xml.is_done = !API_FAIL(r->xml.reader->problem, API_LIMIT_EXCEEDED, NULL,
                               "A sheet may have %d columns, %d rows and %d cells. Split it.",
                               API_MAX_COLUMNS, API_MAX_ROWS, MOST_CELLS);
}

static void open_row(sheet_reader *r, const char **attributes) {
    const size_t number = whole_number(api_attribute(attributes, "r"));
    if (number > API_MAX_ROWS || count_of(&r->rows) == API_MAX_ROWS) {
        refuse_size(r);
        return;
    }
    r->row_start = count_of(&r->cells);
    do {
        api_append_offset(&r->rows, r->row_start);
    } while (!r->is_probe && count_of(&r->rows) < number && !r->rows.arena->failed);
    r->column = r->filled = 0;
    r->is_hidden = api_is_set(api_attribute(attributes, "hidden"));
}

static void open_cell(sheet_reader *r, const char **attributes) {
    size_t column = 0;
    r->style = 0;
    r->type = 'n';
    r->has_formula = r->has_value = false;
    for (; *attributes; attributes += 2) {
        const char *value = attributes[1];
        const int name = attributes[0][1] ? 0 : attributes[0][0];
        for (; name == 'r' && *value >= 'A' && *value <= 'Z' && column <= API_MAX_COLUMNS;
             value++) {
            column = 26 * column + (size_t)(*value - 'A') + 1;
        }
        r->style = name == 's' ? whole_number(value) : r->style;
        r->type = (char)(name != 't' ? r->type : *value == 's' && value[1] ? 'f' : *value);
    }
    r->column = column > r->column ? column : r->column + 1;
    r->cell.end = r->cell.start;
}

static void open_element(api_xml *xml, const char *name, const char **attributes) {
    sheet_reader *r = (sheet_reader *)xml;
    const int letter = name[1] ? 0 : name[0];
    if (letter == 'c') {
        open_cell(r, attributes);
    } else if (letter == 'v' || (letter == 't' && !r->is_phonetic)) {
        r->has_value = true;
        xml->text = &r->cell;
    } else if (strcmp(name, "row") == 0) {
        open_row(r, attributes);
    } else {
        r->has_formula |= letter == 'f';
        r->is_phonetic |= strcmp(name, "rPh") == 0;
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
        const api_day day =
            (api_day)(value + 1e-6) + (r->book->is_from_1904 ? DAYS_TO_1904 : value < 61);
        return api_date_text(API_SPREADSHEET_EPOCH + day, out);
    }
    snprintf(out, API_NUMBER_SIZE, format->is_percent ? "%.15G%%" : "%.15G",
             format->is_percent ? 100 * value : value);
    return out;
}

/* Returns where the cell's text begins. That of an empty cell is the first. */
static size_t keep_value(sheet_reader *r, api_text stored) {
    const api_workbook *book = r->book;
    const size_t start = api_bytes_in(&r->text);
    if (r->type == 's') {
        uint32_t shared = 0;
        const size_t index = whole_number(stored.text);
        if (index < count_of(&book->starts)) {
            memcpy(&shared, book->starts.start + index * sizeof shared, sizeof shared);
        } else {
            r->xml.is_done = !api_refuse_workbook(r->xml.reader->problem, "lacks some of its text");
        }
        return book->shared.start[shared] ? shared : 0;
    }
    if (r->type != 'n' && r->type != 'b') {
        r->xml.is_done = !api_keep_cell_text(&r->cell, &r->text, r->xml.reader->problem);
        return api_bytes_in(&r->text) > start + 1 ? start : 0;
    }
    api_number_format format = {0};
    if (r->style < api_bytes_in(&book->styles) / sizeof format) {
        memcpy(&format, book->styles.start + r->style * sizeof format, sizeof format);
    }
    char room[API_NUMBER_SIZE];
    const char *shown = r->type == 'n'        ? show_number(r, stored, &format, room)
                        : *stored.text == '1' ? "TRUE"
                                              : "FALSE";
    r->grid->formulas += r->has_formula;
    r->grid->zero_formulas += r->has_formula && strcmp(stored.text, "0") == 0;
    api_write(&r->text, (api_text){&(char){API_NUMBER_MARK}, 1});
    api_write(&r->text, (api_text){shown, strlen(shown) + 1});
    return start + 1;
}

static void close_cell(sheet_reader *r) {
    if (r->has_formula && r->cell.end == r->cell.start && !(r->has_value && r->type == 'f')) {
        r->type = 'e';
        api_write_plain(&r->cell, "#formula without a value");
    }
    const api_text stored = api_written(&r->cell);
    const size_t start =
        stored.text && stored.length > 0 && count_of(&r->rows) > 0 ? keep_value(r, stored) : 0;
    if (start == 0) {
        return;
    }
    if (r->column > API_MAX_COLUMNS || r->row_start > MOST_CELLS) {
        refuse_size(r);
        return;
    }
    while (!r->is_probe && count_of(&r->cells) + 1 < r->row_start + r->column &&
           !r->cells.arena->failed) {
        api_append_offset(&r->cells, 0);
    }
    api_append_offset(&r->cells, start);
    if (++r->filled == 1 && r->is_hidden && r->grid->hidden_rows++ == 0) {
        r->grid->first_hidden = count_of(&r->rows) - 1;
    }
    r->table_rows += r->filled == 2;
    r->xml.is_done |= r->is_probe && r->table_rows == 2;
}

static void close_element(api_xml *xml, const char *name) {
    sheet_reader *r = (sheet_reader *)xml;
    xml->text = NULL;
    if (name[0] == 'c' && !name[1]) {
        close_cell(r);
    } else if (name[0] != 'v') {
        r->is_phonetic &= strcmp(name, "rPh") != 0;
        xml->is_done = strcmp(name, "sheetData") == 0 && r->is_probe;
    }
}

static bool read_cells(api_workbook *book, const api_sheet *sheet, sheet_reader *r) {
    api_arena *arena = book->package.reader->arena;
    r->xml = (api_xml){.open = open_element, .close = close_element};
    r->book = book;
    r->text = api_open_writer(arena, 0);
    r->cells = api_open_writer(arena, 0);
    r->rows = api_open_writer(arena, 0);
    r->cell = api_open_writer(arena, 0);
    api_write(&r->text,
              (api_text){book->shared.start, r->is_probe ? 1 : api_bytes_in(&book->shared)});
    const bool is_read = !arena->failed && api_read_xml(&book->package, sheet->path, &r->xml);
    api_append_offset(&r->rows, count_of(&r->cells));
    return is_read && !arena->failed;
}

bool api_read_sheet(api_workbook *book, const api_sheet *sheet, api_grid *grid) {
    *grid = (api_grid){.separator = ',', .is_typed = true};
    sheet_reader r = {.grid = grid};
    if (!read_cells(book, sheet, &r)) {
        return false;
    }
    grid->text = r.text.start;
    grid->cells = (void *)r.cells.start;
    grid->rows = (void *)r.rows.start;
    grid->row_count = count_of(&r.rows) - 1;
    return true;
}

bool api_probe_sheet(api_workbook *book, const api_sheet *sheet, api_sheet_content *content) {
    sheet_reader r = {.grid = &(api_grid){0}, .is_probe = true};
    const bool is_read = read_cells(book, sheet, &r);
    *content = r.table_rows == 2        ? API_TABLE_SHEET
               : count_of(&r.cells) > 0 ? API_NOTES_SHEET
                                        : API_EMPTY_SHEET;
    return is_read;
}
