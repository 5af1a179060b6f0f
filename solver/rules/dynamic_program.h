/* Dynamic programming over piecewise-linear value functions: the exact search for an item whose
 * rules break the Wagner–Whitin property, that an order comes only when stock has run out. */
#pragma once

#include "solver/rules/order_options.h"

typedef struct {
    const lot_adjustment *adjustments;
    int64_t width;        /* above 0, it replaces the first guess; INT64_MAX turns the cut off */
    uint64_t most_steps;  /* beyond them, LOT_TOO_COMPLEX */
    bool bounds_reorders; /* fewer steps, for the same plan */
    double slack;         /* out: the most that rounded costs and adjustments can have hidden */
} lot_search_terms;

/* Writes the best plan, and adds the work done to `steps`. LOT_CONFLICT if the adjustments leave no
 * plan. */
lot_status lot_search(const lot_net_requirements *net, lot_search_terms *terms,
                      const lot_host *host, lot_quantity *plan, uint64_t *steps);
