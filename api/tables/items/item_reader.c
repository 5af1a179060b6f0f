#include "api/tables/items/item_reader.h"

#include <stdio.h>

#include "api/request/lines.h"
#include "api/tables/items/event_reader.h"
#include "api/tables/items/history_reader.h"
#include "api/tables/items/source_reader.h"
#include "api/tables/layout/periods.h"
#include "api/text/writer.h"

typedef struct {
    const api_filler *f;
    const api_table_set *set;
    api_rows rows[API_TABLE_COUNT], general[API_TABLE_COUNT]; /* those for every location */
    api_object *object;
} item_reader;

static api_field *open_lines(const item_reader *r, api_key key, api_origin origin, size_t count) {
    api_field *field = api_open_field(r->f, r->object, key, origin, count, true);
    if (field) {
        field->has_lines = true;
        field->lines = lot_new(r->f->reader.arena, count, sizeof *field->lines);
    }
    return field && field->lines ? field : NULL;
}

static bool refuse_moment(const api_filler *f, api_cell_ref when) {
    return api_refuse_cell(
        f, when, API_WRONG_TYPE,
        when.column && when.column->role == API_KEY_PERIOD
            ? "It must be a whole number from 1 on."
            : "It must be a date that exists, written as the others in its column are.");
}

/* The total of a week or a month is that of its period, where the plan has such periods. */
static lot_line line_on(const item_reader *r, const api_table *table, lot_day day) {
    const lot_periods *division = &r->set->horizon.division;
    return table->kind != API_HISTORY_TABLE && table->has_span && table->span == division->length &&
                   day >= division->start
               ? (lot_line){.period = (uint32_t)lot_period_holding(*division, day)}
               : (lot_line){.date = day};
}

static bool fill_line(const item_reader *r, const api_table *table, const api_row *row,
                      api_field *field, size_t index) {
    const api_filler *f = r->f;
    const api_cell_ref quantity = api_cell_of(table, row->row, API_KEY_QUANTITY);
    lot_line *line = &field->lines[index];
    *line = line_on(r, table, row->day);
    if (!row->day) {
        const api_role role = table->kind == API_STOCK_TABLE ? API_ROLE_EXPIRES
                              : table->by_role[API_KEY_DATE] ? API_KEY_DATE
                                                             : API_KEY_PERIOD;
        const api_cell_ref when = api_cell_of(table, row->row, role);
        line->period = table->days && role != API_ROLE_EXPIRES
                           ? 0
                           : (uint32_t)api_period_in(table, api_text_at(when));
        if (line->period == 0 ||
            (role == API_ROLE_EXPIRES && line->period > LOT_MAX_ITEM_PERIODS)) {
            return refuse_moment(f, when);
        }
    }
    const char *id = api_text_at(api_cell_of(table, row->row, API_KEY_ID));
    if (*id &&
        !api_set_line_id(f->reader.arena, field, index, id, api_quote(f->reader.arena, id))) {
        return false;
    }
    field->origins[index] = api_origin_of(quantity);
    field->quantities[index] = row->quantity;
    return (row->quantity >= 0 && !f->is_printed) || api_set_quantity(f, field, index, quantity);
}

static bool has_expiry(const api_table *table, size_t row) {
    const char *cell = api_text_at(api_cell_of(table, row, API_ROLE_EXPIRES));
    return cell[strspn(cell, "-0.")] != '\0';
}

/* A line with nothing left to deliver needs no date. */
static bool is_closed(const item_reader *r, const api_table *table, const api_row *row) {
    char number[API_CELL_NUMBER_SIZE];
    return !row->day && table->by_role[API_KEY_DATE] &&
           api_number_at(&(api_filler){r->f->reader, &(api_problem){0}, false},
                         api_cell_of(table, row->row, API_KEY_QUANTITY), number) &&
           strcmp(number, "0") == 0;
}

/* Of long demand or history, of receipts, or of the stock that expires. */
static bool fill_lines(const item_reader *r, api_table_kind kind, api_key key) {
    const api_table *table = &r->set->tables[kind];
    const api_rows rows = r->rows[kind];
    api_field *field =
        open_lines(r, key, api_origin_of(api_cell_of(table, api_first_row(rows), API_KEY_QUANTITY)),
                   rows.count);
    size_t count = 0;
    for (const api_row *row = rows.rows; field && row < rows.rows + rows.count; row++) {
        const bool is_left_out =
            kind == API_STOCK_TABLE
                ? !has_expiry(table, row->row) ||
                      !*api_text_at(api_cell_of(table, row->row, API_KEY_QUANTITY))
                : is_closed(r, table, row) ||
                      (kind == API_HISTORY_TABLE &&
                       api_is_stray(r->set->horizon.history_days, row->day));
        if (!is_left_out && !fill_line(r, table, row, field, count++)) {
            return false;
        }
    }
    if (field) {
        field->count = count;
    }
    return field != NULL;
}

static bool fill_wide_demand(const item_reader *r) {
    const api_table *table = &r->set->tables[API_DEMAND_TABLE];
    const api_rows rows = r->rows[API_DEMAND_TABLE];
    const api_origin origin = r->object->place.origin;
    api_field *field =
        r->set->horizon.is_aligned && rows.count == 1
            ? api_open_field(r->f, r->object, API_KEY_DEMAND, origin, table->period_count, true)
            : open_lines(r, API_KEY_DEMAND, origin, rows.count * table->period_count);
    size_t index = 0;
    for (const api_row *row = rows.rows; field && row < rows.rows + rows.count; row++) {
        for (const api_column *column = table->columns; column < api_end_of_columns(table);
             column++) {
            if (column->role != API_KEY_DEMAND) {
                continue;
            }
            if (field->has_lines) {
                field->lines[index] = column->day ? line_on(r, table, column->day)
                                                  : (lot_line){.period = column->period};
            }
            if (!api_set_quantity(r->f, field, index++, (api_cell_ref){table, row->row, column})) {
                return false;
            }
        }
    }
    return field != NULL;
}

static bool add_row(const item_reader *r, size_t row, api_field *field, api_cell_sum *sums) {
    const api_table *table = &r->set->tables[API_DEMAND_TABLE];
    const api_cell_ref when = api_cell_of(table, row, API_KEY_PERIOD);
    for (const api_column *column = table->columns; column < api_end_of_columns(table); column++) {
        if (column->role != API_KEY_DEMAND && column->role != API_KEY_QUANTITY) {
            continue;
        }
        const api_cell_ref quantity = {table, row, column};
        const size_t period =
            column->period ? column->period : api_period_in(table, api_text_at(when));
        if (period == 0 ? !refuse_moment(r->f, when)
                        : !api_add_cell(r->f, quantity, &sums[period - 1])) {
            return false;
        }
        field->origins[period - 1] = api_origin_of(quantity);
    }
    return true;
}

/* Without a calendar, nothing else in the request would say how many periods there are. */
static bool fill_demand_by_period(const item_reader *r) {
    const api_rows rows = r->rows[API_DEMAND_TABLE];
    const size_t n = r->set->horizon.periods;
    api_field *field =
        api_open_field(r->f, r->object, API_KEY_DEMAND, r->object->place.origin, n, true);
    api_cell_sum *sums = field ? lot_new_zeros(r->f->reader.arena, n, sizeof *sums) : NULL;
    for (size_t j = 0; sums && j < n; j++) {
        field->origins[j] = field->place.origin;
    }
    for (const api_row *row = rows.rows; sums && row < rows.rows + rows.count; row++) {
        if (!add_row(r, row->row, field, sums)) {
            return false;
        }
    }
    bool is_set = sums != NULL;
    for (size_t j = 0; is_set && j < n; j++) {
        is_set = api_set_sum(r->f, field, j, sums[j]);
    }
    return is_set;
}

static bool fill_demand(const item_reader *r) {
    const api_horizon *horizon = &r->set->horizon;
    const size_t rows = r->rows[API_DEMAND_TABLE].count;
    const bool is_wide = r->set->tables[API_DEMAND_TABLE].period_count > 0 && rows > 0;
    return !horizon->division.start && !(horizon->is_aligned && rows == 1)
               ? fill_demand_by_period(r)
           : is_wide ? fill_wide_demand(r)
                     : fill_lines(r, API_DEMAND_TABLE, API_KEY_DEMAND);
}

static bool fill_history(const item_reader *r, size_t index) {
    const api_table *table = &r->set->tables[API_HISTORY_TABLE];
    return (!table->encoding ||
            (table->period_count > 0 ? api_fill_wide_history(r->f, r->set, index, r->object)
                                     : fill_lines(r, API_HISTORY_TABLE, API_KEY_HISTORY))) &&
           api_fill_stockouts(r->f, r->set, index, r->object) &&
           api_fill_own_events(r->f, r->set, index, r->object);
}

static bool fill_stock(const item_reader *r) {
    const api_table *table = &r->set->tables[API_STOCK_TABLE];
    const api_rows rows = r->rows[API_STOCK_TABLE];
    api_cell_sum sum = {0};
    bool is_set = false;
    bool expires = false;
    for (const api_row *row = rows.rows; row < rows.rows + rows.count; row++) {
        const api_cell_ref quantity = api_cell_of(table, row->row, API_KEY_QUANTITY);
        is_set |= *api_text_at(quantity) != '\0';
        expires |= has_expiry(table, row->row);
        if (*api_text_at(quantity) && !api_add_cell(r->f, quantity, &sum)) {
            return false;
        }
    }
    /* Systems leave what they have none of out of a stock list, and that explains a silence. */
    is_set |= table->encoding && r->set->tables[API_HISTORY_TABLE].encoding &&
              !r->object->fields[API_KEY_INITIAL_INVENTORY] &&
              !r->set->form.values[API_KEY_INITIAL_INVENTORY];
    api_field *field =
        is_set ? api_open_field(r->f, r->object, API_KEY_INITIAL_INVENTORY,
                                rows.count > 0 ? api_origin_of(api_cell_of(table, rows.rows->row,
                                                                           API_KEY_QUANTITY))
                                               : r->object->place.origin,
                                1, false)
               : NULL;
    return (!is_set || (field && api_set_sum(r->f, field, 0, sum))) &&
           (!expires || fill_lines(r, API_STOCK_TABLE, API_KEY_EXPIRING_STOCK));
}

/* The first cell of the table that gives the item's key. */
static api_cell_ref cell_of_key(const item_reader *r, api_key key, api_table_kind kind) {
    const api_table *table = &r->set->tables[kind];
    for (const api_rows *rows = &r->rows[kind]; table->by_role[key] && rows;
         rows = rows == &r->rows[kind] ? &r->general[kind] : NULL) {
        for (const api_row *row = rows->rows; row < rows->rows + rows->count; row++) {
            if (*api_text_at(api_cell_of(table, row->row, key))) {
                return api_cell_of(table, row->row, key);
            }
        }
    }
    return (api_cell_ref){.table = table};
}

static const api_table_kind tables_with_keys[] = {API_ITEMS_TABLE, API_DEMAND_TABLE,
                                                  API_HISTORY_TABLE, API_STOCK_TABLE};
enum { TABLES_WITH_KEYS = sizeof tables_with_keys / sizeof *tables_with_keys };

static api_cell_ref own_key(const item_reader *r, api_key key) {
    api_cell_ref cell = {.table = r->set->tables};
    for (size_t i = 0; i < TABLES_WITH_KEYS && !cell.column; i++) {
        if (r->set->tables[tables_with_keys[i]].by_role[key]) {
            cell = cell_of_key(r, key, tables_with_keys[i]);
        }
    }
    return cell;
}

/* Without by_location, the items table's location may be a shelf, so it counts only if the user
 * says so. */
static bool fill_location(const item_reader *r, const char *location) {
    const api_cell_ref cell = cell_of_key(r, API_KEY_LOCATION, API_ITEMS_TABLE);
    location = location || !cell.column || !cell.column->is_given ? location : api_text_at(cell);
    api_field *field = location ? api_open_field(r->f, r->object, API_KEY_LOCATION,
                                                 r->object->place.origin, 1, false)
                                : NULL;
    return !location || (field && api_set_value(r->f, field, 0, location, NULL));
}

static bool fill_keys(const item_reader *r) {
    const api_table *tables = r->set->tables;
    for (api_key key = 0; key < API_KEY_COUNT; key++) {
        const api_cell_ref cell = r->set->has_item_key[key] && key != API_KEY_LOCATION
                                      ? own_key(r, key)
                                      : (api_cell_ref){0};
        if (!cell.column) {
            continue;
        }
        const api_cell_ref other = tables[API_DEMAND_TABLE].period_count > 0
                                       ? cell_of_key(r, key, API_DEMAND_TABLE)
                                       : cell;
        if (other.column && strcmp(api_text_at(other), api_text_at(cell)) != 0) {
            return api_refuse_cell(r->f, other, API_CONFLICTING_FIELDS,
                                   "The items table says something else. Keep it in one of them.");
        }
        if (!api_fill_key(r->f, r->object, key, cell)) {
            return false;
        }
    }
    return true;
}

/* Rows of demand at different locations may be pooled, unless each has a stock of its own. */
static bool check_one_row(const item_reader *r, api_table_kind kind, api_rows rows) {
    const api_table *table = &r->set->tables[kind];
    const bool may_pool = api_is_sales(table) && !table->by_role[API_KEY_INITIAL_INVENTORY];
    for (size_t i = 1; i < rows.count; i++) {
        const bool is_elsewhere =
            strcmp(api_text_at(api_cell_of(table, rows.rows[i].row, API_KEY_LOCATION)),
                   api_text_at(api_cell_of(table, rows.rows[i - 1].row, API_KEY_LOCATION))) != 0;
        if (!may_pool || !is_elsewhere) {
            char cure[API_DETAIL_SIZE / 2];
            snprintf(
                cure, sizeof cure,
                "So is that of row %zu, but this table has one row for each item. Merge them%s.",
                api_row_number(table, rows.rows[i - 1].row),
                is_elsewhere ? ", or set by_location" : "");
            return api_refuse_cell(r->f, api_cell_of(table, rows.rows[i].row, API_ROLE_ITEM),
                                   API_DUPLICATE_FIELD, cure);
        }
    }
    return true;
}

/* A location's own row for a supplier replaces the general one. */
static api_rows rows_of_sources(const item_reader *r, api_row room[static LOT_MAX_SOURCES + 1]) {
    const api_table *table = &r->set->tables[API_SOURCES_TABLE];
    const api_rows own = r->rows[API_SOURCES_TABLE];
    const api_rows general = r->general[API_SOURCES_TABLE];
    size_t count = 0;
    for (size_t i = 0; i < own.count + general.count && count <= LOT_MAX_SOURCES; i++) {
        room[count] = i < own.count ? own.rows[i] : general.rows[i - own.count];
        bool is_replaced = false;
        for (size_t k = 0; i >= own.count && k < own.count; k++) {
            is_replaced |=
                strcmp(api_text_at(api_cell_of(table, own.rows[k].row, API_KEY_SUPPLIER)),
                       api_text_at(api_cell_of(table, room[count].row, API_KEY_SUPPLIER))) == 0;
        }
        count += !is_replaced;
    }
    return (api_rows){room, count};
}

static bool fill_sources(const item_reader *r) {
    const api_cell_ref supplier = own_key(r, API_KEY_SUPPLIER);
    api_row room[LOT_MAX_SOURCES + 1];
    const api_source_rows rows = {
        .prices = &r->set->tables[API_PRICES_TABLE],
        .price_rows = (r->set->catalogue.pairs ? r->general : r->rows)[API_PRICES_TABLE],
        .sources = &r->set->tables[API_SOURCES_TABLE],
        .source_rows = rows_of_sources(r, room),
        .supplier =
            *api_text_at(supplier) ? api_text_at(supplier) : r->set->form.values[API_KEY_SUPPLIER]};
    return api_fill_sources(r->f, &rows, r->object);
}

bool api_fill_item(const api_filler *f, const api_table_set *set, size_t index,
                   api_object *object) {
    item_reader r = {.f = f, .set = set, .object = object};
    api_table_kind home = API_ITEMS_TABLE;
    for (api_table_kind kind = API_EVENTS_TABLE; kind-- > 0;) {
        r.rows[kind] = api_rows_of(&set->tables[kind], index);
        r.general[kind] = api_general_rows_of(&set->catalogue, &set->tables[kind], index);
        home = r.rows[kind].count + r.general[kind].count > 0 && kind != API_SUPPLIERS_TABLE &&
                       !(kind == API_DEMAND_TABLE && r.rows[API_ITEMS_TABLE].count > 0)
                   ? kind
                   : home;
    }
    const api_cell_ref id = api_cell_of(
        &set->tables[home], api_row_of(&set->catalogue, &set->tables[home], index), API_ROLE_ITEM);
    *object = (api_object){.place = {object->place.parent, NULL, index, api_origin_of(id)}};
    api_field *field = api_open_field(f, object, API_KEY_ID, object->place.origin, 1, false);
    return field && api_set_value(f, field, 0, api_id_of(&set->catalogue, index), NULL) &&
           api_fill_key(f, object, API_KEY_NAME, own_key(&r, API_KEY_NAME)) &&
           fill_location(&r, api_location_of(&set->catalogue, index)) &&
           check_one_row(&r, API_ITEMS_TABLE, r.rows[API_ITEMS_TABLE]) &&
           check_one_row(&r, API_ITEMS_TABLE, r.general[API_ITEMS_TABLE]) &&
           (set->tables[API_DEMAND_TABLE].period_count == 0 ||
            check_one_row(&r, API_DEMAND_TABLE, r.rows[API_DEMAND_TABLE])) &&
           fill_keys(&r) && fill_stock(&r) &&
           (set->tables[API_HISTORY_TABLE].period_count == 0 ||
            check_one_row(&r, API_HISTORY_TABLE, r.rows[API_HISTORY_TABLE])) &&
           fill_sources(&r) &&
           ((set->tables[API_HISTORY_TABLE].encoding && r.rows[API_DEMAND_TABLE].count == 0) ||
            fill_demand(&r)) &&
           fill_history(&r, index) &&
           (r.rows[API_RECEIPTS_TABLE].count == 0 ||
            fill_lines(&r, API_RECEIPTS_TABLE, API_KEY_SCHEDULED_RECEIPTS));
}
