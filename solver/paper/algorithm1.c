/* Chooses how to run Algorithm 1, so that the plan is always proven. */
#include "solver/paper/recursion.h"

static lot_fixed_point open_scaling(const lot_recursion *recursion) {
    const lot_cost_model *model = recursion->model;
    lot_fixed_point_range range = {.periods = recursion->periods,
                                   .most = lot_need(recursion, recursion->periods),
                                   .caps = LOT_NO_CAPS};
    const lot_fixed_point scaling = lot_open_fixed_point(model, range);
    if (scaling.exact) {
        return scaling;
    }
    /* Counting units leaves six more digits for the costs. */
    range.whole = true;
    for (size_t k = 1; k <= recursion->periods; k++) {
        range.whole &= lot_need(recursion, k) % LOT_UNIT == 0;
    }
    for (size_t tier = 0; tier < model->tier_count; tier++) {
        range.whole &= model->tiers[tier].from % LOT_UNIT == 0;
    }
    return range.whole ? lot_open_fixed_point(model, range) : scaling;
}

/* A plan that pays a price or a holding cost at all pays it on at least this much. */
static lot_quantity smallest_step(const lot_recursion *recursion) {
    lot_quantity smallest = LOT_NO_LIMIT;
    for (size_t k = 1; k <= recursion->periods; k++) {
        const lot_quantity step = lot_need(recursion, k) - lot_need(recursion, k - 1);
        smallest = step > 0 ? lot_min(smallest, step) : smallest;
    }
    const lot_tier *tiers = recursion->model->tiers;
    for (size_t tier = 1; tier < recursion->model->tier_count; tier++) {
        const lot_quantity step = tiers[tier].from - tiers[tier - 1].from;
        smallest = step > 0 ? lot_min(smallest, step) : smallest;
    }
    return smallest;
}

/* No best plan pays more for one thing than `cost`, the cost of some whole plan, or carries stock
 * at more than it would cost to order it again. */
static lot_caps caps_below(const lot_recursion *recursion, double cost) {
    const double step = lot_units(smallest_step(recursion));
    double reorder = 0;
    for (size_t j = 1; j <= recursion->periods; j++) {
        reorder = fmax(reorder, lot_at(recursion->model->fixed_cost, j) / step +
                                    lot_price(recursion->model, 0, j));
    }
    const double rate = cost / step;
    return (lot_caps){2 * cost, 2 * rate, 2 * (reorder > 0 ? fmin(rate, reorder) : rate)};
}

/* Prohibitive costs can crowd the small ones out of the fixed-point scaling. A first plan shows how
 * far they may be lowered and stay prohibitive, which makes room for another try. */
static lot_status run_envelope(const lot_recursion *recursion, lot_fixed_point scaling) {
    for (;;) {
        const lot_status status = lot_envelope(recursion, &scaling);
        if (status != LOT_OK) {
            return status;
        }
        lot_procedure_phi(recursion);
        if (scaling.slack == 0) {
            return LOT_OK;
        }
        const double cost = lot_cost_of_plan(recursion->model, recursion->periods, recursion->plan,
                                             recursion->net_demand)
                                .total;
        if (lot_fixed_point_proves(&scaling, cost) && cost < scaling.range.caps.fixed) {
            return LOT_OK;
        }
        lot_fixed_point_range range = scaling.range;
        range.caps = caps_below(recursion, cost);
        if (range.caps.fixed >= scaling.range.caps.fixed / 2) {
            return LOT_COSTS_TOO_FAR_APART;
        }
        scaling = lot_open_fixed_point(recursion->model, range);
    }
}

lot_status lot_algorithm1(const lot_recursion *recursion, bool force_scan, lot_method *method) {
    lot_fixed_point scaling = {0};
    if (lot_is_linear(recursion->model)) {
        scaling = open_scaling(recursion);
        const bool scan_is_surer = scaling.slack > 0 && recursion->periods <= LOT_MAX_SCAN_PERIODS;
        if (!force_scan && !scan_is_surer) {
            *method = LOT_ENVELOPE;
            return run_envelope(recursion, scaling);
        }
    }
    *method = LOT_SCAN;
    const lot_status status = lot_scan(recursion, scaling.exact ? &scaling : NULL);
    if (status == LOT_OK) {
        lot_procedure_phi(recursion);
    }
    return status;
}
