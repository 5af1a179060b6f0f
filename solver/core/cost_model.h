/* What an order, a period and a plan cost. */
#ifndef SOLVER_CORE_COST_MODEL_H
#define SOLVER_CORE_COST_MODEL_H

#include "solver/core/quantity.h"
#include "solver/core/sum.h"

/* Checked costs. The list price is tier 0, and the other tiers follow by rising `from`. */
typedef struct {
    lot_series fixed_cost, carrying_rate, holding_cost, base_cost;
    lot_series scale_exponent; /* read only if `scaled` */
    bool scaled;
    lot_cost_function *function;
    void *user;
    lot_break_kind break_kind;
    size_t tier_count;
    lot_tier tiers[LOT_MAX_TIERS + 1];
} lot_tariff;

lot_status lot_tariff_of_costs(const lot_costs *costs, size_t periods, lot_tariff *tariff,
                               lot_fault *fault);
lot_status lot_tariff_of_problem(const lot_problem *problem, lot_tariff *tariff, lot_fault *fault);

static inline double lot_at(lot_series series, size_t period) {
    return series.each ? series.each[period - 1] : series.every;
}

static inline double lot_price(const lot_tariff *tariff, size_t tier, size_t period) {
    return lot_at(tariff->tiers[tier].unit_cost, period);
}

/* h_j */
static inline double lot_holding(const lot_tariff *tariff, size_t period) {
    return lot_at(tariff->holding_cost, period) +
           lot_at(tariff->carrying_rate, period) * lot_price(tariff, 0, period);
}

static inline bool lot_holding_varies(const lot_tariff *tariff) {
    const lot_series rate = tariff->carrying_rate;
    return tariff->holding_cost.each || rate.each ||
           (rate.every > 0 && tariff->tiers[0].unit_cost.each);
}

/* Whether every f_j is the least of a few lines, as the envelope needs. */
static inline bool lot_is_linear(const lot_tariff *tariff) {
    return !tariff->scaled && !tariff->function;
}

/* f_j(0) */
static inline double lot_idle_cost(const lot_tariff *tariff, size_t period) {
    return tariff->function ? tariff->function(tariff->user, period, 0)
                            : lot_at(tariff->base_cost, period);
}

double lot_discounted_purchase(const lot_tariff *tariff, size_t period, lot_quantity quantity);

static inline double lot_purchase(const lot_tariff *tariff, size_t period, lot_quantity quantity) {
    return lot_is_linear(tariff) && tariff->tier_count == 1
               ? lot_price(tariff, 0, period) * lot_units(quantity)
               : lot_discounted_purchase(tariff, period, quantity);
}

/* What a tier's orders cost beside their quantity times its price. */
static inline double lot_lump(const lot_tariff *tariff, size_t tier, size_t period) {
    const lot_quantity from = tariff->tiers[tier].from;
    return tier == 0 || tariff->break_kind == LOT_ALL_UNITS
               ? 0
               : lot_purchase(tariff, period, from) -
                     lot_price(tariff, tier, period) * lot_units(from);
}

/* f_j(x) − f_j(0), without carrying. */
static inline double lot_order_cost(const lot_tariff *tariff, size_t period,
                                    lot_quantity quantity) {
    return quantity > 0
               ? lot_at(tariff->fixed_cost, period) + lot_purchase(tariff, period, quantity)
               : 0;
}

/* Adds up the parts of a plan's cost. */
typedef struct {
    const lot_tariff *tariff;
    bool holding_varies;
    lot_sum fixed, purchase, carrying;
    lot_wide held; /* while the holding cost is steady */
} lot_tally;

static inline lot_tally lot_open_tally(const lot_tariff *tariff) {
    return (lot_tally){.tariff = tariff, .holding_varies = lot_holding_varies(tariff)};
}

static inline void lot_tally_stock(lot_tally *tally, size_t period, lot_quantity stock) {
    if (tally->holding_varies) {
        lot_sum_add(&tally->carrying,
                    lot_holding(tally->tariff, period) * lot_units(lot_max(stock, 0)));
    } else {
        tally->held += lot_max(stock, 0);
    }
}

static inline lot_cost lot_close_tally(lot_tally *tally) {
    lot_sum_add(&tally->carrying, lot_holding(tally->tariff, 1) * ((double)tally->held / LOT_UNIT));
    lot_cost cost = {.fixed = lot_sum_value(tally->fixed),
                     .purchase = lot_sum_value(tally->purchase),
                     .carrying = lot_sum_value(tally->carrying)};
    cost.total = cost.fixed + cost.purchase + cost.carrying;
    return cost;
}

/* Objective (1). The stock after period j is the orders so far less net_demand[j]. */
lot_cost lot_cost_of_plan(const lot_tariff *tariff, size_t periods, const lot_quantity *plan,
                          const lot_quantity *net_demand);

void lot_stock_of_plan(size_t periods, const lot_quantity *plan, const lot_quantity *net_demand,
                       lot_quantity *inventory);

#endif
