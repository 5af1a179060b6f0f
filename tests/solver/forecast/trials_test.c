/* With steady sales of d, a lot of n periods leaves (n − 1)·d / 2 at a period's end, on average. */
#include "solver/forecast/trials.h"
#include "tests/solver/forecast/histories.h"

enum { PERIODS = 6 };

static const lot_quantity no_demand[PERIODS];
static const lot_uncertainty whole_units = {.unit = 1};
static const lot_rhythm each_period = {.protection = 2, .review = 1};

/* At 10 a period, its economic lot is √(2·500·10 / 1) = 100. */
static const lot_item plain = {PERIODS, no_demand,
                               .costs = {.fixed_cost.every = 500, .holding_cost.every = 1}};

static lot_steady_item steady(const lot_item *item, lot_rhythm rhythm, double mean,
                              double variance) {
    return lot_make_steady_item(item, &whole_units, &rhythm,
                                (lot_demand_moments){.mean = mean, .variance = variance}, 2);
}

static const struct {
    lot_quantity min_order, pack, max_inventory, capacity;
    double periods;
} rules[] = {{.periods = 10},
             {.min_order = 200, .periods = 20},
             {.pack = 300, .periods = 30},
             {.max_inventory = 45, .periods = 4},
             {.capacity = 50, .periods = 5}};

START_TEST(a_lot_lasts_as_long_as_its_costs_and_rules_say) {
    lot_item item = plain;
    item.min_order = rules[_i].min_order * LOT_UNIT;
    item.order_multiple = rules[_i].pack * LOT_UNIT;
    item.max_inventory.every = rules[_i].max_inventory * LOT_UNIT;
    item.capacity.every = rules[_i].capacity * LOT_UNIT;
    lot_steady_item s = steady(&item, each_period, 10, 0);
    lot_trial trials[LOT_TRIALS];
    lot_run_trials(&s, false, 0, 10, trials);
    EXPECT_NEAR(trials[1].safety_stock, 10, 0);
    EXPECT_NEAR(trials[1].unserved, 0, 1e-6);
    EXPECT_NEAR(1 / trials[1].orders, rules[_i].periods, 0.1);
    EXPECT_NEAR(trials[1].stock, 10 + (rules[_i].periods - 1) * 5, 0.5);
    ck_assert_uint_gt(s.steps, 0);
}

START_TEST(a_capacity_below_the_demand_leaves_the_rest_unserved) {
    lot_item item = plain;
    item.capacity.every = 8 * LOT_UNIT;
    lot_steady_item s = steady(&item, each_period, 10, 0);
    lot_trial trials[LOT_TRIALS];
    lot_run_trials(&s, false, 0, 10, trials);
    EXPECT_NEAR(trials[2].unserved, 0.2, 0.005);
}

/* Each cycle has one chance to run short, so that a lot of twice the size halves the shortage. */
START_TEST(only_the_end_of_a_long_cycle_is_short) {
    lot_trial trials[2][LOT_TRIALS];
    for (size_t i = 0; i < 2; i++) {
        lot_item item = plain;
        item.min_order = (i ? 4000 : 2000) * LOT_UNIT;
        lot_steady_item s = steady(&item, each_period, 10, 10);
        lot_run_trials(&s, false, 0, 1, trials[i]);
    }
    EXPECT_NEAR(trials[0]->unserved / trials[1]->unserved, 2, 0.02);
    EXPECT_NEAR(trials[1]->stock - trials[0]->stock, 1000, 5);
}

/* From a run, a need is seen the protection less half the review ahead, on average. */
START_TEST(long_waits_and_rare_sales_are_simulated_in_longer_steps) {
    const struct {
        lot_rhythm rhythm;
        double mean, step, steps_a_run;
    } cases[] = {{{.protection = 5, .review = 3}, 10, 1, 3},
                 {{.protection = 2, .review = 0.25}, 10, 0.25, 1},
                 {{.protection = 64, .review = 1, .lead_time_sd = 2}, 10, 4, 1},
                 {{.protection = 64, .review = 8}, 10, 4, 2},
                 {{.protection = 9, .review = 1}, 0.002, 5, 1}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        const lot_rhythm *rhythm = &cases[i].rhythm;
        const lot_steady_item s = steady(&plain, *rhythm, cases[i].mean, cases[i].mean);
        EXPECT_NEAR(s.step, cases[i].step, 0.01);
        EXPECT_NEAR(s.rule.review, cases[i].steps_a_run, 0);
        EXPECT_NEAR(s.rule.demand.mean, cases[i].mean * s.step, 1e-9);
        EXPECT_NEAR(s.rule.lead_time_sd * s.step, rhythm->lead_time_sd, 1e-9);
        EXPECT_NEAR((s.rule.lead_time + cases[i].steps_a_run / 2) * s.step,
                    rhythm->protection - rhythm->review / 2, 1e-9);
        EXPECT_NEAR(s.shift, cases[i].mean * (s.step - fmin(rhythm->review, 1)) / 2, 1e-9);
    }
}

START_TEST(closed_periods_space_the_deliveries) {
    lot_item item = plain;
    EXPECT_NEAR(lot_open_period_spacing(&item), 1, 0);
    item.closed = (const bool[PERIODS]){true, true, false, true, true, false};
    EXPECT_NEAR(lot_open_period_spacing(&item), 3, 0);
    EXPECT_NEAR(steady(&item, each_period, 10, 10).step, 3, 0);
}

void add_trials_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_lot_lasts_as_long_as_its_costs_and_rules_say, 0, COUNT(rules));
    tcase_add_test(tests, a_capacity_below_the_demand_leaves_the_rest_unserved);
    tcase_add_test(tests, only_the_end_of_a_long_cycle_is_short);
    tcase_add_test(tests, long_waits_and_rare_sales_are_simulated_in_longer_steps);
    tcase_add_test(tests, closed_periods_space_the_deliveries);
}
