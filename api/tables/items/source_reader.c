#include "api/tables/items/source_reader.h"

#include <stdlib.h>

static const char *supplier_in(const api_table *table, size_t row) {
    return api_text_at(api_cell_of(table, row, API_KEY_SUPPLIER));
}

/* The prices of the item, or of one of its sources. */
typedef struct {
    const api_table *table;
    size_t *rows, count;
} price_list;

/* Takes out a price from 0 or 1 on, which is the list price of whatever has no other. Returns its
 * row, or 0. */
static size_t take_list_price(const api_filler *f, price_list *list) {
    const api_filler quiet = {f->reader, &(api_problem){0}, false};
    size_t found = list->count;
    double least = 1;
    for (size_t i = 0; i < list->count; i++) {
        char from[API_CELL_NUMBER_SIZE];
        if (api_number_at(&quiet, api_cell_of(list->table, list->rows[i], API_KEY_FROM), from) &&
            strtod(from, NULL) >= 0 && strtod(from, NULL) <= least) {
            found = i;
            least = strtod(from, NULL) - 1e-9;
        }
    }
    const size_t row = found < list->count ? list->rows[found] : 0;
    if (row > 0) {
        memmove(list->rows + found, list->rows + found + 1,
                (--list->count - found) * sizeof *list->rows);
    }
    return row;
}

static bool fill_kind(const api_filler *f, const api_source_rows *rows, const char *supplier,
                      api_object *breaks) {
    const char *kind = "";
    api_origin origin = breaks->place.origin;
    for (size_t i = 0; i < rows->price_rows.count; i++) {
        const api_cell_ref cell =
            api_cell_of(rows->prices, rows->price_rows.rows[i].row, API_KEY_KIND);
        if (!*api_text_at(cell) ||
            (supplier && strcmp(supplier_in(cell.table, cell.row), supplier) != 0)) {
            continue;
        }
        if (*kind && strcmp(kind, api_text_at(cell)) != 0) {
            return api_refuse_cell(
                f, cell, API_CONFLICTING_FIELDS,
                "The item's other breaks are of another kind. Give them all the same.");
        }
        origin = *kind ? origin : api_origin_of(cell);
        kind = api_text_at(cell);
    }
    api_field *field = api_open_field(f, breaks, API_KEY_KIND, origin, 1, false);
    return field && api_set_value(f, field, 0, *kind ? kind : "all_units", NULL);
}

static bool fill_tiers(const api_filler *f, const price_list *list, api_object *breaks) {
    api_field *tiers =
        api_open_field(f, breaks, API_KEY_TIERS, breaks->place.origin, list->count, true);
    for (size_t i = 0; tiers && i < list->count; i++) {
        const api_cell_ref from = api_cell_of(list->table, list->rows[i], API_KEY_FROM);
        api_object *tier = api_open_element(tiers, i, api_origin_of(from));
        if (!api_fill_key(f, tier, API_KEY_FROM, from) ||
            !api_fill_key(f, tier, API_KEY_UNIT_COST,
                          api_cell_of(list->table, list->rows[i], API_KEY_UNIT_COST))) {
            return false;
        }
        api_close_object(f, tier, API_IN_TIER);
    }
    return tiers != NULL;
}

/* Takes the rows that name the supplier, or all if that is NULL. */
static bool fill_prices(const api_filler *f, const api_source_rows *rows, const char *supplier,
                        api_object *object) {
    if (rows->price_rows.count == 0) {
        return true;
    }
    price_list list = {rows->prices,
                       lot_new(f->reader.arena, rows->price_rows.count, sizeof(size_t)), 0};
    for (size_t i = 0; list.rows && i < rows->price_rows.count; i++) {
        const size_t row = list.rows[list.count] = rows->price_rows.rows[i].row;
        list.count += !supplier || strcmp(supplier_in(list.table, row), supplier) == 0;
    }
    const size_t list_price = object->fields[API_KEY_UNIT_COST] ? 0 : take_list_price(f, &list);
    if (!list.rows ||
        (list_price > 0 && !api_fill_key(f, object, API_KEY_UNIT_COST,
                                         api_cell_of(list.table, list_price, API_KEY_UNIT_COST)))) {
        return false;
    }
    if (list.count == 0) {
        return true;
    }
    const api_origin origin = api_origin_of(api_cell_of(list.table, list.rows[0], API_KEY_FROM));
    api_field *field = api_open_field(f, object, API_KEY_PRICE_BREAKS, origin, 1, false);
    api_object *breaks = field ? api_open_element(field, 0, origin) : NULL;
    return breaks && fill_tiers(f, &list, breaks) && fill_kind(f, rows, supplier, breaks);
}

static bool is_bought_from(const api_source_rows *rows, const char *supplier) {
    /* An item with more sources fails anyway. */
    bool is_found = rows->source_rows.count > LOT_MAX_SOURCES;
    for (size_t i = 0; !is_found && i < rows->source_rows.count; i++) {
        is_found = strcmp(supplier_in(rows->sources, rows->source_rows.rows[i].row), supplier) == 0;
    }
    return is_found;
}

/* Prices of a supplier that the item does not have must neither mix with the others nor vanish. */
static bool check_suppliers(const api_filler *f, const api_source_rows *rows) {
    const char *only = rows->supplier ? rows->supplier : "";
    for (size_t i = 0; i < rows->price_rows.count; i++) {
        const api_cell_ref cell =
            api_cell_of(rows->prices, rows->price_rows.rows[i].row, API_KEY_SUPPLIER);
        const char *named = api_text_at(cell);
        only = *only ? only : named;
        if (*named && !(rows->source_rows.count > 0 ? is_bought_from(rows, named)
                                                    : strcmp(named, only) == 0)) {
            return api_refuse_cell(f, cell, API_CONFLICTING_FIELDS,
                                   "The item is not bought from there. Add it to the item's "
                                   "sources, or remove this row.");
        }
    }
    return true;
}

static bool fill_source(const api_filler *f, const api_source_rows *rows, size_t row,
                        api_field *sources, size_t index) {
    const api_table *table = rows->sources;
    api_object *source =
        api_open_element(sources, index, api_origin_of(api_cell_of(table, row, API_KEY_SUPPLIER)));
    for (const api_column *column = table->columns; column < api_end_of_columns(table); column++) {
        if (column->role < API_KEY_COUNT &&
            !api_fill_key(f, source, (api_key)column->role, (api_cell_ref){table, row, column})) {
            return false;
        }
    }
    const bool filled =
        index >= LOT_MAX_SOURCES || fill_prices(f, rows, supplier_in(table, row), source);
    api_close_object(f, source, API_IN_SOURCE);
    return filled;
}

bool api_fill_sources(const api_filler *f, const api_source_rows *rows, api_object *item) {
    const size_t count = rows->source_rows.count < LOT_MAX_SOURCES + 1 ? rows->source_rows.count
                                                                       : LOT_MAX_SOURCES + 1;
    if (!check_suppliers(f, rows) || !fill_prices(f, rows, count > 0 ? "" : NULL, item)) {
        return false;
    }
    if (count == 0) {
        return true;
    }
    /* By name, since the first of equal sources wins, and the order of rows must not count. */
    size_t sorted[LOT_MAX_SOURCES + 1];
    for (size_t i = 0; i < count; i++) {
        const size_t row = rows->source_rows.rows[i].row;
        size_t at = i;
        for (; at > 0 && strcmp(supplier_in(rows->sources, sorted[at - 1]),
                                supplier_in(rows->sources, row)) > 0;
             at--) {
            sorted[at] = sorted[at - 1];
        }
        sorted[at] = row;
    }
    api_field *sources = api_open_field(
        f, item, API_KEY_SOURCES,
        api_origin_of(api_cell_of(rows->sources, sorted[0], API_KEY_SUPPLIER)), count, true);
    bool filled = sources != NULL;
    for (size_t i = 0; filled && i < count; i++) {
        filled = fill_source(f, rows, sorted[i], sources, i);
    }
    return filled;
}
