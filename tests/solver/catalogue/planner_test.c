#include <string.h>

#include "tests/solver/catalogue/examples.h"

/* Wagner and Whitin (1958), tables 1 and 2. */
START_TEST(the_first_published_example_costs_864) {
    const lot_catalogue_item item = {
        .periods = 12,
        .demand = AMOUNTS(69, 29, 36, 61, 61, 26, 34, 67, 45, 67, 79, 56),
        .terms.fixed_cost = FIGURES(85, 102, 102, 101, 98, 114, 105, 86, 119, 110, 98, 114),
        .holding_cost = figure(1)};
    const lot_item_result result = planned(NULL, &item);
    EXPECT_UNITS(result.best.plan, 98, 0, 97, 0, 121, 0, 0, 112, 0, 67, 135, 0);
    EXPECT_SAME(result.best.cost.total, 864);
    EXPECT_TRUE(!result.warns && !result.forecast && !result.may_lose && result.note_count == 0);
}

START_TEST(an_item_is_planned_again_with_another_demand_stock_or_ceiling) {
    const lot_catalogue_item item = {
        .periods = 3,
        .demand = LINES({0, 10}, {7, 10}, {14, 10}),
        .terms = {.fixed_cost = FIGURES(100, 100, 101), .order_multiple = amount(3.333333333)},
        .holding_cost = figure(1)};
    EXPECT_UNITS(planned(weeks(3), &item).best.plan, 30, 0, 0);
    lot_catalogue_item other = item;
    other.demand = AMOUNTS(0, 20, 20);
    EXPECT_UNITS(planned(weeks(3), &other).best.plan, 0, 40, 0);
    other = item;
    other.initial_inventory = amount(10);
    EXPECT_UNITS(planned(weeks(3), &other).best.plan, 0, 20, 0);
    other = item;
    other.max_inventory = amount(10);
    EXPECT_UNITS(planned(weeks(3), &other).best.plan, 10, 20, 0);
    EXPECT_UNITS(planned(weeks(3), &item).best.plan, 30, 0, 0);
}

START_TEST(checking_finds_the_fault_that_planning_finds) {
    const lot_planning_terms terms = {0};
    lot_catalogue_item item = {0};
    lot_item_result result;
    for (int plans = 0; plans < 2; plans++) {
        item = (lot_catalogue_item){0};
        lot_plan_item(&terms, &item, &test_arena, NULL, &result);
        EXPECT_TRUE(result.status == LOT_MISSING && result.fault.field == LOT_FIELD_DEMAND);
        item = (lot_catalogue_item){.periods = 2, .holding_cost = FIGURES(1, -1)};
        const lot_status status =
            plans ? lot_plan_item(&terms, &item, &test_arena, NULL, &result)
                  : lot_check_catalogue_item(&terms, &item, &test_arena, &result);
        EXPECT_TRUE(status != LOT_OK && result.status == status);
        EXPECT_TRUE(result.fault.field == LOT_FIELD_HOLDING_COST && result.fault.period == 2);
    }
    item = (lot_catalogue_item){.periods = 2, .demand_continues = LOT_YES};
    EXPECT_TRUE(lot_check_catalogue_item(&terms, &item, &test_arena, &result) == LOT_OK);
    EXPECT_TRUE(result.demand_continues);
}

/* An arena without an account ends with its first buffer, so each size fails at another place. */
START_TEST(too_little_memory_is_reported_wherever_it_runs_out) {
    const lot_planning_terms terms = {weeks(3), .rules = {LOT_FOR_LOT}, .rule_count = 1};
    const lot_price_break breaks[] = {{amount(50), figure(4)}};
    const lot_buying_terms sources[] = {{"a", .lead_time = {LOT_IN_DAYS, 2}}, {.supplier = "b"}};
    lot_catalogue_item item = {.periods = 3,
                               .demand = LINES({1, 10}, {9, 30}),
                               .initial_inventory = amount(5),
                               .open_orders = LINES({3, 4}, {2, 1}),
                               .expiring_stock = LINES({0, 2}),
                               .annual_carrying_rate = figure(0.2),
                               .terms = {.unit_cost = figure(5),
                                         .breaks = {breaks, 1, LOT_INCREMENTAL},
                                         .min_order = amount(3.333333333)},
                               .sources = sources,
                               .source_count = 2};
    if (_i == 1) {
        item.demand_sd = figure(2);
    } else if (_i == 2) {
        item.history = repeated(10, 20);
        EXPECT_TRUE(lot_forecast_items(terms.calendar, (lot_catalogue_item *[]){&item}, 1,
                                       &test_arena, NULL, &(size_t){0}));
    }
    const double cost = planned(terms.calendar, &item).best.cost.total;
    lot_item_result result = {.status = LOT_NO_MEMORY};
    for (size_t size = 0; result.status != LOT_OK; size += 16) {
        EXPECT_TRUE(size < 100000);
        void *buffer = malloc(size + 1);
        lot_arena arena = lot_arena_like(&(lot_arena){0}, buffer, size);
        lot_plan_item(&terms, &item, &arena, NULL, &result);
        EXPECT_SAME(result.status, arena.failed ? LOT_NO_MEMORY : LOT_OK);
        free(buffer);
    }
    EXPECT_SAME(result.best.cost.total, cost);
}

START_TEST(the_host_can_stop_planning) {
    const lot_catalogue_item item = {.periods = 2, .demand = AMOUNTS(1, 2)};
    host_counts counts = {.allowed = -1};
    const lot_host host = counting_host(&counts);
    lot_item_result result;
    EXPECT_TRUE(lot_plan_item(&(lot_planning_terms){0}, &item, &test_arena, &host, &result) ==
                LOT_STOPPED);
    EXPECT_SAME(counts.live, 0);
}

void add_planner_tests(TCase *tests) {
    use_test_arena(tests);
    tcase_add_test(tests, the_first_published_example_costs_864);
    tcase_add_test(tests, an_item_is_planned_again_with_another_demand_stock_or_ceiling);
    tcase_add_test(tests, checking_finds_the_fault_that_planning_finds);
    tcase_add_loop_test(tests, too_little_memory_is_reported_wherever_it_runs_out, 0, 3);
    tcase_add_test(tests, the_host_can_stop_planning);
}
