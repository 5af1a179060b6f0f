#include "solver/catalogue/history.h"
#include "solver/catalogue/planner.h"
#include "solver/catalogue/uncertainty.h"
#include "tests/solver/catalogue/examples.h"

enum { WEEKS = 3 };

/* With a forecast that is given here, of `mean` ± 3 a week. */
static lot_catalogue_item forecast_item(const lot_calendar *calendar, float mean) {
    static float demand[WEEKS];
    static float sd[WEEKS];
    static lot_sales_forecast forecast;
    for (size_t j = 0; j < WEEKS; j++) {
        demand[j] = mean;
        sd[j] = 3;
    }
    forecast = (lot_sales_forecast){
        lot_lay_out_grid(&test_arena, calendar, &(lot_history_survey){.longest_array = 1}),
        {.demand = demand, .sd = sd, .correlation = 0.22, .sale_size = 2},
        .is_whole = true};
    return (lot_catalogue_item){.periods = calendar->periods,
                                .history = AMOUNTS(1),
                                .forecast = &forecast,
                                .holding_cost = figure(1)};
}

static lot_prepared_item *prepared(const lot_calendar *calendar, const lot_catalogue_item *item) {
    lot_prepared_item *found = lot_prepare_item(calendar, item, &test_arena, &(lot_item_result){0});
    EXPECT_TRUE(found);
    return found;
}

START_TEST(a_period_plans_for_the_larger_of_its_orders_and_its_forecast) {
    lot_catalogue_item item = forecast_item(weeks(WEEKS), 12.344F);
    item.demand = AMOUNTS(5, 20, 0);
    item.terms.lead_time = (lot_lead_time){LOT_IN_PERIODS, 1};
    const lot_prepared_item *p = prepared(weeks(WEEKS), &item);
    EXPECT_UNITS(p->rules.demand, 12.34, 20, 12.34);
    EXPECT_UNITS(p->rules.firm_demand, 5, 20, 0);
    EXPECT_TRUE(p->rules.lost_sales && p->rules.demand_continues);
    EXPECT_SAME(p->rules.order_multiple, LOT_UNIT);
    EXPECT_SAME(p->uncertainty->given.longest_wait, 8 * 52);
    item.lost_sales = LOT_YES;
    EXPECT_UNITS(prepared(weeks(WEEKS), &item)->rules.firm_demand, 0, 20, 0);
    item.lost_sales = item.demand_continues = LOT_NO;
    p = prepared(weeks(WEEKS), &item);
    EXPECT_TRUE(p->uncertainty->given.backorders && !p->rules.demand_continues);
}

START_TEST(errors_that_go_together_grow_with_the_lead_time) {
    lot_catalogue_item item = forecast_item(weeks(WEEKS), 0.123456F);
    EXPECT_UNITS(prepared(weeks(WEEKS), &item)->rules.demand, 0.123);
    EXPECT_SAME(prepared(weeks(WEEKS), &item)->uncertainty->given.sd.each[0], 3);
    item.terms.lead_time = (lot_lead_time){LOT_IN_PERIODS, 2};
    item.terms.order_multiple = amount(0.333333333); /* so that it counts in thirds */
    const lot_prepared_item *p = prepared(weeks(WEEKS), &item);
    EXPECT_SAME(p->uncertainty->given.sd.each[1], 3 * sqrt(1 + 2 * 0.22) * 3);
    EXPECT_SAME(p->uncertainty->given.sale_size, 2 * 3);
    EXPECT_UNITS(p->rules.demand, 0.123 * 3);
}

START_TEST(days_share_their_weeks_forecast_and_its_variance) {
    const lot_calendar *days = calendar_of(MONDAY + 3, LOT_DAY, 5, MONDAY_TO_FRIDAY);
    const lot_catalogue_item item = forecast_item(days, 20);
    const lot_prepared_item *p = prepared(days, &item);
    EXPECT_UNITS(p->rules.demand, 4, 4, 0, 0, 4);
    EXPECT_SAME(p->uncertainty->given.sd.each[4], sqrt(9 * 0.2 * (1 - 0.22 * 0.8)));
    EXPECT_SAME(p->uncertainty->given.sd.each[2], 0);
}

START_TEST(a_forecast_gets_days_in_the_periods_that_something_splits) {
    lot_catalogue_item item = forecast_item(weeks(WEEKS), 12);
    item.open_orders = LINES({7, 1}, {-3, 1}, {40, 1});
    EXPECT_TRUE(!prepared(weeks(WEEKS), &item)->demand_lines.lines);
    item.demand = LINES({4, 5});
    if (_i == 0) {
        item.open_orders = LINES({9, 1});
    } else {
        item.initial_inventory = amount(1);
        item.expiring_stock = LINES({7, 1});
    }
    const lot_amounts lines = prepared(weeks(WEEKS), &item)->demand_lines;
    const int days[] = {4, 0, 7, 8, 9, 10, 11, 14};
    EXPECT_TRUE(lines.count == COUNT(days));
    EXPECT_UNITS(lines.values, 5, 7, 2.4, 2.4, 2.4, 2.4, 2.4, 12);
    for (size_t i = 0; i < COUNT(days); i++) {
        EXPECT_SAME(lines.lines[i].date - MONDAY, days[i]);
    }
}

START_TEST(known_orders_are_not_dropped_with_the_forecast) {
    lot_catalogue_item item = forecast_item(weeks(WEEKS), 12);
    item.demand = LINES({1, 5});
    item.safety_stock = amount(0);
    item.terms.lead_time = (lot_lead_time){LOT_IN_PERIODS, 1};
    lot_item_result result = planned(weeks(WEEKS), &item);
    EXPECT_UNITS(result.best.lost, 7, 0, 0);
    EXPECT_UNITS(result.best.shortfall, 5, 0, 0);
    EXPECT_ORDERS(&result, {7, 17}, {14, 12});
    item.demand = (lot_amounts){0};
    item.initial_inventory = amount(10); /* 2 are lost, which is within the error */
    EXPECT_TRUE(!planned(weeks(WEEKS), &item).warns);
    item.initial_inventory = amount(8);
    EXPECT_TRUE(planned(weeks(WEEKS), &item).warns);
    item.initial_inventory = amount(10);
    item.demand = AMOUNTS(12, 0, 0);
    item.lost_sales = LOT_YES;
    EXPECT_TRUE(planned(weeks(WEEKS), &item).warns);
}

START_TEST(a_given_error_is_of_whole_units_if_it_is_as_large_as_a_counts) {
    lot_catalogue_item item = {.periods = 2, .demand = AMOUNTS(10, 10), .demand_sd = figure(3.1)};
    EXPECT_SAME(prepared(NULL, &item)->uncertainty->given.unit, 1);
    EXPECT_SAME(prepared(NULL, &item)->rules.order_multiple, LOT_UNIT);
    item.demand_sd = FIGURES(3, 2.9);
    EXPECT_SAME(prepared(NULL, &item)->uncertainty->given.unit, 0);
    item.terms.min_order = amount(0.333333333); /* the same holds in thirds */
    EXPECT_SAME(prepared(NULL, &item)->uncertainty->given.unit, 0);
    item.terms = (lot_buying_terms){.min_order = amount(1.2), .max_order = amount(1.8)};
    EXPECT_SAME(prepared(NULL, &item)->rules.order_multiple, 0);
    item.terms.max_order = amount(2.5);
    EXPECT_SAME(prepared(NULL, &item)->rules.order_multiple, LOT_UNIT);
    item.demand = AMOUNTS(10, 10.5);
    EXPECT_SAME(prepared(NULL, &item)->rules.order_multiple, 0);
}

START_TEST(the_keys_that_are_given_choose_the_aim) {
    lot_catalogue_item item = {.periods = 1, .demand_sd = figure(1)};
    const lot_uncertainty *u = &prepared(NULL, &item)->uncertainty->given;
    EXPECT_TRUE(u->aim == LOT_AIM_AT_FILL_RATE && u->fill_rate == 0.95 && !u->has_floor);
    item.safety_stock = amount(1);
    EXPECT_TRUE(prepared(NULL, &item)->uncertainty->given.aim == LOT_KEEP_SAFETY_STOCK);
    item.fill_rate = figure(0.9);
    u = &prepared(NULL, &item)->uncertainty->given;
    EXPECT_TRUE(u->aim == LOT_AIM_AT_FILL_RATE && u->fill_rate == 0.9 && u->has_floor);
    item.shortage_cost = figure(4);
    u = &prepared(NULL, &item)->uncertainty->given;
    EXPECT_TRUE(u->aim == LOT_AIM_AT_LEAST_COST && u->shortage_cost == 4);
}

START_TEST(without_costs_it_buys_period_by_period_and_shows_only_the_price) {
    lot_catalogue_item item = {.periods = 3,
                               .demand = repeated(10, 3),
                               .demand_sd = figure(1),
                               .safety_stock = amount(5),
                               .terms.unit_cost = figure(2)};
    const lot_planning_terms terms = {.rules = {LOT_FOR_LOT}, .rule_count = 1};
    lot_item_result result;
    EXPECT_TRUE(lot_plan_item(&terms, &item, &test_arena, NULL, &result) == LOT_OK);
    EXPECT_UNITS(result.best.plan, 15, 10, 10);
    EXPECT_TRUE(result.best.cost.total == 70 && result.baselines->cost.total == 70);
    lot_catalogue_item costly[] = {item, item, item, item, item};
    costly[0].holding_cost = FIGURES(1, 1, 1);
    costly[1].carrying_rate = figure(0.1);
    costly[2].terms.fixed_cost = figure(1);
    costly[3].terms.fixed_cost = FIGURES(1, 1, 1);
    costly[4].terms.listed = &(lot_listed_supplier){"s", {.min_value = 1}};
    item.terms.unit_cost = (lot_figures){0};
    EXPECT_TRUE(prepared(NULL, &item)->uncertainty->has_token_holding);
    for (size_t i = 0; i < COUNT(costly); i++) {
        EXPECT(!prepared(NULL, &costly[i])->uncertainty->has_token_holding, "item %zu", i);
    }
}

START_TEST(an_open_order_is_postponed_only_past_the_error_and_if_it_pays) {
    lot_catalogue_item item = {
        .periods = 6,
        .demand = repeated(10, 6),
        .demand_sd = figure(2),
        .safety_stock = amount(0),
        .initial_inventory = amount(40),
        .open_orders = AMOUNTS(20, 0, 0, 0, 0, 0),
        .holding_cost = figure(0.5),
        .terms = {.lead_time = {LOT_IN_PERIODS, 3}, .fixed_cost = figure(29)}};
    lot_prepared_item *p = prepared(NULL, &item);
    EXPECT_TRUE(lot_set_safety_stock(p, NULL, NULL) == LOT_OK);
    EXPECT_UNITS(&p->rules.postponement_margin, 2 * 2 + 5);
    const lot_item_result result = planned(NULL, &item);
    EXPECT_TRUE(result.advice_count == 1 && result.advice->to_period == 4);
    item.terms.fixed_cost = figure(31); /* more than 3 periods of 20 units cost */
    EXPECT_SAME(planned(NULL, &item).advice_count, 0);
}

void add_uncertainty_tests(TCase *tests) {
    use_test_arena(tests);
    tcase_add_test(tests, a_period_plans_for_the_larger_of_its_orders_and_its_forecast);
    tcase_add_test(tests, errors_that_go_together_grow_with_the_lead_time);
    tcase_add_test(tests, days_share_their_weeks_forecast_and_its_variance);
    tcase_add_loop_test(tests, a_forecast_gets_days_in_the_periods_that_something_splits, 0, 2);
    tcase_add_test(tests, known_orders_are_not_dropped_with_the_forecast);
    tcase_add_test(tests, a_given_error_is_of_whole_units_if_it_is_as_large_as_a_counts);
    tcase_add_test(tests, the_keys_that_are_given_choose_the_aim);
    tcase_add_test(tests, without_costs_it_buys_period_by_period_and_shows_only_the_price);
    tcase_add_test(tests, an_open_order_is_postponed_only_past_the_error_and_if_it_pays);
}
