/* Netting, as in MRP: from an item's stock, receipts, demand and rules to what must be ordered by
 * when. */
#pragma once

#include "solver/rules/horizon_extension.h"

/* The arrays run from period 0, where they are 0, to the last period.
 *
 * A plan for these needs is an array of totals: `periods` of them for each source in turn. */
typedef struct {
    const lot_item *item;
    lot_item *extended;    /* the longer copy that `item` then is, or NULL */
    size_t periods, given; /* with the added ones, and without */
    lot_cost_model model;  /* for carrying */
    lot_source_rules *sources;
    size_t source_count;
    lot_quantity
        *net_demand;   /* −b_j, where b_j is the stock if open orders come early and no others */
    lot_quantity *due; /* L_j: new orders through period j add up to at least this */
    lot_quantity *lost, *expired;
} lot_net_requirements;

/* Takes a checked item. `extension` may be NULL. On LOT_OK the caller ends with
 * lot_release_requirements.
 */
lot_status lot_find_requirements(const lot_item *item, const lot_extension *extension,
                                 const lot_host *host, lot_net_requirements *net);
void lot_release_requirements(const lot_net_requirements *net, const lot_host *host);

/* The least stock at the end of a period: without a computed safety stock, and with it. */
static inline lot_quantity lot_firm_stock(const lot_item *item, size_t period) {
    return lot_max(lot_level_at(item->safety_stock, period),
                   item->within ? item->within[period - 1].least_stock : 0);
}

static inline lot_quantity lot_required_stock(const lot_item *item, size_t period) {
    return lot_max(lot_firm_stock(item, period),
                   item->computed_safety_stock ? item->computed_safety_stock[period - 1] : 0);
}

/* The open orders, of which some may be empty. */
static inline size_t lot_open_order_count(const lot_net_requirements *net) {
    return net->item->scheduled_receipts ? net->given : net->item->open_order_count;
}

static inline lot_parcel lot_open_order(const lot_item *item, size_t index) {
    return item->scheduled_receipts ? (lot_parcel){index + 1, item->scheduled_receipts[index]}
                                    : item->open_orders[index];
}

/* The first period in which an open order could arrive. */
size_t lot_earliest_arrival(const lot_item *item, size_t due);

static inline lot_quantity lot_arriving(const lot_net_requirements *net, const lot_quantity *plan,
                                        size_t period) {
    lot_quantity total = 0;
    for (size_t source = 0; source < net->source_count; source++) {
        total += plan[source * net->periods + period - 1];
    }
    return total;
}

/* The stock above the maximum after a period, given the new orders so far. */
static inline lot_quantity lot_excess(const lot_net_requirements *net, size_t period,
                                      lot_quantity ordered) {
    const lot_quantity stock = ordered - net->net_demand[period];
    const lot_quantity most = lot_limit_at(net->item->max_inventory, period);
    return stock > most ? stock - most : 0;
}

lot_wide lot_total_excess(const lot_net_requirements *net, const lot_quantity *plan);

/* The cost of the plan's first `periods`, with stock as `net_demand` gives it. */
lot_cost lot_cost_of_orders(const lot_net_requirements *net, const lot_quantity *plan,
                            size_t periods, const lot_quantity *net_demand);
