#include "solver/rules/report.h"

#include <string.h>

#include "solver/core/host.h"

/* `spare` is the stock above the safety stock, at j − 1, while the order comes as early as it can.
 * Moves it to the latest period that makes no shortfall larger. That is past the end if it is not
 * needed. */
static size_t put_off(const lot_needs *needs, lot_parcel order, lot_quantity *spare) {
    const bool *closed = needs->item->closed;
    const size_t earliest = lot_earliest_arrival(needs->item, order.period);
    size_t period = earliest;
    while (period <= needs->given && spare[period - 1] >= order.quantity) {
        period++;
    }
    while (period <= needs->given && period != order.period && closed && closed[period - 1]) {
        period--;
    }
    for (size_t j = earliest; j < period; j++) {
        spare[j - 1] -= order.quantity;
    }
    return period;
}

/* Takes the open orders from the last due to the first. The needs count each as early as it can
 * come; `net_demand` gets it when it is due or, if that is earlier, when it is needed. */
static lot_status advise(const lot_needs *needs, const lot_host *host, lot_item_plan *result,
                         lot_quantity *net_demand) {
    const lot_item *item = needs->item;
    const size_t count = lot_open_order_count(needs);
    size_t *last_due = lot_allocate(host, needs->given + 1 + count, sizeof *last_due);
    if (!last_due) {
        return LOT_NO_MEMORY;
    }
    size_t *before = last_due + needs->given + 1; /* both hold 1 + an index, or 0 */
    memset(last_due, 0, (needs->given + 1) * sizeof *last_due);
    for (size_t i = 0; i < count; i++) {
        before[i] = last_due[lot_open_order(item, i).period];
        last_due[lot_open_order(item, i).period] = i + 1;
    }
    lot_quantity *spare = result->inventory;
    lot_stock_of_plan(needs->given, result->plan, needs->net_demand, spare);
    for (size_t j = 1; j <= needs->given; j++) {
        spare[j - 1] -= lot_required_stock(item, j);
    }
    bool going = true;
    for (size_t due = needs->given; due > 0; due--) {
        for (size_t link = last_due[due]; going && link > 0; link = before[link - 1]) {
            const lot_parcel order = lot_open_order(item, link - 1);
            const size_t needed = order.quantity > 0 ? put_off(needs, order, spare) : SIZE_MAX;
            for (size_t j = lot_earliest_arrival(item, due); j < due && j < needed; j++) {
                net_demand[j] += order.quantity;
            }
            if (result->needed_in) {
                result->needed_in[link - 1] = needed > needs->given ? 0 : needed;
            }
            going = order.quantity == 0 || lot_keep_going(host, 1 + needs->given / 16);
        }
    }
    lot_release(host, last_due);
    return going ? LOT_OK : LOT_STOPPED;
}

/* Returns the number of orders, or 0 if a period can have only one. */
static int64_t report_sources(const lot_needs *needs, const lot_quantity *plan,
                              const lot_item_plan *result) {
    int64_t orders = 0;
    const bool may_be_many = needs->way_count > 1 || needs->ways->most < LOT_NO_LIMIT;
    for (size_t index = 0; index < needs->way_count; index++) {
        const lot_way *way = &needs->ways[index];
        const lot_quantity *totals = plan + index * needs->periods;
        for (size_t j = 0; may_be_many && j < needs->given; j++) {
            orders += lot_orders_in(way, totals[j]);
        }
        for (size_t j = 0; result->values && j < needs->given; j++) {
            result->values[index * needs->given + j] = lot_purchase(&way->tariff, j + 1, totals[j]);
        }
        if (result->by_source) {
            memcpy(result->by_source + index * needs->given, totals, needs->given * sizeof *totals);
        }
    }
    return orders;
}

static void report_stock(const lot_needs *needs, const lot_item_plan *result) {
    const lot_item *item = needs->item;
    const bool has_maximum = lot_limit_is_set(item->max_inventory);
    for (size_t j = 1; j <= needs->given; j++) {
        const lot_quantity stock = result->inventory[j - 1];
        if (result->shortfall) {
            result->shortfall[j - 1] = lot_max(lot_level_at(item->safety_stock, j) - stock, 0);
        }
        if (result->excess) {
            result->excess[j - 1] =
                has_maximum ? lot_excess(needs, j, stock + needs->net_demand[j]) : 0;
        }
    }
    if (result->lost) {
        memcpy(result->lost, needs->lost + 1, needs->given * sizeof *result->lost);
    }
    if (result->expired) {
        memcpy(result->expired, needs->expired + 1, needs->given * sizeof *result->expired);
    }
}

lot_status lot_report(const lot_needs *needs, const lot_quantity *plan, const lot_host *host,
                      lot_item_plan *result) {
    const size_t n = needs->given;
    if (report_sources(needs, plan, result) > LOT_MAX_ORDERS) {
        return LOT_TOO_MANY;
    }
    memcpy(result->plan, plan, n * sizeof *plan);
    for (size_t j = 1; needs->way_count > 1 && j <= n; j++) {
        result->plan[j - 1] = lot_arriving(needs, plan, j);
    }
    lot_quantity *net_demand = lot_allocate(host, n + 1, sizeof *net_demand);
    if (!net_demand) {
        return LOT_NO_MEMORY;
    }
    memcpy(net_demand, needs->net_demand, (n + 1) * sizeof *net_demand);
    const bool advises =
        lot_open_order_count(needs) > 0 && (result->needed_in || needs->item->expedite_within);
    const lot_status status = advises ? advise(needs, host, result, net_demand) : LOT_OK;
    result->cost = lot_cost_of_orders(needs, plan, n, net_demand);
    lot_stock_of_plan(n, result->plan, net_demand, result->inventory);
    report_stock(needs, result);
    lot_release(host, net_demand);
    return status;
}
