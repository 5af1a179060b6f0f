#include "solver/rules/steady_lot.h"

#include <math.h>

typedef struct {
    const lot_source_rules *source;
    size_t period;
    const lot_steady_demand *steady;
    lot_quantity demand, pack, least, largest;
    lot_steady_lot best;
} lot_choice;

/* Lots of one size that come when they are needed leave this much at a period's end, on average. */
static double mean_stock(const lot_choice *c, lot_quantity lot) {
    return lot_units(lot - lot_gcd(lot, c->demand)) / 2;
}

static void try_lot(lot_choice *c, lot_quantity lot) {
    if (lot < c->least || lot > c->largest) {
        return;
    }
    const double units = lot_units(lot);
    /* Lots of whole periods differ by a pack or so, and add only their periods' demand to the
     * stock. */
    const double stock = lot % c->demand == 0 && c->pack <= c->demand
                             ? lot_units(lot - c->demand) / 2
                             : mean_stock(c, lot) - mean_stock(c, c->pack);
    const lot_steady_lot found = {
        units / c->steady->demand, lot_purchase(&c->source->model, c->period, lot) / units,
        (lot_fixed_cost(c->source, c->period, lot) + c->steady->shared_cost) / units +
            c->steady->holding * fmax(stock, 0) / c->steady->demand};
    if (found.price + found.overhead < c->best.price + c->best.overhead) {
        c->best = found;
    }
}

/* The lots of whole periods or whole packs on either side of `wanted`. */
static void try_near(lot_choice *c, double wanted) {
    const lot_quantity size =
        (lot_quantity)fmin(fmax(wanted, (double)c->least), (double)c->largest);
    const lot_quantity steps[] = {c->pack, lot_max(c->demand, c->pack)};
    for (size_t i = 0; i < 2; i++) {
        try_lot(c, lot_divide_down(size, steps[i]) * steps[i]);
        try_lot(c, lot_divide_up(size, steps[i]) * steps[i]);
    }
}

lot_steady_lot lot_find_steady_lot(const lot_source_rules *source, size_t period,
                                   const lot_steady_demand *steady) {
    const double demand = steady->demand * LOT_UNIT;
    lot_choice c = {.source = source,
                    .period = period,
                    .steady = steady,
                    .demand = lot_max(llround(demand), 1),
                    .pack = lot_max(source->pack, steady->step),
                    .best.price = INFINITY};
    const double longest = fmin(demand * LOT_LONGEST_CYCLE, (double)LOT_MAX_QUANTITY);
    c.largest =
        lot_min(lot_largest_total(source, period), (lot_quantity)longest + source->least + c.pack);
    c.least =
        lot_min(c.largest,
                lot_max(source->least, (lot_quantity)fmin(demand * steady->least_cycle, longest)));
    const lot_cost_model *model = &source->model;
    for (size_t tier = 0; c.largest > 0 && tier < model->tier_count; tier++) {
        const double fixed = lot_at(model->fixed_cost, period) + steady->shared_cost +
                             lot_tier_intercept(model, tier, period);
        const double economic =
            fixed > 0 ? lot_economic_lot(fixed, steady->demand, steady->holding) * LOT_UNIT : 0;
        try_near(&c, fmax(economic, (double)model->tiers[tier].from));
        try_near(&c, fmin(economic, (double)source->most));
    }
    return isfinite(c.best.price) ? c.best : (lot_steady_lot){.price = lot_price(model, 0, period)};
}
