#include "api/tables/columns.h"

#include <string.h>
#include <strings.h>

#include "api/tables/headers.h"
#include "api/tables/wide.h"
#include "api/text/encoding.h"

enum { ROWS_SEARCHED = 50, CELLS_SEARCHED = 100, SAMPLE_SIZE = 256 * 1024 };

static api_role given_role(const api_form *form, api_table_kind kind, const char *header) {
    api_role role = API_ROLE_COUNT;
    for (size_t i = 0; i < form->rule_count; i++) {
        role = api_rule_names(&form->rules[i], kind, header)
                   ? api_role_named(kind, form->rules[i].role)
                   : role;
    }
    return role;
}

/* Known names count for most, and then the number of cells. So a title does not pass for a
 * header. */
static size_t score_as_header(const api_form *form, const api_table *table, size_t row) {
    size_t known = 0;
    size_t filled = 0;
    for (size_t i = 0; i < api_row_width(&table->grid, row); i++) {
        const char *cell = api_cell(&table->grid, row, i);
        api_match match = API_NO_MATCH;
        api_role role = API_ROLE_COUNT;
        if (*cell && i < CELLS_SEARCHED) {
            role = given_role(form, table->kind, cell);
            role =
                role < API_ROLE_COUNT ? role : api_match_header(table->kind, false, cell, &match);
        }
        known += role < API_ROLE_IGNORE;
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

static bool split_file(const api_reader *reader, const lot_host *host, const api_form *form,
                       api_table *table) {
    api_text text;
    if (!api_decode_file(reader->arena, form->files[table->kind], &text, &table->encoding,
                         reader->problem)) {
        return false;
    }
    text.length -= text.length > 0 && text.text[text.length - 1] == '\x1A'; /* DOS ends a file so */
    const char declared = take_declared_separator(&text);
    char separator = (char)(declared ? declared : ',');
    size_t best = 0;
    for (const char *candidate = ",;\t|"; !declared && *candidate; candidate++) {
        table->grid.separator = *candidate;
        if (!api_split(reader, host, first_rows(text), true, &table->grid)) {
            return false;
        }
        const size_t score = find_header_row(form, table);
        separator = (char)(score > best ? *candidate : separator);
        best = score > best ? score : best;
    }
    table->grid.separator = separator;
    return api_split(reader, host, text, false, &table->grid) &&
           (find_header_row(form, table) > 0 ||
            API_FAIL(reader->problem, API_INVALID_TABLE, NULL,
                     "The table is empty. It needs a row of headers, and then its rows."));
}

static const char *letters_of(api_arena *arena, size_t column) {
    char *letters = api_allocate_zeros(arena, 4, 1);
    char *start = letters ? letters + 3 : NULL;
    for (column++; start && column > 0; column = (column - 1) / 26) {
        *--start = (char)('A' + (column - 1) % 26);
    }
    return start;
}

static bool name_columns(const api_reader *reader, const api_form *form, api_table *table) {
    table->width = api_row_width(&table->grid, table->header_row);
    table->columns = api_allocate_zeros(reader->arena, table->width, sizeof *table->columns);
    for (size_t i = 0; !reader->arena->failed && i < table->width; i++) {
        api_column *column = &table->columns[i];
        column->header = api_cell(&table->grid, table->header_row, i);
        column->header = *column->header ? column->header : letters_of(reader->arena, i);
        for (api_column_rule *rule = form->rules;
             column->header && rule < form->rules + form->rule_count; rule++) {
            /* A rule for this table beats one for any. */
            if (api_rule_names(rule, table->kind, column->header) &&
                (!column->is_given || rule->table == table->kind)) {
                column->role = api_role_named(table->kind, rule->role);
                column->is_given = true;
            }
            rule->is_used |= api_rule_names(rule, table->kind, column->header);
        }
        column->is_percent = column->header && strchr(column->header, '%');
    }
    return !reader->arena->failed;
}

/* A line's date and its period are one question. */
static api_role question_of(api_role role) { return role == API_KEY_PERIOD ? API_KEY_DATE : role; }

enum { GIVEN = API_EXACT_MATCH + 1 };

static unsigned rank_of(const api_table *table, bool wide, api_column *column) {
    if (column->is_given) {
        return GIVEN;
    }
    api_match match = API_NO_MATCH;
    column->role = api_match_header(table->kind, wide,
                                    api_table_cell(table, table->header_row, column), &match);
    /* "date" beside "shipped date" is not thereby the one that is meant. */
    const bool of_line =
        question_of(column->role) == API_KEY_DATE || column->role == API_KEY_QUANTITY;
    return of_line && match == API_EXACT_MATCH ? API_STRONG_MATCH : match;
}

/* Each role stays with the columns that match it best, of which there should be one. */
static void match_columns(api_table *table, bool wide) {
    unsigned best[API_ROLE_COUNT] = {0};
    bool has_year = false;
    for (api_column *column = table->columns; column < table->columns + table->width; column++) {
        const unsigned rank = rank_of(table, wide, column);
        unsigned *kept = &best[question_of(column->role)];
        *kept = rank > *kept ? rank : *kept;
        has_year |= api_spells(column->header, "year");
    }
    memset(table->by_role, 0, sizeof table->by_role);
    for (api_column *column = table->columns + table->width; column-- > table->columns;) {
        const unsigned rank = rank_of(table, wide, column);
        /* Week 1 of two years is not one period. */
        if (rank < best[question_of(column->role)] ||
            (has_year && column->role == API_KEY_PERIOD && rank == API_WEAK_MATCH)) {
            column->role = API_ROLE_IGNORE;
        }
        table->by_role[column->role] = column;
    }
}

static bool check_one_each(const api_table *table, api_problem *problem) {
    const api_column *seen[API_ROLE_COUNT] = {0};
    const api_column *const end = table->columns + table->width;
    for (const api_column *column = table->columns; column < end; column++) {
        const api_role question = question_of(column->role);
        const api_column *first = seen[question];
        seen[question] = column;
        if (!first || question == API_ROLE_IGNORE || question == API_KEY_DEMAND) {
            continue;
        }
        char names[2][API_EXCERPT_SIZE];
        api_excerpt(first->header, strlen(first->header), names[0]);
        api_excerpt(column->header, strlen(column->header), names[1]);
        if (strcasecmp(first->header, column->header) == 0) {
            api_describe(problem, API_AMBIGUOUS_TABLE, NULL,
                         "Two columns are headed \"%s\". Rename or remove one.", names[0]);
            return api_locate_in_table(problem, table, table->header_row, column);
        }
        api_describe(problem, API_AMBIGUOUS_TABLE, NULL,
                     "Both \"%s\" and \"%s\" could be the %s. Say which in the field column, as in "
                     "%s.%s=%s.",
                     names[0], names[1], api_role_name(question), api_table_names[table->kind],
                     api_role_name(column->role), names[1]);
        for (const api_column *other = first; other < end; other++) {
            if (question_of(other->role) == question) {
                api_offer_column(problem, table, other->role, other);
            }
        }
        return api_locate_in_table(problem, table, table->header_row, column);
    }
    return true;
}

static bool has(const api_table *table, api_role role) {
    return table->by_role[role] || (role == API_KEY_DATE && table->by_role[API_KEY_PERIOD]);
}

static bool require(const api_table *table, api_role role, api_problem *problem) {
    if (has(table, role)) {
        return true;
    }
    api_describe(problem, API_INVALID_TABLE, NULL,
                 "No column of this table is headed as the %s%s. Add one, or say which it is in "
                 "the field column, as in %s.%s=MyHeader.",
                 api_role_name(role), role == API_KEY_DATE ? " or the period" : "",
                 api_table_names[table->kind], api_role_name(role));
    for (const api_column *column = table->columns; column < table->columns + table->width;
         column++) {
        if (column->role == API_ROLE_IGNORE) {
            api_offer_column(problem, table, role, column);
        }
    }
    return api_locate_in_table(problem, table, table->header_row, NULL);
}

static bool is_given(const api_table *table, api_role role) {
    return table->by_role[role] && table->by_role[role]->is_given;
}

/* Demand is long if it has a quantity and a date. With just one of them it may be either. */
static bool find_shape(const api_reader *reader, api_table *table) {
    const int line_columns = has(table, API_KEY_QUANTITY) + has(table, API_KEY_DATE);
    if (!is_given(table, API_KEY_DEMAND) &&
        (line_columns == 2 || is_given(table, API_KEY_QUANTITY) || is_given(table, API_KEY_DATE) ||
         is_given(table, API_KEY_PERIOD))) {
        return true;
    }
    match_columns(table, true);
    if (!api_find_period_columns(reader, table, line_columns > 0)) {
        return false;
    }
    if (table->period_count == 0) {
        match_columns(table, false);
    }
    return true;
}

/* A column headed Month may hold 2027-01, and one headed Day may hold 1, 2, 3. */
static void tell_dates_from_periods(api_table *table) {
    api_column *column = table->columns;
    while (column < table->columns + table->width && question_of(column->role) != API_KEY_DATE) {
        column++;
    }
    for (size_t row = table->header_row + 1;
         column < table->columns + table->width && row < table->grid.row_count; row++) {
        api_date_cell date;
        const char *cell = api_table_cell(table, row, column);
        const bool is_date = api_read_date_cell(cell, &date);
        if (is_date || (*cell && !cell[strspn(cell, "0123456789")])) {
            table->by_role[column->role] = NULL;
            column->role = is_date                                                  ? API_KEY_DATE
                           : api_spells(column->header, "day") && !column->is_given ? API_KEY_PERIOD
                                                                                    : column->role;
            table->by_role[column->role] = column;
            return;
        }
    }
}

bool api_open_table(const api_reader *reader, const lot_host *host, const api_form *form,
                    api_table *table) {
    static const api_role required[API_TABLE_COUNT][3] = {
        [API_DEMAND_TABLE] = {API_KEY_QUANTITY, API_KEY_DATE},
        [API_STOCK_TABLE] = {API_KEY_QUANTITY},
        [API_RECEIPTS_TABLE] = {API_KEY_QUANTITY, API_KEY_DATE},
        [API_PRICES_TABLE] = {API_KEY_FROM, API_KEY_UNIT_COST},
        [API_SOURCES_TABLE] = {API_KEY_SUPPLIER}};
    if (!split_file(reader, host, form, table)) {
        reader->problem->table = api_table_names[table->kind];
        return false;
    }
    if (!name_columns(reader, form, table)) {
        return false;
    }
    match_columns(table, false);
    if (!require(table, api_key_role(table->kind), reader->problem) ||
        (table->kind == API_DEMAND_TABLE && !find_shape(reader, table)) ||
        !check_one_each(table, reader->problem)) {
        return false;
    }
    for (const api_role *role = required[table->kind]; table->period_count == 0 && *role; role++) {
        if (!require(table, *role, reader->problem)) {
            return false;
        }
    }
    tell_dates_from_periods(table);
    return true;
}
