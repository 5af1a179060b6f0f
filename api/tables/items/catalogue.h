/* The items that the tables name, and which rows are whose. */
#pragma once

#include "api/tables/layout/table.h"
#include "api/text/index.h"

/* Without `by_location`, an item is an id. With it, it is a pair of id and location, and after the
 * items' numbers come the ids', for the rows that hold for every location. */
typedef struct {
    api_index ids, locations;
    size_t count;
    struct api_pair {
        uint32_t id, location; /* the location may be API_NO_ITEM */
    } * pairs;                 /* NULL without `by_location` */
} api_catalogue;

/* Sets each table's `item_of`. The items table sets the order of the items. */
bool api_number_items(const api_import *import, api_table tables[static API_TABLE_COUNT],
                      api_catalogue *catalogue);

/* Sets `by_item`, once the dates are read. An item's rows lie all over a large file, so what they
 * hold is gathered here, in one pass. False if memory ran out. */
bool api_group_rows(lot_arena *arena, api_table *table, const api_catalogue *catalogue);

static inline const char *api_id_of(const api_catalogue *catalogue, size_t item) {
    return catalogue->ids.names[catalogue->pairs ? catalogue->pairs[item].id : item];
}

/* NULL if it has none. */
static inline const char *api_location_of(const api_catalogue *catalogue, size_t item) {
    return catalogue->pairs && catalogue->pairs[item].location != API_NO_ITEM
               ? catalogue->locations.names[catalogue->pairs[item].location]
               : NULL;
}

/* Those that hold for the item at every location. */
static inline api_rows api_general_rows_of(const api_catalogue *catalogue, const api_table *table,
                                           size_t item) {
    const api_rows rows =
        api_rows_of(table, catalogue->pairs ? catalogue->count + catalogue->pairs[item].id : 0);
    return (api_rows){rows.rows, catalogue->pairs ? rows.count : 0};
}

/* The item's own first row, or else the first general one; 0 if there is none. */
static inline size_t api_row_of(const api_catalogue *catalogue, const api_table *table,
                                size_t item) {
    const size_t own = api_first_row(api_rows_of(table, item));
    return own ? own : api_first_row(api_general_rows_of(catalogue, table, item));
}
