#include "api/tables/warnings/column_warnings.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

#include "api/tables/layout/headers.h"
#include "api/text/folding.h"

enum { FEW = 12, MOST_UNKNOWN = 3 };

typedef struct {
    const api_import *import;
    const api_table_set *set;
    const api_table *table;
    const api_column *column;
    const char **units; /* for each item, the first that was seen */
    const char *currency;
    size_t unknown_count; /* of this table's columns */
    api_examples more_unknown;
} inspector;

/* A column's first different values. */
typedef struct {
    const char *texts[FEW];
    size_t rows[FEW], count; /* the count is FEW + 1 if there are more */
} value_list;

static const char *cell_at(const inspector *n, size_t row) {
    return api_is_data(n->table, row) ? api_table_cell(n->table, row, n->column) : "";
}

static value_list list_values(const inspector *n) {
    value_list found = {0};
    for (size_t row = 0; row < n->table->grid.row_count && found.count <= FEW; row++) {
        const char *cell = cell_at(n, row);
        size_t i = 0;
        while (*cell && i < found.count && strcasecmp(cell, found.texts[i]) != 0) {
            i++;
        }
        if (*cell && i == found.count && found.count++ < FEW) {
            found.texts[i] = cell;
            found.rows[i] = row;
        }
    }
    return found;
}

static bool varies_within_an_item(const inspector *n) {
    const api_table *table = n->table;
    for (const api_row *row = table->by_item + 1; row < table->by_item + table->rows; row++) {
        if (table->item_of[row->row] == table->item_of[row[-1].row] &&
            strcmp(cell_at(n, row->row), cell_at(n, row[-1].row)) != 0) {
            return true;
        }
    }
    return false;
}

static bool is_word(const char *cell, api_hint hint) {
    return api_is_word(api_text_of(cell), hint);
}

/* Whether a row with this status counts. */
static bool is_live(const inspector *n, const char *cell) {
    const api_hint hint = n->column->meaning.hint;
    return hint == API_EXCLUDING_FLAG
               ? is_word(cell, API_NO_WORD)
               : is_word(cell, API_OPEN_WORD) ||
                     (n->table->kind == API_HISTORY_TABLE && is_word(cell, API_CLOSED_WORD)) ||
                     (is_word(cell, API_YES_WORD) && !strcasestr(n->column->header, "stat"));
}

static bool is_dead(const inspector *n, const char *cell) {
    return is_word(cell, API_VOID_WORD) ||
           (n->table->kind != API_STOCK_TABLE && is_word(cell, API_CLOSED_WORD));
}

static void offer_filter(api_problem *warning, const inspector *n, const char *relation,
                         const char *values) {
    char prefix[API_COLUMN_SIZE + API_EXCERPT_SIZE];
    snprintf(prefix, sizeof prefix, "%s.%s%s", api_table_names[n->table->kind], warning->column,
             relation);
    warning->field = "where";
    api_offer(warning, prefix, values);
}

/* Unless its header says that it is a status, only a word such as Cancelled does. Returns whether
 * it warned. */
static bool warn_of_status(const inspector *n, const value_list *values, bool is_status) {
    api_examples others = {0};
    char live[FEW * API_EXCERPT_SIZE] = "";
    const size_t count = values->count < FEW ? values->count : FEW;
    for (size_t i = 0; i < count; i++) {
        if (is_live(n, values->texts[i])) {
            stpcpy(stpcpy(strchr(live, '\0'), *live ? "," : ""), API_SHORT(values->texts[i]));
        } else if (is_status || is_dead(n, values->texts[i])) {
            api_add_example(&others, values->rows[i], values->texts[i]);
        }
    }
    if (others.count == 0) {
        return false;
    }
    api_problem *warning =
        api_warn(n->import, API_UNUSED_COLUMN, n->table, others.row, n->column,
                 "\"%s\" looks like a status, but every row counts, even with %s. Say which rows "
                 "to take in the field where, or ignore the column.",
                 API_SHORT(n->column->header), others.list);
    if (*live && is_status && n->column->meaning.hint != API_EXCLUDING_FLAG) {
        offer_filter(warning, n, "=", live);
    }
    for (size_t i = 0; i < count; i++) {
        if (!is_live(n, values->texts[i])) {
            offer_filter(warning, n, "!=", values->texts[i]);
        }
    }
    return true;
}

/* `role` is one that the column might take instead, or API_ROLE_IGNORE. */
static void warn(const inspector *n, size_t row, api_role role, const char *looks) {
    const value_list values = list_values(n);
    api_examples examples = {0};
    for (size_t i = 0; i < values.count && i < FEW; i++) {
        api_add_example(&examples, values.rows[i], values.texts[i]);
    }
    api_problem *warning = api_warn(n->import, API_UNUSED_COLUMN, n->table,
                                    row == API_NO_ROW ? n->table->header_row : row, n->column,
                                    "\"%s\" is not used, but %s. It holds %s. Say what it is in "
                                    "the field column, or ignore it there.",
                                    API_SHORT(n->column->header), looks, examples.list);
    if (role != API_ROLE_IGNORE &&
        api_takes_role(n->table->kind, n->table->period_count > 0, role)) {
        api_offer_column(warning, n->table, role, n->column);
    }
    api_offer_column(warning, n->table, API_ROLE_IGNORE, n->column);
}

static bool differ(const char *a, const char *b) {
    char folded[2][API_FOLDED_SIZE];
    return strcmp(a, b) != 0 &&
           strcmp(api_fold_word(api_text_of(a), folded[0]),
                  api_fold_word(api_text_of(b), folded[1])) != 0 &&
           !(is_word(a, API_PIECE_WORD) && is_word(b, API_PIECE_WORD));
}

/* Items may each have their own unit, but one item only one, and all only one currency. */
static void compare_units(inspector *n, bool is_currency) {
    const api_catalogue *catalogue = &n->set->catalogue;
    for (size_t row = 0; row < n->table->grid.row_count; row++) {
        const char *cell = cell_at(n, row);
        const size_t item = *cell ? n->table->item_of[row] : 0;
        const char **first = is_currency
                                 ? &n->currency
                                 : &n->units[!catalogue->pairs || !*cell ? item
                                             : item < catalogue->count   ? catalogue->pairs[item].id
                                                                         : item - catalogue->count];
        *first = *first || !*cell ? *first : cell;
        if (*cell && differ(*first, cell)) {
            char looks[4 * API_EXCERPT_SIZE];
            snprintf(looks, sizeof looks, "%s both \"%s\" and \"%s\", and nothing is converted",
                     is_currency ? "prices are in" : "one item is counted in", API_SHORT(*first),
                     API_SHORT(cell));
            warn(n, row, API_ROLE_IGNORE, looks);
            return;
        }
    }
}

static double number_in(const api_table *table, size_t row, const api_column *column) {
    char number[API_CELL_NUMBER_SIZE];
    const char *cell = api_table_cell(table, row, column);
    return api_read_number_cell(cell, table->decimal_mark == ',' ? ',' : '.', &(bool){false},
                                number)
               ? strtod(number, NULL)
               : 0;
}

/* It does not matter which of two columns is taken if they agree. An open quantity is no more than
 * the ordered one. */
static void compare_with(const inspector *n, const api_column *taken) {
    const api_table *table = n->table;
    const bool is_net = taken->meaning.hint == API_NET && n->column->meaning.hint != API_NET;
    for (size_t row = 0; row < table->grid.row_count; row++) {
        const char *cell = cell_at(n, row);
        if (*cell && (is_net ? number_in(table, row, taken) > number_in(table, row, n->column)
                             : strcmp(cell, api_table_cell(table, row, taken)) != 0)) {
            char looks[3 * API_EXCERPT_SIZE];
            snprintf(looks, sizeof looks, "it could be the %s, for which \"%s\" was taken",
                     api_role_name(taken->role), API_SHORT(taken->header));
            warn(n, row, taken->role, looks);
            return;
        }
    }
}

/* Another column has its role. */
static void inspect_second(const inspector *n, const api_column *taken) {
    const api_meaning *meaning = &n->column->meaning;
    const api_role role = meaning->role;
    const bool is_lesser = meaning->hint == API_ORDER_DATE || meaning->hint == API_PRICE ||
                           meaning->hint == API_MONEY || role == API_KEY_NAME ||
                           role == API_KEY_ID || role == API_KEY_PERIOD || role == API_ROLE_YEAR ||
                           (role == API_KEY_DATE &&
                            (!api_holds_dates(n->column) || n->table->kind == API_HISTORY_TABLE)) ||
                           (role == API_KEY_SUPPLIER && meaning->rank == API_WEAK) ||
                           (role == API_KEY_LOCATION && !n->set->form.by_location);
    const bool is_vague_id =
        role == API_ROLE_ITEM && (meaning->rank == API_WEAK || meaning->rank <= API_VAGUE);
    if (is_vague_id && meaning->hint == API_BARCODE && varies_within_an_item(n)) {
        warn(n, API_NO_ROW, role, "it differs within one item, which may so be several");
    } else if (!taken->is_given && !is_lesser && !is_vague_id) {
        compare_with(n, taken);
    }
}

/* Such as a cost in the stock table. */
static void inspect_item_key(const inspector *n) {
    const api_table *table = n->table;
    const api_table *items = &n->set->tables[API_ITEMS_TABLE];
    const api_role role = n->column->meaning.role;
    const bool is_of_order = table->kind == API_RECEIPTS_TABLE ||
                             (api_is_sales(table) && n->column->meaning.hint == API_PRICE);
    bool is_known =
        is_of_order || role == API_KEY_NAME || role == API_KEY_LOCATION || role == API_KEY_GROUP;
    if (!is_known && items != table && items->by_role[role] && table->kind != API_SUPPLIERS_TABLE) {
        is_known = true;
        for (size_t row = 0; is_known && row < table->grid.row_count; row++) {
            const size_t own = *cell_at(n, row) && table->item_of[row] < n->set->catalogue.count
                                   ? api_row_of(&n->set->catalogue, items, table->item_of[row])
                                   : 0;
            is_known = !*cell_at(n, row) ||
                       (own && (api_is_sales(table) ||
                                strcmp(cell_at(n, row),
                                       api_table_cell(items, own, items->by_role[role])) == 0));
        }
    }
    if (!is_known) {
        char looks[3 * API_EXCERPT_SIZE];
        snprintf(looks, sizeof looks, "it looks like an item's %s%s", api_role_name(role),
                 api_keys[role].needs_calendar && !n->set->horizon.division.start
                     ? ", which needs the field start"
                 : table->kind == API_ITEMS_TABLE ? ""
                                                  : ", which belongs in the items table");
        warn(n, API_NO_ROW, role, looks);
    }
}

/* As "Route no." and "CarrierID" do. */
static bool names_an_id(const char *header) {
    const char *last = strchr(header, '\0');
    for (last -= last > header && last[-1] == '.';
         last > header && isalpha((unsigned char)last[-1]) &&
         !(islower((unsigned char)last[-1]) && isupper((unsigned char)*last));) {
        last--;
    }
    return api_spells_one_of(last, "id no no. nr nr. number code key") || strchr(header, '#');
}

/* Its header says nothing, so only its cells can. */
static void inspect_unknown(inspector *n) {
    const api_table *table = n->table;
    const api_column *column = n->column;
    const value_list values = list_values(n);
    const bool has_lines = table->kind != API_ITEMS_TABLE && table->kind != API_SUPPLIERS_TABLE;
    const char *looks = NULL;
    if (api_holds_dates(column)) {
        looks = has_lines && (values.count > 1 || !column->meaning.rank)
                    ? "its dates may say when a row counts"
                    : NULL;
    } else if (api_holds_numbers(column)) {
        looks = names_an_id(column->header) ? NULL : "its numbers may bear on the plan";
    } else if (warn_of_status(n, &values, false)) {
        return;
    } else if (has_lines && values.count <= FEW && column->cells.filled > 1 &&
               varies_within_an_item(n)) {
        looks = "it tells one item's rows apart, as a status, a unit or a location would";
    }
    if (looks && n->unknown_count++ < MOST_UNKNOWN) {
        warn(n, API_NO_ROW, API_ROLE_IGNORE, looks);
    } else if (looks) {
        api_add_example(&n->more_unknown, 0, column->header);
    }
}

static bool is_all_zero(const inspector *n) {
    bool is_zero = n->column->cells.zeros == n->column->cells.filled;
    for (size_t row = 0; is_zero && row < n->table->grid.row_count; row++) {
        is_zero = number_in(n->table, row, n->column) == 0 || !api_is_data(n->table, row);
    }
    return is_zero;
}

/* Returns whether the hint has settled it. */
static bool follow_hint(inspector *n) {
    const api_table *table = n->table;
    const api_hint hint = n->column->meaning.hint;
    const api_column *quantity = table->by_role[API_KEY_QUANTITY];
    const bool has_stock =
        table->kind == API_STOCK_TABLE || table->by_role[API_KEY_INITIAL_INVENTORY];
    const bool has_prices = table->kind != API_RECEIPTS_TABLE &&
                            (!api_is_sales(table) || table->by_role[API_KEY_UNIT_COST]);
    if (hint == API_STATUS || hint == API_EXCLUDING_FLAG) {
        const value_list values = list_values(n);
        warn_of_status(n, &values, true);
    } else if (hint == API_UNIT ? table->kind != API_SUPPLIERS_TABLE
                                : hint == API_CURRENCY && has_prices) {
        compare_units(n, hint == API_CURRENCY);
    } else if (hint == API_REORDER_LEVEL) {
        warn(n, API_NO_ROW, API_KEY_SAFETY_STOCK,
             "it looks like a reorder level, which the plan does not keep to");
    } else if (hint == API_PAST_DUE) {
        warn(n, API_NO_ROW, API_KEY_DEMAND, "it looks like demand that is past due");
    } else if (hint == API_ON_ORDER && !n->set->tables[API_RECEIPTS_TABLE].encoding) {
        warn(n, API_NO_ROW, API_ROLE_IGNORE,
             "it looks like open orders, which count only in the table receipts");
    } else if (hint == API_NOT_FREE && has_stock &&
               !(quantity && quantity->meaning.hint == API_NET)) {
        warn(n, API_NO_ROW, API_ROLE_IGNORE,
             "it looks like stock that is not free, and all stock counts");
    }
    return hint == API_EXCLUDING_FLAG || (hint && !n->column->meaning.rank);
}

static void inspect(inspector *n) {
    const api_table *table = n->table;
    const api_role role = n->column->meaning.role;
    const api_column *taken =
        role == API_ROLE_IGNORE ? NULL
        : table->by_role[role] || (role != API_KEY_DATE && role != API_KEY_PERIOD)
            ? table->by_role[role]
            : table->by_role[role == API_KEY_DATE ? API_KEY_PERIOD : API_KEY_DATE];
    if (is_all_zero(n) || follow_hint(n)) {
        return;
    }
    if (taken) {
        inspect_second(n, taken);
    } else if (api_is_item_key(role)) {
        inspect_item_key(n);
    } else if (table->period_count > 0 ||
               (role != API_ROLE_ITEM && role != API_ROLE_YEAR && role != API_ROLE_DELIVERED)) {
        inspect_unknown(n);
    }
}

/* Notes beside a table say nothing, unless one could be the rest of a number or one more period. */
static bool are_mere_notes(const inspector *n) {
    const api_table *table = n->table;
    if (!api_holds_notes(table, n->column)) {
        return false;
    }
    const api_column *before = n->column - 1;
    const bool may_be_cut = !table->grid.is_typed && table->grid.separator == ',' &&
                            before->role != API_ROLE_IGNORE && api_holds_numbers(before);
    return !api_holds_numbers(n->column) || !(may_be_cut || before->role == API_KEY_DEMAND);
}

static bool inspect_table(inspector *n) {
    const api_table *table = n->table;
    for (n->column = table->columns; n->column < api_end_of_columns(table); n->column++) {
        const bool is_unused = api_is_unused(n->column) && n->column->cells.filled > 0;
        if (is_unused && !are_mere_notes(n)) {
            inspect(n);
        } else if (is_unused || (n->column->role == API_KEY_LOCATION && !n->column->is_given &&
                                 table->kind == API_STOCK_TABLE)) {
            const value_list values = list_values(n);
            warn_of_status(n, &values, false);
        }
        if (!api_keep_going(n->import, api_is_unused(n->column) ? table->grid.row_count : 0)) {
            return false;
        }
    }
    if (n->more_unknown.count > 0) {
        api_offer_column(
            api_warn(n->import, API_UNUSED_COLUMN, table, table->header_row, NULL,
                     "%zu more columns are not understood, and may bear on the plan: %s. Say what "
                     "they are in the field column, or ignore all that have no role.",
                     n->more_unknown.count, n->more_unknown.list),
            table, API_ROLE_IGNORE, &(api_column){.header = "*"});
    }
    return true;
}

bool api_warn_of_columns(const api_import *import, const api_table_set *set) {
    inspector n = {.import = import,
                   .set = set,
                   .units = lot_new_zeros(import->reader.arena, set->catalogue.ids.count + 1,
                                          sizeof *n.units)};
    bool is_running = n.units != NULL;
    for (n.table = set->tables; is_running && n.table < set->tables + API_TABLE_COUNT; n.table++) {
        n.unknown_count = 0;
        n.more_unknown = (api_examples){0};
        is_running = !n.table->encoding || inspect_table(&n);
    }
    return is_running;
}
