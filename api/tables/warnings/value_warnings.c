#include "api/tables/warnings/value_warnings.h"

#include <stdlib.h>

#include "api/text/decimal.h"

static double number_in(const char *text, const api_column *column) {
    char number[API_CELL_NUMBER_SIZE];
    return api_read_number_cell(text, column->reading == API_SAYS_SECOND ? ',' : '.',
                                &(bool){column->is_percent}, number)
               ? strtod(number, NULL)
               : 0;
}

static api_examples find_above(const api_table *table, const api_column *column, double most) {
    api_examples found = {0};
    for (size_t row = 0; column && row < table->grid.row_count; row++) {
        const char *cell = api_is_data(table, row) ? api_table_cell(table, row, column) : "";
        if (number_in(cell, column) > most) {
            api_add_example(&found, row, cell);
        }
    }
    return found;
}

static void warn_of_rates(const api_import *import, const api_table_set *set, api_key key) {
    const lot_periods *division = &set->horizon.division;
    const double most = key == API_KEY_CARRYING_RATE && division->start
                            ? 2 / lot_periods_a_year(division->length)
                            : 1;
    const char *cure = key == API_KEY_CARRYING_RATE
                           ? "It is a share of the price for each period. For a yearly one, use "
                             "annual_carrying_rate, as in 25%."
                           : "It is a share of the price, so write 25% or 0.25.";
    const char *field = set->form.values[key];
    if (field &&
        number_in(field, &(api_column){.reading = strchr(field, ',') ? API_SAYS_SECOND
                                                                     : API_SAYS_FIRST}) > most) {
        api_problem *warning = api_new_warning(import->warnings);
        api_describe(warning, API_DOUBTFUL_VALUE, NULL, "%s is %s, which is very high. %s",
                     api_keys[key].name, API_SHORT(field), cure);
        warning->field = api_keys[key].name;
    }
    for (const api_table *table = set->tables; table < set->tables + API_TABLE_COUNT; table++) {
        const api_examples high = find_above(table, table->by_role[key], most);
        if (high.count > 0) {
            api_warn(import, API_DOUBTFUL_VALUE, table, high.row, table->by_role[key],
                     "%s is very high in %zu rows: %s. %s", api_keys[key].name, high.count,
                     high.list, cure);
        }
    }
}

/* The key's own spelling says that it counts periods, unless its values speak against that. */
static void warn_of_lead_time(const api_import *import, const api_horizon *horizon,
                              const api_table *table) {
    const api_column *column = table->by_role[API_KEY_LEAD_TIME];
    const bool is_dated = horizon->division.start > 0;
    if (!column || column->is_given || (is_dated && horizon->division.length == LOT_DAY)) {
        return;
    }
    const api_examples found = find_above(table, column,
                                          is_dated && strcmp(column->header, "lead_time") != 0 ? 0
                                          : horizon->periods > 7 ? (double)horizon->periods - 1
                                                                 : 6);
    if (found.count > 0) {
        api_problem *warning = api_warn(import, API_DOUBTFUL_VALUE, table, found.row, column,
                                        "\"%s\" names no unit, and was taken as %s: %s. Say what "
                                        "it counts in the field column.",
                                        API_SHORT(column->header),
                                        !is_dated                              ? "periods"
                                        : horizon->division.length == LOT_WEEK ? "weeks"
                                                                               : "months",
                                        found.list);
        for (api_key key = API_KEY_LEAD_TIME_DAYS;
             is_dated && key <= API_KEY_LEAD_TIME_WORKING_DAYS; key++) {
            api_offer_column(warning, table, key, column);
        }
        api_offer_column(warning, table, API_KEY_LEAD_TIME, column);
    }
}

/* What is wrong with taking the column for its role, or NULL. */
static const char *doubt_about(const api_table *table, const api_column *column) {
    const api_cell_counts *cells = &column->cells;
    const api_meaning *meaning = &column->meaning;
    const bool is_quantity = column->role == API_KEY_QUANTITY;
    if (column->is_given || column->role == API_ROLE_IGNORE || cells->filled == 0) {
        return NULL;
    }
    if (is_quantity && (cells->money > 0 || (meaning->hint == API_MONEY && cells->fractions > 0))) {
        return "its cells look like money";
    }
    if (is_quantity && meaning->is_in_packs) {
        return "it counts packs, where the other tables may count pieces";
    }
    if (column->role == API_KEY_DATE &&
        (meaning->hint == API_CLOSING_DATE ||
         (meaning->hint == API_ORDER_DATE && table->kind == API_RECEIPTS_TABLE))) {
        return "it does not say when the goods are due";
    }
    if (column->role == API_ROLE_ITEM && meaning->rank == API_GUESS &&
        cells->tens == cells->filled) {
        return "its cells look like the numbers of an order's lines";
    }
    return meaning->rank != API_GUESS || cells->numbers == 0 ? NULL
           : is_quantity                                     ? "only its cells suggest that"
           : column->role == API_KEY_LEAD_TIME_DAYS          ? "it names no unit"
                                                             : NULL;
}

static void warn_of_roles(const api_import *import, const api_table *table) {
    int negatives = 0;
    int others = 0;
    int money = 0;
    const api_column *first = NULL;
    for (const api_column *column = table->columns; column < api_end_of_columns(table); column++) {
        const char *doubt = doubt_about(table, column);
        if (doubt) {
            api_offer_column(api_warn(import, API_DOUBTFUL_VALUE, table, table->header_row, column,
                                      "\"%s\" was taken for the %s, but %s. Check it, and say "
                                      "which column that is in the field column.",
                                      API_SHORT(column->header), api_role_name(column->role),
                                      doubt),
                             table, column->role, column);
        }
        if (api_is_sales(table) &&
            (column->role == API_KEY_QUANTITY || column->role == API_KEY_DEMAND)) {
            first = first ? first : column;
            negatives += column->cells.negatives;
            others += column->cells.numbers - column->cells.negatives - column->cells.zeros;
            money += column->role == API_KEY_DEMAND ? column->cells.money : 0;
        }
    }
    if (first && (negatives > others || money > 0)) {
        api_warn(import, API_DOUBTFUL_VALUE, table, API_NO_ROW, first, "\"%s\" %s",
                 API_SHORT(first->header),
                 money ? "and the other periods hold money, not quantities. Export the quantities."
                       : "is mostly below 0, which counts as returns, so little or nothing is "
                         "ordered. If these are issues from stock, write them without the minus.");
    }
}

/* 4.00638E+12 is what a spreadsheet leaves of a long number. */
static bool is_rounded(const char *id) {
    const char *end = api_is_digit(*id) ? id + strspn(id, "0123456789.,") : "";
    return (*end | 0x20) == 'e' && end[1] == '+' && api_is_digit(end[2]);
}

static bool has_rounded_id(const api_index *ids) {
    bool is_found = false;
    for (size_t i = 0; i < ids->count; i++) {
        is_found |= is_rounded(ids->names[i]);
    }
    return is_found;
}

static void warn_of_rounded_ids(const api_import *import, const api_table *table) {
    const api_column *column = table->by_role[API_ROLE_ITEM];
    api_examples rounded = {0};
    for (size_t row = 0; column && row < table->grid.row_count; row++) {
        const char *id = api_is_data(table, row) ? api_table_cell(table, row, column) : "";
        if (is_rounded(id)) {
            api_add_example(&rounded, row, id);
        }
    }
    if (rounded.count > 0) {
        api_warn(import, API_DOUBTFUL_VALUE, table, rounded.row, column,
                 "A spreadsheet has rounded the ids of %zu rows, so several items may have become "
                 "one: %s. Export them again, as text.",
                 rounded.count, rounded.list);
    }
}

static void warn_of_currency_signs(const api_import *import, const api_table *table) {
    const api_column *column = table->by_role[API_KEY_UNIT_COST];
    const char *first = "";
    for (size_t row = 0; column && row < table->grid.row_count; row++) {
        const char *sign =
            api_is_data(table, row) ? api_currency_in(api_table_cell(table, row, column)) : "";
        first = *first ? first : sign;
        if (*sign && sign != first) {
            api_warn(import, API_DOUBTFUL_VALUE, table, row, column,
                     "These prices are in both %s and %s, but nothing is converted. Give all in "
                     "one currency.",
                     first, sign);
            return;
        }
    }
}

/* Whether a number such as 1,200 may have been cut at its comma. */
static bool has_cut_number(const api_table *table, size_t row) {
    bool is_cut = false;
    for (api_cursor cell = api_cells_of(table, row); api_next_cell(&cell);) {
        is_cut |= cell.column > table->columns && api_holds_numbers(cell.column - 1) &&
                  cell.column[-1].role != API_ROLE_IGNORE && api_is_digit(*cell.text);
    }
    return is_cut;
}

/* Whether a cell has line ends, and separators enough for a row of its own. */
static bool holds_a_row(const api_table *table, size_t row) {
    bool holds = false;
    for (api_cursor cell = api_cells_of(table, row); api_next_cell(&cell);) {
        size_t separators = 0;
        for (const char *at = strchr(cell.text, '\n') ? cell.text : ""; *at; at++) {
            separators += *at == table->grid.separator;
        }
        holds |=
            separators > 0 && separators + 1 >= table->margin && strpbrk(cell.text, "0123456789");
    }
    return holds;
}

static void warn_of_shifted_rows(const api_import *import, const api_table *table) {
    const api_grid *grid = &table->grid;
    api_examples longer = {0};
    api_examples merged = {0};
    for (size_t row = table->header_row + 1; row < grid->row_count; row++) {
        const bool is_longer =
            grid->written[row] > grid->written[table->header_row] && grid->separator == ',';
        if (is_longer && api_is_data(table, row) && has_cut_number(table, row)) {
            api_add_example(&longer, row, api_own_cell(table, row, table->columns));
        }
        if (grid->may_span_lines && holds_a_row(table, row)) {
            api_add_example(&merged, row, api_own_cell(table, row, table->columns));
        }
    }
    /* Some exports end every row with a separator. */
    if (longer.count > 0 && (longer.count < table->rows || table->rows == 1)) {
        api_warn(import, API_DOUBTFUL_VALUE, table, longer.row, NULL,
                 "This row has more cells than the header, and so have %zu in all: %s. A number "
                 "such as 1,200 may have been cut in two. Put quotes around it.",
                 longer.count, longer.list);
    }
    if (merged.count > 0) {
        api_warn(import, API_SKIPPED_ROWS, table, merged.row, NULL,
                 "A quoted cell of this row seems to hold the next row, and so do %zu in all: %s. "
                 "Look for a stray quote.",
                 merged.count, merged.list);
    }
}

static void warn_of_sheet(const api_import *import, const api_table *table) {
    const api_grid *grid = &table->grid;
    if (grid->hidden_rows > 0) {
        api_warn(import, API_DOUBTFUL_VALUE, table, grid->first_hidden, NULL,
                 "This row is hidden, and so are %zu in all, but they count like the others. "
                 "Remove them, or choose the rows in the field where.",
                 grid->hidden_rows);
    }
    if (grid->formulas > 0 && grid->zero_formulas == grid->formulas) {
        api_warn(import, API_DOUBTFUL_VALUE, table, API_NO_ROW, NULL,
                 "All %zu formulas have the stored value 0, so they may never have been "
                 "calculated. Open the workbook, and save it again.",
                 grid->formulas);
    }
}

static double open_quantity(const api_table *table, const api_row *row) {
    if (row->quantity >= 0) {
        return (double)row->quantity * 1e-6;
    }
    const api_column *ordered = table->by_role[API_KEY_QUANTITY];
    const api_column *delivered = table->by_role[API_ROLE_DELIVERED];
    return number_in(api_table_cell(table, row->row, ordered), ordered) -
           (delivered ? number_in(api_table_cell(table, row->row, delivered), delivered) : 0);
}

static void warn_of_past_demand(const api_import *import, const api_table *table, lot_day start) {
    enum { LONG_AGO = 28 }; /* days; a backlog is seldom older */
    static const char cure[] = "It is all ordered again, as overdue. If these are past sales, send "
                               "them as the table history instead";
    double past = 0;
    double all = 0;
    for (const api_row *row = table->by_item; table->days && row < table->by_item + table->rows;
         row++) {
        const double quantity = open_quantity(table, row);
        all += quantity > 0 ? quantity : 0;
        past += quantity > 0 && row->day > 0 &&
                        row->day < start - LONG_AGO - (table->span == LOT_MONTH ? 30 : 0)
                    ? quantity
                    : 0;
    }
    if (2 * past > all) {
        api_warn(import, API_PAST_DEMAND, table, API_NO_ROW, api_date_column(table),
                 "%.0f %% of this demand is dated more than four weeks before the start. %s; or "
                 "take only the open lines, with the field where.",
                 100 * past / all, cure);
    }
    api_examples columns = {0};
    const api_column *first = NULL;
    for (const api_column *column = table->columns; column < api_end_of_columns(table); column++) {
        const lot_day end = table->span == LOT_MONTH && column->day
                                ? lot_month_start(column->day, 1)
                                : column->day + 7;
        if (column->day > 0 && end <= start && column->cells.numbers > column->cells.zeros) {
            first = first ? first : column;
            api_add_example(&columns, 0, column->header);
        }
    }
    if (first) {
        api_offer_column(
            api_warn(
                import, API_PAST_DEMAND, table, table->header_row, first,
                "%zu periods end before the start: %s. Their demand is ordered again, as overdue. "
                "If it is past sales, send it as the table history, or ignore these columns.",
                columns.count, columns.list),
            table, API_ROLE_IGNORE, first);
    }
}

static void warn_of_old_history(const api_import *import, const api_table *history,
                                const api_horizon *horizon) {
    const lot_day latest = horizon->division.length == LOT_DAY
                               ? horizon->division.start - 4
                               : lot_earlier_period_start(horizon->division, 2);
    if (horizon->history_end > 0 && horizon->history_end < latest) {
        api_problem *warning = api_warn(
            import, API_DOUBTFUL_VALUE, history, API_NO_ROW, api_date_column(history),
            "The history ends on %s, which is %d days before the start. Those days count as "
            "not known. Export it again, or check the start.",
            api_date_text(horizon->history_end - 1, (char[API_DATE_LENGTH + 1]){0}),
            horizon->division.start - horizon->history_end + 1);
        warning->field = "start";
        api_offer(warning, "", api_date_text(horizon->history_end, (char[API_DATE_LENGTH + 1]){0}));
    }
}

static void warn_of_pooling(const api_import *import, const api_table_set *set) {
    const api_table *sales = set->tables[API_HISTORY_TABLE].by_role[API_KEY_LOCATION]
                                 ? &set->tables[API_HISTORY_TABLE]
                                 : api_sales_table(set->tables);
    const api_index *locations = &set->catalogue.locations;
    api_index used = {.arena = import->reader.arena};
    api_examples found = {0};
    for (const api_table *table = set->tables;
         sales->by_role[API_KEY_LOCATION] && locations->count > 1 &&
         table < set->tables + API_TABLE_COUNT;
         table++) {
        const bool has_stock = api_is_sales(table) || table->kind == API_STOCK_TABLE ||
                               table->kind == API_RECEIPTS_TABLE;
        for (size_t row = 0; has_stock && table->by_role[API_KEY_LOCATION] &&
                             row < table->grid.row_count && found.count < 1000;
             row++) {
            const char *name = api_is_data(table, row)
                                   ? api_table_cell(table, row, table->by_role[API_KEY_LOCATION])
                                   : "";
            if (*name && api_number_of(&used, name) == found.count) {
                api_add_example(&found, row, name);
            }
        }
    }
    if (found.count > 1) {
        api_problem *warning = api_warn(
            import, API_LOCATIONS_POOLED, sales, API_NO_ROW, sales->by_role[API_KEY_LOCATION],
            "The tables name %zu locations (%s), but they are planned as one, so stock at one "
            "serves the others. Set by_location, or ignore this column if that is right.",
            found.count, found.list);
        warning->field = "by_location";
        api_offer(warning, "", "true");
    }
}

bool api_warn_of_values(const api_import *import, const api_table_set *set) {
    if (set->horizon.division.start > 0) {
        warn_of_past_demand(import, &set->tables[API_DEMAND_TABLE], set->horizon.division.start);
        warn_of_old_history(import, &set->tables[API_HISTORY_TABLE], &set->horizon);
    }
    if (!set->form.by_location) {
        warn_of_pooling(import, set);
    }
    warn_of_rates(import, set, API_KEY_ANNUAL_CARRYING_RATE);
    warn_of_rates(import, set, API_KEY_CARRYING_RATE);
    const bool has_rounded = has_rounded_id(&set->catalogue.ids);
    for (const api_table *table = set->tables; table < set->tables + API_TABLE_COUNT; table++) {
        if (table->encoding) {
            warn_of_roles(import, table);
            warn_of_lead_time(import, &set->horizon, table);
            if (has_rounded) {
                warn_of_rounded_ids(import, table);
            }
            warn_of_currency_signs(import, table);
            (table->grid.is_typed ? warn_of_sheet : warn_of_shifted_rows)(import, table);
        }
    }
    return api_keep_going(import, 0);
}
