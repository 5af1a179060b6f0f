#include "solver/catalogue/history.h"
#include "tests/solver/catalogue/examples.h"

static double bought_from(const lot_item_result *result, size_t source) {
    double total = 0;
    for (size_t i = 0; i < result->order_count; i++) {
        total += result->orders[i].source == source ? lot_units(result->orders[i].quantity) : 0;
    }
    return total;
}

static const lot_calendar *eight_weeks(void) { return reviewed(MONDAY, LOT_WEEK, 8, 0); }

/* It sells 10 a day. The quick source costs 5 more, and the usual one takes `lead` days. */
static lot_catalogue_item with_two_sources(size_t lead, float sd) {
    static lot_buying_terms sources[2];
    sources[0] =
        (lot_buying_terms){"usual", .lead_time = {LOT_IN_DAYS, lead}, .unit_cost = figure(20)};
    sources[1] = (lot_buying_terms){"quick", .unit_cost = figure(25)};
    lot_catalogue_item item = forecast_of(eight_weeks(), 70, sd);
    item.sources = sources;
    item.source_count = 2;
    return item;
}

START_TEST(a_dear_source_serves_the_forecast_only_if_a_shortage_costs_more) {
    lot_catalogue_item item = with_two_sources(21, 0);
    item.demand = LINES({8, 30});
    item.shortage_cost = figure(5.5);
    lot_item_result result = planned(eight_weeks(), &item);
    EXPECT_SAME(bought_from(&result, 1), 210);
    item.shortage_cost = figure(4.5);
    result = planned(eight_weeks(), &item);
    EXPECT_SAME(bought_from(&result, 1), 30);
    EXPECT_UNITS(result.best.lost, 70, 40, 70, 0);
}

START_TEST(a_dear_source_refills_no_computed_safety_stock) {
    lot_catalogue_item item = with_two_sources(_i == 0 ? 21 : 17, 30);
    item.initial_inventory = amount(150);
    const lot_item_result result = planned(eight_weeks(), &item);
    EXPECT_TRUE(result.forecast->safety_stock[5] > 20 * LOT_UNIT);
    EXPECT_SAME(bought_from(&result, 1), _i == 0 ? 60 : 20);
}

START_TEST(a_cheap_source_that_comes_in_time_inside_a_period_is_taken) {
    lot_catalogue_item item = with_two_sources(10, 0);
    item.history = (lot_amounts){0};
    item.forecast = NULL;
    item.demand = LINES({2, 3}, {12, 10});
    const lot_item_result result = planned(eight_weeks(), &item);
    EXPECT_ORDERS(&result, {0, 3}, {10, 10});
    EXPECT_SAME(bought_from(&result, 1), 3);
}

START_TEST(an_order_that_was_just_placed_uses_up_its_periods_capacity) {
    lot_catalogue_item item = forecast_of(eight_weeks(), 70, 0);
    item.terms = (lot_buying_terms){.lead_time = {LOT_IN_DAYS, 7}, .capacity = amount(50)};
    item.open_orders = LINES({7, 30}, {21, 30});
    EXPECT_UNITS(planned(eight_weeks(), &item).best.plan, 0, 20, 50, 50);
}

START_TEST(a_capacity_below_the_sales_is_used_in_full_and_lowers_the_fill_rate) {
    lot_catalogue_item item = forecast_of(eight_weeks(), 70, 10);
    item.terms.capacity = amount(14);
    item.initial_inventory = amount(60);
    const lot_item_result result = planned(eight_weeks(), &item);
    EXPECT_UNITS(result.best.plan, 14, 14, 14);
    EXPECT_TRUE(fabs(result.forecast->fill_rate - 0.2) < 0.005);
}

START_TEST(few_sales_raise_the_position_no_higher_than_the_smallest) {
    const struct {
        double stock, min_order, pack, known, bought;
    } cases[] = {{0, 0, 0, 0, 40},  {15, 0, 0, 0, 25}, {45, 0, 0, 0, 0}, {0, 60, 0, 0, 60},
                 {15, 30, 0, 0, 0}, {5, 0, 12, 0, 24}, {0, 0, 0, 9, 49}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        lot_catalogue_item item = forecast_of(eight_weeks(), 70, 30);
        lot_sales_forecast forecast = *item.forecast;
        forecast.smallest_of_few = 40;
        item.forecast = &forecast;
        item.initial_inventory = amount(cases[i].stock);
        item.demand = LINES({1, cases[i].known});
        item.terms.min_order = amount(cases[i].min_order);
        item.terms.order_multiple = cases[i].pack > 0 ? amount(cases[i].pack) : (lot_amounts){0};
        const lot_item_result result = planned(eight_weeks(), &item);
        EXPECT_CLOSE(bought_from(&result, 0), cases[i].bought, i);
        EXPECT_TRUE(note_of(&result, LOT_FEW_SALES)->sales == 40 &&
                    (cases[i].known > 0 || !result.warns));
        EXPECT_SAME(result.forecast->fill_rate, 40 / 70.0);
    }
}

START_TEST(a_dear_source_fills_the_safety_stock_if_the_usual_one_cannot_keep_up) {
    for (int capacity = 60; capacity <= 80; capacity += 20) {
        lot_catalogue_item item = with_two_sources(7, 30);
        lot_buying_terms sources[] = {item.sources[0], item.sources[1]};
        sources[0].capacity = amount(capacity);
        item.sources = sources;
        item.initial_inventory = amount(70);
        const lot_item_result result = planned(eight_weeks(), &item);
        EXPECT_UNITS(result.best.inventory + 2,
                     capacity == 60 ? lot_units(result.forecast->safety_stock[2]) : 20);
    }
}

void add_supply_limits_tests(TCase *tests) {
    use_test_arena(tests);
    tcase_add_test(tests, a_dear_source_serves_the_forecast_only_if_a_shortage_costs_more);
    tcase_add_loop_test(tests, a_dear_source_refills_no_computed_safety_stock, 0, 2);
    tcase_add_test(tests, a_cheap_source_that_comes_in_time_inside_a_period_is_taken);
    tcase_add_test(tests, an_order_that_was_just_placed_uses_up_its_periods_capacity);
    tcase_add_test(tests, a_capacity_below_the_sales_is_used_in_full_and_lowers_the_fill_rate);
    tcase_add_test(tests, few_sales_raise_the_position_no_higher_than_the_smallest);
    tcase_add_test(tests, a_dear_source_fills_the_safety_stock_if_the_usual_one_cannot_keep_up);
}
