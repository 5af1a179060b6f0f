#include "solver/rules/state_bounds.h"

#include "solver/rules/steady_lot.h"

/* Suppose that a plan buys more than is due in the end, and look at its last order. If the surplus
 * is as large as that order, the order can be dropped. If not, a pack can be taken off it, or under
 * max_order one of several smallest orders. Neither costs more or adds excess, unless the order
 * sits at the minimum or just at an all-units break. So some best plan has less surplus than
 * this. */
static lot_quantity largest_surplus(const lot_source_rules *source) {
    const lot_cost_model *model = &source->model;
    const lot_quantity last_break =
        model->break_kind == LOT_ALL_UNITS ? model->tiers[model->tier_count - 1].from : 0;
    const lot_quantity held = source->most == LOT_NO_LIMIT ? lot_max(source->least, last_break)
                                                           : source->least + last_break;
    return lot_divide_up(held, source->pack) * source->pack;
}

/* An adjustment can hold each order up as a minimum does: one that is forced, or that a reward pays
 * for. */
static lot_quantity held_by_adjustment(const lot_source_rules *source,
                                       const lot_adjustment *adjustment, size_t period) {
    double held = (double)adjustment->total.low;
    for (size_t tier = 0;
         (adjustment->bonus > 0 || adjustment->reward > 1) && tier < source->model.tier_count;
         tier++) {
        const double price = lot_price(&source->model, tier, period);
        held = fmax(held, price > 0 ? adjustment->enough / price * LOT_UNIT + 1
                                    : (double)source->model.tiers[tier].from);
    }
    held = fmin(held,
                (double)lot_min(lot_min(adjustment->total.high, lot_largest_total(source, period)),
                                LOT_MAX_QUANTITY));
    return held > 0 ? (lot_quantity)held + largest_surplus(source) : 0;
}

bool lot_find_state_bounds(const lot_order_options *options, lot_span *state_bounds) {
    const lot_net_requirements *net = options->net;
    lot_quantity least = LOT_NO_LIMIT;
    lot_quantity surplus = 0;
    lot_quantity held = 0;
    for (size_t index = 0; index < net->source_count; index++) {
        const lot_source_rules *source = &net->sources[index];
        least = lot_min(least, source->least);
        surplus = lot_max(surplus, largest_surplus(source));
        for (size_t j = 1; options->adjustments && j <= net->periods; j++) {
            held =
                lot_min(held + held_by_adjustment(source, lot_adjustment_at(options, index, j), j),
                        LOT_MAX_QUANTITY);
        }
    }
    const int64_t top = lot_divide_up(net->due[net->periods], options->grid) +
                        lot_divide_up(surplus + held, options->grid) - 1;
    int64_t floor = 0;
    for (size_t j = net->periods; j > 0; j--) {
        floor = lot_max(floor, lot_divide_up(net->due[j], options->grid));
        const bool has_minimum = floor > 0 && j <= net->sources->last_ordinary;
        state_bounds[j] =
            (lot_span){has_minimum ? lot_max(floor, least / options->grid) : floor, top};
        for (size_t source = 0; floor > 0 && source < net->source_count; source++) {
            floor -= lot_most_packs(options, source, j);
        }
    }
    state_bounds[0] = (lot_span){0, 0};
    for (size_t j = net->sources->last_ordinary; j < net->periods; j++) {
        state_bounds[j + 1].low = lot_max(state_bounds[j + 1].low, state_bounds[j].low);
    }
    return floor <= 0;
}

int64_t lot_packs_with_same_excess(const lot_order_options *options, size_t period, int64_t packs) {
    const lot_quantity most = lot_limit_at(options->net->item->max_inventory, period);
    return most == LOT_NO_LIMIT
               ? INT64_MAX
               : lot_max(packs,
                         lot_divide_down(most + options->net->net_demand[period], options->grid));
}

void lot_narrow_to_least_excess(const lot_order_options *options, lot_span *state_bounds) {
    int64_t ceiling = INT64_MAX;
    for (size_t j = options->net->periods; j > 0; j--) {
        ceiling = lot_min(ceiling, lot_packs_with_same_excess(options, j, state_bounds[j].low));
        state_bounds[j].high = lot_min(state_bounds[j].high, ceiling);
    }
}

typedef struct {
    double demand, holding; /* a period, on average */
    double best, least;     /* a unit: the cost of a steady plan, and the least that one can cost */
    double slack;           /* units */
} steady_state;

static void add_steady_plan(steady_state *s, const lot_source_rules *source, size_t period,
                            double charge) {
    const double fixed = lot_at(source->model.fixed_cost, period);
    const lot_quantity largest = lot_min(lot_largest_total(source, period), LOT_MAX_QUANTITY);
    for (size_t tier = 0;
         tier < source->model.tier_count && source->model.tiers[tier].from <= largest; tier++) {
        const double economic =
            lot_economic_lot(fixed + charge + lot_tier_intercept(&source->model, tier, period),
                             s->demand, s->holding);
        const double wanted =
            fmax(fmin(economic * LOT_UNIT, (double)lot_min(source->most, largest)),
                 (double)source->model.tiers[tier].from);
        const lot_quantity total = lot_round_up(source, period, (lot_quantity)fmax(wanted, 1));
        const double units = lot_units(total);
        const double cost = lot_fixed_cost(source, period, total) + charge +
                            lot_purchase(&source->model, period, total);
        s->best = fmin(s->best, cost / units + s->holding * units / 2 / s->demand);
        s->least = fmin(s->least,
                        lot_price(&source->model, tier, period) +
                            lot_tier_intercept(&source->model, tier, period) / lot_units(largest) +
                            fixed / lot_units(lot_min(source->most, largest)));
    }
    s->slack = fmax(s->slack, fmax(lot_economic_lot(fixed + charge, s->demand, s->holding),
                                   lot_units(source->least)));
}

/* Stock beyond the width is priced as if a unit cost the least it can. That must not pay, and does
 * not once the carrying on so much stock is more than the steady plan spends above that price. */
int64_t lot_guess_width(const lot_order_options *options) {
    const lot_net_requirements *net = options->net;
    const size_t n = net->periods;
    steady_state s = {
        .demand = lot_units(net->due[n]) / (double)n, .best = INFINITY, .least = INFINITY};
    double charge = 0;
    for (size_t j = 1; j <= n; j++) {
        s.holding += lot_holding(&net->model, j) / (double)n;
        for (size_t source = 0; options->adjustments && source < net->source_count; source++) {
            const lot_adjustment *adjustment = lot_adjustment_at(options, source, j);
            charge = lot_rewards(adjustment) ? INFINITY : fmax(charge, adjustment->charge);
        }
    }
    for (size_t source = 0;
         s.holding * s.demand > 0 && isfinite(charge) && source < net->source_count; source++) {
        size_t period = net->sources->last_ordinary;
        while (period > 0 && lot_largest_total(&net->sources[source], period) == 0) {
            period--;
        }
        if (period > 0) {
            add_steady_plan(&s, &net->sources[source], period, charge);
        }
    }
    const double spare_lots = 0.6; /* for uneven demand; too few only cost a second try */
    const double width =
        (2 * (s.best - s.least) * s.demand / s.holding + spare_lots * s.slack + 2 * s.demand) *
        LOT_UNIT;
    return width < (double)LOT_MAX_QUANTITY ? (int64_t)width / options->grid + 2 : INT64_MAX;
}
