#include "api/tables/items/catalogue.h"

#include "api/tables/items/id_warnings.h"
#include "api/text/format.h"

static api_table *table_at(api_table *tables, api_table_kind turn) {
    return &tables[turn <= API_ITEMS_TABLE ? API_ITEMS_TABLE - turn : turn];
}

static bool check_count(size_t number, const api_table *table, size_t row, const api_column *column,
                        api_problem *problem) {
    if (number == API_MAX_ITEMS) {
        api_describe(problem, API_LIMIT_EXCEEDED, NULL,
                     "With this row there are more than %d items. Split the catalogue, or check "
                     "that this column holds the %s.",
                     API_MAX_ITEMS, api_role_name(column->role));
    }
    return number < API_MAX_ITEMS || api_locate_in_table(problem, table, row, column);
}

/* With `numbers`, it keeps each row's. */
static bool number_names(const api_import *import, const api_table *table,
                         const api_name_list *names, uint32_t *numbers) {
    const api_column *column = table->by_role[names->role];
    const size_t count = column ? table->grid.row_count : 0;
    const char *texts[API_MANY_NAMES];
    size_t known[API_MANY_NAMES];
    for (size_t row = 0; row < count; row++) {
        const size_t at = row % API_MANY_NAMES;
        if (at == 0) {
            size_t ahead = 0;
            for (; ahead < API_MANY_NAMES && row + ahead < count; ahead++) {
                texts[ahead] = api_is_data(table, row + ahead)
                                   ? api_table_cell(table, row + ahead, column)
                                   : "";
            }
            api_look_up_many(names->index, texts, ahead, known);
        }
        if (!*texts[at]) {
            continue;
        }
        const size_t number =
            known[at] == API_NOT_INDEXED ? api_number_of(names->index, texts[at]) : known[at];
        if (number >= API_MAX_ITEMS) {
            return !numbers || check_count(number, table, row, column, import->reader.problem);
        }
        names->tables[number] |= (uint16_t)(1U << table->kind);
        if (numbers) {
            numbers[row] = (uint32_t)number;
        }
    }
    return true;
}

static bool list_names(const api_import *import, api_table *tables, api_role role,
                       api_index *index) {
    size_t rows = 0;
    for (api_table_kind kind = 0; kind < API_TABLE_COUNT; kind++) {
        rows += tables[kind].by_role[role] ? tables[kind].rows : 0;
    }
    index->arena = import->reader.arena;
    const api_name_list names = {index, role,
                                 lot_new_zeros(index->arena,
                                               rows < API_MAX_ITEMS ? rows + 1 : API_MAX_ITEMS,
                                               sizeof *names.tables)};
    for (api_table_kind turn = 0; names.tables && turn < API_EVENTS_TABLE; turn++) {
        const api_table *table = table_at(tables, turn);
        if (!number_names(import, table, &names, role == API_ROLE_ITEM ? table->item_of : NULL)) {
            return false;
        }
    }
    if (names.tables && (role != API_KEY_LOCATION || import->form->by_location)) {
        api_warn_of_ids(import, tables, &names);
    }
    return api_keep_going(import, rows);
}

static bool needs_location(api_table_kind kind) {
    return kind == API_DEMAND_TABLE || kind == API_HISTORY_TABLE || kind == API_STOCK_TABLE ||
           kind == API_RECEIPTS_TABLE;
}

static bool refuse_without_location(const api_table *table, size_t row, api_problem *problem) {
    const api_column *column = table->by_role[API_KEY_LOCATION];
    api_describe(problem, API_INVALID_TABLE, NULL,
                 column
                     ? "With by_location, this row needs a location. Fill it in, or leave it out."
                     : "With by_location, this table needs a column with the location. Add one, or "
                       "say which it is in the field column, as in location=Warehouse.");
    for (const api_column *other = table->columns; !column && other < api_end_of_columns(table);
         other++) {
        if (other->role == API_ROLE_IGNORE) {
            api_offer_column(problem, table, API_KEY_LOCATION, other);
        }
    }
    return api_locate_in_table(problem, table, column ? row : table->header_row, column);
}

/* A general row gets its id's number with this added, until the items are counted. */
enum { GENERAL = 1 << 30 };

static bool number_pairs(const api_import *import, const api_table *table, api_index *pairs,
                         api_catalogue *catalogue) {
    const api_column *column = table->by_role[API_KEY_LOCATION];
    for (size_t row = 0; row < table->grid.row_count; row++) {
        const char *location = api_table_cell(table, row, column);
        if (!api_is_data(table, row) || !*location) {
            if (api_is_data(table, row) && needs_location(table->kind)) {
                return refuse_without_location(table, row, import->reader.problem);
            }
            table->item_of[row] += api_is_data(table, row) ? GENERAL : 0;
            continue;
        }
        const struct api_pair pair = {table->item_of[row],
                                      (uint32_t)api_number_of(&catalogue->locations, location)};
        char key[2 * API_NUMBER_SIZE];
        *api_format_count(stpcpy(api_format_count(key, pair.id), " "), pair.location) = '\0';
        const size_t number = api_number_of(pairs, key);
        if (!check_count(number, table, row, column, import->reader.problem)) {
            return false;
        }
        catalogue->pairs[number] = pair;
        table->item_of[row] = (uint32_t)number;
    }
    return api_keep_going(import, table->rows);
}

static bool split_by_location(const api_import *import, api_table *tables,
                              api_catalogue *catalogue) {
    api_index pairs = {.arena = import->reader.arena};
    size_t rows = 0;
    for (api_table_kind kind = 0; kind < API_TABLE_COUNT; kind++) {
        rows += tables[kind].rows;
    }
    catalogue->pairs =
        lot_new(pairs.arena, (rows < API_MAX_ITEMS ? rows : API_MAX_ITEMS) + catalogue->ids.count,
                sizeof *catalogue->pairs);
    bool *is_located = lot_new_zeros(pairs.arena, catalogue->ids.count, sizeof *is_located);
    for (api_table_kind turn = 0; turn < API_SUPPLIERS_TABLE; turn++) {
        if (pairs.arena->failed ||
            !number_pairs(import, table_at(tables, turn), &pairs, catalogue)) {
            return false;
        }
    }
    for (catalogue->count = 0; catalogue->count < pairs.count; catalogue->count++) {
        is_located[catalogue->pairs[catalogue->count].id] = true;
    }
    for (uint32_t id = 0; id < catalogue->ids.count; id++) {
        if (!is_located[id]) {
            catalogue->pairs[catalogue->count++] = (struct api_pair){id, API_NO_ITEM};
        }
    }
    for (const api_table *table = tables; table < tables + API_SUPPLIERS_TABLE; table++) {
        for (size_t row = 0; row < table->grid.row_count; row++) {
            table->item_of[row] += api_is_data(table, row) && table->item_of[row] >= GENERAL
                                       ? (uint32_t)catalogue->count - GENERAL
                                       : 0;
        }
    }
    return true;
}

bool api_number_items(const api_import *import, api_table tables[static API_TABLE_COUNT],
                      api_catalogue *catalogue) {
    if (!list_names(import, tables, API_ROLE_ITEM, &catalogue->ids) ||
        !list_names(import, tables, API_KEY_SUPPLIER, &(api_index){0}) ||
        !list_names(import, tables, API_KEY_LOCATION, &catalogue->locations)) {
        return false;
    }
    catalogue->count = catalogue->ids.count;
    return !import->form->by_location || split_by_location(import, tables, catalogue);
}
bool api_group_rows(lot_arena *arena, api_table *table, const api_catalogue *catalogue) {
    /* The last two are for events that name no item. */
    const size_t item_count = catalogue->count + (catalogue->pairs ? catalogue->ids.count : 0) + 2;
    enum { AHEAD = 16 }; /* rows, for which the place is fetched from memory early */
    uint32_t *next = table->item_ends = lot_new_zeros(arena, item_count + 2, sizeof *next);
    table->by_item = lot_new(arena, table->rows, sizeof *table->by_item);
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
