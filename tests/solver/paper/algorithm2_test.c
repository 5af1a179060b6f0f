#include <float.h>

#include "tests/solver/core/problems.h"
#include "tests/support/suites.h"

static sample s;
static outcome out;
static char operators[SAMPLE_PERIODS];

/* The logarithm of the fold, which a long double holds where the fold itself would overflow. */
static long double log_of_fold(size_t periods, const lot_quantity *plan) {
    long double fold = logl(oracle_term(&s.problem, 0, (double)plan[0] / 1e6));
    for (size_t j = 1; j < periods; j++) {
        const long double term = oracle_term(&s.problem, j, (double)plan[j] / 1e6);
        if (operators[j - 1] == '^') {
            fold = term == 0 ? 0 : fold * term;
        } else if (operators[j - 1] == '*') {
            fold += logl(term);
        } else if (term > 0) {
            fold = fmaxl(fold, logl(term)) + log1pl(expl(-fabsl(fold - logl(term))));
        }
    }
    return fold;
}

static double as_double(long double logarithm) {
    return logarithm > logl(DBL_MAX) ? INFINITY : (double)expl(logarithm);
}

static double least_fold(size_t periods) {
    long double least = INFINITY;
    lot_quantity plan[SAMPLE_PERIODS] = {0};
    for (unsigned bits = 1; bits < 1U << periods; bits += 2) {
        oracle_vertex(&s.problem, periods, bits, plan);
        least = fminl(least, log_of_fold(periods, plan));
    }
    return as_double(least);
}

static void roll_fold(rng *d, size_t periods, double step, const char *mix) {
    roll_sample(d, periods, step, &s);
    s.problem.costs.holding_cost = s.problem.costs.carrying_rate = (lot_series){0};
    s.problem.allow_covered_start = false;
    s.problem.initial_inventory = -LOT_UNIT;
    for (size_t j = 0; j + 1 < periods; j++) {
        operators[j] = mix[roll(d, 0, 2)];
    }
    s.problem.operators = operators;
    if (one_in(d, 4)) {
        roll_exponent(d, &s);
    }
}

static double wavy_cost(void *user, size_t period, double quantity) {
    (void)user;
    return 1 + sin(quantity + (double)period);
}

START_TEST(every_operator_mix_equals_enumeration_of_the_vertices) {
    static const double steps[] = {1, 0.0625, 0.001, 1e9};
    static const char *const mixes[] = {"+*^", "+*^", "++*", "***", "^^^", "^^*", "++^"};
    rng d = {11};
    int overflows = 0;
    for (int round = 0; round < 1500; round++) {
        const size_t n = (size_t)roll(&d, 1, 10);
        const double step = PICK(&d, steps);
        roll_fold(&d, n, step, PICK(&d, mixes));
        s.problem.cost_function = one_in(&d, 10) ? wavy_cost : NULL;
        const double least = least_fold(n);
        const lot_status status = solve_into(&s.problem, &out);
        overflows += isinf(least) ? 1 : 0;
        EXPECT(status == (isinf(least) ? LOT_COST_OVERFLOW : LOT_OK), "round %d: status %d", round,
               status);
        if (status == LOT_OK) {
            EXPECT_CLOSE(out.solution.cost.total + DBL_MIN, least + DBL_MIN, round);
            EXPECT_CLOSE(as_double(log_of_fold(n, out.plan)) + DBL_MIN, least + DBL_MIN, round);
            EXPECT_CLOSE(out.stages[n / 2] + DBL_MIN, least_fold(n / 2 + 1) + DBL_MIN, round);
        }
    }
    ck_assert_int_gt(overflows, 10);
}

START_TEST(all_plus_gives_the_cost_of_algorithm1) {
    rng d = {12};
    for (int round = 0; round < 400; round++) {
        roll_fold(&d, (size_t)roll(&d, 1, 60), 0.05, "+++");
        ck_assert_int_eq(solve_into(&s.problem, &out), LOT_OK);
        const double folded = out.solution.cost.total;
        s.problem.operators = NULL;
        ck_assert_int_eq(solve_into(&s.problem, &out), LOT_OK);
        EXPECT_CLOSE(folded, out.solution.cost.total, round);
    }
}

static const struct {
    double terms[4];
    const char *operators;
    double fold;
} folds[] = {
    {{10, 400, 0, 5}, "^*+", 5},
    {{10, 400, 0, 5}, "^^+", 6},
    {{10, 400, 0.01, 0}, "^^+", 1e4},
    {{0.1, 400, 0.01, 0}, "^^+", 1e-4},
    {{0, 0, 3, 0}, "^*+", 3},
    {{2, 1e-20, 1e10, 1e10}, "^^^", 2},
    {{10, 310, 1e-10, 1}, "^*^", 1e300},
    {{1, 1e-20, 1e10, 1e10}, "+^^", 2.718281828459045},
};

START_TEST(a_value_beyond_a_double_can_come_back) {
    const lot_quantity demand[] = {LOT_UNIT, LOT_UNIT, LOT_UNIT, LOT_UNIT};
    const lot_problem problem = {.periods = 4,
                                 .demand = demand,
                                 .base_cost.each = folds[_i].terms,
                                 .operators = folds[_i].operators};
    ck_assert_int_eq(solve_into(&problem, &out), LOT_OK);
    EXPECT_CLOSE(out.solution.cost.total, folds[_i].fold, _i);
}

void add_algorithm2_tests(TCase *tests) {
    tcase_add_test(tests, every_operator_mix_equals_enumeration_of_the_vertices);
    tcase_add_test(tests, all_plus_gives_the_cost_of_algorithm1);
    tcase_add_loop_test(tests, a_value_beyond_a_double_can_come_back, 0, COUNT(folds));
}
