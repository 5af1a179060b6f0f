#include "api/tables/layout/table_file.h"

#include "api/tables/files/file_format.h"
#include "api/tables/files/sheet.h"
#include "api/tables/layout/frame.h"
#include "api/tables/layout/headers.h"
#include "api/text/decimal.h"
#include "api/text/encoding.h"
#include "api/text/folding.h"

enum { ROWS_SEARCHED = 50, CELLS_SEARCHED = 100, SAMPLE_SIZE = 256 * 1024 };

static bool is_known(const api_form *form, api_table_kind kind, const char *header) {
    for (const api_rule *rule = form->columns.list + form->columns.count;
         rule-- > form->columns.list;) {
        if (api_rule_names(rule, kind, header)) {
            return api_role_named(kind, rule->name) < API_ROLE_IGNORE;
        }
    }
    const api_role role =
        api_is_digit(*header) ? API_ROLE_IGNORE : api_read_header(kind, false, header, NULL).role;
    return role < API_ROLE_IGNORE && api_takes_role(kind, false, role);
}

/* Known names count for most, and then the number of cells. So a title does not pass for a header.
 */
static size_t score_as_header(const api_form *form, const api_table *table, size_t row) {
    size_t known = 0;
    size_t filled = 0;
    const api_grid *grid = &table->grid;
    for (size_t i = grid->rows[row]; i < grid->rows[row + 1]; i++) {
        const char *cell = grid->text + grid->cells[i];
        known += *cell && filled < CELLS_SEARCHED && is_known(form, table->kind, cell);
        filled += *cell != '\0';
    }
    /* An unsplit line such as "date;item;qty" looks like one known name. */
    return filled + (filled > 1 || table->kind == API_ITEMS_TABLE ? 3 * known : 0);
}

static size_t find_header_row(const api_form *form, api_table *table) {
    size_t best = 0;
    for (size_t row = 0; row < table->grid.row_count && row < ROWS_SEARCHED; row++) {
        const size_t score = score_as_header(form, table, row);
        /* A row of data may have a few more cells than its header, and must not win by them. */
        if (score > best + best / 2 || (score > best && score > api_row_width(&table->grid, row))) {
            best = score;
            table->header_row = row;
        }
    }
    return best;
}

/* Excel's first line "sep=;" names the separator, and is no row. */
static char take_declared_separator(api_text *text) {
    const char *at = text->text + (*text->text == '"');
    if (strncasecmp(at, "sep=", 4) != 0 || !at[4] || !strchr(",;\t|", at[4])) {
        return 0;
    }
    const char *end = at + strcspn(at, "\r\n");
    end += *end == '\r';
    end += *end == '\n';
    *text = (api_text){end, text->length - (size_t)(end - text->text)};
    return at[4];
}

static api_text first_rows(api_text text) {
    size_t length = 0;
    for (size_t row = 0; row < 2 * (size_t)ROWS_SEARCHED && length < text.length; row++) {
        length += strcspn(text.text + length, "\r\n") + 1;
    }
    length = length < text.length ? length : text.length;
    return (api_text){text.text, length < SAMPLE_SIZE ? length : SAMPLE_SIZE};
}

static bool split_text(const api_import *import, const api_part *file, api_table *table) {
    const api_reader *reader = &import->reader;
    api_decoded_file decoded;
    if (!api_check_file_format(file->value, reader->problem) ||
        !api_decode_file(reader->arena, file->value,
                         file->charset ? file->charset : import->form->encoding, &decoded,
                         reader->problem)) {
        return false;
    }
    table->encoding = decoded.encoding;
    if (decoded.doubtful_line > 0) {
        api_offer_encodings(
            api_warn(import, API_DOUBTFUL_VALUE, table, decoded.doubtful_line - 1, NULL,
                     "This file is not Unicode, and was read as Windows-1252, but this line does "
                     "not look like it. Set encoding, or save it as \"CSV UTF-8\"."));
    }
    api_text text = decoded.text;
    text.length -= text.length > 0 && text.text[text.length - 1] == '\x1A'; /* DOS ends a file so */
    const char declared = take_declared_separator(&text);
    char separator = (char)(declared ? declared : ',');
    size_t best = 0;
    for (const char *candidate = ",;\t|"; !declared && *candidate; candidate++) {
        table->grid.separator = *candidate;
        if (!api_split(reader, import->host, first_rows(text), true, &table->grid)) {
            return false;
        }
        const size_t score = find_header_row(import->form, table);
        separator = (char)(score > best ? *candidate : separator);
        best = score > best ? score : best;
    }
    table->grid.separator = separator;
    return api_split(reader, import->host, text, false, &table->grid);
}

static const api_sheet *sheet_named(const api_workbook *book, const char *name) {
    char wanted[API_FOLDED_SIZE];
    char found[API_FOLDED_SIZE];
    api_fold(api_text_of(name), wanted);
    for (const api_sheet *sheet = book->sheets; sheet < book->sheets + book->sheet_count; sheet++) {
        if (sheet->has_cells && strcmp(api_fold(api_text_of(sheet->name), found), wanted) == 0) {
            return sheet;
        }
    }
    return NULL;
}

/* The field `sheet` without a table's name is for the history if that is a workbook, and else for
 * the demand. */
static api_rule *rule_for(const api_form *form, const api_table *table) {
    const api_part *history = form->files[API_HISTORY_TABLE];
    for (api_rule *rule = form->sheets.list; rule < form->sheets.list + form->sheets.count;
         rule++) {
        if (rule->table == table->kind ||
            (rule->table == API_TABLE_COUNT &&
             table->kind == (history && api_is_workbook(history->value) ? API_HISTORY_TABLE
                                                                        : API_DEMAND_TABLE))) {
            return rule;
        }
    }
    return NULL;
}

static void offer_sheet(api_problem *problem, api_table_kind kind, const api_sheet *sheet) {
    char prefix[API_EXCERPT_SIZE];
    stpcpy(stpcpy(prefix, api_table_names[kind]), "=");
    problem->field = "sheet";
    api_offer(problem, prefix, sheet->name);
}

static bool is_taken(const api_table *tables, const api_sheet *sheet) {
    bool is_found = false;
    for (api_table_kind kind = 0; kind < API_TABLE_COUNT; kind++) {
        is_found |= tables[kind].sheet == sheet->name;
    }
    return is_found;
}

/* Those that no table has taken, and that hold at least so much. SIZE_MAX if it fails. */
static size_t find_free_sheets(api_workbook *book, const api_table *tables, api_sheet_content least,
                               const api_sheet *found[static API_MAX_SHEETS]) {
    size_t count = 0;
    for (const api_sheet *sheet = book->sheets; sheet < book->sheets + book->sheet_count; sheet++) {
        api_sheet_content content = API_EMPTY_SHEET;
        if (sheet->has_cells && !sheet->is_hidden && !is_taken(tables, sheet) &&
            !api_probe_sheet(book, sheet, &content)) {
            return SIZE_MAX;
        }
        found[count] = sheet;
        count += content >= least;
    }
    return count;
}

static const api_sheet *choose_sheet(const api_import *import, api_workbook *book,
                                     const api_table *tables, const api_table *table) {
    api_problem *problem = import->reader.problem;
    api_rule *rule = rule_for(import->form, table);
    const api_sheet *sheet = sheet_named(book, rule ? rule->value : api_table_names[table->kind]);
    if (rule) {
        rule->is_used = true;
    }
    if (sheet) {
        return sheet;
    }
    const api_sheet *found[API_MAX_SHEETS];
    size_t count = find_free_sheets(book, tables, API_TABLE_SHEET, found);
    count = count > 0 ? count : find_free_sheets(book, tables, API_NOTES_SHEET, found);
    if (count == SIZE_MAX || (count == 1 && !rule)) {
        return count == 1 ? found[0] : NULL;
    }
    if (rule || count == 0) {
        api_describe(problem, API_INVALID_TABLE, NULL, "This workbook has no sheet \"%s\"%s",
                     API_SHORT(rule ? rule->value : api_table_names[table->kind]),
                     rule ? ". Check its spelling in the field sheet."
                          : ", and no other with data. Add one.");
    } else {
        api_describe(problem, API_AMBIGUOUS_TABLE, NULL,
                     "This workbook has %zu sheets with data. Say which to take in the field "
                     "sheet, as in %s=%s.",
                     count, api_table_names[table->kind], API_SHORT(found[0]->name));
    }
    for (size_t i = 0; i < count; i++) {
        offer_sheet(problem, table->kind, found[i]);
    }
    return NULL;
}

static bool load_sheet(const api_import *import, api_workbook *book, const api_table *tables,
                       api_table *table) {
    const api_sheet *sheet = book ? choose_sheet(import, book, tables, table) : NULL;
    table->encoding = "xlsx";
    table->sheet = sheet ? sheet->name : NULL;
    return sheet && api_read_sheet(book, sheet, &table->grid);
}

/* `book` is that of the part `workbook`, or NULL. */
static bool load_table(const api_import *import, api_workbook *book, const api_table *tables,
                       api_table *table) {
    const api_part *file = import->form->files[table->kind];
    api_problem *problem = import->reader.problem;
    const bool is_loaded =
        file && !api_is_workbook(file->value)
            ? split_text(import, file, table)
            : load_sheet(import,
                         file ? api_open_workbook(&import->reader, import->host, file->value)
                              : book,
                         tables, table);
    if (is_loaded && find_header_row(import->form, table) > 0) {
        return api_frame_table(import->reader.arena, table);
    }
    if (is_loaded) {
        api_describe(problem, API_INVALID_TABLE, NULL,
                     "The table is empty. It needs a row of headers, and then its rows.");
    }
    problem->table = api_table_names[table->kind];
    return false;
}

static bool warn_of_other_sheets(const api_import *import, api_workbook *book,
                                 const api_table *tables) {
    const api_sheet *found[API_MAX_SHEETS];
    const size_t count =
        import->form->sheets.count > 0 ? 0 : find_free_sheets(book, tables, API_TABLE_SHEET, found);
    api_examples sheets = {0};
    for (size_t i = 0; count != SIZE_MAX && i < count; i++) {
        api_add_example(&sheets, 0, found[i]->name);
    }
    if (sheets.count > 0) {
        api_problem *warning = api_new_warning(import->warnings);
        api_describe(warning, API_SKIPPED_ROWS, NULL,
                     "Sheets without a table's name were left out: %s. Say which are tables in the "
                     "field sheet, as in stock=%s.",
                     sheets.list, API_SHORT(found[0]->name));
        for (api_table_kind kind = 0; kind < API_TABLE_COUNT; kind++) {
            if (!tables[kind].encoding) {
                offer_sheet(warning, kind, found[0]);
            }
        }
    }
    return count != SIZE_MAX;
}

static bool check_sales_sent(const api_form *form, api_problem *problem) {
    const api_table_kind kind = form->files[API_HISTORY_TABLE] && !form->files[API_DEMAND_TABLE]
                                    ? API_HISTORY_TABLE
                                    : API_DEMAND_TABLE;
    const api_part *file = form->files[kind] ? form->files[kind] : form->workbook;
    const api_text text = file ? file->value : (api_text){0};
    if (!file) {
        api_describe(problem, API_MISSING_FIELD, NULL,
                     "The table demand, or else history, is required. With curl, send it as -F "
                     "demand=@orders.csv or -F history=@sales.csv.");
    } else if (!strpbrk(text.text, "\r\n") && strrchr(text.text, '.') &&
               api_spells_one_of(strrchr(text.text, '.'), ".csv .xlsx")) {
        api_describe(
            problem, API_INVALID_TABLE, NULL,
            "This is the name of a file, not what it holds. With curl, put @ before the name.");
    } else if (form->workbook && !api_is_workbook(form->workbook->value) &&
               api_check_file_format(form->workbook->value, problem)) {
        api_describe(problem, API_INVALID_TABLE, NULL,
                     "The part workbook is no XLSX file. Save it as one, or send it as a table "
                     "such as demand.");
    }
    problem->table = api_table_names[kind];
    return !problem->code;
}

bool api_load_tables(const api_import *import, api_table tables[static API_TABLE_COUNT]) {
    const api_form *form = import->form;
    if (!check_sales_sent(form, import->reader.problem)) {
        return false;
    }
    api_workbook *book =
        form->workbook ? api_open_workbook(&import->reader, import->host, form->workbook->value)
                       : NULL;
    if (form->workbook && !book) {
        return false;
    }
    /* The demand comes last, as it may take the one sheet that is left. */
    bool is_book_used = false;
    for (api_table *table = tables + API_TABLE_COUNT; table-- > tables;) {
        const bool is_needed = table->kind == API_DEMAND_TABLE &&
                               !(tables[API_HISTORY_TABLE].encoding && is_book_used);
        /* A workbook without a history may well have a sheet of other events. */
        const bool is_named =
            book && sheet_named(book, api_table_names[table->kind]) &&
            (table->kind != API_EVENTS_TABLE || form->files[API_HISTORY_TABLE] ||
             rule_for(form, &tables[API_HISTORY_TABLE]) || sheet_named(book, "history"));
        const bool is_in_book =
            book && !form->files[table->kind] && (rule_for(form, table) || is_named || is_needed);
        is_book_used |= is_in_book;
        if ((form->files[table->kind] || is_in_book) && !load_table(import, book, tables, table)) {
            return false;
        }
    }
    for (const api_rule *rule = form->sheets.list; rule < form->sheets.list + form->sheets.count;
         rule++) {
        if (!rule->is_used) {
            api_describe(import->reader.problem, API_CONFLICTING_FIELDS, NULL,
                         "sheet names \"%s\", but its table is no workbook, or has a sheet "
                         "already. Leave it out.",
                         API_SHORT(rule->value));
            import->reader.problem->field = "sheet";
            return false;
        }
    }
    return !book || warn_of_other_sheets(import, book, tables);
}
