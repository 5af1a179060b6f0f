#include "solver/core/cost_model.h"

#include <math.h>

static double tiered_purchase(const lot_cost_model *model, size_t period, lot_quantity quantity) {
    double cost = 0;
    for (size_t tier = model->tier_count; tier-- > 0;) {
        const lot_quantity from = model->tiers[tier].from;
        if (quantity < from) {
            continue;
        }
        if (model->break_kind == LOT_ALL_UNITS) {
            return lot_price(model, tier, period) * lot_units(quantity);
        }
        cost += lot_price(model, tier, period) * lot_units(quantity - from);
        quantity = from;
    }
    return cost;
}

double lot_discounted_purchase(const lot_cost_model *model, size_t period, lot_quantity quantity) {
    const double units = lot_units(quantity);
    if (model->function) {
        return model->function(model->user, period, units) - lot_idle_cost(model, period);
    }
    if (model->scaled) {
        return lot_price(model, 0, period) * pow(units, lot_at(model->scale_exponent, period));
    }
    return tiered_purchase(model, period, quantity);
}

lot_cost lot_cost_of_plan(const lot_cost_model *model, size_t periods, const lot_quantity *plan,
                          const lot_quantity *net_demand) {
    lot_tally tally = lot_open_tally(model);
    lot_quantity ordered = 0;
    for (size_t j = 1; j <= periods; j++) {
        if (plan[j - 1] > 0) {
            ordered += plan[j - 1];
            lot_sum_add(&tally.fixed, lot_at(model->fixed_cost, j));
            lot_sum_add(&tally.purchase, lot_purchase(model, j, plan[j - 1]));
        }
        lot_tally_stock(&tally, j, ordered - net_demand[j]);
    }
    if (model->function || model->base_cost.each) {
        for (size_t j = 1; j <= periods; j++) {
            lot_sum_add(&tally.fixed, lot_idle_cost(model, j));
        }
    } else {
        lot_sum_add(&tally.fixed, model->base_cost.every * (double)periods);
    }
    return lot_close_tally(&tally);
}

void lot_stock_of_plan(size_t periods, const lot_quantity *plan, const lot_quantity *net_demand,
                       lot_quantity *inventory) {
    lot_quantity ordered = 0;
    for (size_t j = 1; j <= periods; j++) {
        ordered += plan[j - 1];
        inventory[j - 1] = ordered - net_demand[j];
    }
}
