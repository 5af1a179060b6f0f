#include "solver/rules/reorder_bounds.h"

/* A merge must save something also once the costs are rounded. */
static const double safe_share = 0.99;

/* Whether an order of one period is allowed in the later one too, and costs no more there. */
static bool has_same_terms(const lot_source_rules *source, size_t period, size_t later) {
    bool is_same =
        lot_largest_total(source, period) == lot_largest_total(source, later) &&
        lot_least_order(source, period) == lot_least_order(source, later) &&
        lot_at(source->model.fixed_cost, later) <= lot_at(source->model.fixed_cost, period);
    for (size_t tier = 0; tier < source->model.tier_count; tier++) {
        is_same &=
            lot_price(&source->model, tier, period) == lot_price(&source->model, tier, later);
    }
    return is_same;
}

/* Leaves in `needs`, for each period that is open, the packs that are due until the next is. If its
 * order cannot move there, that is more than any plan buys. Returns S. */
static int64_t find_needs(const lot_order_options *options, int64_t top, int64_t *needs) {
    const lot_net_requirements *net = options->net;
    const lot_source_rules *source = net->sources;
    double pair = (double)top;
    double holding = 0;
    for (size_t j = net->periods, next = 0; j > 0; j--) {
        holding += lot_holding(&net->model, j);
        needs[j] = 0;
        if (lot_largest_total(source, j) == 0) {
            continue;
        }
        const bool can_move = next > 0 && holding > 0 && has_same_terms(source, j, next);
        needs[j] = can_move ? lot_divide_up(net->due[next - 1], options->grid) : top + 1;
        if (can_move) {
            const double unmerged = safe_share * lot_at(source->model.fixed_cost, next) / holding;
            pair = fmin(fmin(pair, unmerged / lot_units(options->grid)),
                        (double)lot_most_packs(options, 0, j));
        }
        next = j;
        holding = 0;
    }
    return (int64_t)pair;
}

bool lot_find_reorder_bounds(const lot_order_options *options, lot_span *state_bounds,
                             int64_t *reorder_bounds) {
    const lot_net_requirements *net = options->net;
    if (net->source_count > 1 || options->adjustments || net->sources->most != LOT_NO_LIMIT ||
        lot_limit_is_set(net->item->max_inventory)) {
        return false;
    }
    const int64_t top = state_bounds[net->periods].high;
    const int64_t pair = find_needs(options, top, reorder_bounds);
    int64_t next_need = 0;
    int64_t later[2] = {0}; /* the bounds of the next two periods that are open */
    for (size_t j = net->periods; j > 0; j--) {
        if (lot_largest_total(net->sources, j) > 0) {
            const int64_t need = reorder_bounds[j];
            reorder_bounds[j] = lot_max(lot_max(need, next_need), later[1] - pair);
            next_need = need;
            later[1] = later[0];
            later[0] = reorder_bounds[j];
        }
    }
    int64_t most = 0;
    for (size_t j = 1; j <= net->periods; j++) {
        most = lot_max(most, reorder_bounds[j] - 1 + lot_min(lot_most_packs(options, 0, j), top));
        state_bounds[j].high = lot_min(state_bounds[j].high, most);
    }
    return true;
}
