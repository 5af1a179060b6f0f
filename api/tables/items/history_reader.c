#include "api/tables/items/history_reader.h"

#include "api/tables/layout/locale.h"

static bool is_unknown(api_cell_ref cell) {
    const char *text = api_raw_cell(cell.table, cell.row, cell.column);
    return (*text < '0' || *text > '9') && (api_is_missing(text) || strcasecmp(text, "null") == 0);
}

static lot_day end_of_column(const api_table *table, const api_column *column) {
    return table->span == LOT_MONTH ? lot_month_start(column->day, 1)
                                    : column->day + (table->span == LOT_WEEK ? 7 : 1);
}

static void set_constant(api_field *field, size_t index, lot_quantity quantity) {
    field->quantities[index] = quantity;
    if (field->written) {
        field->written[index] = quantity ? "null" : "0";
    }
}

/* A gap between the columns is 0, and what lies after the last is not known. */
static bool fill_array(const api_filler *f, const api_table *table, size_t row, api_field *field) {
    size_t known = 0;
    for (size_t i = 0; i < field->count; i++) {
        set_constant(field, i, 0);
    }
    for (const api_column *column = table->columns; column < api_end_of_columns(table); column++) {
        const api_cell_ref cell = {table, row, column};
        const size_t index = field->count - column->period;
        if (column->role != API_KEY_DEMAND) {
            continue;
        }
        known = index >= known ? index + 1 : known;
        if (is_unknown(cell)) {
            set_constant(field, index, LOT_NOT_KNOWN);
        } else if (!api_set_quantity(f, field, index, cell)) {
            return false;
        }
    }
    for (; known < field->count; known++) {
        set_constant(field, known, LOT_NOT_KNOWN);
    }
    return true;
}

static bool fill_sales_lines(const api_filler *f, const api_table *table, api_rows rows,
                             api_field *field) {
    size_t count = 0;
    field->has_lines = true;
    field->lines = lot_new(f->reader.arena, field->count + 1, sizeof *field->lines);
    for (const api_row *row = rows.rows; field->lines && row < rows.rows + rows.count; row++) {
        for (const api_column *column = table->columns; column < api_end_of_columns(table);
             column++) {
            const api_cell_ref cell = {table, row->row, column};
            if (column->role == API_KEY_DEMAND && !is_unknown(cell)) {
                field->lines[count] = (lot_line){.date = column->day};
                if (!api_set_quantity(f, field, count++, cell)) {
                    return false;
                }
            }
        }
    }
    field->count = count;
    return field->lines != NULL;
}

bool api_fill_wide_history(const api_filler *f, const api_table_set *set, size_t index,
                           api_object *item) {
    const api_table *table = &set->tables[API_HISTORY_TABLE];
    const api_rows rows = api_rows_of(table, index);
    const bool is_array = set->horizon.history_periods > 0 && rows.count == 1;
    /* It is kept until all are read, so it does without the origin of each value. */
    api_field *field = api_open_field(
        f, item, API_KEY_HISTORY, (api_origin){0},
        is_array ? set->horizon.history_periods : rows.count * table->period_count, true);
    if (field) {
        field->place.origin = item->place.origin;
    }
    return field && (is_array ? fill_array(f, table, rows.rows->row, field)
                              : fill_sales_lines(f, table, rows, field));
}

/* With no list, it only counts. */
typedef struct {
    const api_filler *f;
    api_field *list;
    size_t count;
} stockout_list;

static bool add_stockout(stockout_list *s, api_origin origin, lot_day from, lot_day to) {
    api_object *stockout = s->list ? api_open_element(s->list, s->count, origin) : NULL;
    s->count++;
    for (api_key key = API_KEY_FROM_DAY; stockout && key <= API_KEY_TO_DAY; key++) {
        api_field *field = api_open_field(s->f, stockout, key, origin, 1, false);
        if (!field || !api_set_day(s->f, field, 0, key == API_KEY_FROM_DAY ? from : to)) {
            return false;
        }
    }
    return true;
}

/* One without an end lasts until the start. */
static bool add_stockout_rows(stockout_list *s, const api_table_set *set, api_rows rows) {
    const api_table *table = &set->tables[API_STOCKOUTS_TABLE];
    for (const api_row *row = rows.rows; row < rows.rows + rows.count; row++) {
        const api_cell_ref from = api_cell_of(table, row->row, API_KEY_FROM_DAY);
        const api_cell_ref to = api_cell_of(table, row->row, API_KEY_TO_DAY);
        const lot_day first = api_day_in(api_text_at(from), from.column->reading, set->offset);
        const lot_day start = set->horizon.division.start;
        const lot_day last = *api_text_at(to)
                                 ? api_day_in(api_text_at(to), to.column->reading, set->offset)
                             : start > first ? start
                                             : first;
        if (!first || !last) {
            return api_refuse_cell(
                s->f, first ? to : from, API_WRONG_TYPE,
                "It must be a date that exists, written as the others in its column are.");
        }
        if (!add_stockout(s, api_origin_of(to), first, last)) {
            return false;
        }
    }
    return true;
}

/* Unknown periods in a row are one stockout. */
static bool add_unknown_cells(stockout_list *s, const api_table *table, size_t row) {
    const api_column *first = NULL;
    for (const api_column *column = table->columns; column < api_end_of_columns(table); column++) {
        if (!column->day || !is_unknown((api_cell_ref){table, row, column})) {
            continue;
        }
        first = first ? first : column;
        const bool goes_on =
            column + 1 < api_end_of_columns(table) &&
            column[1].day >= end_of_column(table, column) &&
            column[1].day < end_of_column(table, column) + (table->span == LOT_MONTH ? 31 : 1) &&
            is_unknown((api_cell_ref){table, row, column + 1});
        if (!goes_on &&
            !add_stockout(s, api_origin_of((api_cell_ref){table, row, column}),
                          table->span == LOT_MONTH ? lot_month_start(first->day, 0) : first->day,
                          end_of_column(table, column) - 1)) {
            return false;
        }
        first = goes_on ? first : NULL;
    }
    return true;
}

static bool list_stockouts(stockout_list *s, const api_table_set *set, size_t index,
                           const api_object *item) {
    const api_table *table = &set->tables[API_STOCKOUTS_TABLE];
    const api_table *history = &set->tables[API_HISTORY_TABLE];
    const api_field *sales = item->fields[API_KEY_HISTORY];
    const api_rows rows = api_rows_of(history, index);
    const bool has_lines = sales && sales->has_lines && rows.count > 0;
    bool is_listed = add_stockout_rows(s, set, api_rows_of(table, index)) &&
                     add_stockout_rows(s, set, api_general_rows_of(&set->catalogue, table, index));
    for (size_t i = 0; is_listed && has_lines && history->period_count > 0 && i < rows.count; i++) {
        is_listed = add_unknown_cells(s, history, rows.rows[i].row);
    }
    return is_listed && (!has_lines || set->horizon.history_end >= set->horizon.division.start ||
                         add_stockout(s, item->place.origin, set->horizon.history_end,
                                      set->horizon.division.start - 1));
}

bool api_fill_stockouts(const api_filler *f, const api_table_set *set, size_t index,
                        api_object *item) {
    stockout_list s = {.f = f};
    if (!list_stockouts(&s, set, index, item)) {
        return false;
    }
    if (s.count == 0) {
        return true;
    }
    s = (stockout_list){
        f, api_open_field(f, item, API_KEY_STOCKOUTS, item->place.origin, s.count, true), 0};
    return s.list && list_stockouts(&s, set, index, item);
}
