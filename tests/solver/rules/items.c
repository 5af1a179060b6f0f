#include "tests/solver/rules/items.h"

#include <assert.h>
#include <math.h>

enum { MOST_BOUGHT = 12 * ITEM_PERIODS + 64 };

static lot_levels roll_levels(dice *d, lot_quantity *storage, size_t periods, int64_t top,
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

void roll_item(dice *d, size_t periods, item_sample *s) {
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

static lot_quantity level(lot_levels levels, size_t j) {
    return levels.each ? levels.each[j] : levels.every;
}

static lot_quantity limit(lot_levels levels, size_t j) {
    return levels.each || levels.every ? level(levels, j) : LOT_NO_LIMIT;
}

static bool may_order(const lot_item *item, size_t j, lot_quantity quantity) {
    return quantity == 0 || (quantity > 0 && j >= item->lead_time && quantity >= item->min_order &&
                             quantity <= limit(item->capacity, j) &&
                             (item->order_multiple == 0 || quantity % item->order_multiple == 0));
}

/* b_j and L_j, straight from their definitions. */
static void net(const lot_item *item, lot_quantity *bare, lot_quantity *due) {
    lot_quantity stock = item->initial_inventory;
    lot_quantity supply = 0;
    lot_quantity most_due = 0;
    for (size_t j = 0; j < item->periods; j++) {
        stock += (item->scheduled_receipts ? item->scheduled_receipts[j] : 0) - item->demand[j];
        lot_quantity largest = limit(item->capacity, j);
        largest = largest == LOT_NO_LIMIT ? MOST_BOUGHT * LOT_UNIT : largest;
        while (!may_order(item, j, largest)) {
            largest -= LOT_UNIT;
        }
        supply += largest;
        const lot_quantity wanted = level(item->safety_stock, j) - stock;
        const lot_quantity now = wanted < supply ? wanted : supply;
        most_due = now > most_due ? now : most_due;
        bare[j] = stock;
        due[j] = most_due;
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
    lot_quantity bare[ITEM_PERIODS];
    lot_quantity due[ITEM_PERIODS];
    net(item, bare, due);
    merit total = {0};
    lot_quantity ordered = 0;
    for (size_t j = 0; j < item->periods; j++) {
        ordered += plan[j];
        if (!may_order(item, j, plan[j]) || ordered < due[j]) {
            return (merit){.excess = INFINITY};
        }
        total.cost += oracle_order(&item->costs, j, (double)plan[j] / 1e6);
        total = hold(item, j, bare[j] + ordered, total);
    }
    total.bought = (double)ordered / 1e6;
    return total;
}

static bool is_better(merit a, merit b) {
    return a.excess < b.excess || (a.excess == b.excess && a.cost < b.cost);
}

merit oracle_best_merit(const lot_item *item) {
    lot_quantity bare[ITEM_PERIODS];
    lot_quantity due[ITEM_PERIODS];
    assert(item->periods > 0);
    net(item, bare, due);
    const int64_t top = due[item->periods - 1] / LOT_UNIT + 45;
    merit best[MOST_BOUGHT];
    for (int64_t total = 0; total < MOST_BOUGHT; total++) {
        best[total] = (merit){total == 0 ? 0 : INFINITY, 0, (double)total};
    }
    for (size_t j = 0; j < item->periods; j++) {
        double prices[MOST_BOUGHT];
        for (int64_t order = 0; order <= top; order++) {
            prices[order] = may_order(item, j, order * LOT_UNIT)
                                ? oracle_order(&item->costs, j, (double)order)
                                : -1;
        }
        for (int64_t total = top; total >= 0; total--) {
            for (int64_t order = 1; order <= total; order++) {
                const merit before = best[total - order];
                const merit option = {before.excess, before.cost + prices[order], (double)total};
                if (prices[order] >= 0 && is_better(option, best[total])) {
                    best[total] = option;
                }
            }
            best[total] = hold(item, j, bare[j] + total * LOT_UNIT, best[total]);
            best[total].excess += total * LOT_UNIT < due[j] ? INFINITY : 0;
        }
    }
    merit winner = best[0];
    for (int64_t total = 1; total <= top; total++) {
        winner = is_better(best[total], winner) ? best[total] : winner;
    }
    return winner;
}
