/* Sizes at which doubles would choose the wrong plan. */
#include "tests/solver/core/problems.h"
#include "tests/support/suites.h"

enum { N = LOT_MAX_PERIODS, BLOCK = 8, PATTERNS = 50 };

static lot_quantity demand[N], plan[N], inventory[N];
static double fixed[N], price[N], holding[N];
static uint32_t chain[N];
static sample s;
static outcome fast, slow;

static const struct {
    double wall; /* the holding cost that ends each block */
    bool short_decimals;
} horizons[] = {{500, true}, {1e9, true}, {500, false}, {1e15, false}};

/* No stock is worth carrying across a wall, so the optimum is the sum of the blocks' optima, which
 * exhaustive search gives. */
START_TEST(a_million_periods_stay_optimal) {
    rng d = {21};
    long double optimum = 0;
    for (size_t start = 0; start < (size_t)PATTERNS * BLOCK; start += BLOCK) {
        for (size_t j = start; j < start + BLOCK; j++) {
            const double noise = horizons[_i].short_decimals ? 0 : roll_fraction(&d) / 100;
            demand[j] = roll(&d, LOT_UNIT, 200 * LOT_UNIT);
            fixed[j] = (double)roll(&d, 5000, 20000) / 100 + noise;
            price[j] = (double)roll(&d, 990, 1010) / 100 + noise;
            holding[j] = (double)roll(&d, 100, 400) / 1000 + noise;
        }
        holding[start + BLOCK - 1] = horizons[_i].wall;
        const lot_problem block = {.periods = BLOCK,
                                   .demand = demand + start,
                                   .costs = {.fixed_cost.each = fixed + start,
                                             .unit_cost.each = price + start,
                                             .holding_cost.each = holding + start}};
        optimum += oracle_minimum(&block, BLOCK) * ((long double)N / (PATTERNS * BLOCK));
    }
    for (size_t j = (size_t)PATTERNS * BLOCK; j < N; j++) {
        const size_t source = j - (size_t)PATTERNS * BLOCK;
        demand[j] = demand[source];
        fixed[j] = fixed[source];
        price[j] = price[source];
        holding[j] = holding[source];
    }
    const lot_problem problem = {
        .periods = N,
        .demand = demand,
        .costs = {.fixed_cost.each = fixed, .unit_cost.each = price, .holding_cost.each = holding}};
    lot_solution solution = {.plan = plan, .inventory = inventory, .argmin_chain = chain};
    ck_assert_int_eq(lot_solve(&problem, NULL, &solution, NULL), LOT_OK);
    EXPECT_CLOSE(oracle_objective(&problem, N, plan), (double)optimum, _i);
    EXPECT_CLOSE(solution.cost.total, (double)optimum, _i);
}

/* A steady price adds the same to every plan, so it must not move the chain, however large. */
START_TEST(ties_stay_exact_under_huge_whole_numbers) {
    rng d = {22};
    for (int round = 0; round < 300; round++) {
        roll_sample(&d, 30, 1, &s);
        s.demand[0] += 900000000000 * LOT_UNIT;
        s.problem.costs.tier_count = 0;
        s.problem.costs.carrying_rate = s.problem.costs.unit_cost = (lot_series){0};
        ck_assert_int_eq(solve_into(&s.problem, &slow), LOT_OK);
        s.problem.costs.unit_cost.every = 999999999999999;
        s.problem.force_scan = round % 2;
        ck_assert_int_eq(solve_into(&s.problem, &fast), LOT_OK);
        ck_assert_mem_eq(fast.chain, slow.chain, 30 * sizeof *fast.chain);
    }
}

START_TEST(values_at_both_ends_of_the_range_are_solved) {
    static const double costs[] = {0, 1e-300, 1e-17, 1e-9, 1.0 / 3, 7, 1e9, 1e15};
    static const lot_quantity sizes[] = {0, 1, LOT_UNIT, 123456789, LOT_MAX_QUANTITY / 8};
    rng d = {23};
    for (int round = 0; round < 4000; round++) {
        for (size_t j = 0; j < 6; j++) {
            demand[j] = PICK(&d, sizes);
            fixed[j] = PICK(&d, costs);
            price[j] = PICK(&d, costs);
            holding[j] = PICK(&d, costs);
        }
        lot_problem problem = {.periods = 6,
                               .demand = demand,
                               .allow_covered_start = true,
                               .costs = {.fixed_cost.each = fixed, .unit_cost.each = price}};
        (round % 2 ? &problem.costs.holding_cost : &problem.costs.carrying_rate)->each = holding;
        ck_assert_int_eq(solve_into(&problem, &fast), LOT_OK);
        EXPECT_CLOSE(fast.solution.cost.total + 1e-290, oracle_minimum(&problem, 6) + 1e-290,
                     round);
    }
}

void add_precision_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_million_periods_stay_optimal, 0, COUNT(horizons));
    tcase_add_test(tests, ties_stay_exact_under_huge_whole_numbers);
    tcase_add_test(tests, values_at_both_ends_of_the_range_are_solved);
}
