/* Adds up the plain lines of long demand by item and period, in one pass through the table.
 *
 * An item's rows lie all over a large file, and to visit them item by item is many times slower. */
#ifndef API_TABLES_SUMS_H
#define API_TABLES_SUMS_H

#include "api/tables/horizon.h"
#include "api/tables/rows.h"

typedef struct {
    lot_quantity *totals; /* for each item, its periods in turn; NULL if nothing was added up */
    uint32_t *rest;       /* for each item, the first row that is not in them, or 0 */
} api_sums;

/* Relinks the table's rows, so that `next` leads through those that remain. False if memory ran
 * out. */
bool api_add_up_demand(api_arena *arena, api_table *demand, const api_horizon *horizon,
                       size_t item_count, api_sums *sums);

#endif
