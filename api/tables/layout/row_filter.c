#include "api/tables/layout/row_filter.h"

#include "api/text/folding.h"
#include "api/text/index.h"

static api_column *column_named(const api_table *table, const char *header) {
    char wanted[API_FOLDED_SIZE];
    char found[API_FOLDED_SIZE];
    api_fold(api_text_of(header), wanted);
    for (api_column *column = table->columns; column < api_end_of_columns(table); column++) {
        if (strcmp(api_fold(api_text_of(column->header), found), wanted) == 0) {
            return column;
        }
    }
    return NULL;
}

/* The whole list counts as a value too, since a value may hold a comma. */
static void list_values(const char *list, api_index *values) {
    char folded[API_FOLDED_SIZE];
    api_number_of(values, api_fold(api_text_of(list), folded));
    do {
        const size_t length = strcspn(list, ",");
        api_number_of(values, api_fold((api_text){list, length}, folded));
        list += length;
    } while (*list++);
}

static const char *id_in(const api_table *table, size_t row) {
    return api_table_cell(table, row, table->by_role[api_key_role(table->kind)]);
}

static void leave_out(api_table *table, size_t row) {
    table->item_of[row] = API_NO_ITEM;
    table->rows--;
}

static void apply(const api_import *import, const api_rule *rule, api_table *table,
                  const api_column *column, api_index *unwanted) {
    api_index values = {.arena = import->reader.arena};
    list_values(rule->value, &values);
    api_examples empty = {0};
    const size_t before = table->rows;
    for (size_t row = 0; row < table->grid.row_count; row++) {
        char folded[API_FOLDED_SIZE];
        const char *cell = api_table_cell(table, row, column);
        if (!api_is_data(table, row) ||
            (api_look_up(&values, api_fold(api_text_of(cell), folded)) == API_NOT_INDEXED) ==
                rule->is_negated) {
            continue;
        }
        /* Some exports give an order's status on its first line alone. */
        if (!*cell && !rule->is_negated) {
            api_add_example(&empty, row, id_in(table, row));
        }
        if (table->kind == API_ITEMS_TABLE) {
            api_number_of(unwanted, id_in(table, row));
        }
        leave_out(table, row);
    }
    if (before > 0 && table->rows == 0 && !rule->is_negated) {
        api_warn(import, API_SKIPPED_ROWS, table, API_NO_ROW, column,
                 "No row has \"%s\" here, so all %zu were left out. Check its spelling in the "
                 "field where.",
                 API_SHORT(rule->value), before)
            ->field = "where";
    } else if (empty.count > 0) {
        api_warn(import, API_SKIPPED_ROWS, table, empty.row, column,
                 "Rows that are empty here were left out: %zu, of %s. To take them, end the list "
                 "in the field where with a comma, or use != instead.",
                 empty.count, empty.list)
            ->field = "where";
    }
}

static void leave_out_items(api_table *tables, const api_index *unwanted) {
    const api_table *items = &tables[API_ITEMS_TABLE];
    api_index kept = {.arena = unwanted->arena};
    for (size_t row = 0; row < items->grid.row_count; row++) {
        if (api_is_data(items, row)) {
            api_number_of(&kept, id_in(items, row));
        }
    }
    for (api_table *table = tables; table < tables + API_SUPPLIERS_TABLE; table++) {
        for (size_t row = 0; row < table->grid.row_count; row++) {
            if (api_is_data(table, row) &&
                api_look_up(unwanted, id_in(table, row)) != API_NOT_INDEXED &&
                api_look_up(&kept, id_in(table, row)) == API_NOT_INDEXED) {
                leave_out(table, row);
            }
        }
    }
}

static bool check_filters_used(const api_form *form, api_problem *problem) {
    for (const api_rule *rule = form->filters.list; rule < form->filters.list + form->filters.count;
         rule++) {
        if (!rule->is_used) {
            api_describe(problem, API_INVALID_TABLE, NULL,
                         "where names the column \"%s\", but no table that it is for has that "
                         "header. Check its spelling.",
                         API_SHORT(rule->name));
            problem->field = "where";
            problem->table = rule->table < API_TABLE_COUNT ? api_table_names[rule->table] : NULL;
            return false;
        }
    }
    return true;
}

bool api_filter_rows(const api_import *import, api_table tables[static API_TABLE_COUNT]) {
    const api_rules *filters = &import->form->filters;
    api_index unwanted = {.arena = import->reader.arena};
    for (api_rule *rule = filters->list; rule < filters->list + filters->count; rule++) {
        for (api_table *table = tables;
             table < tables + API_TABLE_COUNT && api_keep_going(import, table->rows); table++) {
            api_column *column = table->encoding && api_rule_covers(rule, table->kind)
                                     ? column_named(table, rule->name)
                                     : NULL;
            if (column) {
                rule->is_used = true;
                column->is_given |= column->role == API_ROLE_IGNORE;
                table->grid.hidden_rows = 0; /* the user has chosen the rows */
                apply(import, rule, table, column, &unwanted);
            }
        }
    }
    if (unwanted.count > 0) {
        leave_out_items(tables, &unwanted);
    }
    return api_keep_going(import, 0) && check_filters_used(import->form, import->reader.problem);
}
