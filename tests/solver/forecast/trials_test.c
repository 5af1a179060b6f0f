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

START_TEST(rules_are_counted_in_units_of_demand_and_times_in_steps) {
    lot_item item = plain;
    item.costs.holding_cost.each = (const double[PERIODS]){0.1, 3, 3, 3, 3, 3};
    item.order_multiple = 10 * LOT_UNIT;
    item.min_order = 40 * LOT_UNIT;
    item.capacity.every = 100 * LOT_UNIT;
    item.max_inventory.every = 500 * LOT_UNIT;
    const lot_uncertainty fives = {.unit = 5};
    const lot_demand_moments demand = {.mean = 20, .variance = 100};
    lot_rhythm rhythm = {.protection = 64,
                         .review = 4,
                         .past_period = 0.5,
                         .planned_interval = 12,
                         .delivery_interval = 8};
    lot_steady_item s = lot_make_steady_item(&item, &fives, &rhythm, demand, 2);
    const double pairs[][2] = {{s.step, 4},
                               {s.holding, 3},
                               {s.rule.pack, 2},
                               {s.rule.least, 8},
                               {s.rule.most, 80},
                               {s.room, 98},
                               {s.rule.period, 1},
                               {s.rule.planned_interval, 3},
                               {s.rule.delivery_interval, 2},
                               {s.lowest, -8}};
    for (size_t i = 0; i < COUNT(pairs); i++) {
        EXPECT(fabs(pairs[i][0] - pairs[i][1]) < 1e-9, "value %zu is %g", i, pairs[i][0]);
    }
    rhythm = (lot_rhythm){.protection = 1, .review = 0.25};
    s = lot_make_steady_item(&item, &fives, &rhythm, demand, 2);
    EXPECT(s.rule.period == 4 && s.rule.delivery_interval == 0 && s.lowest < -0.9, "daily runs");
    ck_assert_int_eq(lot_steady_demand_of(&item, &fives, 20).step, 5 * LOT_UNIT);
}

/* Beside a simulation of the whole lot, which is possible here as the lot is not very long. */
START_TEST(a_shortened_lot_gives_what_the_whole_one_gives) {
    const lot_rhythm rhythms[] = {{.protection = 5, .review = 1},
                                  {.protection = 1, .review = 0.25},
                                  {.protection = 20, .review = 1}};
    lot_item item = plain;
    for (size_t i = 0; i < COUNT(rhythms); i++) {
        item.min_order = (rhythms[i].review < 1 ? 100 : 600) * LOT_UNIT;
        lot_steady_item s = steady(&item, rhythms[i], 10, 60);
        lot_trial trials[LOT_TRIALS];
        lot_run_trials(&s, false, -1, 0, trials);
        lot_trial whole[LOT_TRIALS] = {{.safety_stock = -1 - s.shift}};
        lot_simulate(&s.rule, false, whole);
        EXPECT_NEAR(trials->safety_stock, -1, 1e-9);
        EXPECT_NEAR(trials->orders / whole->orders, 1, 0.1);
        EXPECT_NEAR(trials->stock / whole->stock, 1, 0.04);
        /* The whole lot has only some 40 cycles in which to run short. */
        EXPECT_NEAR(trials->unserved / whole->unserved, 1, 0.5);
    }
}

/* In steps of a quarter: a lot of ten periods is one of forty steps. */
START_TEST(runs_within_a_period_order_whole_periods) {
    lot_item item = plain;
    for (lot_quantity periods = 10; periods >= 2; periods -= 8) {
        item.max_inventory.every = (20 + 20 * periods - 15) * LOT_UNIT;
        item.costs.fixed_cost.every = 1000; /* the economic lot is √(2·1000·20) = 200 */
        lot_steady_item s = steady(&item, (lot_rhythm){.protection = 1, .review = 0.25}, 20, 0);
        lot_trial trials[LOT_TRIALS];
        lot_run_trials(&s, false, 20, 0, trials);
        EXPECT_NEAR(1 / trials->orders, 4 * periods, 0.5);
    }
}

void add_trials_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_lot_lasts_as_long_as_its_costs_and_rules_say, 0, COUNT(rules));
    tcase_add_test(tests, a_capacity_below_the_demand_leaves_the_rest_unserved);
    tcase_add_test(tests, only_the_end_of_a_long_cycle_is_short);
    tcase_add_test(tests, long_waits_and_rare_sales_are_simulated_in_longer_steps);
    tcase_add_test(tests, closed_periods_space_the_deliveries);
    tcase_add_test(tests, rules_are_counted_in_units_of_demand_and_times_in_steps);
    tcase_add_test(tests, a_shortened_lot_gives_what_the_whole_one_gives);
    tcase_add_test(tests, runs_within_a_period_order_whole_periods);
}
