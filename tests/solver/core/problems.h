/* Random problems, and oracles that share no code with the solver. */
#pragma once

#include "solver/lotsize.h"
#include "tests/support/random.h"

enum { SAMPLE_PERIODS = 400, SAMPLE_TIERS = 3 };

typedef struct {
    double fixed[SAMPLE_PERIODS], price[SAMPLE_PERIODS], carrying[SAMPLE_PERIODS];
    double tier_price[SAMPLE_TIERS][SAMPLE_PERIODS];
    lot_tier tiers[SAMPLE_TIERS];
} cost_storage;

/* `problem` points into the rest. */
typedef struct {
    lot_problem problem;
    lot_quantity demand[SAMPLE_PERIODS];
    cost_storage costs;
    double base[SAMPLE_PERIODS], exponent[SAMPLE_PERIODS];
} sample;

typedef struct {
    lot_solution solution;
    lot_quantity plan[SAMPLE_PERIODS], inventory[SAMPLE_PERIODS];
    uint32_t chain[SAMPLE_PERIODS];
    double stages[SAMPLE_PERIODS];
} outcome;

/* Few distinct values and many zeros, so that ties are common. `step` is the costs' grain. */
lot_series roll_series(rng *d, double *storage, size_t periods, double step);
lot_costs roll_costs(rng *d, cost_storage *storage, size_t periods, double step);
void roll_tiers(rng *d, cost_storage *storage, size_t periods, lot_costs *costs);
void roll_sample(rng *d, size_t periods, double step, sample *s);
void roll_exponent(rng *d, sample *s);

lot_status solve_into(const lot_problem *problem, outcome *out);

double series_at(lot_series series, size_t index);
double oracle_holding(const lot_costs *costs, size_t index);
/* The fixed cost and the price of an order. */
double oracle_order(const lot_costs *costs, size_t index, double units);
/* f_j(x), without carrying. */
double oracle_term(const lot_problem *problem, size_t index, double units);
/* Objective (1) over the first periods; infinite if stock ever falls below 0. */
double oracle_objective(const lot_problem *problem, size_t periods, const lot_quantity *plan);
/* The plan that orders in the periods whose bits are set, each time until the next order. */
void oracle_vertex(const lot_problem *problem, size_t periods, unsigned bits, lot_quantity *plan);
/* The least objective over all those plans. */
double oracle_minimum(const lot_problem *problem, size_t periods);
