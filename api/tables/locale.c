#include "api/tables/locale.h"

#include <assert.h>
#include <string.h>

#include "api/tables/wide.h"

/* The first cell of each kind of evidence. */
typedef struct {
    const char *cells[API_EVIDENCE_COUNT];
    size_t rows[API_EVIDENCE_COUNT];
} evidence_cells;

static void add_evidence(evidence_cells *found, api_question question, const char *cell,
                         size_t row) {
    const api_evidence evidence =
        question == API_DATE_ORDER ? api_weigh_date(cell) : api_weigh_number(cell);
    if (!found->cells[evidence]) {
        found->cells[evidence] = cell;
        found->rows[evidence] = row;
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

/* Returns the row to blame. */
static size_t ask(const evidence_cells *found, api_question question, api_problem *problem) {
    const api_question_row *row = &api_questions[question];
    const bool clash = reading_of(found) == API_SAYS_EITHER;
    const char *cell = found->cells[clash ? API_SAYS_SECOND : API_SAYS_EITHER];
    assert(cell);
    char texts[2][API_EXCERPT_SIZE];
    api_excerpt(cell, strlen(cell), texts[0]);
    if (clash) {
        api_describe(
            problem, API_AMBIGUOUS_TABLE, NULL,
            "This column has both \"%s\" and, in row %zu, \"%s\", which cannot be read the same "
            "way. Mend it, or set %s to %s or %s; items with the other kind then fail.",
            texts[0], found->rows[API_SAYS_FIRST] + 1,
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
    return found->rows[clash ? API_SAYS_SECOND : API_SAYS_EITHER];
}

api_evidence api_settle_field(const api_form *form, api_key key, const char *value,
                              api_problem *problem) {
    const api_question question =
        api_keys[key].type == API_DATE ? API_DATE_ORDER : API_DECIMAL_MARK;
    evidence_cells found = {0};
    add_evidence(&found, question, value, 0);
    /* The decimal mark is about the files. On a command line 0.125 and 1.125 are both plain
     * numbers. */
    const bool is_plain = question == API_DECIMAL_MARK && !strchr(value, ',');
    const api_evidence reading =
        settle(&found, question, is_plain ? API_SAYS_NOTHING : form->answers[question],
               API_SAYS_NOTHING, ',');
    if (!reading) {
        ask(&found, question, problem);
    }
    return reading;
}

api_day api_day_in(const char *text, api_evidence reading, const int *offset) {
    api_date_cell date;
    const api_moment *moment = &date.readings[reading == API_SAYS_SECOND];
    return api_read_date_cell(text, &date) && moment->day > 0 ? api_day_in_zone(*moment, offset)
                                                              : api_day_numbered(text);
}

static bool holds_dates(const api_column *column) { return api_is_date_role(column->role); }

static bool holds_numbers(const api_column *column) {
    return column->role < API_KEY_COUNT
               ? api_keys[column->role].type <= API_WHOLE
               : column->role == API_ROLE_DELIVERED || column->role == API_ROLE_PRICE_UNIT;
}

/* The periods of a wide table are one column in this. */
static void gather_evidence(const api_table *table, evidence_cells *found,
                            evidence_cells *periods) {
    for (size_t row = table->header_row + 1; row < table->grid.row_count; row++) {
        for (size_t i = 0; api_is_data(table, row) && i < api_row_width(&table->grid, row); i++) {
            const api_column *column = &table->columns[i];
            if ((holds_dates(column) || holds_numbers(column)) &&
                !api_is_typed(&table->grid, api_cell(&table->grid, row, i))) {
                add_evidence(column->role == API_KEY_DEMAND ? periods : &found[i],
                             holds_dates(column) ? API_DATE_ORDER : API_DECIMAL_MARK,
                             api_cell(&table->grid, row, i), row);
            }
        }
    }
}

/* The column in which a piece of evidence stands. */
static const api_column *column_of(const api_table *table, const evidence_cells *found,
                                   size_t row) {
    const char *cell =
        found->cells[reading_of(found) == API_SAYS_EITHER ? API_SAYS_SECOND : API_SAYS_EITHER];
    size_t i = 0;
    while (i + 1 < table->width && api_cell(&table->grid, row, i) != cell) {
        i++;
    }
    return &table->columns[i];
}

static bool settle_or_ask(const api_form *form, const api_table *table, const evidence_cells *found,
                          api_question question, api_evidence others, api_evidence *reading,
                          api_problem *problem) {
    *reading = settle(found, question, form->answers[question], others, table->grid.separator);
    if (*reading) {
        return true;
    }
    const size_t row = ask(found, question, problem);
    return api_locate_in_table(problem, table, row, column_of(table, found, row));
}

/* A sheet's own numbers follow the texts beside them. */
static void write_decimal_commas(const api_table *table, size_t column) {
    for (size_t row = 0; row < table->grid.row_count; row++) {
        const char *cell = api_cell(&table->grid, row, column);
        const char *point = api_is_typed(&table->grid, cell) ? strchr(cell, '.') : NULL;
        if (point) {
            table->grid.text[point - table->grid.text] = ',';
        }
    }
}

static unsigned marks_of_table(const api_table *table, const evidence_cells *found) {
    unsigned marks = reading_of(&found[table->width]);
    for (size_t i = 0; i < table->width; i++) {
        marks |= holds_numbers(&table->columns[i]) ? reading_of(&found[i]) : 0;
    }
    return marks;
}

static bool settle_columns(const api_reader *reader, const api_form *form, api_table *table) {
    evidence_cells *found = api_allocate_zeros(reader->arena, table->width + 1, sizeof *found);
    if (!found) {
        return false;
    }
    evidence_cells *periods = &found[table->width];
    gather_evidence(table, found, periods);
    const unsigned marks = marks_of_table(table, found);
    for (size_t i = 0; i < table->width; i++) {
        api_column *column = &table->columns[i];
        const evidence_cells *own = column->role == API_KEY_DEMAND ? periods : &found[i];
        const bool is_date = holds_dates(column);
        if (!settle_or_ask(form, table, own, is_date ? API_DATE_ORDER : API_DECIMAL_MARK,
                           is_date ? API_SAYS_NOTHING : (api_evidence)marks, &column->reading,
                           reader->problem)) {
            return false;
        }
        if (!is_date && !marks && !form->answers[API_DECIMAL_MARK] && own->cells[API_SAYS_EITHER]) {
            table->assumed_row = own->rows[API_SAYS_EITHER];
            table->assumed_column = column_of(table, own, table->assumed_row);
        }
        if (table->grid.is_typed && holds_numbers(column) && column->reading == API_SAYS_SECOND) {
            write_decimal_commas(table, i);
        }
        if (!is_date && !table->decimal_mark && (reading_of(own) || own->cells[API_SAYS_EITHER])) {
            table->decimal_mark = column->reading == API_SAYS_FIRST ? '.' : ',';
        }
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
                 assuming->assumed_row);
    return api_locate_in_table(problem, assuming, ask(&found, API_DECIMAL_MARK, problem),
                               assuming->assumed_column);
}

static bool read_header_dates(const api_form *form, api_table *table, api_problem *problem) {
    evidence_cells found = {0};
    size_t dated = 0;
    for (api_column *column = table->columns; column < api_end_of_columns(table); column++) {
        api_date_cell date = {.span = API_DAY};
        const char *text =
            column->role == API_KEY_DEMAND ? api_date_in_header(column->header) : NULL;
        if (text) {
            date.span = api_read_date_cell(text, &date) ? date.span : API_DAY;
            table->span = dated++ == 0 || date.span < table->span ? date.span : table->span;
            add_evidence(&found, API_DATE_ORDER, text, table->header_row);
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

bool api_find_locale(const api_import *import, const int *offset, api_table *table) {
    const api_reader *reader = &import->reader;
    const api_form *form = import->form;
    if (!settle_columns(reader, form, table) || !read_header_dates(form, table, reader->problem)) {
        return false;
    }
    const api_column *dates = api_date_column(table);
    table->days =
        dates ? api_allocate(reader->arena, table->grid.row_count, sizeof *table->days) : NULL;
    api_date_cell date;
    for (size_t row = 0;
         dates && dates->cells.days == 0 && !table->has_span && row < table->grid.row_count;
         row++) {
        table->has_span =
            api_is_data(table, row) && api_read_date_cell(api_table_cell(table, row, dates), &date);
        table->span = table->has_span ? date.span : API_DAY;
    }
    const char *last = "";
    api_day day = 0;
    for (size_t row = 0; table->days && row < table->grid.row_count; row++) {
        const char *cell = api_is_data(table, row) ? api_table_cell(table, row, dates) : "";
        day = strcmp(cell, last) == 0 ? day : api_day_in(cell, dates->reading, offset);
        table->days[row] = day;
        last = cell;
    }
    return !reader->arena->failed;
}
