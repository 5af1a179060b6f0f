#include "solver/catalogue/planner.h"
#include "tests/solver/catalogue/examples.h"

static lot_quantity due_of(const lot_calendar *calendar, const lot_item_result *result) {
    lot_quantity due = 0;
    for (size_t i = 0; i < result->order_count; i++) {
        due += lot_is_due(calendar, result->orders[i].release) ? result->orders[i].quantity : 0;
    }
    return due;
}

static const size_t periods_of[] = {[LOT_DAY] = 120, [LOT_WEEK] = 18, [LOT_MONTH] = 5};

/* It sells exactly 10 a day, and so must have the sales until the next run's order can come. */
START_TEST(the_reorder_level_is_the_same_at_any_grain) {
    rng d = {1};
    for (int round = 0; round < 150; round++) {
        const lot_period_length length = (lot_period_length)(round % 3);
        const int64_t review = roll(&d, 1, 30);
        const int64_t lead = roll(&d, 0, 40);
        const double level = 10.0 * (double)(lead + review);
        const lot_calendar *calendar =
            reviewed(MONDAY + (int)roll(&d, 0, 30), length, periods_of[length], (size_t)review);
        lot_catalogue_item item = forecast_of(calendar, 70, 0);
        item.terms.lead_time = (lot_lead_time){LOT_IN_DAYS, (size_t)lead};
        for (int lacking = -5; lacking <= 5; lacking += 5) {
            item.initial_inventory = amount(level - lacking);
            const lot_item_result result = planned(calendar, &item);
            EXPECT_CLOSE(lot_units(result.forecast->reorder_level), level, round);
            EXPECT_CLOSE(due_of(calendar, &result) > 0, lacking > 0, round);
        }
    }
}

START_TEST(an_order_comes_with_the_last_run_that_is_in_time) {
    const lot_calendar *calendar = reviewed(MONDAY, LOT_WEEK, 3, 2);
    lot_catalogue_item item = forecast_of(calendar, 70, 0);
    item.terms.lead_time = (lot_lead_time){LOT_IN_DAYS, 1};
    item.initial_inventory = amount(45);
    /* Runs deliver on the odd days. The stock lasts into day 4, and the second week must provide
     * for day 14 too. */
    lot_item_result result = planned(calendar, &item);
    EXPECT_TRUE(result.order_count == 3);
    result.order_count = 2;
    EXPECT_ORDERS(&result, {3, 25}, {7, 80});
}

START_TEST(a_run_provides_for_the_days_after_a_short_calendar) {
    const lot_calendar *calendar = reviewed(MONDAY, LOT_WEEK, 2, 28);
    const lot_catalogue_item item = forecast_of(calendar, 70, 0);
    const lot_item_result result = planned(calendar, &item);
    EXPECT_SAME(lot_units(due_of(calendar, &result)), 280);
}

static lot_rhythm rhythm_of(const lot_calendar *calendar, const lot_catalogue_item *item) {
    return lot_prepare_item(calendar, item, &test_arena, &(lot_item_result){0})
        ->uncertainty->rhythm;
}

START_TEST(the_protection_interval_is_the_lead_time_and_the_time_to_the_next_run) {
    const lot_calendar *calendar = reviewed(MONDAY, LOT_WEEK, 9, 14);
    lot_catalogue_item item = forecast_of(calendar, 70, 7);
    item.terms =
        (lot_buying_terms){.lead_time = {LOT_IN_DAYS, 10}, .lead_time_sd_days = figure(14)};
    lot_rhythm r = rhythm_of(calendar, &item);
    EXPECT_TRUE(r.review == 2 && r.lead_time_sd == 2 && r.last_due == 3 && r.window == 4);
    EXPECT_SAME(r.protection, 24 / 7.0);
    /* Totals are needed from their period's first day, so it counts in whole periods. */
    item = (lot_catalogue_item){
        .periods = 9, .demand = repeated(70, 9), .demand_sd = figure(7), .terms = item.terms};
    r = rhythm_of(calendar, &item);
    EXPECT_TRUE(r.protection == 4 && r.last_due == 4 && r.window == 4);
    lot_calendar *daily = weeks(9);
    daily->review_days = 1;
    item = forecast_of(daily, 70, 7);
    EXPECT_SAME(rhythm_of(daily, &item).review, 1 / 5.0);
}

/* With lots of one run's sales, the shortage of a cycle is σ·L(z), and L(1) is 0.0833. */
START_TEST(the_safety_stock_is_the_textbooks_for_the_days_that_it_covers) {
    const lot_calendar *calendar = reviewed(MONDAY, LOT_WEEK, 18, 7);
    for (size_t lead = 0; lead < 30; lead += 3) {
        const double sd = 50 * sqrt((double)(7 + lead) / 7);
        lot_catalogue_item item = forecast_of(calendar, 700, 50);
        item.terms.lead_time = (lot_lead_time){LOT_IN_DAYS, lead};
        item.fill_rate = figure(1 - sd * 0.0833 / 700);
        item.lost_sales = LOT_NO;
        const double z = lot_units(planned(calendar, &item).forecast->safety_stock[6]) / sd;
        EXPECT(fabs(z - 1) < 0.1, "lead time %zu: %g", lead, z);
    }
}

START_TEST(a_discontinued_item_buys_only_its_known_orders) {
    lot_catalogue_item item = forecast_of(weeks(4), 70, 9);
    item.discontinued = LOT_YES;
    item.demand = LINES({9, 5});
    lot_item_result result = planned(weeks(4), &item);
    EXPECT_ORDERS(&result, {7, 5});
    item = (lot_catalogue_item){
        .periods = 4, .demand = repeated(9, 4), .demand_sd = figure(2), .discontinued = LOT_YES};
    EXPECT_SAME(planned(weeks(4), &item).order_count, 0);
}

START_TEST(overdue_orders_come_on_top_of_the_forecast) {
    lot_catalogue_item item = forecast_of(weeks(2), 70, 0);
    item.demand = LINES({-3, 30}, {2, 50}, {8, 90});
    item.initial_inventory = amount(12);
    const lot_item_result result = planned(weeks(2), &item);
    EXPECT_UNITS(result.best.plan, 88, 90);
    EXPECT_UNITS(&result.forecast->position, -18);
}

START_TEST(a_short_first_period_stands_for_whole_ones) {
    lot_calendar *calendar = calendar_of(MONDAY + 4, LOT_WEEK, 6, EVERY_DAY);
    calendar->division.week_start = 1;
    EXPECT_TRUE(lot_lay_out_calendar(&test_arena, calendar));
    lot_catalogue_item item = forecast_of(calendar, 70, 7);
    item.terms.lead_time = (lot_lead_time){LOT_IN_DAYS, 14};
    EXPECT_SAME(rhythm_of(calendar, &item).protection, 3);
}

/* Runs deliver on Thursdays, so each week closes with the sales of Monday to Wednesday. */
START_TEST(the_last_period_provides_until_the_next_arrival_too) {
    const lot_calendar *calendar = reviewed(MONDAY, LOT_WEEK, 4, 7);
    lot_catalogue_item item = forecast_of(calendar, 70, 0);
    item.terms.lead_time = (lot_lead_time){LOT_IN_DAYS, 3};
    EXPECT_UNITS(planned(calendar, &item).best.inventory, 30, 30, 30, 30);
}

START_TEST(an_order_that_a_price_makes_due_raises_the_reorder_level) {
    lot_catalogue_item item = forecast_of(weeks(3), 70, 0);
    item.initial_inventory = amount(100);
    item.demand_continues = LOT_NO;
    item.terms.unit_cost = FIGURES(1, 9, 9);
    EXPECT_UNITS(&planned(weeks(3), &item).forecast->reorder_level, 210);
}

void add_rhythm_tests(TCase *tests) {
    use_test_arena(tests);
    tcase_add_test(tests, the_reorder_level_is_the_same_at_any_grain);
    tcase_add_test(tests, an_order_comes_with_the_last_run_that_is_in_time);
    tcase_add_test(tests, a_run_provides_for_the_days_after_a_short_calendar);
    tcase_add_test(tests, the_protection_interval_is_the_lead_time_and_the_time_to_the_next_run);
    tcase_add_test(tests, the_safety_stock_is_the_textbooks_for_the_days_that_it_covers);
    tcase_add_test(tests, a_discontinued_item_buys_only_its_known_orders);
    tcase_add_test(tests, overdue_orders_come_on_top_of_the_forecast);
    tcase_add_test(tests, a_short_first_period_stands_for_whole_ones);
    tcase_add_test(tests, the_last_period_provides_until_the_next_arrival_too);
    tcase_add_test(tests, an_order_that_a_price_makes_due_raises_the_reorder_level);
}
