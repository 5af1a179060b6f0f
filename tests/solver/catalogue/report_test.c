#include "tests/solver/catalogue/examples.h"

START_TEST(a_periods_total_is_listed_as_orders_with_packs_values_and_releases) {
    const lot_catalogue_item item = {.periods = 3,
                                     .demand = AMOUNTS(0, 0, 47),
                                     .holding_cost = figure(1),
                                     .terms = {.lead_time = {LOT_IN_WORKING_DAYS, 3},
                                               .unit_cost = figure(2),
                                               .order_multiple = amount(5),
                                               .max_order = amount(22)}};
    const lot_item_result result = planned(weeks(3), &item);
    EXPECT_ORDERS(&result, {14, 20}, {14, 20}, {14, 10});
    const lot_order *last = &result.orders[2];
    EXPECT_TRUE(last->period == 3 && last->packs == 2 && last->value == 20);
    EXPECT_TRUE(last->release.period == 2 && last->release.date == MONDAY + 9);
    EXPECT_UNITS(result.best.inventory, 0, 0, 3);
}

START_TEST(each_order_names_its_source) {
    const lot_buying_terms sources[] = {
        {"slow", .lead_time = {LOT_IN_PERIODS, 1}, .unit_cost = figure(1), .max_order = amount(2)},
        {"quick", .unit_cost = figure(5)}};
    const lot_catalogue_item item = {
        .periods = 2, .demand = AMOUNTS(3, 7), .sources = sources, .source_count = 2};
    const lot_item_result result = planned(weeks(2), &item);
    EXPECT_ORDERS(&result, {0, 3}, {7, 2}, {7, 2}, {7, 2}, {7, 1});
    EXPECT_TRUE(result.orders[0].source == 1 && result.orders[0].value == 15);
    EXPECT_TRUE(result.orders[1].source == 0 && result.orders[1].value == 2);
    EXPECT_SAME(result.orders[0].packs, 0);
}

START_TEST(open_orders_are_expedited_postponed_or_cancelled) {
    lot_catalogue_item item = {.periods = 5,
                               .demand = AMOUNTS(5, 0, 1, 0, 6),
                               .open_orders = LINES({22, 6}, {8, 5}, {29, 7}, {15, 1}, {9, 0}),
                               .expedite_within = 1,
                               .holding_cost = figure(1)};
    lot_item_result result = planned(weeks(5), &item);
    const lot_advice expected[] = {{LOT_EXPEDITE, 2, 1, MONDAY + 8, MONDAY, 5000000, 1},
                                   {LOT_POSTPONE, 4, 5, MONDAY + 22, MONDAY + 28, 6000000, 0},
                                   {LOT_CANCEL, 5, 0, MONDAY + 29, 0, 7000000, 2}};
    EXPECT_TRUE(result.advice_count == 3 && result.order_count == 0 && result.has_open_orders);
    for (size_t i = 0; i < 3; i++) {
        const lot_advice *a = &result.advice[i];
        const lot_advice *b = &expected[i];
        EXPECT(a->action == b->action && a->period == b->period && a->to_period == b->to_period &&
                   a->date == b->date && a->to_date == b->to_date && a->quantity == b->quantity &&
                   a->line == b->line,
               "advice %zu", i);
    }
    item.demand_continues = LOT_YES;
    EXPECT_SAME(planned(weeks(5), &item).advice_count, 2);
    item.open_orders = AMOUNTS(0, 0, 0, 0, 0);
    EXPECT_TRUE(!planned(weeks(5), &item).has_open_orders);
    item.open_orders = LINES({99, 1});
    EXPECT_TRUE(planned(weeks(5), &item).has_open_orders);
}

START_TEST(a_shortfall_an_excess_or_a_loss_warns) {
    lot_catalogue_item item = {
        .periods = 2, .demand = AMOUNTS(3, 4), .terms.lead_time = {LOT_IN_PERIODS, 1}};
    lot_item_result result = planned(NULL, &item);
    EXPECT_UNITS(result.best.shortfall, 3, 0);
    EXPECT_TRUE(result.warns && isnan(result.orders->value) && result.orders->date == 0);
    item.lost_sales = LOT_YES;
    result = planned(NULL, &item);
    EXPECT_UNITS(result.best.lost, 3, 0);
    EXPECT_TRUE(result.warns && result.may_lose && result.warns_of_loss);
    item.initial_inventory = amount(9);
    EXPECT_TRUE(!planned(NULL, &item).warns);
    item.max_inventory = amount(5);
    result = planned(NULL, &item);
    EXPECT_UNITS(result.best.excess, 1, 0);
    EXPECT_TRUE(result.warns);
}

START_TEST(each_rule_gets_its_own_plan_in_the_stated_unit) {
    const lot_planning_terms terms = {.rules = {LOT_FOR_LOT, LOT_SILVER_MEAL}, .rule_count = 2};
    const lot_catalogue_item item = {.periods = 3,
                                     .demand = repeated(3.333333333, 3),
                                     .terms.fixed_cost = figure(50),
                                     .holding_cost = figure(1)};
    lot_item_result result;
    EXPECT_TRUE(lot_plan_item(&terms, &item, &test_arena, NULL, &result) == LOT_OK);
    EXPECT_UNITS(result.baselines[0].plan, 3.333333, 3.333334, 3.333333);
    EXPECT_UNITS(result.baselines[1].plan, 10, 0, 0);
    EXPECT_UNITS(result.best.inventory, 6.666667, 3.333333, 0);
    EXPECT_SAME(result.baselines[0].cost.total, 150);
    EXPECT_SAME(result.best.cost.total, 60);
}

START_TEST(a_forecast_is_described_in_the_stated_unit) {
    const lot_catalogue_item item = {.periods = 3,
                                     .demand = AMOUNTS(10, 20, 30),
                                     .demand_sd = figure(2),
                                     .safety_stock = AMOUNTS(1, 2, 3),
                                     .initial_inventory = amount(12),
                                     .open_orders = AMOUNTS(4, 0, 1),
                                     .holding_cost = figure(1),
                                     .terms.order_multiple = amount(0.333333333)};
    const lot_planned_forecast *f = planned(NULL, &item).forecast;
    EXPECT_UNITS(f->demand, 10, 20, 30);
    EXPECT_UNITS(f->safety_stock, 1, 2, 3);
    EXPECT_SAME(f->mean, 10);
    EXPECT_SAME(f->sd, 2);
    EXPECT_UNITS(&f->position, 17);
}

START_TEST(due_only_keeps_the_advice_that_cannot_wait) {
    const lot_catalogue_item item = {.periods = 8,
                                     .demand = LINES({21, 5}, {42, 6}, {49, 9}),
                                     .open_orders = LINES({14, 5}, {35, 6}),
                                     .holding_cost = figure(1),
                                     .terms.lead_time = {LOT_IN_DAYS, 14}};
    lot_item_result result = planned(weeks(8), &item);
    EXPECT_TRUE(result.advice_count == 2 && result.order_count == 1);
    lot_plan_item(&(lot_planning_terms){weeks(8), .due_only = true}, &item, &test_arena, NULL,
                  &result);
    EXPECT_TRUE(result.advice_count == 1 && result.advice->line == 0 && result.order_count == 0);
    EXPECT_UNITS(result.best.plan + 7, 9);
}

void add_report_tests(TCase *tests) {
    use_test_arena(tests);
    tcase_add_test(tests, a_periods_total_is_listed_as_orders_with_packs_values_and_releases);
    tcase_add_test(tests, each_order_names_its_source);
    tcase_add_test(tests, open_orders_are_expedited_postponed_or_cancelled);
    tcase_add_test(tests, a_shortfall_an_excess_or_a_loss_warns);
    tcase_add_test(tests, each_rule_gets_its_own_plan_in_the_stated_unit);
    tcase_add_test(tests, a_forecast_is_described_in_the_stated_unit);
    tcase_add_test(tests, due_only_keeps_the_advice_that_cannot_wait);
}
