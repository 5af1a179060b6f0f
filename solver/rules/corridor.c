#include "solver/rules/corridor.h"

/* A last order that overshoots by its own size can be dropped, and one that overshoots at all can
 * be trimmed unless it sits at the minimum or at a price break. */
static int64_t largest_overshoot(const lot_needs *needs) {
    const lot_tariff *tariff = &needs->tariff;
    const lot_quantity last_break =
        tariff->break_kind == LOT_ALL_UNITS ? tariff->tiers[tariff->tier_count - 1].from : 0;
    return lot_divide_up(lot_max(needs->least_order, last_break), needs->pack) - 1;
}

void lot_find_corridor(const lot_needs *needs, lot_span *corridor) {
    const size_t periods = needs->item->periods;
    const int64_t least = needs->least_order / needs->pack;
    int64_t floor = 0;
    for (size_t j = periods; j > 0; j--) {
        floor = lot_max(floor, lot_divide_up(needs->due[j], needs->pack));
        corridor[j].low = floor > 0 ? lot_max(floor, least) : 0;
        floor -= lot_largest_order(needs, j) / needs->pack;
    }
    corridor[0] = (lot_span){0, 0};
    const int64_t top = lot_divide_up(needs->due[periods], needs->pack) + largest_overshoot(needs);
    for (size_t j = 1; j <= periods; j++) {
        corridor[j].high = top;
    }
}

int64_t lot_packs_with_same_excess(const lot_needs *needs, size_t period, int64_t packs) {
    const lot_quantity most = lot_limit_at(needs->item->max_inventory, period);
    return most == LOT_NO_LIMIT
               ? INT64_MAX
               : lot_max(packs, lot_divide_down(most + needs->net_demand[period], needs->pack));
}

void lot_narrow_to_least_excess(const lot_needs *needs, lot_span *corridor) {
    int64_t ceiling = INT64_MAX;
    for (size_t j = needs->item->periods; j > 0; j--) {
        ceiling = lot_min(ceiling, lot_packs_with_same_excess(needs, j, corridor[j].low));
        corridor[j].high = lot_min(corridor[j].high, ceiling);
    }
}
