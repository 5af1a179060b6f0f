/* All items' lines by supplier, then by period, and then in the order of the items. */
#pragma once

#include "api/answer/results.h"

typedef struct {
    const api_supplier_line **lines;
    size_t count, supplier_count;
    size_t *ends; /* for each supplier, where its lines end */
} api_supplier_lines;

/* Suppliers are in the order of the grouping's accounts, or else of their first lines. False if
 * memory ran out. */
bool api_sort_lines(lot_arena *arena, const api_results *results, api_supplier_lines *sorted);

/* Where the lines end that have the supplier and the period of the one at `first`. */
size_t api_end_of_delivery(const api_supplier_lines *sorted, size_t supplier, size_t first);
