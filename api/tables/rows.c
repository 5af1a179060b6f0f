#include "api/tables/rows.h"

#include <string.h>

#include "api/tables/headers.h"

static const api_column *key_column(const api_table *table) {
    return table->by_role[api_key_role(table->kind)];
}

static bool is_dated(const api_table *table) {
    return table->by_role[API_KEY_DATE] || table->by_role[API_KEY_PERIOD];
}

static const char *when(const api_table *table, size_t row) {
    return api_table_cell(
        table, row, table->by_role[table->by_role[API_KEY_DATE] ? API_KEY_DATE : API_KEY_PERIOD]);
}

static bool is_last_with_text(const api_grid *grid, size_t row) {
    return grid->rows[row + 1] == grid->rows[grid->row_count];
}

static bool has_total_cell(const api_table *table, size_t row) {
    for (size_t i = 0; i < api_row_width(&table->grid, row); i++) {
        if (api_mentions_total(api_cell(&table->grid, row, i))) {
            return true;
        }
    }
    return false;
}

/* "bolt Total" or "Total bolt" below the rows of bolt, as a pivot table has them. */
static bool is_subtotal(const char *id, const char *before) {
    const size_t length = strlen(before);
    const size_t rest = strlen(id) > length ? strlen(id) - length : 0;
    return length > 0 && rest > 0 && api_mentions_total(id) &&
           ((strncmp(id, before, length) == 0 && api_is_total(id + length + 1)) ||
            strcmp(id + rest, before) == 0);
}

/* Totals, a header that is repeated on each page, rules of dashes, and footers. */
static bool is_no_data(const api_table *table, size_t row, const char *id, const char *before) {
    const api_grid *grid = &table->grid;
    const char *date = when(table, row);
    if (*id && *date >= '0' && *date <= '9') {
        return api_is_total(id);
    }
    const bool is_alone = api_row_width(grid, row) == 1 && table->width > 1;
    if (!*id) {
        return is_alone || has_total_cell(table, row) ||
               (!*date && is_last_with_text(grid, row) && table->kind != API_SUPPLIERS_TABLE);
    }
    const bool has_lines =
        is_dated(table) || table->kind == API_STOCK_TABLE || table->kind == API_PRICES_TABLE;
    return api_is_total(id) || api_mentions_total(date) || is_subtotal(id, before) ||
           (api_mentions_total(id) &&
            (is_dated(table) ? !*date
                             : is_last_with_text(grid, row) && table->kind != API_ITEMS_TABLE)) ||
           (strcmp(id, key_column(table)->header) == 0 &&
            strcmp(api_cell(grid, row, 1), api_cell(grid, table->header_row, 1)) == 0) ||
           (id[1] && !id[strspn(id, "-=+`")]) ||
           (is_alone && (has_lines || *id == '#' ||
                         (api_row_width(grid, row - 1) == 0 && is_last_with_text(grid, row))));
}

static bool check_row(const api_table *table, size_t row, const char *id, api_problem *problem) {
    if (api_row_width(&table->grid, row) > table->width) {
        api_describe(problem, API_INVALID_TABLE, NULL,
                     "This row has %zu cells, but the header has %zu. Put quotes around a cell "
                     "that holds the separator, or give each column a header.",
                     api_row_width(&table->grid, row), table->width);
        return api_locate_in_table(problem, table, row, NULL);
    }
    if (!*id) {
        api_describe(problem, API_INVALID_TABLE, NULL,
                     "This row names no %s. Fill it in, or remove the row.",
                     api_role_name(key_column(table)->role));
        return api_locate_in_table(problem, table, row, key_column(table));
    }
    return true;
}

/* Marks the rows that hold data. */
static bool mark_data_rows(api_table *table, api_problem *problem) {
    memset(table->item_of, 0xFF, table->grid.row_count * sizeof *table->item_of);
    const char *before = "";
    for (size_t row = table->header_row + 1; row < table->grid.row_count; row++) {
        const char *id = api_table_cell(table, row, key_column(table));
        if (api_row_width(&table->grid, row) == 0 || is_no_data(table, row, id, before)) {
            table->skipped += api_row_width(&table->grid, row) > 0;
            continue;
        }
        if (!check_row(table, row, id, problem)) {
            return false;
        }
        table->item_of[row] = 0;
        table->rows++;
        before = id;
    }
    return true;
}

static bool number_items(const api_reader *reader, api_table *table, api_index *catalogue) {
    const api_column *column = key_column(table);
    for (size_t row = 0; row < table->grid.row_count; row++) {
        if (!api_is_data(table, row)) {
            continue;
        }
        const size_t number = api_number_of(catalogue, api_table_cell(table, row, column));
        if (number == API_MAX_ITEMS) {
            api_describe(
                reader->problem, API_LIMIT_EXCEEDED, NULL,
                "With this row there are more than %d items. Split the catalogue, or check "
                "that this column holds the item.",
                API_MAX_ITEMS);
        }
        if (number >= API_MAX_ITEMS) {
            return api_locate_in_table(reader->problem, table, row, column);
        }
        table->item_of[row] = (uint32_t)number;
    }
    return true;
}

/* Short loops, since in one long loop each miss of the cache would wait for the last. */
bool api_number_rows(const api_reader *reader, api_table *table, api_index *catalogue) {
    table->item_of = api_allocate(reader->arena, table->grid.row_count, sizeof *table->item_of);
    return table->item_of && mark_data_rows(table, reader->problem) &&
           (table->kind == API_SUPPLIERS_TABLE || number_items(reader, table, catalogue));
}

bool api_group_rows(api_arena *arena, api_table *table, size_t item_count) {
    enum { AHEAD = 16 }; /* rows, for which the place is fetched from memory early */
    uint32_t *next = table->item_ends = api_allocate_zeros(arena, item_count + 2, sizeof *next);
    table->by_item = api_allocate(arena, table->rows, sizeof *table->by_item);
    if (!next || !table->by_item) {
        return false;
    }
    for (size_t row = 0; row < table->grid.row_count; row++) {
        next[api_is_data(table, row) ? table->item_of[row] + 1 : 0] += api_is_data(table, row);
    }
    for (size_t item = 1; item < item_count; item++) {
        next[item] += next[item - 1];
    }
    const api_column *column = table->by_role[API_KEY_QUANTITY];
    for (size_t row = 0; row < table->grid.row_count; row++) {
        if (row + AHEAD < table->grid.row_count && api_is_data(table, row + AHEAD)) {
            __builtin_prefetch(&table->by_item[next[table->item_of[row + AHEAD]]], 1);
        }
        if (api_is_data(table, row)) {
            lot_quantity quantity = 0;
            const bool is_plain = column && api_read_plain_cell(api_table_cell(table, row, column),
                                                                column, &quantity);
            table->by_item[next[table->item_of[row]]++] = (api_row){
                (uint32_t)row, table->days ? table->days[row] : 0, is_plain ? quantity : -1};
        }
    }
    return true;
}
