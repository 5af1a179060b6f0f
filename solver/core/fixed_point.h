/* Money as 128-bit whole numbers, called ticks.
 *
 * At a million periods C_i·d_k dwarfs the differences that decide the plan, and doubles would lose
 * them. So the fixed-point scaling picks the power of ten that makes every cost whole, after which
 * all sums and comparisons are exact, ties included. Where no such power fits, it takes the largest
 * that does and reports how much the rounding could matter. */
#pragma once

#include <math.h>

#include "solver/core/cost_model.h"

/* Dearer costs are lowered to these. The caller shows that no best plan would pay them. */
typedef struct {
    double fixed, price, holding;
} lot_caps;

#define LOT_NO_CAPS ((lot_caps){INFINITY, INFINITY, INFINITY})

typedef struct {
    size_t periods;
    lot_quantity most; /* no order or stock is larger */
    bool whole;        /* every quantity is whole units, so units are counted, not millionths */
    lot_caps caps;
    int64_t most_orders; /* where one period may have several */
    double other_money;  /* a bound on amounts of any digits that the caller adds; usually 0 */
} lot_fixed_point_range;

typedef struct {
    const lot_cost_model *model;
    lot_fixed_point_range range;
    double scale;
    bool exact;
    bool has_long_costs; /* such as 100/3, which no number of digits gives exactly */
    /* The most that a plan's cost can be off through costs that kept fewer than ten digits. */
    double slack;
} lot_fixed_point;

lot_fixed_point lot_open_fixed_point(const lot_cost_model *model, lot_fixed_point_range range);

/* Opens fixed-point scalings whose cost models are set, all with one scale. The first has the slack
 * of them all. */
void lot_open_fixed_points(lot_fixed_point *scalings, size_t count, lot_fixed_point_range range);

/* Whether a plan of this cost that is best in ticks is within 1 part in 10^9 of the true best. */
static inline bool lot_fixed_point_proves(const lot_fixed_point *scaling, double cost) {
    return cost == 0 || scaling->slack <= 1e-10 * cost;
}

/* A quantity as the fixed-point scaling counts it. A rate times a count is ticks. */
static inline int64_t lot_count(const lot_fixed_point *scaling, lot_quantity quantity) {
    return scaling->range.whole ? quantity / LOT_UNIT : quantity;
}

/* `scaled` to 15 significant digits. */
lot_wide lot_round_long(double scaled);

static inline lot_wide lot_to_ticks(const lot_fixed_point *scaling, double cost, double cap) {
    const double scaled = (cost < cap ? cost : cap) * scaling->scale;
    return scaled < 1e15 ? (int64_t)(scaled + 0.5) : lot_round_long(scaled);
}

static inline lot_wide lot_holding_rate(const lot_fixed_point *scaling, size_t period) {
    return lot_to_ticks(scaling, lot_holding(scaling->model, period), scaling->range.caps.holding);
}

static inline double lot_money(const lot_fixed_point *scaling, lot_wide ticks) {
    return (double)ticks / (double)lot_count(scaling, LOT_UNIT) / scaling->scale;
}

/* An order within one tier costs charge + rate·count. */
typedef struct {
    lot_wide charge, rate;
} lot_offer;

/* Writes one offer for each tier of the cost model. */
void lot_offers(const lot_fixed_point *scaling, size_t period, lot_offer *offers);

/* Whether the offers differ from period to period. */
bool lot_offers_vary(const lot_cost_model *model);

/* h_1 + … + h_n, as a rate. */
lot_wide lot_total_holding_rate(const lot_fixed_point *scaling);
