/* Netting: from an item's stock, receipts, demand and rules to what must be ordered by when. */
#ifndef LOT_NEEDS_H
#define LOT_NEEDS_H

#include "solver/core/tariff.h"

/* Both arrays run from period 0, where they are 0, to period n. */
typedef struct {
    const lot_item *item;
    lot_tariff tariff;
    lot_quantity *net_demand; /* −b_j, where b_j is the stock without new orders */
    lot_quantity *due;        /* L_j: new orders through period j add up to at least this */
    lot_quantity pack;        /* every order is a multiple of this */
    lot_quantity least_order; /* the smallest order above 0 */
} lot_needs;

/* Checks the item. On LOT_OK the caller ends with lot_release_needs. */
lot_status lot_find_needs(const lot_item *item, const lot_host *host, lot_needs *needs,
                          lot_fault *fault);
void lot_release_needs(const lot_needs *needs, const lot_host *host);

/* The largest order that the rules allow in a period, or LOT_NO_LIMIT. */
lot_quantity lot_largest_order(const lot_needs *needs, size_t period);

/* The stock above the maximum after a period, given the new orders so far. */
static inline lot_quantity lot_excess(const lot_needs *needs, size_t period, lot_quantity ordered) {
    const lot_quantity stock = ordered - needs->net_demand[period];
    const lot_quantity most = lot_limit_at(needs->item->max_inventory, period);
    return stock > most ? stock - most : 0;
}

#endif
