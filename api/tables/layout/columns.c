#include "api/tables/layout/columns.h"

#include "api/tables/layout/frame.h"
#include "api/tables/layout/headers.h"
#include "api/tables/layout/wide.h"

static void apply_rules(const api_form *form, api_table *table) {
    for (api_column *column = table->columns; column < api_end_of_columns(table); column++) {
        for (api_rule *rule = form->columns.list; rule < form->columns.list + form->columns.count;
             rule++) {
            /* A rule for this table beats one for any. */
            if (api_rule_names(rule, table->kind, column->header) &&
                (!column->is_given || rule->table == table->kind)) {
                column->role = api_role_named(table->kind, rule->name);
                column->is_given = true;
            }
            rule->is_used |= api_rule_names(rule, table->kind, column->header);
        }
        column->is_percent = strchr(column->header, '%') != NULL;
    }
}

/* A line's date and its period are one question. */
static api_role question_of(api_role role) { return role == API_KEY_PERIOD ? API_KEY_DATE : role; }

static bool is_required(api_role role) {
    return role == API_ROLE_ITEM || role == API_KEY_QUANTITY || question_of(role) == API_KEY_DATE;
}

/* A table of lines has an item's keys only if the user says so: a price there is a selling price.
 */
static api_role usable_role(const api_table *table, bool wide, const api_column *column) {
    const api_role role = column->meaning.role;
    const bool has_lines = table->kind == API_STOCK_TABLE || (api_is_sales(table) && !wide);
    const bool is_of_item =
        role != API_KEY_LOCATION && (api_is_item_key(role) || role == API_ROLE_PRICE_UNIT);
    return column->is_given ? column->role
           : api_takes_role(table->kind, wide, role) && !(has_lines && is_of_item)
               ? role
               : API_ROLE_IGNORE;
}

/* Orders number their lines, which ERPs call items: as 10, 20, 30, or as 1, 2, 3, where line 1
 * names different things. */
static bool holds_line_numbers(const api_table *table, const api_column *column) {
    enum { ROWS_COMPARED = 200 };
    const api_cell_counts *cells = &column->cells;
    if (table->kind == API_ITEMS_TABLE || !api_spells_one_of(column->header, "item id") ||
        cells->numbers == 0 || cells->texts > 0 || column->meaning.role != API_ROLE_ITEM) {
        return false;
    }
    bool differs = false;
    for (const api_column *other = table->columns;
         cells->ones > 1 && other < api_end_of_columns(table); other++) {
        const char *first = NULL;
        for (size_t row = table->header_row;
             other->meaning.role == API_ROLE_ITEM && row < table->grid.row_count &&
             row < table->header_row + ROWS_COMPARED;
             row++) {
            const char *id = strcmp(api_table_cell(table, row, column), "1") == 0
                                 ? api_table_cell(table, row, other)
                                 : first;
            differs |= first && strcmp(first, id) != 0;
            first = id;
        }
    }
    return differs || (cells->tens == cells->numbers && cells->ones == 0);
}

/* Each role stays with the column that matches it best. Where two do, and that is a question, it
 * stays with both. */
static void match_columns(api_table *table, bool wide) {
    api_rank best[API_ROLE_COUNT] = {0};
    bool has_lesser[API_ROLE_COUNT] = {0};
    for (api_column *column = table->columns; column < api_end_of_columns(table); column++) {
        column->meaning = api_read_header(table->kind, wide,
                                          column->has_header ? api_unless_null(column->header) : "",
                                          &column->cells);
    }
    for (api_column *column = table->columns; column < api_end_of_columns(table); column++) {
        if (column->is_given) {
            column->meaning = column->meaning.role == column->role || column->role == API_KEY_DEMAND
                                  ? column->meaning
                                  : (api_meaning){.role = column->role};
            column->meaning.rank = API_GIVEN;
        } else if (holds_line_numbers(table, column)) {
            column->meaning.rank = API_GUESS;
        }
        column->role = usable_role(table, wide, column);
        const api_role question = question_of(column->role);
        has_lesser[question] |= best[question] && best[question] != column->meaning.rank;
        best[question] =
            column->meaning.rank > best[question] ? column->meaning.rank : best[question];
    }
    memset(table->by_role, 0, sizeof table->by_role);
    for (api_column *column = table->columns; column < api_end_of_columns(table); column++) {
        const api_role question = question_of(column->role);
        const api_rank rank = column->meaning.rank;
        const bool is_second = table->by_role[column->role] && !api_is_common(rank) &&
                               (!is_required(question) || has_lesser[question]);
        column->role = rank < best[question] || is_second ? API_ROLE_IGNORE : column->role;
        table->by_role[column->role] =
            table->by_role[column->role] ? table->by_role[column->role] : column;
    }
}

void api_drop_role(api_table *table, api_role role) {
    if (table->by_role[role]) {
        table->columns[table->by_role[role] - table->columns].role = API_ROLE_IGNORE;
    }
    table->by_role[role] = NULL;
}

static bool check_one_each(const api_table *table, api_problem *problem) {
    const api_column *seen[API_ROLE_COUNT] = {0};
    const api_column *const end = api_end_of_columns(table);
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

static bool could_hold(const api_table *table, const api_column *column, api_role role) {
    const api_meaning *meaning = &column->meaning;
    const bool is_free =
        api_is_unused(column) || (column->role == API_ROLE_DELIVERED && !column->is_given);
    const bool is_open = (!meaning->rank && !meaning->hint) ||
                         meaning->role == API_ROLE_DELIVERED ||
                         (meaning->hint != API_ON_ORDER && meaning->hint != API_NOT_FREE &&
                          meaning->hint != API_REORDER_LEVEL && !api_is_item_key(meaning->role) &&
                          api_could_be(table->kind, role, column->header));
    return is_free && is_open &&
           (role == API_KEY_DATE ? api_holds_dates(column)
            : role == API_KEY_QUANTITY
                ? api_holds_numbers(column) && !api_holds_dates(column)
                : role == API_ROLE_ITEM && column->cells.texts > column->cells.numbers);
}

/* The only column whose cells fit a role is a guess at it, in whatever language its header is. One
 * in the margin gives way to those before it. */
static void guess_by_cells(api_table *table, api_role role) {
    api_column *only = NULL;
    size_t count = 0;
    for (api_column *column = table->columns;
         !has(table, role) && column < api_end_of_columns(table); column++) {
        const bool gives_way =
            column >= table->columns + table->margin &&
            (api_holds_notes(table, column) || (only && only < table->columns + table->margin));
        if (!gives_way && could_hold(table, column, role)) {
            only = column;
            count++;
        }
    }
    if (count == 1) {
        table->by_role[only->role] = NULL;
        only->meaning = (api_meaning){.role = role, .rank = API_GUESS};
        only->role = role;
        table->by_role[role] = only;
    }
}

static bool require(api_table *table, api_role role, api_problem *problem) {
    guess_by_cells(table, role);
    if (has(table, role)) {
        return true;
    }
    api_examples others = {0};
    for (const api_column *column = table->columns; column < api_end_of_columns(table); column++) {
        if (column->role == API_ROLE_IGNORE) {
            api_add_example(&others, 0, column->header);
        }
    }
    api_describe(problem, API_INVALID_TABLE, NULL,
                 "No column of this table is headed as the %s%s%s%s. Add one, or say which it is "
                 "in the field column, as in %s.%s=MyHeader.",
                 api_role_name(role), role == API_KEY_DATE ? " or the period" : "",
                 others.count ? "; the others are " : "", others.list, api_table_names[table->kind],
                 api_role_name(role));
    for (const api_column *column = table->columns; column < api_end_of_columns(table); column++) {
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
static bool find_shape(const api_import *import, api_table *table) {
    const int line_columns = has(table, API_KEY_QUANTITY) + has(table, API_KEY_DATE);
    if (!is_given(table, API_KEY_DEMAND) &&
        (line_columns == 2 || is_given(table, API_KEY_QUANTITY) || is_given(table, API_KEY_DATE) ||
         is_given(table, API_KEY_PERIOD))) {
        return true;
    }
    match_columns(table, true);
    if (!api_find_period_columns(import, table, line_columns > 0)) {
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
    while (column < api_end_of_columns(table) && question_of(column->role) != API_KEY_DATE) {
        column++;
    }
    for (size_t row = table->header_row + 1;
         column < api_end_of_columns(table) && row < table->grid.row_count; row++) {
        api_date_cell date;
        const char *cell = api_table_cell(table, row, column);
        const bool is_date = api_read_date_cell(cell, &date) || api_day_numbered(cell);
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

/* ignore=* is for all that have no role. */
static void ignore_the_rest(const api_form *form, const api_table *table) {
    for (api_rule *rule = form->columns.list; rule < form->columns.list + form->columns.count;
         rule++) {
        const bool applies =
            api_rule_names(rule, table->kind, "*") && api_spells(rule->name, "ignore");
        rule->is_used |= applies;
        for (api_column *column = table->columns; applies && column < api_end_of_columns(table);
             column++) {
            column->is_given |= column->role == API_ROLE_IGNORE;
        }
    }
}

bool api_assign_roles(const api_import *import, api_table *table) {
    const api_reader *reader = &import->reader;
    static const api_role required[API_TABLE_COUNT][3] = {
        [API_DEMAND_TABLE] = {API_KEY_QUANTITY, API_KEY_DATE},
        [API_HISTORY_TABLE] = {API_KEY_QUANTITY, API_KEY_DATE},
        [API_STOCKOUTS_TABLE] = {API_KEY_FROM_DAY, API_KEY_TO_DAY},
        [API_EVENTS_TABLE] = {API_KEY_TO_DAY},
        [API_STOCK_TABLE] = {API_KEY_QUANTITY},
        [API_RECEIPTS_TABLE] = {API_KEY_QUANTITY, API_KEY_DATE},
        [API_PRICES_TABLE] = {API_KEY_FROM, API_KEY_UNIT_COST},
        [API_SOURCES_TABLE] = {API_KEY_SUPPLIER}};
    apply_rules(import->form, table);
    api_count_cells(table);
    match_columns(table, false);
    if ((api_is_sales(table) && !find_shape(import, table)) ||
        !require(table, api_key_role(table->kind), reader->problem) ||
        !check_one_each(table, reader->problem)) {
        return false;
    }
    for (const api_role *role = required[table->kind]; table->period_count == 0 && *role; role++) {
        if (!require(table, *role, reader->problem)) {
            return false;
        }
    }
    tell_dates_from_periods(table);
    ignore_the_rest(import->form, table);
    api_settle_frame(table);
    return api_keep_going(import, table->width);
}
