/* lot_solve: checks a problem, runs an algorithm, and costs the plan. */
#include <math.h>

#include "solver/core/fault.h"
#include "solver/core/host.h"
#include "solver/core/quantity.h"
#include "solver/paper/recursion.h"

/* Equation (5), with the paper's conditions: d_1 > 0, and d never falls. */
static lot_status find_net_demand(const lot_problem *problem, lot_quantity *net_demand,
                                  lot_fault *fault) {
    if (!lot_in_range(problem->initial_inventory)) {
        return lot_refuse_at(fault, LOT_OUT_OF_RANGE, LOT_FIELD_INITIAL_INVENTORY, 0);
    }
    net_demand[0] = 0;
    lot_quantity total = 0;
    for (size_t j = 1; j <= problem->periods; j++) {
        const lot_quantity value = problem->demand[j - 1];
        if (!lot_in_range(value)) {
            return lot_refuse_at(fault, LOT_OUT_OF_RANGE, LOT_FIELD_DEMAND, j);
        }
        const lot_quantity before = total;
        total = problem->demand_is_cumulative ? value : total + value;
        net_demand[j] = total - problem->initial_inventory;
        lot_status status = LOT_OK;
        if (!lot_in_range(total)) {
            status = LOT_TOTAL_OUT_OF_RANGE;
        } else if (j > 1 && total < before) {
            status = LOT_DEMAND_DECREASES;
        } else if (j == 1 && net_demand[1] <= 0 && !problem->allow_covered_start) {
            status = LOT_FIRST_DEMAND_NOT_POSITIVE;
        }
        if (status != LOT_OK) {
            return lot_refuse(
                fault, status,
                (lot_fault){
                    .field = LOT_FIELD_DEMAND, .period = j, .before = before, .after = total});
        }
    }
    return LOT_OK;
}

static lot_status check_operators(const lot_problem *problem, const lot_cost_model *model,
                                  lot_fault *fault) {
    if (problem->allow_covered_start) {
        return lot_refuse_at(fault, LOT_CONFLICT, LOT_FIELD_ALLOW_COVERED_START, 0);
    }
    for (size_t j = 1; j <= problem->periods; j++) {
        if (lot_at(model->holding_cost, j) > 0) {
            return lot_refuse_at(fault, LOT_CONFLICT, LOT_FIELD_HOLDING_COST, 0);
        }
        if (lot_at(model->carrying_rate, j) > 0) {
            return lot_refuse_at(fault, LOT_CONFLICT, LOT_FIELD_CARRYING_RATE, 0);
        }
    }
    for (size_t j = 1; j < problem->periods; j++) {
        const char operation = problem->operators[j - 1];
        if (operation != '+' && operation != '*' && operation != '^') {
            return lot_refuse_at(fault, LOT_OUT_OF_RANGE, LOT_FIELD_OPERATORS, j);
        }
    }
    return LOT_OK;
}

/* Samples cannot prove that a function is concave, but they catch the usual mistakes. */
static lot_status check_function(const lot_problem *problem, double most, lot_fault *fault) {
    enum { SAMPLES = 8 };
    for (size_t j = 1; j <= problem->periods; j++) {
        double before = 0;
        double rise_before = INFINITY;
        for (int sample = 0; sample <= SAMPLES; sample++) {
            const double value =
                problem->cost_function(problem->cost_user, j, most * sample / SAMPLES);
            if (!(value >= 0 && isfinite(value))) {
                return lot_refuse_at(fault, LOT_OUT_OF_RANGE, LOT_FIELD_COST_FUNCTION, j);
            }
            const double rise = sample == 0 ? INFINITY : value - before;
            if (!problem->operators && (rise < 0 || rise > rise_before + 1e-9 * value)) {
                return lot_refuse_at(fault, LOT_NOT_CONCAVE, LOT_FIELD_COST_FUNCTION, j);
            }
            before = value;
            rise_before = rise;
        }
    }
    return LOT_OK;
}

/* Adds what every plan pays: the f_j(0), and carrying on the opening stock. */
static void complete_stage_costs(const lot_recursion *r) {
    lot_sum shared = {0};
    for (size_t k = 1; k <= r->periods; k++) {
        lot_sum_add(&shared, lot_idle_cost(r->model, k));
        lot_sum_add(&shared, lot_holding(r->model, k) * lot_units(lot_max(-r->net_demand[k], 0)));
        r->stage_costs[k - 1] += lot_sum_value(shared);
    }
}

static lot_status run(const lot_problem *problem, const lot_recursion *r, lot_solution *solution) {
    if (problem->operators) {
        solution->method = LOT_SCAN;
        solution->cost = (lot_cost){0};
        return lot_algorithm2(r, problem->operators, &solution->cost.total);
    }
    const lot_status status = lot_algorithm1(r, problem->force_scan, &solution->method);
    if (status != LOT_OK) {
        return status;
    }
    solution->cost = lot_cost_of_plan(r->model, r->periods, r->plan, r->net_demand);
    if (r->stage_costs) {
        complete_stage_costs(r);
        r->stage_costs[r->periods - 1] = solution->cost.total;
    }
    return isfinite(solution->cost.total) ? LOT_OK : LOT_COST_OVERFLOW;
}

static lot_status check_all_but_demand(const lot_problem *problem, const lot_solution *solution,
                                       lot_cost_model *model, lot_fault *fault) {
    if (!problem || !solution || !solution->plan || !solution->inventory ||
        !solution->argmin_chain) {
        return lot_refuse_at(fault, LOT_MISSING, LOT_FIELD_NONE, 0);
    }
    if (problem->periods == 0 || !problem->demand) {
        return lot_refuse_at(fault, LOT_MISSING, LOT_FIELD_DEMAND, 0);
    }
    if (problem->periods > LOT_MAX_PERIODS) {
        return lot_refuse_at(fault, LOT_TOO_MANY, LOT_FIELD_DEMAND, 0);
    }
    const lot_status status = lot_cost_model_of_problem(problem, model, fault);
    if (status != LOT_OK) {
        return status;
    }
    if (problem->periods > LOT_MAX_SCAN_PERIODS &&
        (problem->force_scan || problem->operators || !lot_is_linear(model))) {
        return lot_refuse_at(fault, LOT_TOO_MANY, LOT_FIELD_DEMAND, 0);
    }
    return problem->operators ? check_operators(problem, model, fault) : LOT_OK;
}

lot_status lot_solve(const lot_problem *problem, const lot_host *host, lot_solution *solution,
                     lot_fault *fault) {
    lot_refuse_at(fault, LOT_OK, LOT_FIELD_NONE, 0);
    lot_cost_model model;
    lot_status status = check_all_but_demand(problem, solution, &model, fault);
    if (status != LOT_OK) {
        return status;
    }
    const size_t periods = problem->periods;
    lot_quantity *net_demand = lot_allocate(host, periods + 1, sizeof *net_demand);
    if (!net_demand) {
        return LOT_NO_MEMORY;
    }
    const lot_recursion recursion = {.periods = periods,
                                     .net_demand = net_demand,
                                     .model = &model,
                                     .host = host,
                                     .last_order = solution->argmin_chain,
                                     .stage_costs = solution->stage_costs,
                                     .plan = solution->plan};
    status = find_net_demand(problem, net_demand, fault);
    if (status == LOT_OK && problem->cost_function) {
        status = check_function(problem, lot_units(lot_need(&recursion, periods)), fault);
    }
    if (status == LOT_OK) {
        status = run(problem, &recursion, solution);
        if (status == LOT_OK) {
            lot_stock_of_plan(periods, solution->plan, net_demand, solution->inventory);
        } else if (status == LOT_OUT_OF_RANGE) {
            lot_refuse_at(fault, status, LOT_FIELD_COST_FUNCTION, 0);
        }
    }
    lot_release(host, net_demand);
    return status;
}
