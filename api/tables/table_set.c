#include "api/tables/table_set.h"

#include "api/tables/columns.h"
#include "api/tables/headers.h"
#include "api/tables/locale.h"

static bool check_rules_used(const api_form *form, api_problem *problem) {
    for (const api_column_rule *rule = form->rules; rule < form->rules + form->rule_count; rule++) {
        bool is_role = false;
        for (api_table_kind kind = 0; kind < API_TABLE_COUNT; kind++) {
            is_role |= (rule->table == kind || rule->table == API_TABLE_COUNT) &&
                       api_role_named(kind, rule->role) < API_ROLE_COUNT;
        }
        if (!rule->is_used) {
            char texts[2][API_EXCERPT_SIZE];
            api_describe(
                problem, API_INVALID_TABLE, NULL,
                is_role ? "column is %s=%s, but no table that could have it has that header. Check "
                          "its spelling."
                        : "column is %s=%s, but what stands before the = is nothing that this "
                          "table holds. Write a key, or item, quantity, date, period or ignore.",
                api_excerpt(rule->role, strlen(rule->role), texts[0]),
                api_excerpt(rule->header, strlen(rule->header), texts[1]));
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
        const size_t row = api_first_row(api_rows_of(table, i));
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

static bool check_demand_sent(const api_form *form, api_problem *problem) {
    const api_text file = form->files[API_DEMAND_TABLE];
    if (!file.text) {
        api_describe(problem, API_MISSING_FIELD, NULL,
                     "The table demand is required. With curl, send it as -F demand=@sales.csv.");
    } else if (file.length > 4 && !strpbrk(file.text, "\r\n") &&
               api_spells(file.text + file.length - 4, ".csv")) {
        api_describe(
            problem, API_INVALID_TABLE, NULL,
            "This is the name of a file, not what it holds. With curl, put @ before the name.");
    }
    problem->table = api_table_names[API_DEMAND_TABLE];
    return !problem->code;
}

bool api_read_tables(const api_reader *reader, const lot_host *host, api_table_set *set) {
    const api_form *form = &set->form;
    const char *offset = form->values[API_KEY_UTC_OFFSET];
    set->offset =
        offset && api_read_zone(offset, strlen(offset), &set->minutes) ? &set->minutes : NULL;
    set->catalogue.arena = reader->arena;
    if (!check_demand_sent(form, reader->problem)) {
        return false;
    }
    for (api_table_kind kind = 0; kind < API_TABLE_COUNT; kind++) {
        set->tables[kind].kind = kind;
        if (form->files[kind].text && !api_open_table(reader, host, form, &set->tables[kind])) {
            return false;
        }
    }
    if (!check_rules_used(form, reader->problem)) {
        return false;
    }
    for (api_table_kind turn = 0; turn < API_TABLE_COUNT; turn++) {
        /* The items table sets the order of the items, so it swaps places with the demand. */
        api_table *table = &set->tables[turn <= API_ITEMS_TABLE ? API_ITEMS_TABLE - turn : turn];
        if (table->encoding && !(api_number_rows(reader, table, &set->catalogue) &&
                                 host->keep_going(host->user, table->rows) &&
                                 api_find_locale(reader, form, set->offset, table))) {
            return false;
        }
    }
    for (api_table *table = set->tables; table < set->tables + API_TABLE_COUNT; table++) {
        if (table->encoding && !api_group_rows(reader->arena, table, set->catalogue.count)) {
            return false;
        }
    }
    return api_check_custom(set->tables, reader->problem) &&
           check_one_stock(set, &set->tables[API_ITEMS_TABLE], reader->problem) &&
           check_one_stock(set, &set->tables[API_DEMAND_TABLE], reader->problem) &&
           api_find_horizon(form, set->tables, set->offset, &set->horizon, reader->problem);
}
