#include "api/tables/layout/locale.h"

#include <assert.h>
#include <string.h>

#include "api/tables/layout/wide.h"

/* The first cell of each kind of evidence. */
typedef struct {
    const char *cells[API_EVIDENCE_COUNT];
    size_t rows[API_EVIDENCE_COUNT];
    const api_column *columns[API_EVIDENCE_COUNT];
} evidence_cells;

static void add_evidence(evidence_cells *found, api_question question, const char *cell, size_t row,
                         const api_column *column) {
    const api_evidence evidence =
        question == API_DATE_ORDER ? api_weigh_date(cell) : api_weigh_number(cell);
    if (!found->cells[evidence]) {
        found->cells[evidence] = cell;
        found->rows[evidence] = row;
        found->columns[evidence] = column;
    }
}

/* API_SAYS_EITHER if they contradict each other. */
static api_evidence reading_of(const evidence_cells *found) {
    return (api_evidence)((found->cells[API_SAYS_FIRST] != NULL) * API_SAYS_FIRST +
                          (found->cells[API_SAYS_SECOND] != NULL) * API_SAYS_SECOND);
}

/* What goes without saying: 03.04.2027 has its day first, and 1.234 between commas has a point. */
static bool is_customary(api_question question, const char *cell, char separator) {
    return question == API_DATE_ORDER ? cell[strspn(cell, "0123456789")] == '.'
                                      : separator == ',' && !strchr(cell, ',');
}

/* `others` is the reading of the whole table. API_SAYS_NOTHING if the question stays open. */
static api_evidence settle(const evidence_cells *found, api_question question, api_evidence given,
                           api_evidence others, char separator) {
    const api_evidence own = reading_of(found);
    const char *doubtful = found->cells[API_SAYS_EITHER];
    if (own == API_SAYS_EITHER || (doubtful && given)) {
        return given;
    }
    if (own || !doubtful) {
        return own ? own : API_SAYS_FIRST;
    }
    if (others) {
        return others == API_SAYS_EITHER ? API_SAYS_NOTHING : others;
    }
    return is_customary(question, doubtful, separator) ? API_SAYS_FIRST : API_SAYS_NOTHING;
}

/* `table` is NULL for a field. Returns false. */
static bool ask(const api_table *table, const evidence_cells *found, api_question question,
                api_problem *problem) {
    const api_question_row *row = &api_questions[question];
    const bool clash = reading_of(found) == API_SAYS_EITHER;
    const api_evidence blamed = clash ? API_SAYS_SECOND : API_SAYS_EITHER;
    const char *cell = found->cells[blamed];
    assert(cell && (table || !clash));
    char texts[2][API_EXCERPT_SIZE];
    api_excerpt(cell, strlen(cell), texts[0]);
    if (clash) {
        api_describe(
            problem, API_AMBIGUOUS_TABLE, NULL,
            "This column has both \"%s\" and, in row %zu, \"%s\", which cannot be read the same "
            "way. Mend it, or set %s to %s or %s; items with the other kind then fail.",
            texts[0], api_row_number(table, found->rows[API_SAYS_FIRST]),
            api_excerpt(found->cells[API_SAYS_FIRST], strlen(found->cells[API_SAYS_FIRST]),
                        texts[1]),
            row->field, row->answers[0], row->answers[1]);
    } else {
        api_describe(problem, API_AMBIGUOUS_TABLE, NULL,
                     "\"%s\" could %s, and nothing else settles it. Set %s to %s or %s.", texts[0],
                     question == API_DATE_ORDER ? "have the day or the month first"
                                                : "have decimals or thousands",
                     row->field, row->answers[0], row->answers[1]);
    }
    problem->field = row->field;
    api_offer(problem, "", row->answers[0]);
    api_offer(problem, "", row->answers[1]);
    return table &&
           api_locate_in_table(problem, table, found->rows[blamed], found->columns[blamed]);
}

api_evidence api_settle_field(const api_form *form, api_key key, const char *value,
                              api_problem *problem) {
    const api_question question =
        api_keys[key].type == API_DATE ? API_DATE_ORDER : API_DECIMAL_MARK;
    evidence_cells found = {0};
    add_evidence(&found, question, value, 0, NULL);
    /* The decimal mark is about the files. On a command line 0.125 and 1.125 are both plain
     * numbers. */
    const bool is_plain = question == API_DECIMAL_MARK && !strchr(value, ',');
    const api_evidence reading =
        settle(&found, question, is_plain ? API_SAYS_NOTHING : form->answers[question],
               API_SAYS_NOTHING, ',');
    if (!reading) {
        ask(NULL, &found, question, problem);
    }
    return reading;
}

lot_day api_day_in(const char *text, api_evidence reading, const int *offset) {
    api_date_cell date;
    const api_moment *moment = &date.readings[reading == API_SAYS_SECOND];
    return api_read_date_cell(text, &date) && moment->day > 0 ? api_day_in_zone(*moment, offset)
                                                              : api_day_numbered(text);
}

/* The periods of a wide table are one column in this, after all the others. */
static evidence_cells *evidence_of(const api_table *table, evidence_cells *found,
                                   const api_column *column) {
    return &found[column->role == API_KEY_DEMAND ? table->width
                                                 : (size_t)(column - table->columns)];
}

static inline void weigh_cell(const api_table *table, evidence_cells *found, const char *cell,
                              size_t row, const api_column *column) {
    if ((column->has_dates || column->has_numbers) && !api_is_typed(&table->grid, cell)) {
        add_evidence(evidence_of(table, found, column),
                     column->has_dates ? API_DATE_ORDER : API_DECIMAL_MARK, cell, row, column);
    }
}

static void gather_evidence(const api_table *table, evidence_cells *found) {
    for (size_t row = table->header_row + 1; row < table->grid.row_count; row++) {
        for (api_cursor cell = api_cells_of(table, row);
             api_is_data(table, row) && api_next_cell(&cell);) {
            weigh_cell(table, found, cell.text, row, cell.column);
        }
    }
    /* A merged cell may hold for rows of data, though its own row is none. */
    for (const api_column *column = table->columns; column < api_end_of_columns(table); column++) {
        const api_cell_run *runs = (const void *)column->merged.start;
        for (size_t i = 0; !column->counts_once && i < API_COUNT_IN(&column->merged, api_cell_run);
             i++) {
            weigh_cell(table, found, runs[i].text, runs[i].first_row, column);
        }
    }
}

static bool settle_or_ask(const api_form *form, const api_table *table, const evidence_cells *found,
                          api_question question, api_evidence others, api_evidence *reading,
                          api_problem *problem) {
    *reading = settle(found, question, form->answers[question], others, table->grid.separator);
    return *reading || ask(table, found, question, problem);
}

/* A sheet's own numbers follow the texts beside them. */
static void write_decimal_commas(const api_table *table) {
    for (size_t row = table->header_row + 1; row < table->grid.row_count; row++) {
        for (api_cursor cell = api_cells_of(table, row); api_next_cell(&cell);) {
            const bool has_comma =
                cell.column->has_numbers && cell.column->reading == API_SAYS_SECOND;
            const char *point =
                has_comma && api_is_typed(&table->grid, cell.text) ? strchr(cell.text, '.') : NULL;
            if (point) {
                table->grid.text[point - table->grid.text] = ',';
            }
        }
    }
}

static unsigned marks_of_table(const api_table *table, const evidence_cells *found) {
    unsigned marks = reading_of(&found[table->width]);
    for (size_t i = 0; i < table->width; i++) {
        marks |= table->columns[i].has_numbers ? reading_of(&found[i]) : 0;
    }
    return marks;
}

static bool settle_columns(const api_reader *reader, const api_form *form, api_table *table) {
    evidence_cells *found = lot_new_zeros(reader->arena, table->width + 1, sizeof *found);
    if (!found) {
        return false;
    }
    gather_evidence(table, found);
    const unsigned marks = marks_of_table(table, found);
    for (size_t i = 0; i < table->width; i++) {
        api_column *column = &table->columns[i];
        const evidence_cells *own = evidence_of(table, found, column);
        const bool is_date = column->has_dates;
        if (!settle_or_ask(form, table, own, is_date ? API_DATE_ORDER : API_DECIMAL_MARK,
                           is_date ? API_SAYS_NOTHING : (api_evidence)marks, &column->reading,
                           reader->problem)) {
            return false;
        }
        if (!is_date && !marks && !form->answers[API_DECIMAL_MARK] && own->cells[API_SAYS_EITHER]) {
            table->assumed_row = own->rows[API_SAYS_EITHER];
            table->assumed_column = own->columns[API_SAYS_EITHER];
        }
        if (!is_date && !table->decimal_mark && (reading_of(own) || own->cells[API_SAYS_EITHER])) {
            table->decimal_mark = column->reading == API_SAYS_FIRST ? '.' : ',';
        }
    }
    if (table->grid.is_typed && (marks | form->answers[API_DECIMAL_MARK]) & API_SAYS_SECOND) {
        write_decimal_commas(table);
    }
    return true;
}

bool api_check_custom(const api_table tables[static API_TABLE_COUNT], api_problem *problem) {
    const api_table *assuming = NULL;
    bool has_commas = false;
    for (const api_table *table = tables; table < tables + API_TABLE_COUNT; table++) {
        assuming = !assuming && table->assumed_column ? table : assuming;
        has_commas |= table->decimal_mark == ',';
    }
    if (!assuming || !has_commas) {
        return true;
    }
    evidence_cells found = {0};
    add_evidence(&found, API_DECIMAL_MARK,
                 api_table_cell(assuming, assuming->assumed_row, assuming->assumed_column),
                 assuming->assumed_row, assuming->assumed_column);
    return ask(assuming, &found, API_DECIMAL_MARK, problem);
}

static bool read_header_dates(const api_form *form, api_table *table, api_problem *problem) {
    evidence_cells found = {0};
    size_t dated = 0;
    for (api_column *column = table->columns; column < api_end_of_columns(table); column++) {
        api_date_cell date = {.span = LOT_DAY};
        const char *text =
            column->role == API_KEY_DEMAND ? api_date_in_header(column->header) : NULL;
        if (text) {
            date.span = api_read_date_cell(text, &date) ? date.span : LOT_DAY;
            table->span = dated++ == 0 || date.span < table->span ? date.span : table->span;
            add_evidence(&found, API_DATE_ORDER, text, table->header_row, column);
        }
    }
    api_evidence reading = API_SAYS_FIRST;
    if (!settle_or_ask(form, table, &found, API_DATE_ORDER, API_SAYS_NOTHING, &reading, problem)) {
        return false;
    }
    for (api_column *column = table->columns; dated > 0 && column < api_end_of_columns(table);
         column++) {
        const char *text =
            column->role == API_KEY_DEMAND ? api_date_in_header(column->header) : NULL;
        column->day = text ? api_day_in(text, reading, NULL) : 0;
    }
    return true;
}

/* Rows are the totals of weeks or months if all their dates name such. */
static void find_span(api_table *table, const api_column *dates) {
    const char *last = "";
    for (size_t row = 0; row < table->grid.row_count; row++) {
        const char *cell = api_is_data(table, row) ? api_table_cell(table, row, dates) : "";
        api_date_cell date;
        if (strcmp(cell, last) != 0 && api_read_date_cell(cell, &date)) {
            table->span = table->has_span && date.span != LOT_DAY ? table->span : date.span;
            table->has_span = table->span != LOT_DAY;
            if (!table->has_span) {
                return;
            }
        }
        last = cell;
    }
}

bool api_find_locale(const api_import *import, const int *offset, api_table *table) {
    const api_reader *reader = &import->reader;
    const api_form *form = import->form;
    if (!settle_columns(reader, form, table) || !read_header_dates(form, table, reader->problem)) {
        return false;
    }
    const api_column *dates = api_date_column(table);
    table->days = dates ? lot_new(reader->arena, table->grid.row_count, sizeof *table->days) : NULL;
    if (dates && dates->cells.days == 0) {
        find_span(table, dates);
    }
    const char *last = "";
    lot_day day = 0;
    for (size_t row = 0; table->days && row < table->grid.row_count; row++) {
        const char *cell = api_is_data(table, row) ? api_table_cell(table, row, dates) : "";
        day = strcmp(cell, last) == 0 ? day : api_day_in(cell, dates->reading, offset);
        table->days[row] = day;
        last = cell;
    }
    return !reader->arena->failed;
}
