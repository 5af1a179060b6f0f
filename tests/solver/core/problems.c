#include "tests/solver/core/problems.h"

#include <math.h>

lot_series roll_series(rng *d, double *storage, size_t periods, double step) {
    static const int64_t tops[] = {0, 1, 2, 4, 12, 100};
    const int64_t top = PICK(d, tops);
    if (one_in(d, 3)) {
        return (lot_series){.every = (double)roll(d, 0, top) * step};
    }
    const int64_t climb = one_in(d, 5) ? roll(d, 1, 6) : 0;
    for (size_t j = 0; j < periods; j++) {
        storage[j] = (double)(roll(d, 0, top) + climb * (int64_t)j) * step;
    }
    return (lot_series){.each = storage};
}

lot_costs roll_costs(rng *d, cost_storage *storage, size_t periods, double step) {
    lot_costs costs = {.fixed_cost = roll_series(d, storage->fixed, periods, step * 4)};
    costs.unit_cost = roll_series(d, storage->price, periods, step);
    lot_series *carrying = one_in(d, 4) ? &costs.carrying_rate : &costs.holding_cost;
    *carrying = roll_series(d, storage->carrying, periods, step);
    return costs;
}

void roll_tiers(rng *d, cost_storage *storage, size_t periods, lot_costs *costs) {
    costs->tier_count = (size_t)roll(d, 1, SAMPLE_TIERS);
    costs->tiers = storage->tiers;
    lot_series before = costs->unit_cost;
    int64_t from = -1;
    /* Listed from the largest down, because tiers may come in any order. */
    for (size_t tier = costs->tier_count; tier-- > 0;) {
        from += roll(d, 1, 7);
        for (size_t j = 0; j < periods; j++) {
            storage->tier_price[tier][j] = fmax(series_at(before, j) - (double)roll(d, 0, 3), 0);
        }
        before = (lot_series){.each = storage->tier_price[tier]};
        storage->tiers[tier] = (lot_tier){from * LOT_UNIT, before};
    }
}

void roll_sample(rng *d, size_t periods, double step, sample *s) {
    static const int64_t tops[] = {1, 2, 5, 40};
    const int64_t top = PICK(d, tops);
    const lot_quantity grain = step == 1 ? LOT_UNIT : LOT_UNIT / 10;
    for (size_t j = 0; j < periods; j++) {
        s->demand[j] = one_in(d, 5) ? 0 : roll(d, 0, top) * grain;
    }
    s->problem = (lot_problem){.periods = periods, .demand = s->demand};
    s->problem.costs = roll_costs(d, &s->costs, periods, step);
    if (one_in(d, 4)) {
        s->problem.allow_covered_start = true;
        s->problem.initial_inventory = roll(d, 0, 2 * top) * grain;
    } else {
        s->problem.initial_inventory = roll(d, -2, 2) * grain;
        s->demand[0] += 3 * grain;
    }
    if (one_in(d, 3)) {
        s->problem.base_cost = roll_series(d, s->base, periods, step);
    }
    if (one_in(d, 3)) {
        roll_tiers(d, &s->costs, periods, &s->problem.costs);
    }
}

void roll_exponent(rng *d, sample *s) {
    for (size_t j = 0; j < s->problem.periods; j++) {
        s->exponent[j] = (double)roll(d, 1, 10) / 10;
    }
    s->problem.scale_exponent.each = s->exponent;
    s->problem.costs.tier_count = 0;
}

lot_status solve_into(const lot_problem *problem, outcome *out) {
    out->solution = (lot_solution){.plan = out->plan,
                                   .inventory = out->inventory,
                                   .argmin_chain = out->chain,
                                   .stage_costs = out->stages};
    return lot_solve(problem, NULL, &out->solution, NULL);
}

double series_at(lot_series series, size_t index) {
    return series.each ? series.each[index] : series.every;
}

double oracle_holding(const lot_costs *costs, size_t index) {
    return series_at(costs->holding_cost, index) +
           series_at(costs->carrying_rate, index) * series_at(costs->unit_cost, index);
}

/* The price of the unit that follows the first `units`. Prices never rise, so it is the least. */
static double price_after(const lot_costs *costs, size_t index, double units) {
    double price = series_at(costs->unit_cost, index);
    for (size_t tier = 0; tier < costs->tier_count; tier++) {
        if ((double)costs->tiers[tier].from / 1e6 <= units) {
            price = fmin(price, series_at(costs->tiers[tier].unit_cost, index));
        }
    }
    return price;
}

double oracle_order(const lot_costs *costs, size_t index, double units) {
    if (units == 0) {
        return 0;
    }
    double cost = series_at(costs->fixed_cost, index);
    if (costs->break_kind == LOT_ALL_UNITS) {
        return cost + price_after(costs, index, units) * units;
    }
    double bought = 0;
    while (bought < units) {
        double next = units;
        for (size_t tier = 0; tier < costs->tier_count; tier++) {
            const double from = (double)costs->tiers[tier].from / 1e6;
            next = from > bought ? fmin(next, from) : next;
        }
        cost += price_after(costs, index, bought) * (next - bought);
        bought = next;
    }
    return cost;
}

double oracle_term(const lot_problem *problem, size_t index, double units) {
    if (problem->cost_function) {
        return problem->cost_function(problem->cost_user, index + 1, units);
    }
    const double base = series_at(problem->base_cost, index);
    const double exponent = series_at(problem->scale_exponent, index);
    if (exponent > 0 && units > 0) {
        return base + (series_at(problem->costs.fixed_cost, index) +
                       series_at(problem->costs.unit_cost, index) * pow(units, exponent));
    }
    return base + oracle_order(&problem->costs, index, units);
}

double oracle_objective(const lot_problem *problem, size_t periods, const lot_quantity *plan) {
    lot_quantity stock = problem->initial_inventory;
    long double cost = 0;
    for (size_t j = 0; j < periods; j++) {
        stock += plan[j] - problem->demand[j];
        if (stock < 0 || plan[j] < 0) {
            return INFINITY;
        }
        cost += oracle_term(problem, j, (double)plan[j] / 1e6) +
                oracle_holding(&problem->costs, j) * ((double)stock / 1e6);
    }
    return (double)cost;
}

void oracle_vertex(const lot_problem *problem, size_t periods, unsigned bits, lot_quantity *plan) {
    lot_quantity stock = problem->initial_inventory;
    size_t last = 0;
    for (size_t j = 0; j < periods; j++) {
        last = bits >> j & 1U ? j : last;
        plan[j] = 0;
        stock -= problem->demand[j];
        if (stock < 0) {
            plan[last] -= stock;
            stock = 0;
        }
    }
}

double oracle_minimum(const lot_problem *problem, size_t periods) {
    double least = INFINITY;
    lot_quantity plan[SAMPLE_PERIODS];
    for (unsigned bits = 1; bits < 1U << periods; bits += 2) {
        oracle_vertex(problem, periods, bits, plan);
        least = fmin(least, oracle_objective(problem, periods, plan));
    }
    return least;
}
