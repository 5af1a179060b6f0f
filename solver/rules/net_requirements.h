/* Netting: from an item's stock, receipts, demand and rules to what must be ordered by when. */
#ifndef SOLVER_RULES_NET_REQUIREMENTS_H
#define SOLVER_RULES_NET_REQUIREMENTS_H

#include "solver/rules/horizon_extension.h"

/* The arrays run from period 0, where they are 0, to the last period.
 *
 * A plan for these needs is an array of totals: `periods` of them for each way in turn. */
typedef struct {
    const lot_item *item;
    lot_item *outlook;     /* the longer copy that `item` then is, or NULL */
    size_t periods, given; /* with the added ones, and without */
    lot_tariff tariff;     /* for carrying */
    lot_way *ways;
    size_t way_count;
    lot_quantity
        *net_demand;   /* −b_j, where b_j is the stock if open orders come early and no others */
    lot_quantity *due; /* L_j: new orders through period j add up to at least this */
    lot_quantity *lost, *expired;
} lot_needs;

/* Takes a checked item. `extension` may be NULL. On LOT_OK the caller ends with lot_release_needs.
 */
lot_status lot_find_needs(const lot_item *item, const lot_extension *extension,
                          const lot_host *host, lot_needs *needs);
void lot_release_needs(const lot_needs *needs, const lot_host *host);

/* The least stock at the end of a period. */
static inline lot_quantity lot_required_stock(const lot_item *item, size_t period) {
    return lot_max(lot_level_at(item->safety_stock, period),
                   item->within ? item->within[period - 1].least_stock : 0);
}

/* The open orders, of which some may be empty. */
static inline size_t lot_open_order_count(const lot_needs *needs) {
    return needs->item->scheduled_receipts ? needs->given : needs->item->open_order_count;
}

static inline lot_parcel lot_open_order(const lot_item *item, size_t index) {
    return item->scheduled_receipts ? (lot_parcel){index + 1, item->scheduled_receipts[index]}
                                    : item->open_orders[index];
}

/* The first period in which an open order could arrive. */
size_t lot_earliest_arrival(const lot_item *item, size_t due);

static inline lot_quantity lot_arriving(const lot_needs *needs, const lot_quantity *plan,
                                        size_t period) {
    lot_quantity total = 0;
    for (size_t way = 0; way < needs->way_count; way++) {
        total += plan[way * needs->periods + period - 1];
    }
    return total;
}

/* The stock above the maximum after a period, given the new orders so far. */
static inline lot_quantity lot_excess(const lot_needs *needs, size_t period, lot_quantity ordered) {
    const lot_quantity stock = ordered - needs->net_demand[period];
    const lot_quantity most = lot_limit_at(needs->item->max_inventory, period);
    return stock > most ? stock - most : 0;
}

lot_wide lot_total_excess(const lot_needs *needs, const lot_quantity *plan);

/* The cost of the plan's first `periods`, with stock as `net_demand` gives it. */
lot_cost lot_cost_of_orders(const lot_needs *needs, const lot_quantity *plan, size_t periods,
                            const lot_quantity *net_demand);

#endif
