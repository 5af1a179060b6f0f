/* What an order, a period and a plan cost. */
#pragma once

#include "solver/core/quantity.h"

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
} lot_cost_model;

lot_status lot_cost_model_of_costs(const lot_costs *costs, size_t periods, lot_cost_model *model,
                                   lot_fault *fault);
lot_status lot_cost_model_of_problem(const lot_problem *problem, lot_cost_model *model,
                                     lot_fault *fault);

static inline double lot_at(lot_series series, size_t period) {
    return series.each ? series.each[period - 1] : series.every;
}

static inline double lot_price(const lot_cost_model *model, size_t tier, size_t period) {
    return lot_at(model->tiers[tier].unit_cost, period);
}

/* h_j */
static inline double lot_holding(const lot_cost_model *model, size_t period) {
    return lot_at(model->holding_cost, period) +
           lot_at(model->carrying_rate, period) * lot_price(model, 0, period);
}

/* The same, for costs that need not be checked. */
static inline double lot_holding_at(const lot_costs *costs, size_t period) {
    return lot_at(costs->holding_cost, period) +
           lot_at(costs->carrying_rate, period) * lot_at(costs->unit_cost, period);
}

static inline bool lot_holding_varies(const lot_cost_model *model) {
    const lot_series rate = model->carrying_rate;
    return model->holding_cost.each || rate.each ||
           (rate.every > 0 && model->tiers[0].unit_cost.each);
}

/* Whether every f_j is the least of a few lines, as the envelope needs. */
static inline bool lot_is_linear(const lot_cost_model *model) {
    return !model->scaled && !model->function;
}

/* f_j(0) */
static inline double lot_idle_cost(const lot_cost_model *model, size_t period) {
    return model->function ? model->function(model->user, period, 0)
                           : lot_at(model->base_cost, period);
}

double lot_discounted_purchase(const lot_cost_model *model, size_t period, lot_quantity quantity);

static inline double lot_purchase(const lot_cost_model *model, size_t period,
                                  lot_quantity quantity) {
    return lot_is_linear(model) && model->tier_count == 1
               ? lot_price(model, 0, period) * lot_units(quantity)
               : lot_discounted_purchase(model, period, quantity);
}

/* What a tier's orders cost beside their quantity times its price. */
static inline double lot_tier_intercept(const lot_cost_model *model, size_t tier, size_t period) {
    const lot_quantity from = model->tiers[tier].from;
    return tier == 0 || model->break_kind == LOT_ALL_UNITS
               ? 0
               : lot_purchase(model, period, from) -
                     lot_price(model, tier, period) * lot_units(from);
}

/* f_j(x) − f_j(0), without carrying. */
static inline double lot_order_cost(const lot_cost_model *model, size_t period,
                                    lot_quantity quantity) {
    return quantity > 0 ? lot_at(model->fixed_cost, period) + lot_purchase(model, period, quantity)
                        : 0;
}

/* Adds up the parts of a plan's cost. */
typedef struct {
    const lot_cost_model *model;
    bool holding_varies;
    lot_sum fixed, purchase, carrying;
    lot_wide held; /* while the holding cost is steady */
} lot_tally;

static inline lot_tally lot_open_tally(const lot_cost_model *model) {
    return (lot_tally){.model = model, .holding_varies = lot_holding_varies(model)};
}

static inline void lot_tally_stock(lot_tally *tally, size_t period, lot_quantity stock) {
    if (tally->holding_varies) {
        lot_sum_add(&tally->carrying,
                    lot_holding(tally->model, period) * lot_units(lot_max(stock, 0)));
    } else {
        tally->held += lot_max(stock, 0);
    }
}

static inline lot_cost lot_close_tally(lot_tally *tally) {
    lot_sum_add(&tally->carrying, lot_holding(tally->model, 1) * ((double)tally->held / LOT_UNIT));
    lot_cost cost = {.fixed = lot_sum_value(tally->fixed),
                     .purchase = lot_sum_value(tally->purchase),
                     .carrying = lot_sum_value(tally->carrying)};
    cost.total = cost.fixed + cost.purchase + cost.carrying;
    return cost;
}

/* Objective (1). The stock after period j is the orders so far less net_demand[j]. */
lot_cost lot_cost_of_plan(const lot_cost_model *model, size_t periods, const lot_quantity *plan,
                          const lot_quantity *net_demand);

void lot_stock_of_plan(size_t periods, const lot_quantity *plan, const lot_quantity *net_demand,
                       lot_quantity *inventory);
