#include "solver/rules/state_bounds.h"

/* Suppose that a plan buys more than is due in the end, and look at its last order. If the surplus
 * is as large as that order, the order can be dropped. If not, a pack can be taken off it, or under
 * max_order one of several smallest orders. Neither costs more or adds excess, unless the order
 * sits at the minimum or just at an all-units break. So some best plan has less surplus than
 * this. */
static lot_quantity largest_surplus(const lot_way *way) {
    const lot_tariff *tariff = &way->tariff;
    const lot_quantity last_break =
        tariff->break_kind == LOT_ALL_UNITS ? tariff->tiers[tariff->tier_count - 1].from : 0;
    const lot_quantity held =
        way->most == LOT_NO_LIMIT ? lot_max(way->least, last_break) : way->least + last_break;
    return lot_divide_up(held, way->pack) * way->pack;
}

/* A nudge can hold each order up as a minimum does: one that is forced, or that a reward pays
 * for. */
static lot_quantity held_by_nudge(const lot_way *way, const lot_nudge *nudge, size_t period) {
    double held = (double)nudge->total.low;
    for (size_t tier = 0; (nudge->bonus > 0 || nudge->reward > 1) && tier < way->tariff.tier_count;
         tier++) {
        const double price = lot_price(&way->tariff, tier, period);
        held = fmax(held, price > 0 ? nudge->enough / price * LOT_UNIT + 1
                                    : (double)way->tariff.tiers[tier].from);
    }
    held = fmin(held, (double)lot_min(lot_min(nudge->total.high, lot_largest_total(way, period)),
                                      LOT_MAX_QUANTITY));
    return held > 0 ? (lot_quantity)held + largest_surplus(way) : 0;
}

bool lot_find_corridor(const lot_menu *menu, lot_span *corridor) {
    const lot_needs *needs = menu->needs;
    lot_quantity least = LOT_NO_LIMIT;
    lot_quantity surplus = 0;
    lot_quantity held = 0;
    for (size_t index = 0; index < needs->way_count; index++) {
        const lot_way *way = &needs->ways[index];
        least = lot_min(least, way->least);
        surplus = lot_max(surplus, largest_surplus(way));
        for (size_t j = 1; menu->nudges && j <= needs->periods; j++) {
            held = lot_min(held + held_by_nudge(way, lot_nudge_at(menu, index, j), j),
                           LOT_MAX_QUANTITY);
        }
    }
    const int64_t top = lot_divide_up(needs->due[needs->periods], menu->grid) +
                        lot_divide_up(surplus + held, menu->grid) - 1;
    int64_t floor = 0;
    for (size_t j = needs->periods; j > 0; j--) {
        floor = lot_max(floor, lot_divide_up(needs->due[j], menu->grid));
        const bool has_minimum = floor > 0 && j <= needs->ways->last_ordinary;
        corridor[j] = (lot_span){has_minimum ? lot_max(floor, least / menu->grid) : floor, top};
        for (size_t way = 0; floor > 0 && way < needs->way_count; way++) {
            floor -= lot_most_packs(menu, way, j);
        }
    }
    corridor[0] = (lot_span){0, 0};
    for (size_t j = needs->ways->last_ordinary; j < needs->periods; j++) {
        corridor[j + 1].low = lot_max(corridor[j + 1].low, corridor[j].low);
    }
    return floor <= 0;
}

int64_t lot_packs_with_same_excess(const lot_menu *menu, size_t period, int64_t packs) {
    const lot_quantity most = lot_limit_at(menu->needs->item->max_inventory, period);
    return most == LOT_NO_LIMIT
               ? INT64_MAX
               : lot_max(packs,
                         lot_divide_down(most + menu->needs->net_demand[period], menu->grid));
}

void lot_narrow_to_least_excess(const lot_menu *menu, lot_span *corridor) {
    int64_t ceiling = INT64_MAX;
    for (size_t j = menu->needs->periods; j > 0; j--) {
        ceiling = lot_min(ceiling, lot_packs_with_same_excess(menu, j, corridor[j].low));
        corridor[j].high = lot_min(corridor[j].high, ceiling);
    }
}

typedef struct {
    double demand, holding; /* a period, on average */
    double best, least;     /* a unit: the cost of a steady plan, and the least that one can cost */
    double slack;           /* units */
} steady_state;

static void weigh_way(steady_state *s, const lot_way *way, size_t period, double charge) {
    const double fixed = lot_at(way->tariff.fixed_cost, period);
    const lot_quantity largest = lot_min(lot_largest_total(way, period), LOT_MAX_QUANTITY);
    for (size_t tier = 0; tier < way->tariff.tier_count && way->tariff.tiers[tier].from <= largest;
         tier++) {
        const double economic = sqrt(2 * (fixed + charge + lot_lump(&way->tariff, tier, period)) *
                                     s->demand / s->holding);
        const double wanted = fmax(fmin(economic * LOT_UNIT, (double)lot_min(way->most, largest)),
                                   (double)way->tariff.tiers[tier].from);
        const lot_quantity total = lot_round_up(way, period, (lot_quantity)fmax(wanted, 1));
        const double units = lot_units(total);
        const double cost =
            lot_fixed_cost(way, period, total) + charge + lot_purchase(&way->tariff, period, total);
        s->best = fmin(s->best, cost / units + s->holding * units / 2 / s->demand);
        s->least = fmin(s->least, lot_price(&way->tariff, tier, period) +
                                      lot_lump(&way->tariff, tier, period) / lot_units(largest) +
                                      fixed / lot_units(lot_min(way->most, largest)));
    }
    s->slack = fmax(
        s->slack, fmax(sqrt(2 * (fixed + charge) * s->demand / s->holding), lot_units(way->least)));
}

/* Stock beyond the width is priced as if a unit cost the least it can. That must not pay, and does
 * not once the carrying on so much stock is more than the steady plan spends above that price. */
int64_t lot_guess_width(const lot_menu *menu) {
    const lot_needs *needs = menu->needs;
    const size_t n = needs->periods;
    steady_state s = {
        .demand = lot_units(needs->due[n]) / (double)n, .best = INFINITY, .least = INFINITY};
    double charge = 0;
    for (size_t j = 1; j <= n; j++) {
        s.holding += lot_holding(&needs->tariff, j) / (double)n;
        for (size_t way = 0; menu->nudges && way < needs->way_count; way++) {
            const lot_nudge *nudge = lot_nudge_at(menu, way, j);
            charge = lot_rewards(nudge) ? INFINITY : fmax(charge, nudge->charge);
        }
    }
    for (size_t way = 0; s.holding * s.demand > 0 && isfinite(charge) && way < needs->way_count;
         way++) {
        size_t period = needs->ways->last_ordinary;
        while (period > 0 && lot_largest_total(&needs->ways[way], period) == 0) {
            period--;
        }
        if (period > 0) {
            weigh_way(&s, &needs->ways[way], period, charge);
        }
    }
    const double width =
        (2 * (s.best - s.least) * s.demand / s.holding + 0.6 * s.slack + 2 * s.demand) * LOT_UNIT;
    return width < (double)LOT_MAX_QUANTITY ? (int64_t)width / menu->grid + 2 : INT64_MAX;
}
