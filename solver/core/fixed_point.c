#include "solver/core/fixed_point.h"

/* Leaves room in 127 bits for the sums and differences of a few of the largest values. */
static const double most_ticks = 0x1p122;
static const double largest_scale = 1e290;

/* The costs come in columns: the fixed cost, the holding cost, then each tier's price. */
enum { FIXED, HOLDING, FIRST_PRICE };

static size_t column_count(const lot_fixed_point *scaling) {
    return FIRST_PRICE + scaling->model->tier_count;
}

static size_t distinct_rows(const lot_fixed_point *scaling, size_t column) {
    const lot_cost_model *model = scaling->model;
    const bool varies = column == FIXED ? model->fixed_cost.each != NULL
                        : column == HOLDING
                            ? lot_holding_varies(model)
                            : model->tiers[column - FIRST_PRICE].unit_cost.each != NULL;
    return varies ? scaling->range.periods : 1;
}

static inline double cost_at(const lot_fixed_point *scaling, size_t column, size_t period) {
    const lot_cost_model *model = scaling->model;
    const double cost = column == FIXED     ? lot_at(model->fixed_cost, period)
                        : column == HOLDING ? lot_holding(model, period)
                                            : lot_price(model, column - FIRST_PRICE, period);
    const lot_caps *caps = &scaling->range.caps;
    const double cap = column == FIXED     ? caps->fixed
                       : column == HOLDING ? caps->holding
                                           : caps->price;
    return cost < cap ? cost : cap;
}

static double distance_to_whole(double value) {
    return value < 0x1p52 ? fabs(value - (double)(int64_t)(value + 0.5)) : 0;
}

/* A double has no more digits than these, so 32.2 stays 32.2 however far another cost has raised
 * the scale. Rounding the product to a whole number would keep its noise, and break ties. */
lot_wide lot_round_long(double scaled) {
    lot_wide power = 10;
    double divisor = 10;
    while (scaled >= divisor * 1e15) {
        power *= 10;
        divisor *= 10;
    }
    return (int64_t)(scaled / divisor + 0.5) * power;
}

/* Raises the scale until each cost is whole but for a double's own noise, and returns a bound on
 * every amount of money that can arise. */
static double fit_scale(lot_fixed_point *scaling) {
    const double units = lot_units(scaling->range.most) + 1;
    double bound = 0;
    for (size_t column = 0; column < column_count(scaling); column++) {
        const size_t rows = distinct_rows(scaling, column);
        double sum = 0;
        double largest = 0;
        for (size_t j = 1; j <= rows; j++) {
            const double cost = cost_at(scaling, column, j);
            sum += cost;
            largest = cost > largest ? cost : largest;
            while (scaling->scale <= largest_scale &&
                   distance_to_whole(cost * scaling->scale) > cost * scaling->scale * 0x1p-51) {
                scaling->scale *= 10;
                scaling->has_long_costs |= cost * scaling->scale > 1e13;
            }
        }
        sum *= rows == 1 ? (double)scaling->range.periods : 1;
        bound += column == FIXED ? sum + largest * (double)scaling->range.most_orders
                                 : (column == HOLDING ? sum : largest) * units;
    }
    return bound;
}

static double measure_slack(const lot_fixed_point *scaling) {
    double slack = 0;
    for (size_t column = 0; column < column_count(scaling); column++) {
        for (size_t j = 1; j <= scaling->range.periods; j++) {
            const double cost = cost_at(scaling, column, j);
            const double error = cost * scaling->scale < 0.5
                                     ? cost
                                     : distance_to_whole(cost * scaling->scale) / scaling->scale;
            if (error > 1e-10 * cost) {
                slack += error * (column == FIXED ? 1 + (double)scaling->range.most_orders
                                                  : lot_units(scaling->range.most) + 1);
            }
        }
    }
    return slack;
}

void lot_open_fixed_points(lot_fixed_point *scalings, size_t count, lot_fixed_point_range range) {
    lot_fixed_point shared = {
        .range = range, .scale = range.other_money > 0 ? 1e14 : 1, .exact = true};
    double bound = range.other_money;
    for (size_t i = 0; i < count; i++) {
        shared.model = scalings[i].model;
        bound += fit_scale(&shared);
    }
    bound *= (double)lot_count(&shared, LOT_UNIT);
    while (shared.scale > largest_scale || bound * shared.scale > most_ticks) {
        shared.scale /= 10;
        shared.exact = false;
    }
    for (size_t i = count; i-- > 0;) {
        shared.model = scalings[i].model;
        shared.slack += shared.exact ? 0 : measure_slack(&shared);
        scalings[i] = shared;
    }
}

lot_fixed_point lot_open_fixed_point(const lot_cost_model *model, lot_fixed_point_range range) {
    lot_fixed_point scaling = {.model = model};
    lot_open_fixed_points(&scaling, 1, range);
    return scaling;
}

void lot_offers(const lot_fixed_point *scaling, size_t period, lot_offer *offers) {
    const lot_cost_model *model = scaling->model;
    lot_wide charge =
        lot_to_ticks(scaling, lot_at(model->fixed_cost, period), scaling->range.caps.fixed) *
        lot_count(scaling, LOT_UNIT);
    for (size_t tier = 0; tier < model->tier_count; tier++) {
        const lot_quantity from = model->tiers[tier].from;
        if (from > scaling->range.most) {
            /* No order reaches this tier, and its charge might not fit. */
            offers[tier] = offers[tier - 1];
            continue;
        }
        const lot_wide rate =
            lot_to_ticks(scaling, lot_price(model, tier, period), scaling->range.caps.price);
        if (tier > 0 && model->break_kind == LOT_INCREMENTAL) {
            charge += (offers[tier - 1].rate - rate) * lot_count(scaling, from);
        }
        offers[tier] = (lot_offer){charge, rate};
    }
}

bool lot_offers_vary(const lot_cost_model *model) {
    bool varies = model->fixed_cost.each != NULL;
    for (size_t tier = 0; tier < model->tier_count; tier++) {
        varies |= model->tiers[tier].unit_cost.each != NULL;
    }
    return varies;
}

lot_wide lot_total_holding_rate(const lot_fixed_point *scaling) {
    if (!lot_holding_varies(scaling->model)) {
        return lot_holding_rate(scaling, 1) * (int64_t)scaling->range.periods;
    }
    lot_wide total = 0;
    for (size_t j = 1; j <= scaling->range.periods; j++) {
        total += lot_holding_rate(scaling, j);
    }
    return total;
}
