#include "solver/forecast/simulation.h"
#include "tests/support/suites.h"

static double poisson(rng *d, double mean) {
    double count = -1;
    for (double product = 1; product > exp(-mean); count++) {
        product *= (double)roll(d, 1, 1000000) / 1e6;
    }
    return count;
}

/* The rule as its header states it, in half steps, with pseudo-random sales that are lost. */
static lot_trial by_chance(const lot_ordering_rule *rule, lot_trial trial) {
    enum { STEPS = 60000, AHEAD = 40 };
    static double due[2 * (STEPS + AHEAD)];
    rng d = {7};
    const double half = rule->demand.mean / 2;
    const int lead = (int)(2 * rule->lead_time);
    const int review = 2 * (int)rule->review;
    double stock = 0;
    for (int t = 0; t < 2 * (STEPS + AHEAD); t++) {
        due[t] = 0;
    }
    for (int t = 0; t < 2 * STEPS; t++) {
        double projected = stock;
        for (int at = t; t % review == 0 && at < t + lead; at++) {
            projected = fmax(projected + due[at] - half, 0);
        }
        for (int at = t + lead; t % review == 0 && at < t + lead + review; at += 2) {
            const double need = trial.safety_stock + 2 * half - projected;
            const double packs = ceil(fmax(need + trial.cover, rule->least) / rule->pack - 1e-3);
            due[at] = need > 0 ? fmin(packs * rule->pack, rule->most) : 0;
            trial.orders += (need > 0) / (double)STEPS;
            projected += due[at] - 2 * half;
        }
        stock += due[t] - poisson(&d, half);
        trial.unserved += fmax(-stock, 0) / (2 * half * STEPS);
        stock = fmax(stock, 0);
        trial.stock += t % 2 ? stock / STEPS : 0;
    }
    return trial;
}

static const lot_ordering_rule rules[] = {
    {.lead_time = 2, .review = 1, .pack = 1, .most = INFINITY},
    {.lead_time = 1.5, .review = 1, .pack = 4, .least = 12, .most = INFINITY},
    {.lead_time = 0.5, .review = 3, .pack = 1, .most = INFINITY},
    {.lead_time = 1, .review = 1, .pack = 1, .most = 5}};

START_TEST(the_lattice_gives_what_a_long_random_run_gives) {
    lot_ordering_rule rule = rules[_i];
    rule.demand = (lot_demand_moments){.mean = 6, .variance = 6, .is_whole = true};
    rule.period = 1;
    lot_trial trials[LOT_TRIALS] = {0};
    for (size_t i = 0; i < LOT_TRIALS; i++) {
        trials[i] = (lot_trial){.safety_stock = (double)i - 1, .cover = i % 2 ? 6 : 0};
    }
    lot_simulate(&rule, false, trials);
    for (size_t i = 0; i < LOT_TRIALS; i += 3) {
        const lot_trial expected = by_chance(
            &rule, (lot_trial){.safety_stock = trials[i].safety_stock, .cover = trials[i].cover});
        ck_assert_double_eq_tol(trials[i].unserved, expected.unserved, 0.004);
        ck_assert_double_eq_tol(trials[i].stock, expected.stock, 0.04 * expected.stock);
        ck_assert_double_eq_tol(trials[i].orders, expected.orders, 0.01);
    }
}

/* With steady sales of 100 and a lead time that varies by the sales of 20, σ·L(1) is lost a cycle.
 */
START_TEST(a_late_delivery_loses_the_sales_that_the_stock_cannot_serve) {
    const lot_ordering_rule rule = {.demand = {.mean = 100},
                                    .lead_time = 6,
                                    .lead_time_sd = 0.2,
                                    .review = 1,
                                    .period = 1,
                                    .most = INFINITY,
                                    .backorders = true};
    lot_trial trials[LOT_TRIALS] = {{.safety_stock = 20}, {.safety_stock = 0}};
    lot_simulate(&rule, false, trials);
    ck_assert_double_eq_tol(trials[0].unserved, 0.2 * 0.0833, 0.002);
    ck_assert_double_eq_tol(trials[1].unserved, 0.2 * 0.3989, 0.002);
}

/* Steady sales, and lots that last three steps. */
START_TEST(an_item_prompts_the_deliveries_that_would_come_too_late_for_it) {
    lot_ordering_rule rule = {.demand = {.mean = 8, .is_whole = true},
                              .review = 1,
                              .period = 1,
                              .most = INFINITY,
                              .planned_interval = 2};
    const double intervals[] = {2, 3, 5};
    rule.delivery_interval = intervals[_i];
    lot_trial trials[LOT_TRIALS] = {{.cover = 16}};
    lot_simulate(&rule, false, trials);
    ck_assert_double_eq_tol(trials[0].orders, _i == 0 ? 0.5 : 1 / 3.0, 0.01);
    ck_assert_double_eq_tol(trials[0].prompted, _i == 2, 0.01);
}

/* The same where sales are lost. Long lots come when 20 are left, or 20 were lacking. */
START_TEST(lost_sales_are_those_of_the_time_until_the_delivery) {
    const lot_ordering_rule rule = {.demand = {.mean = 100},
                                    .lead_time = 6,
                                    .lead_time_sd = 0.2,
                                    .review = 1,
                                    .period = 1,
                                    .most = INFINITY};
    for (int z = -1; z <= 1; z += 2) {
        lot_trial trials[LOT_TRIALS];
        for (int i = 0; i < LOT_TRIALS; i++) {
            trials[i] = (lot_trial){.safety_stock = 20 * z - 50, .cover = 750 + 100 * i};
        }
        lot_simulate(&rule, false, trials);
        double lost = 0; /* in a cycle */
        for (int i = 0; i < LOT_TRIALS; i++) {
            lost += 100 * trials[i].unserved / trials[i].orders / LOT_TRIALS;
        }
        ck_assert_double_eq_tol(lost / 20, z > 0 ? 0.0833 : 1.0833, z > 0 ? 0.015 : 0.05);
    }
}

/* Steady sales of 8 a step leave 24, 16, 8 and 0 of a period's lot. */
START_TEST(a_lot_lasts_to_the_end_of_its_period) {
    const lot_ordering_rule rule = {.demand = {.mean = 8, .is_whole = true},
                                    .lead_time = 2,
                                    .review = 1,
                                    .period = 4,
                                    .pack = 1,
                                    .most = INFINITY};
    lot_trial trials[LOT_TRIALS] = {{.safety_stock = 0}, {.safety_stock = 0.25}};
    lot_simulate(&rule, false, trials);
    ck_assert_double_eq_tol(trials[0].orders, 0.25, 0.002);
    ck_assert_double_eq_tol(trials[0].stock, 12, 0.05);
    ck_assert_double_eq_tol(trials[1].stock, 13, 0.05); /* a part of a unit is rounded up */
}

void add_simulation_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_lattice_gives_what_a_long_random_run_gives, 0,
                        sizeof rules / sizeof *rules);
    tcase_add_test(tests, a_late_delivery_loses_the_sales_that_the_stock_cannot_serve);
    tcase_add_loop_test(tests, an_item_prompts_the_deliveries_that_would_come_too_late_for_it, 0,
                        3);
    tcase_add_test(tests, lost_sales_are_those_of_the_time_until_the_delivery);
    tcase_add_test(tests, a_lot_lasts_to_the_end_of_its_period);
}
