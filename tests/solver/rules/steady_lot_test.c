/* The best steady lot, for 5 a period at a price of 10, an order cost of 20 and a holding cost
 * of 1. */
#include "solver/rules/steady_lot.h"
#include "tests/support/suites.h"

START_TEST(the_cycle_and_the_unit_cost_follow_the_rules) {
    static const struct {
        int64_t min_order, tier_from;
        double shared_cost, cycle, unit_cost;
    } cases[] = {{0, 999, 0, 3, 10 + 20.0 / 15 + 1},
                 {30, 999, 0, 6, 10 + 20.0 / 30 + 2.5},
                 {0, 25, 0, 5, 9 + 20.0 / 25 + 2},
                 {0, 999, 40, 5, 10 + 60.0 / 25 + 2}};
    const lot_item item = {
        .periods = 1,
        .min_order = cases[_i].min_order * LOT_UNIT,
        .costs = {.fixed_cost.every = 20,
                  .unit_cost.every = 10,
                  .break_kind = LOT_ALL_UNITS,
                  .tier_count = 1,
                  .tiers = &(lot_tier){cases[_i].tier_from * LOT_UNIT, {.every = 9}}}};
    lot_source_rules source;
    ck_assert_int_eq(lot_check_source(&item, 0, &source, NULL), LOT_OK);
    const lot_steady_lot lot = lot_find_steady_lot(
        &source, 1, &(lot_steady_demand){5, 1, LOT_UNIT, cases[_i].shared_cost, 0});
    EXPECT_CLOSE(lot.cycle, cases[_i].cycle, _i);
    EXPECT_CLOSE(lot.price + lot.overhead, cases[_i].unit_cost, _i);
}

void add_steady_lot_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_cycle_and_the_unit_cost_follow_the_rules, 0, 4);
}
