/* Turns the caller's costs into a cost model, or says which of them is at fault. */
#include "solver/core/cost_model.h"
#include "solver/core/fault.h"

static size_t values_in(lot_series series, size_t periods) { return series.each ? periods : 1; }

static lot_status check_series(lot_series series, size_t periods, lot_fault place,
                               lot_fault *fault) {
    for (size_t j = 1; j <= values_in(series, periods); j++) {
        const double value = lot_at(series, j);
        if (!(value >= 0 && value <= LOT_MAX_COST)) {
            place.period = series.each ? j : 0;
            return lot_refuse(fault, LOT_OUT_OF_RANGE, place);
        }
    }
    return LOT_OK;
}

static lot_status check_not_dearer(lot_series price, lot_series before, size_t periods, size_t tier,
                                   lot_fault *fault) {
    const bool varies = price.each || before.each;
    for (size_t j = 1; j <= (varies ? periods : 1); j++) {
        if (lot_at(price, j) > lot_at(before, j)) {
            return lot_refuse(
                fault, LOT_NOT_CONCAVE,
                (lot_fault){.field = LOT_FIELD_TIER_COST, .period = varies ? j : 0, .tier = tier});
        }
    }
    return LOT_OK;
}

/* Lists the indices of the tiers by rising `from`. */
static lot_status sort_tiers(const lot_costs *costs, size_t *order, lot_fault *fault) {
    for (size_t tier = 0; tier < costs->tier_count; tier++) {
        const lot_quantity from = costs->tiers[tier].from;
        const lot_fault place = {.field = LOT_FIELD_TIER_FROM, .tier = tier};
        if (from < 0 || from > LOT_MAX_QUANTITY) {
            return lot_refuse(fault, LOT_OUT_OF_RANGE, place);
        }
        size_t at = tier;
        for (; at > 0 && costs->tiers[order[at - 1]].from >= from; at--) {
            if (costs->tiers[order[at - 1]].from == from) {
                return lot_refuse(fault, LOT_CONFLICT, place);
            }
            order[at] = order[at - 1];
        }
        order[at] = tier;
    }
    return LOT_OK;
}

static lot_status add_tiers(const lot_costs *costs, size_t periods, lot_cost_model *model,
                            lot_fault *fault) {
    if (costs->break_kind != LOT_INCREMENTAL && costs->break_kind != LOT_ALL_UNITS) {
        return lot_refuse_at(fault, LOT_OUT_OF_RANGE, LOT_FIELD_BREAK_KIND, 0);
    }
    if (costs->tier_count > LOT_MAX_TIERS) {
        return lot_refuse_at(fault, LOT_TOO_MANY, LOT_FIELD_TIERS, 0);
    }
    if (costs->tier_count > 0 && !costs->tiers) {
        return lot_refuse_at(fault, LOT_MISSING, LOT_FIELD_TIERS, 0);
    }
    size_t order[LOT_MAX_TIERS];
    lot_status status = sort_tiers(costs, order, fault);
    for (size_t at = 0; status == LOT_OK && at < costs->tier_count; at++) {
        const lot_tier tier = costs->tiers[order[at]];
        status = check_series(tier.unit_cost, periods,
                              (lot_fault){.field = LOT_FIELD_TIER_COST, .tier = order[at]}, fault);
        if (status == LOT_OK) {
            status = check_not_dearer(tier.unit_cost, model->tiers[at].unit_cost, periods,
                                      order[at], fault);
        }
        model->tiers[model->tier_count++] = tier;
    }
    return status;
}

lot_status lot_cost_model_of_costs(const lot_costs *costs, size_t periods, lot_cost_model *model,
                                   lot_fault *fault) {
    const struct {
        const lot_series *series;
        lot_field field;
    } checks[] = {
        {&costs->fixed_cost, LOT_FIELD_FIXED_COST},
        {&costs->unit_cost, LOT_FIELD_UNIT_COST},
        {&costs->carrying_rate, LOT_FIELD_CARRYING_RATE},
        {&costs->holding_cost, LOT_FIELD_HOLDING_COST},
    };
    for (size_t i = 0; i < sizeof checks / sizeof *checks; i++) {
        const lot_status status =
            check_series(*checks[i].series, periods, (lot_fault){.field = checks[i].field}, fault);
        if (status != LOT_OK) {
            return status;
        }
    }
    *model = (lot_cost_model){.fixed_cost = costs->fixed_cost,
                              .carrying_rate = costs->carrying_rate,
                              .holding_cost = costs->holding_cost,
                              .break_kind = costs->break_kind,
                              .tier_count = 1,
                              .tiers = {{.unit_cost = costs->unit_cost}}};
    return add_tiers(costs, periods, model, fault);
}

lot_status lot_check_costs(const lot_costs *costs, size_t periods, lot_fault *fault) {
    lot_cost_model model;
    return costs ? lot_cost_model_of_costs(costs, periods, &model, fault)
                 : lot_refuse_at(fault, LOT_MISSING, LOT_FIELD_NONE, 0);
}

static lot_status add_exponent(const lot_problem *problem, lot_cost_model *model,
                               lot_fault *fault) {
    const lot_series exponent = problem->scale_exponent;
    if (!exponent.each && exponent.every == 0) {
        return LOT_OK;
    }
    for (size_t j = 1; j <= values_in(exponent, problem->periods); j++) {
        const double value = lot_at(exponent, j);
        if (!(value > 0 && value <= 1)) {
            return lot_refuse_at(fault, value > 1 ? LOT_NOT_CONCAVE : LOT_OUT_OF_RANGE,
                                 LOT_FIELD_SCALE_EXPONENT, exponent.each ? j : 0);
        }
        model->scaled |= value < 1;
    }
    model->scale_exponent = exponent;
    return model->scaled && model->tier_count > 1
               ? lot_refuse_at(fault, LOT_CONFLICT, LOT_FIELD_SCALE_EXPONENT, 0)
               : LOT_OK;
}

lot_status lot_cost_model_of_problem(const lot_problem *problem, lot_cost_model *model,
                                     lot_fault *fault) {
    lot_status status = lot_cost_model_of_costs(&problem->costs, problem->periods, model, fault);
    if (status == LOT_OK) {
        status = check_series(problem->base_cost, problem->periods,
                              (lot_fault){.field = LOT_FIELD_BASE_COST}, fault);
    }
    if (status == LOT_OK) {
        status = add_exponent(problem, model, fault);
    }
    if (status != LOT_OK) {
        return status;
    }
    if (model->break_kind == LOT_ALL_UNITS) {
        return lot_refuse_at(fault, LOT_NOT_CONCAVE, LOT_FIELD_BREAK_KIND, 0);
    }
    model->base_cost = problem->base_cost;
    if (problem->cost_function) {
        model->function = problem->cost_function;
        model->user = problem->cost_user;
        model->fixed_cost = (lot_series){0};
    }
    return LOT_OK;
}
