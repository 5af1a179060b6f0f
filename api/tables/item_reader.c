#include "api/tables/item_reader.h"

#include <stdio.h>

#include "api/tables/source_reader.h"
#include "api/text/writer.h"

typedef struct {
    const api_filler *f;
    const api_table_set *set;
    api_rows rows[API_TABLE_COUNT];
    api_object *object;
} item_reader;

static api_field *open_lines(const item_reader *r, api_key key, api_origin origin, size_t count) {
    api_field *field = api_open_field(r->f, r->object, key, origin, count, true);
    if (field) {
        field->has_lines = true;
        field->lines = api_allocate(r->f->reader.arena, count, sizeof *field->lines);
    }
    return field && field->lines ? field : NULL;
}

static bool refuse_moment(const api_filler *f, api_cell_ref when) {
    return api_refuse_cell(
        f, when, API_WRONG_TYPE,
        when.column->role == API_KEY_PERIOD
            ? "It must be a whole number from 1 on."
            : "It must be a date that exists, written as the others in its column are.");
}

static const api_name *name_of_line(api_arena *arena, const char *id) {
    api_name *name = *id ? api_allocate(arena, 1, sizeof *name) : NULL;
    if (name) {
        *name = (api_name){api_quote(arena, id), id};
    }
    return name;
}

static bool fill_line(const api_filler *f, const api_table *table, const api_row *row,
                      api_field *field, size_t index) {
    const api_cell_ref quantity = api_cell_of(table, row->row, API_KEY_QUANTITY);
    api_line *line = &field->lines[index];
    *line = (api_line){.date = row->day};
    if (!row->day) {
        const api_role role = table->kind == API_STOCK_TABLE ? API_ROLE_EXPIRES
                              : table->days                  ? API_KEY_DATE
                                                             : API_KEY_PERIOD;
        const api_cell_ref when = api_cell_of(table, row->row, role);
        line->period = role == API_KEY_DATE ? 0 : (uint32_t)api_period_in(api_text_at(when));
        /* A large number among dates is a spreadsheet's count of days, not a period. */
        if (line->period == 0 ||
            (role == API_ROLE_EXPIRES && line->period > LOT_MAX_ITEM_PERIODS)) {
            return refuse_moment(f, when);
        }
    }
    if (table->by_role[API_KEY_ID]) {
        line->id =
            name_of_line(f->reader.arena, api_text_at(api_cell_of(table, row->row, API_KEY_ID)));
    }
    field->origins[index] = api_origin_of(quantity);
    field->quantities[index] = row->quantity;
    return (row->quantity >= 0 && !f->is_printed) || api_set_quantity(f, field, index, quantity);
}

/* Of long demand, of receipts, or of the stock that expires. */
static bool fill_lines(const item_reader *r, api_table_kind kind, api_key key) {
    const api_table *table = &r->set->tables[kind];
    const api_rows rows = r->rows[kind];
    api_field *field =
        open_lines(r, key, api_origin_of(api_cell_of(table, api_first_row(rows), API_KEY_QUANTITY)),
                   rows.count);
    size_t count = 0;
    for (const api_row *row = rows.rows; field && row < rows.rows + rows.count; row++) {
        const bool is_left_out = kind == API_STOCK_TABLE &&
                                 (!*api_text_at(api_cell_of(table, row->row, API_ROLE_EXPIRES)) ||
                                  !*api_text_at(api_cell_of(table, row->row, API_KEY_QUANTITY)));
        if (!is_left_out && !fill_line(r->f, table, row, field, count++)) {
            return false;
        }
    }
    if (field) {
        field->count = count;
    }
    return field != NULL;
}

static bool fill_wide_demand(const item_reader *r, size_t row) {
    const api_table *table = &r->set->tables[API_DEMAND_TABLE];
    const api_origin origin = r->object->place.origin;
    api_field *field =
        r->set->horizon.is_aligned
            ? api_open_field(r->f, r->object, API_KEY_DEMAND, origin, table->period_count, true)
            : open_lines(r, API_KEY_DEMAND, origin, table->period_count);
    size_t index = 0;
    for (const api_column *column = table->columns; field && column < table->columns + table->width;
         column++) {
        if (column->role != API_KEY_DEMAND) {
            continue;
        }
        if (field->has_lines) {
            field->lines[index] = (api_line){(uint32_t)index + 1, column->day, NULL};
        }
        if (!api_set_quantity(r->f, field, index++, (api_cell_ref){table, row, column})) {
            return false;
        }
    }
    return field != NULL;
}

/* Without a calendar, nothing else in the request would say how many periods there are. */
static bool fill_demand_by_period(const item_reader *r) {
    const api_table *table = &r->set->tables[API_DEMAND_TABLE];
    const api_rows rows = r->rows[API_DEMAND_TABLE];
    const size_t n = r->set->horizon.periods;
    api_field *field =
        api_open_field(r->f, r->object, API_KEY_DEMAND, r->object->place.origin, n, true);
    api_cell_sum *sums = field ? api_allocate_zeros(r->f->reader.arena, n, sizeof *sums) : NULL;
    for (size_t j = 0; sums && j < n; j++) {
        field->origins[j] = field->place.origin;
    }
    for (const api_row *row = rows.rows; sums && row < rows.rows + rows.count; row++) {
        const api_cell_ref when = api_cell_of(table, row->row, API_KEY_PERIOD);
        const api_cell_ref quantity = api_cell_of(table, row->row, API_KEY_QUANTITY);
        const size_t period = api_period_in(api_text_at(when));
        if (period == 0 ? !refuse_moment(r->f, when)
                        : !api_add_cell(r->f, quantity, &sums[period - 1])) {
            return false;
        }
        field->origins[period - 1] = api_origin_of(quantity);
    }
    bool is_set = sums != NULL;
    for (size_t j = 0; is_set && j < n; j++) {
        is_set = api_set_sum(r->f, field, j, sums[j]);
    }
    return is_set;
}

static bool fill_demand(const item_reader *r) {
    const size_t row = api_first_row(r->rows[API_DEMAND_TABLE]);
    return r->set->tables[API_DEMAND_TABLE].period_count > 0 && row > 0 ? fill_wide_demand(r, row)
           : r->set->horizon.division.start > 0 ? fill_lines(r, API_DEMAND_TABLE, API_KEY_DEMAND)
                                                : fill_demand_by_period(r);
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
        expires |= *api_text_at(api_cell_of(table, row->row, API_ROLE_EXPIRES)) != '\0';
        if (*api_text_at(quantity) && !api_add_cell(r->f, quantity, &sum)) {
            return false;
        }
    }
    api_field *field =
        is_set ? api_open_field(r->f, r->object, API_KEY_INITIAL_INVENTORY,
                                api_origin_of(api_cell_of(table, rows.rows->row, API_KEY_QUANTITY)),
                                1, false)
               : NULL;
    return (!is_set || (field && api_set_sum(r->f, field, 0, sum))) &&
           (!expires || fill_lines(r, API_STOCK_TABLE, API_KEY_EXPIRING_STOCK));
}

/* The cell that gives an item's key, in the items table or else in a wide demand table. */
static api_cell_ref cell_of_key(const item_reader *r, api_key key, api_table_kind kind) {
    const api_table *table = &r->set->tables[kind];
    const size_t row = api_first_row(r->rows[kind]);
    return (api_cell_ref){table, row,
                          row > 0 && (kind == API_ITEMS_TABLE || table->period_count > 0)
                              ? table->by_role[key]
                              : NULL};
}

static api_cell_ref own_key(const item_reader *r, api_key key) {
    const api_cell_ref cell = cell_of_key(r, key, API_ITEMS_TABLE);
    return *api_text_at(cell) ? cell : cell_of_key(r, key, API_DEMAND_TABLE);
}

static bool fill_keys(const item_reader *r) {
    const api_table *tables = r->set->tables;
    for (api_key key = 0; key < API_KEY_COUNT; key++) {
        if ((!tables[API_ITEMS_TABLE].by_role[key] && !tables[API_DEMAND_TABLE].by_role[key]) ||
            !(api_keys[key].scopes & API_IN_DEFAULTS)) {
            continue;
        }
        const api_cell_ref cell = own_key(r, key);
        const api_cell_ref other = cell_of_key(r, key, API_DEMAND_TABLE);
        if (*api_text_at(other) && strcmp(api_text_at(other), api_text_at(cell)) != 0) {
            return api_refuse_cell(r->f, other, API_CONFLICTING_FIELDS,
                                   "The items table says something else. Keep it in one of them.");
        }
        if (!api_fill_key(r->f, r->object, key, cell)) {
            return false;
        }
    }
    return true;
}

static bool check_one_row(const item_reader *r, api_table_kind kind) {
    const api_rows rows = r->rows[kind];
    if (rows.count < 2) {
        return true;
    }
    char cure[100];
    snprintf(cure, sizeof cure,
             "So is that of row %zu, but this table has one row for each item. Merge them.",
             api_first_row(rows) + 1);
    return api_refuse_cell(r->f,
                           api_cell_of(&r->set->tables[kind], rows.rows[1].row, API_ROLE_ITEM),
                           API_DUPLICATE_FIELD, cure);
}

static bool fill_sources(const item_reader *r) {
    const api_cell_ref supplier = own_key(r, API_KEY_SUPPLIER);
    const api_source_rows rows = {.prices = &r->set->tables[API_PRICES_TABLE],
                                  .price_rows = r->rows[API_PRICES_TABLE],
                                  .sources = &r->set->tables[API_SOURCES_TABLE],
                                  .source_rows = r->rows[API_SOURCES_TABLE],
                                  .supplier = *api_text_at(supplier)
                                                  ? api_text_at(supplier)
                                                  : r->set->form.values[API_KEY_SUPPLIER]};
    return api_fill_sources(r->f, &rows, r->object);
}

bool api_fill_item(const api_filler *f, const api_table_set *set, size_t index,
                   api_object *object) {
    item_reader r = {.f = f, .set = set, .object = object};
    api_table_kind home = API_ITEMS_TABLE;
    for (api_table_kind kind = API_TABLE_COUNT; kind-- > 0;) {
        r.rows[kind] = api_rows_of(&set->tables[kind], index);
        home = r.rows[kind].count > 0 &&
                       !(kind == API_DEMAND_TABLE && r.rows[API_ITEMS_TABLE].count > 0)
                   ? kind
                   : home;
    }
    const api_cell_ref id =
        api_cell_of(&set->tables[home], api_first_row(r.rows[home]), API_ROLE_ITEM);
    *object = (api_object){.place = {object->place.parent, NULL, index, api_origin_of(id)}};
    api_field *field = api_open_field(f, object, API_KEY_ID, object->place.origin, 1, false);
    return field && api_set_value(f, field, 0, set->catalogue.names[index], NULL) &&
           api_fill_key(f, object, API_KEY_NAME, own_key(&r, API_KEY_NAME)) &&
           check_one_row(&r, API_ITEMS_TABLE) &&
           (set->tables[API_DEMAND_TABLE].period_count == 0 ||
            check_one_row(&r, API_DEMAND_TABLE)) &&
           fill_keys(&r) && fill_stock(&r) && fill_sources(&r) && fill_demand(&r) &&
           (r.rows[API_RECEIPTS_TABLE].count == 0 ||
            fill_lines(&r, API_RECEIPTS_TABLE, API_KEY_SCHEDULED_RECEIPTS));
}
