/* The paper's four misprints. Each comment works out what the printed form would give. */
#include "tests/solver/core/problems.h"
#include "tests/support/suites.h"

static outcome out;

static void expect_plan(lot_problem problem, bool scan, const int *units, double cost) {
    problem.force_scan = scan;
    const size_t periods = problem.periods;
    ck_assert_int_eq(solve_into(&problem, &out), LOT_OK);
    for (size_t j = 0; j < periods; j++) {
        ck_assert_int_eq(out.plan[j], units[j] * LOT_UNIT);
    }
    EXPECT_CLOSE(out.solution.cost.total, cost, 0);
}

/* Printed, C = [12.5, 10], so one order (150 + 1625) beats two (260 + 1525). It costs 1806. */
START_TEST(the_carrying_sum_starts_at_period_j) {
    const lot_problem problem = {.periods = 2,
                                 .demand = (const lot_quantity[]){90 * LOT_UNIT, 40 * LOT_UNIT},
                                 .costs = {.fixed_cost.each = (const double[]){150, 110},
                                           .unit_cost.each = (const double[]){12, 10},
                                           .carrying_rate.each = (const double[]){0.2, 0.05}}};
    expect_plan(problem, _i, (const int[]){90, 40}, 1740);
}

/* With C = [12, 11], P_1 is 125 and P_2 is 350. They exceed the costs by 20 and by Σ h·d = 40. */
START_TEST(the_cost_is_p_n_less_the_carrying_of_the_demand) {
    const lot_problem problem = {
        .periods = 2,
        .demand = (const lot_quantity[]){10 * LOT_UNIT, 20 * LOT_UNIT},
        .costs = {.fixed_cost.every = 5, .unit_cost.every = 10, .carrying_rate.every = 0.1}};
    expect_plan(problem, _i, (const int[]){10, 20}, 310);
    EXPECT_CLOSE(out.stages[0], 105, 0);
}

/* j_3 = 1, so the printed φ goes on with k = 0, which has no j_k. Here it would read the 3 that
 * lies before the chain and write a second order. */
START_TEST(phi_stops_once_the_first_period_orders) {
    const lot_problem problem = {.periods = 3,
                                 .demand = (const lot_quantity[]){LOT_UNIT, LOT_UNIT, LOT_UNIT},
                                 .costs = {.fixed_cost.every = 100, .holding_cost.every = 1},
                                 .force_scan = _i};
    uint32_t guarded[4] = {3};
    lot_solution solution = {
        .plan = out.plan, .inventory = out.inventory, .argmin_chain = guarded + 1};
    ck_assert_int_eq(lot_solve(&problem, NULL, &solution, NULL), LOT_OK);
    ck_assert_uint_eq(guarded[3], 1);
    ck_assert(out.plan[0] == 3 * LOT_UNIT && out.plan[1] == 0 && out.plan[2] == 0);
}

/* F_12 = 3·11 = 33 and F_22 = 30 + 1 = 31. Printed, F_22 = 30 + 11 = 41, and F_12 would win. */
START_TEST(f_kk_orders_only_the_demand_of_period_k) {
    const lot_problem problem = {.periods = 2,
                                 .demand = (const lot_quantity[]){10 * LOT_UNIT, LOT_UNIT},
                                 .costs.unit_cost.each = (const double[]){3, 1},
                                 .operators = "+"};
    expect_plan(problem, false, (const int[]){10, 1}, 31);
}

void add_correction_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_carrying_sum_starts_at_period_j, 0, 2);
    tcase_add_loop_test(tests, the_cost_is_p_n_less_the_carrying_of_the_demand, 0, 2);
    tcase_add_loop_test(tests, phi_stops_once_the_first_period_orders, 0, 2);
    tcase_add_test(tests, f_kk_orders_only_the_demand_of_period_k);
}
