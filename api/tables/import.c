#include "api/tables/import.h"

#include "api/tables/items/cell_values.h"
#include "api/tables/items/event_reader.h"
#include "api/tables/layout/columns.h"
#include "api/tables/layout/headers.h"
#include "api/tables/layout/locale.h"
#include "api/tables/layout/row_filter.h"
#include "api/tables/layout/rows.h"
#include "api/tables/layout/table_file.h"
#include "api/tables/warnings/column_warnings.h"
#include "api/tables/warnings/value_warnings.h"

static bool check_rules_used(const api_form *form, api_problem *problem) {
    for (const api_rule *rule = form->columns.list; rule < form->columns.list + form->columns.count;
         rule++) {
        bool is_role = false;
        for (api_table_kind kind = 0; kind < API_TABLE_COUNT; kind++) {
            is_role |=
                api_rule_covers(rule, kind) && api_role_named(kind, rule->name) < API_ROLE_COUNT;
        }
        if (!rule->is_used) {
            api_describe(
                problem, API_INVALID_TABLE, NULL,
                is_role ? "column is %s=%s, but no table that could have it has that header. Check "
                          "its spelling."
                        : "column is %s=%s, but what stands before the = is nothing that this "
                          "table holds. Write a key, or item, quantity, date, period or ignore.",
                API_SHORT(rule->name), API_SHORT(rule->value));
            problem->field = "column";
            problem->table = rule->table < API_TABLE_COUNT ? api_table_names[rule->table] : NULL;
            return false;
        }
    }
    return true;
}

/* Two tables that both give the stock could mean a sum, or that one is out of date. */
static bool check_one_stock(const api_table_set *set, const api_table *table,
                            api_problem *problem) {
    const api_column *column = table->by_role[API_KEY_INITIAL_INVENTORY];
    for (size_t i = 0; column && i < set->catalogue.count; i++) {
        const size_t row = api_row_of(&set->catalogue, table, i);
        if (api_rows_of(&set->tables[API_STOCK_TABLE], i).count > 0 && row > 0 &&
            *api_table_cell(table, row, column)) {
            api_describe(
                problem, API_AMBIGUOUS_TABLE, NULL,
                "This item has stock both here and in the stock table. Leave that table out, or "
                "ignore this column through the field column, as in ignore=OnHand.");
            api_offer_column(problem, table, API_ROLE_IGNORE, column);
            return api_locate_in_table(problem, table, row, column);
        }
    }
    return true;
}

/* A key by a less common name gives way where it would clash with another, or cannot be used. It is
 * then warned of. */
static bool must_give_way(const api_table_set *set, const api_table *table, api_key key) {
    const api_table *items = &set->tables[API_ITEMS_TABLE];
    bool clashes = (key == API_KEY_INITIAL_INVENTORY && set->tables[API_STOCK_TABLE].encoding) ||
                   (api_keys[key].needs_calendar && !set->horizon.division.start);
    for (api_key other = 0; other < API_KEY_COUNT; other++) {
        const bool is_alike =
            other == key ||
            (api_keys[key].exclusive && api_keys[other].exclusive == api_keys[key].exclusive);
        clashes |= is_alike && ((other != key && table->by_role[other]) ||
                                (api_is_sales(table) && items->by_role[other]));
    }
    return clashes;
}

static bool is_given_anywhere(const api_table_set *set, api_key key) {
    bool is_given = set->form.values[key] != NULL;
    for (api_table_kind kind = 0; kind < API_TABLE_COUNT; kind++) {
        is_given |= set->tables[kind].by_role[key] != NULL;
    }
    return is_given;
}

/* Where nothing is forecast, or it holds dates or codes, the column is a status like any other: it
 * is warned of, with the filters that leave its items out. */
static void check_discontinued(const api_table_set *set, api_table *table) {
    const api_column *column = table->by_role[API_KEY_DISCONTINUED];
    bool is_key = set->tables[API_HISTORY_TABLE].encoding ||
                  is_given_anywhere(set, API_KEY_DEMAND_SD) ||
                  is_given_anywhere(set, API_KEY_DEMAND_CONTINUES);
    for (size_t item = 0; column && is_key && item < set->catalogue.count; item++) {
        const api_rows rows = api_rows_of(table, item);
        for (size_t i = 0; is_key && i < rows.count; i++) {
            const char *cell = api_table_cell(table, rows.rows[i].row, column);
            is_key = !*cell || api_read_flag(cell, &(bool){false});
        }
    }
    if (column && !column->is_given && !is_key) {
        api_drop_role(table, API_KEY_DISCONTINUED);
    }
}

static void drop_unusable_columns(const api_table_set *set, api_table *table) {
    for (api_key key = 0; key < API_KEY_COUNT; key++) {
        const api_column *column = table->by_role[key];
        const bool has_lines = table->by_role[API_KEY_QUANTITY] != NULL;
        if (column && api_is_item_key(key) && key != API_KEY_LOCATION &&
            (has_lines ? set->tables[API_ITEMS_TABLE].by_role[key] != NULL
                       : !api_is_common(column->meaning.rank) && must_give_way(set, table, key))) {
            api_drop_role(table, key);
        }
    }
    const bool has_history = set->tables[API_HISTORY_TABLE].encoding != NULL;
    const bool has_error = is_given_anywhere(set, API_KEY_DEMAND_SD);
    for (api_key key = API_KEY_GROUP; !has_history && key <= API_KEY_SHORTAGE_COST; key++) {
        if (key == API_KEY_GROUP || !has_error) {
            api_drop_role(table, key);
        }
    }
    const api_column *quantity = table->by_role[API_KEY_QUANTITY];
    const api_column *delivered = table->by_role[API_ROLE_DELIVERED];
    if (delivered && !delivered->is_given && quantity->meaning.hint == API_NET) {
        api_drop_role(table, API_ROLE_DELIVERED);
    }
    if (!table->by_role[API_KEY_UNIT_COST]) {
        api_drop_role(table, API_ROLE_PRICE_UNIT);
    }
    if (!table->by_role[API_KEY_PERIOD]) {
        api_drop_role(table, API_ROLE_YEAR);
    }
    for (api_column *column = table->columns; column < api_end_of_columns(table); column++) {
        column->is_computed =
            column->meaning.factor > 0 ||
            (column->role == API_KEY_QUANTITY && table->by_role[API_ROLE_DELIVERED]) ||
            (column->role == API_KEY_UNIT_COST && table->by_role[API_ROLE_PRICE_UNIT]);
    }
}

/* Once the rows and the horizon are known. */
static bool read_items(const api_import *import, api_table_set *set) {
    api_problem *problem = import->reader.problem;
    api_table *const tables = set->tables;
    for (api_table *table = tables; table < tables + API_EVENTS_TABLE; table++) {
        drop_unusable_columns(set, table);
        for (api_key key = 0; key < API_KEY_COUNT; key++) {
            set->has_item_key[key] |= table->by_role[key] && api_keys[key].scopes & API_IN_DEFAULTS;
        }
    }
    bool is_read =
        api_number_items(import, tables, &set->catalogue) && api_match_events(import, set);
    for (api_table *table = tables; is_read && table < tables + API_TABLE_COUNT; table++) {
        is_read = !table->encoding || api_group_rows(import->reader.arena, table, &set->catalogue);
    }
    for (api_table *table = tables; is_read && table < tables + API_TABLE_COUNT; table++) {
        check_discontinued(set, table);
    }
    return is_read && check_one_stock(set, &tables[API_ITEMS_TABLE], problem) &&
           check_one_stock(set, &tables[API_DEMAND_TABLE], problem) &&
           check_one_stock(set, &tables[API_HISTORY_TABLE], problem) &&
           api_warn_of_values(import, set) && api_warn_of_columns(import, set);
}

bool api_read_tables(const api_import *import, api_table_set *set) {
    api_problem *problem = import->reader.problem;
    api_table *const tables = set->tables;
    const api_form *form = &set->form;
    const char *offset = form->values[API_KEY_UTC_OFFSET];
    set->offset =
        offset && api_read_zone(offset, strlen(offset), &set->minutes) ? &set->minutes : NULL;
    for (api_table_kind kind = 0; kind < API_TABLE_COUNT; kind++) {
        tables[kind].kind = kind;
    }
    bool is_read = api_load_tables(import, tables);
    for (api_table *table = tables; is_read && table < tables + API_TABLE_COUNT; table++) {
        is_read = !table->encoding || api_assign_roles(import, table);
    }
    is_read = is_read && check_rules_used(form, problem);
    for (api_table *table = tables; is_read && table < tables + API_TABLE_COUNT; table++) {
        is_read = !table->encoding || api_mark_rows(import, table);
    }
    is_read = is_read && api_filter_rows(import, tables);
    for (api_table *table = tables; is_read && table < tables + API_TABLE_COUNT; table++) {
        is_read = !table->encoding || api_find_locale(import, set->offset, table);
    }
    is_read = is_read && api_check_custom(tables, problem) &&
              api_find_horizon(import, tables, set->offset, &set->horizon);
    return is_read && read_items(import, set);
}
