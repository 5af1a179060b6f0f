/* Sorts the rows of the tables out by item, and leaves out those that are no data. */
#ifndef API_TABLES_ROWS_H
#define API_TABLES_ROWS_H

#include "api/tables/table.h"
#include "api/text/index.h"

/* An item's first row in each table, or 0. */
typedef struct {
    uint32_t first[API_TABLE_COUNT];
} api_item_rows;

typedef struct {
    api_index ids;
    api_item_rows *items;
    uint32_t first_supplier;
} api_catalogue;

/* Sets the table's `next`, `item_of`, `rows` and `skipped`. New items go to the end of the
 * catalogue. */
bool api_sort_rows(const api_reader *reader, api_table *table, api_catalogue *catalogue);

/* Whether api_sort_rows kept the row. */
static inline bool api_is_data(const api_table *table, size_t row) {
    return table->next[row] != UINT32_MAX;
}

#endif
