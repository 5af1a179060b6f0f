#include "solver/rules/net_requirements.h"

#include <string.h>

#include "solver/core/host.h"
#include "solver/core/sum.h"

size_t lot_earliest_arrival(const lot_item *item, size_t due) {
    size_t period = due > item->expedite_within ? due - item->expedite_within : 1;
    while (period < due && item->closed && item->closed[period - 1]) {
        period++;
    }
    return period;
}

/* Demand takes what expires first, so this does not depend on the orders. A lot is used up to the
 * demand through its period that earlier lots have left. */
static void find_expired(const lot_needs *needs) {
    const lot_item *item = needs->item;
    for (size_t i = 0; i < item->expiring_count; i++) {
        const lot_parcel lot = item->expiring_stock[i];
        if (lot.period <= needs->periods) {
            needs->expired[lot.period] += lot.quantity;
        }
    }
    lot_quantity unserved = 0;
    for (size_t j = 1; item->expiring_count > 0 && j <= needs->periods; j++) {
        unserved += lot_max(item->demand[j - 1], 0);
        const lot_quantity used = lot_min(unserved, needs->expired[j]);
        unserved -= used;
        needs->expired[j] -= used;
    }
    needs->expired[1] += needs->expired[0];
    needs->expired[0] = 0;
}

static void take_from_days(const lot_needs *needs) {
    for (size_t j = 1; j <= needs->periods; j++) {
        needs->expired[j] = needs->item->within[j - 1].expired;
        needs->lost[j] = needs->item->within[j - 1].lost;
    }
}

static void find_due(const lot_needs *needs) {
    const lot_item *item = needs->item;
    for (size_t i = 0; i < lot_open_order_count(needs); i++) {
        const lot_parcel order = lot_open_order(item, i);
        needs->net_demand[order.quantity ? lot_earliest_arrival(item, order.period) : 1] -=
            order.quantity;
    }
    lot_quantity supply = 0; /* S_j, the most that may have arrived */
    lot_quantity net = -item->initial_inventory;
    for (size_t j = 1; j <= needs->periods; j++) {
        for (size_t way = 0; supply < LOT_NO_LIMIT && way < needs->way_count; way++) {
            supply = lot_add_limits(supply, lot_largest_total(&needs->ways[way], j));
        }
        net += needs->net_demand[j] + item->demand[j - 1] + needs->expired[j] - needs->lost[j];
        if (item->lost_sales && net > supply) {
            needs->lost[j] += net - supply;
            net = supply;
        }
        needs->net_demand[j] = net;
        const lot_quantity wanted = lot_required_stock(item, j) + net;
        needs->due[j] = lot_max(needs->due[j - 1], lot_min(wanted, supply));
    }
}

lot_status lot_find_needs(const lot_item *item, const lot_extension *extension,
                          const lot_host *host, lot_needs *needs) {
    const size_t terminal = extension ? extension->terminal : 0;
    needs->given = item->periods;
    needs->outlook = extension ? lot_look_ahead(item, extension, host) : NULL;
    needs->item = extension ? needs->outlook : item;
    needs->periods = item->periods + (extension ? extension->ordinary : 0) + terminal;
    needs->way_count = lot_way_count(item);
    const size_t row = needs->periods + 1;
    needs->ways =
        needs->item
            ? lot_allocate(host,
                           needs->way_count * sizeof(lot_way) + 4 * row * sizeof(lot_quantity), 1)
            : NULL;
    if (!needs->ways) {
        lot_release(host, needs->outlook);
        return LOT_NO_MEMORY;
    }
    needs->net_demand = memset(needs->ways + needs->way_count, 0, 4 * row * sizeof(lot_quantity));
    needs->due = needs->net_demand + row;
    needs->lost = needs->due + row;
    needs->expired = needs->lost + row;
    for (size_t way = 0; way < needs->way_count; way++) {
        lot_find_way(needs->item, way, &needs->ways[way], NULL);
        needs->ways[way].last_ordinary = needs->periods - terminal;
    }
    if (needs->item->source_count > 0) {
        lot_tariff_of_costs(&needs->item->costs, needs->periods, &needs->tariff, NULL);
    } else {
        needs->tariff = needs->ways[0].tariff;
    }
    (item->within ? take_from_days : find_expired)(needs);
    find_due(needs);
    return LOT_OK;
}

void lot_release_needs(const lot_needs *needs, const lot_host *host) {
    lot_release(host, needs->ways);
    lot_release(host, needs->outlook);
}

lot_wide lot_total_excess(const lot_needs *needs, const lot_quantity *plan) {
    lot_wide total = 0;
    lot_quantity ordered = 0;
    for (size_t j = 1; lot_limit_is_set(needs->item->max_inventory) && j <= needs->periods; j++) {
        ordered += lot_arriving(needs, plan, j);
        total += lot_excess(needs, j, ordered);
    }
    return total;
}

lot_cost lot_cost_of_orders(const lot_needs *needs, const lot_quantity *plan, size_t periods,
                            const lot_quantity *net_demand) {
    lot_tally tally = lot_open_tally(&needs->tariff);
    lot_quantity ordered = 0;
    for (size_t j = 1; j <= periods; j++) {
        for (size_t index = 0; index < needs->way_count; index++) {
            const lot_way *way = &needs->ways[index];
            const lot_quantity total = plan[index * needs->periods + j - 1];
            if (total > 0) {
                ordered += total;
                lot_sum_add(&tally.fixed, lot_fixed_cost(way, j, total));
                lot_sum_add(&tally.purchase, lot_purchase(&way->tariff, j, total));
            }
        }
        lot_tally_stock(&tally, j, ordered - net_demand[j]);
    }
    return lot_close_tally(&tally);
}
