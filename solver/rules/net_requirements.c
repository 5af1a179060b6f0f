#include "solver/rules/net_requirements.h"

#include <string.h>

#include "solver/core/host.h"
#include "solver/core/quantity.h"

size_t lot_earliest_arrival(const lot_item *item, size_t due) {
    size_t period = due > item->expedite_within ? due - item->expedite_within : 1;
    while (period < due && item->closed && item->closed[period - 1]) {
        period++;
    }
    return period;
}

/* Demand takes what expires first, so this does not depend on the orders. A lot is used up to the
 * demand through its period that earlier lots have left. */
static void find_expired(const lot_net_requirements *net) {
    const lot_item *item = net->item;
    for (size_t i = 0; i < item->expiring_count; i++) {
        const lot_parcel lot = item->expiring_stock[i];
        if (lot.period <= net->periods) {
            net->expired[lot.period] += lot.quantity;
        }
    }
    lot_quantity unserved = 0;
    for (size_t j = 1; item->expiring_count > 0 && j <= net->periods; j++) {
        unserved += lot_max(item->demand[j - 1], 0);
        const lot_quantity used = lot_min(unserved, net->expired[j]);
        unserved -= used;
        net->expired[j] -= used;
    }
    net->expired[1] += net->expired[0];
    net->expired[0] = 0;
}

static void take_from_days(const lot_net_requirements *net) {
    for (size_t j = 1; j <= net->periods; j++) {
        net->expired[j] = net->item->within[j - 1].expired;
        net->lost[j] = net->item->within[j - 1].lost;
    }
}

/* Drops up to so much of the period's demand, but none that is firm. Returns how much. */
static lot_quantity drop_demand(const lot_net_requirements *net, size_t period, lot_quantity most) {
    const lot_item *item = net->item;
    const lot_quantity free =
        item->firm_demand
            ? item->demand[period - 1] - item->firm_demand[period - 1] - net->lost[period]
            : most;
    const lot_quantity dropped = lot_max(lot_min(most, free), 0);
    net->lost[period] += dropped;
    return dropped;
}

/* What a computed safety stock below 0 lets wait. */
typedef struct {
    lot_quantity allowed, dropped;
    bool follows_order;
} waiting_demand;

/* What was allowed when an open order was sized stays allowed, or that order would be too small. */
static void allow_waiting(const lot_net_requirements *net, size_t period, waiting_demand *w) {
    const lot_quantity *levels = net->item->computed_safety_stock;
    w->allowed = lot_max(levels ? -levels[period - 1] : 0, w->follows_order ? w->allowed : 0);
    w->follows_order |= net->net_demand[period] < 0;
}

static lot_quantity drop_waiting(const lot_net_requirements *net, size_t period,
                                 lot_quantity balance, waiting_demand *w) {
    const lot_item *item = net->item;
    const lot_quantity lacking =
        lot_min(balance + lot_required_stock(item, period) - net->due[period - 1],
                item->demand[period - 1]);
    const lot_quantity more = drop_demand(net, period, lot_min(lacking, w->allowed - w->dropped));
    w->dropped += more;
    return more;
}

static void find_due(const lot_net_requirements *net) {
    const lot_item *item = net->item;
    for (size_t i = 0; i < lot_open_order_count(net); i++) {
        const lot_parcel order = lot_open_order(item, i);
        net->net_demand[order.quantity ? lot_earliest_arrival(item, order.period) : 1] -=
            order.quantity;
    }
    lot_quantity supply = 0; /* S_j, the most that may have arrived */
    lot_quantity balance = -item->initial_inventory;
    waiting_demand waiting = {0};
    for (size_t j = 1; j <= net->periods; j++) {
        for (size_t source = 0; supply < LOT_NO_LIMIT && source < net->source_count; source++) {
            supply = lot_add_limits(supply, lot_largest_total(&net->sources[source], j));
        }
        balance += net->net_demand[j] + item->demand[j - 1] + net->expired[j] - net->lost[j];
        if (item->lost_sales && balance > supply) {
            balance -= drop_demand(net, j, balance - supply);
        }
        allow_waiting(net, j, &waiting);
        if (waiting.allowed > 0 && supply > 0) {
            balance -= drop_waiting(net, j, balance, &waiting);
        }
        lot_quantity wanted = lot_required_stock(item, j) + balance;
        if (item->order_limit) {
            balance -= drop_demand(net, j, balance - item->order_limit[j - 1]);
            wanted = lot_max(lot_min(wanted, item->order_limit[j - 1]),
                             lot_firm_stock(item, j) + balance);
        }
        net->net_demand[j] = balance;
        net->due[j] = lot_max(net->due[j - 1], lot_min(wanted, supply));
    }
}

lot_status lot_find_requirements(const lot_item *item, const lot_extension *extension,
                                 const lot_host *host, lot_net_requirements *net) {
    const size_t terminal = extension ? extension->terminal : 0;
    net->given = item->periods;
    net->extended = extension ? lot_extend_horizon(item, extension, host) : NULL;
    net->item = extension ? net->extended : item;
    net->periods = item->periods + (extension ? extension->ordinary : 0) + terminal;
    net->source_count = lot_source_count(item);
    const size_t row = net->periods + 1;
    net->sources = net->item ? lot_allocate(host,
                                            net->source_count * sizeof(lot_source_rules) +
                                                4 * row * sizeof(lot_quantity),
                                            1)
                             : NULL;
    if (!net->sources) {
        lot_release(host, net->extended);
        return LOT_NO_MEMORY;
    }
    net->net_demand = memset(net->sources + net->source_count, 0, 4 * row * sizeof(lot_quantity));
    net->due = net->net_demand + row;
    net->lost = net->due + row;
    net->expired = net->lost + row;
    for (size_t source = 0; source < net->source_count; source++) {
        lot_check_source(net->item, source, &net->sources[source], NULL);
        net->sources[source].last_ordinary = net->periods - terminal;
    }
    if (net->item->source_count > 0) {
        lot_cost_model_of_costs(&net->item->costs, net->periods, &net->model, NULL);
    } else {
        net->model = net->sources[0].model;
    }
    (item->within ? take_from_days : find_expired)(net);
    find_due(net);
    return LOT_OK;
}

void lot_release_requirements(const lot_net_requirements *net, const lot_host *host) {
    lot_release(host, net->sources);
    lot_release(host, net->extended);
}

lot_wide lot_total_excess(const lot_net_requirements *net, const lot_quantity *plan) {
    lot_wide total = 0;
    lot_quantity ordered = 0;
    for (size_t j = 1; lot_limit_is_set(net->item->max_inventory) && j <= net->periods; j++) {
        ordered += lot_arriving(net, plan, j);
        total += lot_excess(net, j, ordered);
    }
    return total;
}

lot_cost lot_cost_of_orders(const lot_net_requirements *net, const lot_quantity *plan,
                            size_t periods, const lot_quantity *net_demand) {
    lot_tally tally = lot_open_tally(&net->model);
    lot_quantity ordered = 0;
    for (size_t j = 1; j <= periods; j++) {
        for (size_t index = 0; index < net->source_count; index++) {
            const lot_source_rules *source = &net->sources[index];
            const lot_quantity total = plan[index * net->periods + j - 1];
            if (total > 0) {
                ordered += total;
                lot_sum_add(&tally.fixed, lot_fixed_cost(source, j, total));
                lot_sum_add(&tally.purchase, lot_purchase(&source->model, j, total));
            }
        }
        lot_tally_stock(&tally, j, ordered - net_demand[j]);
    }
    return lot_close_tally(&tally);
}
