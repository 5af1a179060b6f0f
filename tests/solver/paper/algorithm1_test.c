#include <string.h>

#include "tests/solver/core/problems.h"
#include "tests/support/suites.h"

static sample s;
static outcome fast, slow;

static void solve_both_sources(int round) {
    s.problem.force_scan = false;
    EXPECT(solve_into(&s.problem, &fast) == LOT_OK, "round %d: the default method failed", round);
    s.problem.force_scan = true;
    EXPECT(solve_into(&s.problem, &slow) == LOT_OK, "round %d: the scan failed", round);
    EXPECT(slow.solution.method == LOT_SCAN, "round %d: the scan did not run", round);
}

static void expect_same_chain(int round) {
    solve_both_sources(round);
    EXPECT(fast.solution.method == LOT_ENVELOPE, "round %d: the envelope did not run", round);
    for (size_t k = 0; k < s.problem.periods; k++) {
        EXPECT(fast.chain[k] == slow.chain[k], "round %d: j_%zu is %u by envelope, %u by scan",
               round, k + 1, fast.chain[k], slow.chain[k]);
        EXPECT_CLOSE(fast.stages[k], slow.stages[k], round);
    }
    EXPECT_CLOSE(fast.solution.cost.total,
                 oracle_objective(&s.problem, s.problem.periods, fast.plan), round);
}

static void expect_exhaustive_minimum(int round) {
    solve_both_sources(round);
    const size_t n = s.problem.periods;
    for (size_t k = 1; k <= n; k++) {
        const double least = oracle_minimum(&s.problem, k);
        EXPECT_CLOSE(fast.stages[k - 1], least, round);
        EXPECT_CLOSE(slow.stages[k - 1], least, round);
    }
    EXPECT_CLOSE(fast.solution.cost.total, oracle_objective(&s.problem, n, fast.plan), round);
    EXPECT_CLOSE(slow.solution.cost.total, oracle_objective(&s.problem, n, slow.plan), round);
    EXPECT_CLOSE(fast.solution.cost.total, fast.stages[n - 1], round);
}

START_TEST(both_methods_equal_exhaustive_search) {
    rng d = {1};
    for (int round = 0; round < 1500; round++) {
        roll_sample(&d, (size_t)roll(&d, 1, 12), round % 2 ? 1 : 0.05, &s);
        if (one_in(&d, 4)) {
            roll_exponent(&d, &s);
        }
        expect_exhaustive_minimum(round);
    }
}

START_TEST(both_methods_give_the_same_chain) {
    rng d = {2};
    for (int round = 0; round < 3000; round++) {
        roll_sample(&d, (size_t)roll(&d, 1, round % 20 ? 40 : SAMPLE_PERIODS), round % 3 ? 1 : 0.05,
                    &s);
        expect_same_chain(round);
    }
}

/* Fixed costs that are convex in the price keep hundreds of lines alive, in any order. */
START_TEST(lines_far_inside_the_hull_give_the_same_chain) {
    rng d = {3};
    for (int round = 0; round < 60; round++) {
        s.problem = (lot_problem){
            .periods = SAMPLE_PERIODS,
            .demand = s.demand,
            .allow_covered_start = true,
            .costs = {.fixed_cost.each = s.costs.fixed, .unit_cost.each = s.costs.price}};
        for (size_t j = 0; j < SAMPLE_PERIODS; j++) {
            const int64_t discount = round % 4 ? roll(&d, 0, 300) : (int64_t)j;
            s.demand[j] = j < 250 ? 0 : roll(&d, 0, 8) * LOT_UNIT;
            s.costs.price[j] = (double)(400 - discount);
            s.costs.fixed[j] = (double)(discount * discount + 1000 + roll(&d, 0, round % 3));
        }
        expect_same_chain(round);
    }
}

/* Without stage costs, steady costs take a path of their own until they outgrow it. */
START_TEST(steady_costs_give_the_chain_of_the_scan) {
    rng d = {9};
    for (int round = 0; round < 4000; round++) {
        static const double sizes[] = {1, 1, 1, 0.05, 1e3, 4e4, 1e9};
        static const lot_quantity units[] = {LOT_UNIT, LOT_UNIT, 1, 362150, 1000000 * LOT_UNIT};
        const lot_quantity unit = PICK(&d, units);
        s.problem = (lot_problem){.periods = round % 10 ? (size_t)roll(&d, 1, 40) : SAMPLE_PERIODS,
                                  .demand = s.demand,
                                  .initial_inventory = roll(&d, -2, 6) * unit,
                                  .allow_covered_start = true,
                                  .force_scan = true};
        s.problem.costs.fixed_cost.every = (double)roll(&d, 0, 12) * PICK(&d, sizes);
        s.problem.costs.unit_cost.every = (double)roll(&d, 0, 3);
        s.problem.costs.holding_cost.every = (double)roll(&d, 0, 4) * PICK(&d, sizes);
        for (size_t j = 0; j < s.problem.periods; j++) {
            s.demand[j] = roll(&d, 0, 4) * unit;
        }
        EXPECT(solve_into(&s.problem, &slow) == LOT_OK, "round %d: the scan failed", round);
        s.problem.force_scan = false;
        lot_solution solution = {
            .plan = fast.plan, .inventory = fast.inventory, .argmin_chain = fast.chain};
        EXPECT(lot_solve(&s.problem, NULL, &solution, NULL) == LOT_OK &&
                   memcmp(fast.chain, slow.chain, s.problem.periods * sizeof *fast.chain) == 0,
               "round %d: the chains differ", round);
    }
}

START_TEST(a_tie_goes_to_the_smallest_index) {
    rng d = {4};
    for (int round = 0; round < 600; round++) {
        roll_sample(&d, (size_t)roll(&d, 1, 8), 1, &s);
        solve_both_sources(round);
        lot_quantity net = -s.problem.initial_inventory;
        for (size_t k = 1; k <= s.problem.periods; k++) {
            net += s.demand[k - 1];
            /* The highest bit is the last order, so the first best vertex has the smallest j_k. */
            const double least = oracle_minimum(&s.problem, k);
            lot_quantity plan[8];
            unsigned bits = 1;
            for (;; bits += 2) {
                oracle_vertex(&s.problem, k, bits, plan);
                if (oracle_objective(&s.problem, k, plan) == least) {
                    break;
                }
            }
            const uint32_t expected = net > 0 ? (uint32_t)(32 - __builtin_clz(bits)) : 0;
            EXPECT(fast.chain[k - 1] == expected && slow.chain[k - 1] == expected,
                   "round %d: j_%zu is not %u", round, k, expected);
        }
    }
}

/* Lemma 1 and Corollary 1. */
START_TEST(plans_order_only_when_stock_is_used_up) {
    rng d = {5};
    for (int round = 0; round < 500; round++) {
        roll_sample(&d, 30, 0.05, &s);
        s.demand[0] += 100 * LOT_UNIT;
        solve_both_sources(round);
        lot_quantity stock = s.problem.initial_inventory;
        for (size_t j = 0; j < 30; j++) {
            EXPECT(j == 0 || fast.plan[j] == 0 || stock == 0, "round %d: ordered onto stock",
                   round);
            stock += fast.plan[j] - s.demand[j];
            EXPECT(fast.inventory[j] == stock, "round %d: wrong inventory", round);
        }
        EXPECT(stock == 0, "round %d: stock is left", round);
    }
}

static double logarithmic_cost(void *user, size_t period, double quantity) {
    const double *weights = user;
    return (double)period + weights[period - 1] * log1p(quantity) + (quantity > 0 ? 2 : 0);
}

START_TEST(a_callers_cost_function_is_minimised) {
    rng d = {6};
    for (int round = 0; round < 300; round++) {
        roll_sample(&d, (size_t)roll(&d, 1, 10), 0.05, &s);
        for (size_t j = 0; j < s.problem.periods; j++) {
            s.exponent[j] = 20 * roll_fraction(&d);
        }
        s.problem.cost_function = logarithmic_cost;
        s.problem.cost_user = s.exponent;
        expect_exhaustive_minimum(round);
    }
}

void add_algorithm1_tests(TCase *tests) {
    tcase_add_test(tests, both_methods_equal_exhaustive_search);
    tcase_add_test(tests, both_methods_give_the_same_chain);
    tcase_add_test(tests, lines_far_inside_the_hull_give_the_same_chain);
    tcase_add_test(tests, steady_costs_give_the_chain_of_the_scan);
    tcase_add_test(tests, a_tie_goes_to_the_smallest_index);
    tcase_add_test(tests, plans_order_only_when_stock_is_used_up);
    tcase_add_test(tests, a_callers_cost_function_is_minimised);
}
