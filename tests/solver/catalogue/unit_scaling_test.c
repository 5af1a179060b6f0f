#include "solver/catalogue/unit_scaling.h"
#include "tests/solver/catalogue/examples.h"

START_TEST(three_packs_of_a_third_meet_a_whole_demand) {
    const lot_price_break breaks[] = {{amount(99.999999999), figure(3)}};
    lot_catalogue_item item = {.periods = 2,
                               .demand = AMOUNTS(100, 33.333333333),
                               .holding_cost = figure(6),
                               .terms = {.unit_cost = figure(4),
                                         .breaks = {breaks, 1, LOT_ALL_UNITS},
                                         .order_multiple = amount(33.333333333),
                                         .capacity = AMOUNTS(NAN, 1e12)}};
    const lot_item_result result = planned(NULL, &item);
    EXPECT_UNITS(result.best.plan, 100, 33.333333);
    EXPECT_SAME(result.orders->packs, 3);
    EXPECT_SAME(result.best.cost.total, 300 + 400.0 / 3);
    lot_unit_scaling scaling;
    EXPECT_TRUE(lot_restate(&test_arena, &item, NULL, &scaling));
    EXPECT_TRUE(scaling.factor == 3 && scaling.grain == 100000000);
    EXPECT_TRUE(*item.holding_cost.values == 2 && item.terms.capacity.values[0] == LOT_NO_LIMIT);
    EXPECT_SAME(*breaks->unit_cost.values, 3);
}

START_TEST(six_places_of_a_third_are_taken_for_it_in_the_running_balance) {
    lot_catalogue_item item = {.periods = 3,
                               .demand = AMOUNTS(0.666667, 0.666666, 1.666667),
                               .open_orders = AMOUNTS(0, 0, 1),
                               .initial_inventory = amount(0.333333333),
                               .safety_stock = amount(0.666667),
                               .holding_cost = figure(1),
                               .terms.order_multiple = amount(0.333333333)};
    const lot_item_result result = planned(NULL, &item);
    EXPECT_UNITS(result.best.plan, 1, 0.666667, 0.666666);
    item.demand = AMOUNTS(0.666669, 0, 0); /* this is really more */
    EXPECT_UNITS(planned(NULL, &item).best.plan, 1.333333, 0, 0);
}

START_TEST(a_value_that_fits_no_unit_keeps_its_digits) {
    const lot_catalogue_item item = {.periods = 2,
                                     .demand = AMOUNTS(0.314159265, 0.271828183),
                                     .holding_cost = figure(1),
                                     .terms.min_order = amount(0.142857143)};
    EXPECT_UNITS(planned(NULL, &item).best.plan, 0.314159, 0.271828);
}

START_TEST(an_item_too_large_for_a_finer_unit_keeps_its_own) {
    const double sizes[] = {1e9, 2e9};
    for (size_t i = 0; i < 2; i++) {
        lot_catalogue_item item = {
            .demand = AMOUNTS(sizes[i] / 2, sizes[i] / 2, 1.0 / 3),
            .safety_stock = AMOUNTS(4e8, 4e8, 4e8), /* counts once, and a limit not at all */
            .max_inventory = amount(9e9)};
        lot_unit_scaling scaling;
        EXPECT_TRUE(lot_restate(&test_arena, &item, NULL, &scaling));
        EXPECT_SAME(scaling.factor, i == 0 ? 3 : 1);
    }
}

START_TEST(it_is_the_running_balance_that_is_rounded) {
    const int64_t tenth = LOT_RESTS_PER_MILLIONTH / 10;
    const int64_t rests[] = {4 * tenth, 4 * tenth, 4 * tenth, 4 * tenth};
    const struct {
        bool cumulative;
        int64_t opening;
        const int64_t *demand, *receipts;
        lot_quantity added[4];
    } cases[] = {{false, 0, rests, NULL, {0, 1, 0, 1}},
                 {false, 4 * tenth, rests, NULL, {0, 0, 1, 0}},
                 {false, 0, NULL, rests, {0, -1, 0, -1}},
                 {false, 0, rests, rests, {0}},
                 {true, -2 * tenth, rests, NULL, {1, 1, 1, 1}}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        lot_quantity demand[4] = {0};
        lot_round_balance(demand, 4, cases[i].cumulative, cases[i].opening, cases[i].demand,
                          cases[i].receipts);
        for (size_t j = 0; j < 4; j++) {
            EXPECT(demand[j] == cases[i].added[j], "case %zu, period %zu", i, j + 1);
        }
    }
}

void add_unit_scaling_tests(TCase *tests) {
    use_test_arena(tests);
    tcase_add_test(tests, three_packs_of_a_third_meet_a_whole_demand);
    tcase_add_test(tests, six_places_of_a_third_are_taken_for_it_in_the_running_balance);
    tcase_add_test(tests, a_value_that_fits_no_unit_keeps_its_digits);
    tcase_add_test(tests, an_item_too_large_for_a_finer_unit_keeps_its_own);
    tcase_add_test(tests, it_is_the_running_balance_that_is_rounded);
}
