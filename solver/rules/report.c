#include "solver/rules/report.h"

#include <string.h>

#include "solver/core/host.h"

/* `spare` is the stock above the safety stock, at j − 1, while the order comes as early as it can.
 * Moves it to the latest period that makes no shortfall larger. That is past the end if it is not
 * needed. */
static size_t put_off(const lot_net_requirements *net, lot_parcel order, lot_quantity *spare) {
    const bool *closed = net->item->closed;
    const size_t earliest = lot_earliest_arrival(net->item, order.period);
    size_t period = earliest;
    while (period <= net->given &&
           spare[period - 1] - order.quantity >=
               (period < order.period ? 0 : net->item->postponement_margin)) {
        period++;
    }
    while (period <= net->given && period != order.period && closed && closed[period - 1]) {
        period--;
    }
    for (size_t j = earliest; j < period; j++) {
        spare[j - 1] -= order.quantity;
    }
    return period;
}

/* Takes the open orders from the last due to the first. The needs count each as early as it can
 * come; `net_demand` gets it when it is due or, if that is earlier, when it is needed. */
static lot_status advise(const lot_net_requirements *net, const lot_host *host,
                         lot_item_plan *result, lot_quantity *net_demand) {
    const lot_item *item = net->item;
    const size_t count = lot_open_order_count(net);
    size_t *last_due = lot_allocate(host, net->given + 1 + count, sizeof *last_due);
    if (!last_due) {
        return LOT_NO_MEMORY;
    }
    size_t *before = last_due + net->given + 1; /* both hold 1 + an index, or 0 */
    memset(last_due, 0, (net->given + 1) * sizeof *last_due);
    for (size_t i = 0; i < count; i++) {
        before[i] = last_due[lot_open_order(item, i).period];
        last_due[lot_open_order(item, i).period] = i + 1;
    }
    lot_quantity *spare = result->inventory;
    lot_stock_of_plan(net->given, result->plan, net->net_demand, spare);
    for (size_t j = 1; j <= net->given; j++) {
        spare[j - 1] -= lot_required_stock(item, j);
    }
    bool going = true;
    for (size_t due = net->given; due > 0; due--) {
        for (size_t link = last_due[due]; going && link > 0; link = before[link - 1]) {
            const lot_parcel order = lot_open_order(item, link - 1);
            const size_t needed = order.quantity > 0 ? put_off(net, order, spare) : SIZE_MAX;
            for (size_t j = lot_earliest_arrival(item, due); j < due && j < needed; j++) {
                net_demand[j] += order.quantity;
            }
            if (result->needed_in) {
                result->needed_in[link - 1] = needed > net->given ? 0 : needed;
            }
            going = order.quantity == 0 || lot_keep_going(host, 1 + net->given / 16);
        }
    }
    lot_release(host, last_due);
    return going ? LOT_OK : LOT_STOPPED;
}

/* Returns the number of orders, or 0 if a period can have only one. */
static int64_t report_sources(const lot_net_requirements *net, const lot_quantity *plan,
                              const lot_item_plan *result) {
    int64_t orders = 0;
    const bool may_be_many = net->source_count > 1 || net->sources->most < LOT_NO_LIMIT;
    for (size_t index = 0; index < net->source_count; index++) {
        const lot_source_rules *source = &net->sources[index];
        const lot_quantity *totals = plan + index * net->periods;
        for (size_t j = 0; may_be_many && j < net->given; j++) {
            orders += lot_orders_in(source, totals[j]);
        }
        for (size_t j = 0; result->values && j < net->given; j++) {
            result->values[index * net->given + j] =
                totals[j] > 0 ? lot_purchase(&source->model, j + 1, totals[j]) : 0;
        }
        if (result->by_source) {
            memcpy(result->by_source + index * net->given, totals, net->given * sizeof *totals);
        }
    }
    return orders;
}

static void report_stock(const lot_net_requirements *net, const lot_item_plan *result) {
    const lot_item *item = net->item;
    const bool has_maximum = lot_limit_is_set(item->max_inventory);
    for (size_t j = 1; j <= net->given; j++) {
        const lot_quantity stock = result->inventory[j - 1];
        if (result->shortfall) {
            result->shortfall[j - 1] = lot_max(lot_level_at(item->safety_stock, j) - stock, 0);
        }
        if (result->excess) {
            result->excess[j - 1] =
                has_maximum ? lot_excess(net, j, stock + net->net_demand[j]) : 0;
        }
    }
    if (result->lost) {
        memcpy(result->lost, net->lost + 1, net->given * sizeof *result->lost);
    }
    if (result->expired) {
        memcpy(result->expired, net->expired + 1, net->given * sizeof *result->expired);
    }
}

lot_status lot_report(const lot_net_requirements *net, const lot_quantity *plan,
                      const lot_host *host, lot_item_plan *result) {
    const size_t n = net->given;
    if (report_sources(net, plan, result) > LOT_MAX_ORDERS) {
        return LOT_TOO_MANY;
    }
    memcpy(result->plan, plan, n * sizeof *plan);
    for (size_t j = 1; net->source_count > 1 && j <= n; j++) {
        result->plan[j - 1] = lot_arriving(net, plan, j);
    }
    lot_quantity *net_demand = lot_allocate(host, n + 1, sizeof *net_demand);
    if (!net_demand) {
        return LOT_NO_MEMORY;
    }
    memcpy(net_demand, net->net_demand, (n + 1) * sizeof *net_demand);
    const bool advises =
        lot_open_order_count(net) > 0 && (result->needed_in || net->item->expedite_within);
    const lot_status status = advises ? advise(net, host, result, net_demand) : LOT_OK;
    result->cost = lot_cost_of_orders(net, plan, n, net_demand);
    lot_stock_of_plan(n, result->plan, net_demand, result->inventory);
    report_stock(net, result);
    lot_release(host, net_demand);
    return status;
}
