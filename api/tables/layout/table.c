#include "api/tables/layout/table.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

const char *api_role_name(api_role role) {
    static const char *const names[] = {"item",       "expires", "delivered",
                                        "price_unit", "year",    "ignore"};
    return role < API_KEY_COUNT ? api_keys[role].name : names[role - API_KEY_COUNT];
}

static const char *text_of_run(const api_writer *list, size_t row) {
    const api_cell_run *runs = (const void *)list->start;
    for (size_t low = 0, high = API_COUNT_IN(list, api_cell_run); low < high;) {
        const size_t middle = (low + high) / 2;
        if (row < runs[middle].first_row) {
            high = middle;
        } else if (row > runs[middle].last_row) {
            low = middle + 1;
        } else {
            return runs[middle].text;
        }
    }
    return "";
}

const char *api_inherited_cell(const api_column *column, size_t row) {
    const char *merged = text_of_run(&column->merged, row);
    if (!*merged) {
        return text_of_run(&column->repeated, row);
    }
    return column->counts_once && !api_is_missing(merged) ? "0" : merged;
}

bool api_holds_notes(const api_table *table, const api_column *column) {
    const size_t filled = (size_t)column->cells.filled;
    return column >= table->columns + table->margin && filled < API_CELLS_COUNTED &&
           (filled == 1 || 2 * filled < table->grid.row_count - table->header_row);
}

bool api_locate_in_table(api_problem *problem, const api_table *table, size_t row,
                         const api_column *column) {
    api_locate(problem, api_origin_in(table, row, column));
    return false;
}

void api_offer_column(api_problem *problem, const api_table *table, api_role role,
                      const api_column *column) {
    char prefix[64];
    snprintf(prefix, sizeof prefix, "%s.%s=", api_table_names[table->kind], api_role_name(role));
    problem->field = "column";
    api_offer(problem, prefix, column->header);
}

api_problem *api_warn(const api_import *import, api_code code, const api_table *table, size_t row,
                      const api_column *column, const char *format, ...) {
    char detail[2 * API_DETAIL_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(detail, sizeof detail, format, arguments);
    va_end(arguments);
    api_problem *warning = api_new_warning(import->warnings);
    api_describe(warning, code, NULL, "%s",
                 api_shorten(detail, strlen(detail), (char[API_DETAIL_SIZE]){0}, API_DETAIL_SIZE));
    api_locate_in_table(warning, table, row, column);
    return warning;
}

void api_add_example(api_examples *examples, size_t row, const char *text) {
    enum { MOST = 3 };
    char *end = strchr(examples->list, '\0');
    examples->row = examples->count == 0 ? row : examples->row;
    if (examples->count++ < MOST) {
        sprintf(end, "%s\"%s\"", end > examples->list ? ", " : "", API_SHORT(text));
    } else if (examples->count == MOST + 1) {
        stpcpy(end, " and more");
    }
}
