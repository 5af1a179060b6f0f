#include "tests/solver/rules/items.h"

#include <assert.h>
#include <math.h>

enum { MOST_BOUGHT = 12 * ITEM_PERIODS + 128 };

static lot_levels roll_levels(rng *d, lot_quantity *storage, size_t periods, int64_t top,
                              bool is_limit) {
    if (one_in(d, 2)) {
        return (lot_levels){0};
    }
    if (one_in(d, 2)) {
        return (lot_levels){.every = roll(d, 1, top) * LOT_UNIT};
    }
    for (size_t j = 0; j < periods; j++) {
        storage[j] = is_limit && one_in(d, 5) ? LOT_NO_LIMIT : roll(d, 0, top) * LOT_UNIT;
    }
    return (lot_levels){.each = storage};
}

void roll_item(rng *d, size_t periods, item_sample *s) {
    for (size_t j = 0; j < periods; j++) {
        s->demand[j] = (one_in(d, 10) ? -roll(d, 1, 6) : roll(d, 0, 9)) * LOT_UNIT;
        s->receipts[j] = one_in(d, 4) ? roll(d, 1, 9) * LOT_UNIT : 0;
    }
    lot_item *item = &s->item;
    *item = (lot_item){.periods = periods, .demand = s->demand};
    item->scheduled_receipts = one_in(d, 3) ? s->receipts : NULL;
    item->initial_inventory = one_in(d, 2) ? roll(d, -4, 14) * LOT_UNIT : 0;
    item->costs = roll_costs(d, &s->costs, periods, 0.25);
    item->safety_stock = roll_levels(d, s->safety, periods, 5, false);
    item->lead_time = one_in(d, 3) ? (size_t)roll(d, 1, 3) : 0;
    item->min_order = one_in(d, 2) ? roll(d, 1, 14) * LOT_UNIT : 0;
    item->order_multiple = one_in(d, 2) ? roll(d, 1, 6) * LOT_UNIT : 0;
    item->capacity = roll_levels(d, s->capacity, periods, 20, true);
    item->max_inventory = roll_levels(d, s->most, periods, 16, true);
    if (one_in(d, 2)) {
        roll_tiers(d, &s->costs, periods, &item->costs);
        item->costs.break_kind = one_in(d, 2) ? LOT_ALL_UNITS : LOT_INCREMENTAL;
    }
}

static lot_quantity roll_max_order(rng *d, lot_quantity least, lot_quantity pack) {
    return one_in(d, 2) ? 0 : least + pack + roll(d, least + pack > 0 ? 0 : 1, 8) * LOT_UNIT;
}

void roll_more_rules(rng *d, item_sample *s) {
    lot_item *item = &s->item;
    const int64_t n = (int64_t)item->periods;
    assert(n > 0);
    item->max_order = roll_max_order(d, item->min_order, item->order_multiple);
    item->sources = s->sources;
    item->source_count = one_in(d, 2) ? (size_t)roll(d, 1, ITEM_SOURCES) : 0;
    for (size_t i = 0; i < item->source_count; i++) {
        lot_source *source = &s->sources[i];
        *source = (lot_source){.costs = roll_costs(d, &s->source_costs[i], item->periods, 0.25)};
        source->lead_time = (size_t)roll(d, 0, 2);
        source->min_order = one_in(d, 2) ? roll(d, 1, 12) * LOT_UNIT : 0;
        source->order_multiple = one_in(d, 3) ? 0 : roll(d, 1, 6) * LOT_UNIT;
        source->max_order = roll_max_order(d, source->min_order, source->order_multiple);
        source->capacity = roll_levels(d, s->source_capacity[i], item->periods, 20, true);
        if (one_in(d, 3)) {
            roll_tiers(d, &s->source_costs[i], item->periods, &source->costs);
            source->costs.break_kind = one_in(d, 2) ? LOT_ALL_UNITS : LOT_INCREMENTAL;
        }
    }
    for (size_t j = 0; j < item->periods; j++) {
        s->closed[j] = one_in(d, 3);
    }
    item->closed = one_in(d, 3) ? s->closed : NULL;
    item->lost_sales = one_in(d, 2);
    item->expedite_within = one_in(d, 2) ? (size_t)roll(d, 1, 3) : 0;
    item->scheduled_receipts = NULL;
    item->open_orders = s->open_orders;
    item->open_order_count = one_in(d, 2) ? (size_t)roll(d, 1, ITEM_PARCELS) : 0;
    item->expiring_stock = s->expiring;
    item->expiring_count = one_in(d, 2) ? (size_t)roll(d, 1, ITEM_PARCELS) : 0;
    item->initial_inventory =
        item->expiring_count ? roll(d, 0, 3) * LOT_UNIT : item->initial_inventory;
    for (size_t i = 0; i < ITEM_PARCELS; i++) {
        s->open_orders[i] = (lot_parcel){(size_t)roll(d, 1, n), roll(d, 1, 9) * LOT_UNIT};
        s->expiring[i] = (lot_parcel){(size_t)roll(d, 1, n + 1), roll(d, 1, 9) * LOT_UNIT};
        item->initial_inventory += i < item->expiring_count ? s->expiring[i].quantity : 0;
    }
}

static lot_quantity level(lot_levels levels, size_t j) {
    return levels.each ? levels.each[j] : levels.every;
}

static lot_quantity limit(lot_levels levels, size_t j) {
    return levels.each || levels.every ? level(levels, j) : LOT_NO_LIMIT;
}

size_t oracle_source_count(const lot_item *item) {
    return item->source_count ? item->source_count : 1;
}

lot_source oracle_source(const lot_item *item, size_t index) {
    return item->source_count ? item->sources[index]
                              : (lot_source){.supplier = item->supplier,
                                             .costs = item->costs,
                                             .lead_time = item->lead_time,
                                             .min_order = item->min_order,
                                             .order_multiple = item->order_multiple,
                                             .max_order = item->max_order,
                                             .capacity = item->capacity};
}

double oracle_total(const lot_item *item, size_t source, size_t j, int64_t units) {
    const lot_source terms = oracle_source(item, source);
    const lot_quantity total = units * LOT_UNIT;
    const lot_quantity pack = terms.order_multiple ? terms.order_multiple : LOT_UNIT;
    if (units <= 0 || j < terms.lead_time || (item->closed && item->closed[j]) ||
        total > limit(terms.capacity, j) || total % pack != 0) {
        return units == 0 ? 0 : -1;
    }
    const lot_quantity smallest = (terms.min_order + pack - 1) / pack * pack;
    const lot_quantity largest = terms.max_order ? terms.max_order / pack * pack : total;
    int orders = 1;
    while (orders * largest < total) {
        orders++;
    }
    const lot_series fixed = terms.costs.fixed_cost;
    return orders * smallest > total
               ? -1
               : oracle_order(&terms.costs, j, (double)units) +
                     (orders - 1) * (fixed.each ? fixed.each[j] : fixed.every);
}

size_t oracle_earliest(const lot_item *item, size_t due) {
    size_t earliest = due;
    for (size_t period = due; period > 0 && due - period <= item->expedite_within; period--) {
        earliest = item->closed && item->closed[period - 1] ? earliest : period;
    }
    return earliest;
}

/* Demand takes what expires first. Returns what is written off at the end of period j + 1. */
static lot_quantity use_lots(const lot_item *item, size_t j, lot_quantity *left) {
    lot_quantity wanted = item->demand[j];
    lot_quantity expired = 0;
    for (size_t period = j + 1; period <= item->periods + 1; period++) {
        for (size_t i = 0; i < item->expiring_count; i++) {
            for (; item->expiring_stock[i].period == period && wanted > 0 && left[i] > 0;
                 wanted -= LOT_UNIT) {
                left[i] -= LOT_UNIT;
            }
            expired += period == j + 1 && item->expiring_stock[i].period == period ? left[i] : 0;
        }
    }
    return expired;
}

static lot_quantity largest_supply(const lot_item *item, size_t j) {
    lot_quantity supply = 0;
    for (size_t source = 0; source < oracle_source_count(item); source++) {
        const lot_quantity capacity = limit(oracle_source(item, source).capacity, j);
        int64_t units = capacity == LOT_NO_LIMIT ? MOST_BOUGHT : capacity / LOT_UNIT;
        units = j < oracle_source(item, source).lead_time || (item->closed && item->closed[j])
                    ? 0
                    : units;
        while (oracle_total(item, source, j, units) < 0) {
            units--;
        }
        supply += units * LOT_UNIT;
    }
    return supply;
}

void oracle_net(const lot_item *item, netting *out) {
    lot_quantity left[ITEM_PARCELS] = {0};
    for (size_t i = 0; i < item->expiring_count; i++) {
        left[i] = item->expiring_stock[i].quantity;
    }
    lot_quantity stock = item->initial_inventory;
    lot_quantity supply = 0;
    lot_quantity most_due = 0;
    for (size_t j = 0; j < item->periods; j++) {
        out->expired[j] = use_lots(item, j, left);
        stock += (item->scheduled_receipts ? item->scheduled_receipts[j] : 0) - item->demand[j] -
                 out->expired[j];
        for (size_t i = 0; i < item->open_order_count; i++) {
            stock += oracle_earliest(item, item->open_orders[i].period) == j + 1
                         ? item->open_orders[i].quantity
                         : 0;
        }
        supply += largest_supply(item, j);
        out->lost[j] = item->lost_sales && stock + supply < 0 ? -stock - supply : 0;
        stock += out->lost[j];
        const lot_quantity wanted = level(item->safety_stock, j) - stock;
        const lot_quantity now = wanted < supply ? wanted : supply;
        most_due = now > most_due ? now : most_due;
        out->bare[j] = stock;
        out->due[j] = most_due;
    }
}

static merit hold(const lot_item *item, size_t j, lot_quantity stock, merit so_far) {
    if (stock > limit(item->max_inventory, j)) {
        so_far.excess += (double)(stock - limit(item->max_inventory, j)) / 1e6;
    }
    so_far.cost += oracle_holding(&item->costs, j) * fmax((double)stock / 1e6, 0);
    return so_far;
}

merit oracle_merit(const lot_item *item, const lot_quantity *plan) {
    netting net;
    oracle_net(item, &net);
    merit total = {0};
    lot_quantity ordered = 0;
    for (size_t j = 0; j < item->periods; j++) {
        bool allowed = true;
        for (size_t source = 0; source < oracle_source_count(item); source++) {
            const lot_quantity quantity = plan[source * item->periods + j];
            const double cost = oracle_total(item, source, j, quantity / LOT_UNIT);
            allowed &= cost >= 0 && quantity % LOT_UNIT == 0;
            ordered += quantity;
            total.cost += cost;
        }
        if (!allowed || ordered < net.due[j]) {
            return (merit){.excess = INFINITY};
        }
        total = hold(item, j, net.bare[j] + ordered, total);
    }
    total.bought = (double)ordered / 1e6;
    return total;
}

static bool is_better(merit a, merit b) {
    return a.excess < b.excess || (a.excess == b.excess && a.cost < b.cost);
}

static void try_every_order(const lot_item *item, size_t source, size_t j, int64_t top,
                            merit *best) {
    double prices[MOST_BOUGHT];
    for (int64_t order = 0; order <= top; order++) {
        prices[order] = oracle_total(item, source, j, order);
    }
    for (int64_t total = top; total >= 0; total--) {
        for (int64_t order = 1; order <= total; order++) {
            const merit before = best[total - order];
            const merit option = {before.excess, before.cost + prices[order], (double)total};
            if (prices[order] >= 0 && is_better(option, best[total])) {
                best[total] = option;
            }
        }
    }
}

merit oracle_best_merit(const lot_item *item) {
    netting net;
    assert(item->periods > 0);
    oracle_net(item, &net);
    const int64_t top = net.due[item->periods - 1] / LOT_UNIT + 60;
    merit best[MOST_BOUGHT];
    for (int64_t total = 0; total < MOST_BOUGHT; total++) {
        best[total] = (merit){total == 0 ? 0 : INFINITY, 0, (double)total};
    }
    for (size_t j = 0; j < item->periods; j++) {
        for (size_t source = 0; source < oracle_source_count(item); source++) {
            try_every_order(item, source, j, top, best);
        }
        for (int64_t total = top; total >= 0; total--) {
            best[total] = hold(item, j, net.bare[j] + total * LOT_UNIT, best[total]);
            best[total].excess += total * LOT_UNIT < net.due[j] ? INFINITY : 0;
        }
    }
    merit winner = best[0];
    for (int64_t total = 1; total <= top; total++) {
        winner = is_better(best[total], winner) ? best[total] : winner;
    }
    return winner;
}
