#include "solver/catalogue/prepared.h"
#include "tests/solver/catalogue/examples.h"

static const lot_prepared_item *stated(const lot_calendar *calendar,
                                       const lot_catalogue_item *item) {
    const lot_prepared_item *found =
        lot_state_rules(calendar, item, &test_arena, &(lot_item_result){0});
    EXPECT_TRUE(found);
    return found;
}

START_TEST(lines_add_up_by_period_and_overdue_ones_count_in_the_first) {
    const lot_catalogue_item item = {
        .periods = 3,
        .demand = LINES({-2, 4}, {0, 1}, {6, 2}, {14, 8}, {21, 16}, {30, 32}, {-1, 0}),
        .open_orders = LINES({25, 9}, {-3, 5}, {20, 7})};
    const lot_prepared_item *p = stated(weeks(3), &item);
    EXPECT_UNITS(p->rules.demand, 7, 0, 8);
    EXPECT_TRUE(p->overdue.demand.count == 1 && p->overdue.demand.total == 4e6);
    EXPECT_TRUE(p->after_end.demand.count == 2 && p->after_end.demand.total == 48e6);
    EXPECT_TRUE(p->overdue.open_orders.total == 5e6 && p->after_end.open_orders.total == 9e6);
    EXPECT_SAME(p->rules.open_order_count, 2);
    EXPECT_TRUE(p->open_orders[0].period == 1 && p->open_orders[0].quantity == 5000000);
    EXPECT_TRUE(p->open_orders[1].period == 3 && p->open_lines[1].index == 2);
}

START_TEST(a_total_that_is_too_large_names_its_line_and_period) {
    const lot_catalogue_item item = {.periods = 2,
                                     .demand = LINES({0, 1}, {8, 6e11}, {9, 6e11}, {10, 1})};
    lot_item_result result;
    EXPECT_TRUE(!lot_state_rules(weeks(2), &item, &test_arena, &result));
    EXPECT_TRUE(result.status == LOT_TOTAL_OUT_OF_RANGE && result.fault.field == LOT_FIELD_DEMAND);
    EXPECT_TRUE(result.fault.period == 2 && result.faulty_line == 3);
}

START_TEST(an_annual_rate_is_charged_by_each_periods_days) {
    lot_catalogue_item item = {.periods = 2, .annual_carrying_rate = figure(0.365)};
    lot_calendar *short_first = weeks(2);
    short_first->division.week_start = 3;
    EXPECT_TRUE(lot_lay_out_calendar(&test_arena, short_first));
    const struct {
        const lot_calendar *calendar;
        double days[2];
    } cases[] = {{weeks(2), {7, 7}},
                 {short_first, {2, 7}},
                 {calendar_of(MONDAY, LOT_DAY, 2, EVERY_DAY), {1, 1}},
                 {calendar_of(MONDAY + 10, LOT_MONTH, 2, EVERY_DAY), {18, 28}}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        const lot_series rate = stated(cases[i].calendar, &item)->rules.costs.carrying_rate;
        EXPECT_CLOSE(lot_at(rate, 1), cases[i].days[0] / 1000, i);
        EXPECT_CLOSE(lot_at(rate, 2), cases[i].days[1] / 1000, i);
    }
    item.annual_carrying_rate = FIGURES(0.365, 0.73);
    EXPECT_SAME(lot_at(stated(weeks(2), &item)->rules.costs.carrying_rate, 2), 0.014);
}

START_TEST(a_source_has_from_its_item_what_it_does_not_give) {
    const lot_price_break breaks[] = {{amount(50), figure(4)}};
    const lot_buying_terms sources[] = {
        {.supplier = "a"},
        {"b", .lead_time = {LOT_IN_PERIODS, 0}, .unit_cost = figure(6), .min_order = amount(1)}};
    const lot_catalogue_item item = {.periods = 3,
                                     .terms = {.lead_time = {LOT_IN_PERIODS, 2},
                                               .fixed_cost = figure(9),
                                               .unit_cost = figure(5),
                                               .breaks = {breaks, 1, LOT_INCREMENTAL},
                                               .min_order = amount(10),
                                               .order_multiple = amount(2),
                                               .max_order = amount(80),
                                               .capacity = amount(90)},
                                     .sources = sources,
                                     .source_count = 2};
    const lot_source *rules = stated(NULL, &item)->rules.sources;
    for (size_t i = 0; i < 2; i++) {
        const lot_source *s = &rules[i];
        const lot_quantity sizes[] = {s->min_order, s->order_multiple, s->max_order,
                                      s->capacity.every, s->costs.tiers->from};
        EXPECT_UNITS(sizes, i ? 1 : 10, 2, 80, 90, 50);
        EXPECT_SAME(s->lead_time, i ? 0 : 2);
        EXPECT_TRUE(s->costs.fixed_cost.every == 9 && s->costs.unit_cost.every == (i ? 6 : 5));
    }
}

START_TEST(lots_that_were_rounded_up_still_fit_the_stock) {
    /* Digits that share no unit, so that each is rounded by itself. */
    lot_catalogue_item item = {.periods = 2,
                               .initial_inventory = amount(900000.000001263),
                               .expiring_stock =
                                   LINES({3, 400000.000000617}, {40, 500000.000000646})};
    item.demand = AMOUNTS(1e11, 0); /* too much to be counted in a finer unit */
    const lot_parcel *lots = stated(weeks(2), &item)->rules.expiring_stock;
    EXPECT_TRUE(lots[0].period == 1 && lots[0].quantity == 400000000001);
    EXPECT_TRUE(lots[1].period == SIZE_MAX && lots[1].quantity == 500000000000);
    item.expiring_stock = LINES({3, 400000.000000617}, {40, 600000});
    EXPECT_SAME(lot_units(stated(weeks(2), &item)->rules.expiring_stock[1].quantity), 600000);
}

START_TEST(long_lines_are_added_before_they_are_rounded) {
    const lot_catalogue_item item = {
        .periods = 2,
        .demand = LINES({0, 1.0000004}, {1, 1.0000004}, {2, 1.0000004}, {3, 1.0000004}, {7, 1e11})};
    EXPECT_UNITS(stated(weeks(2), &item)->rules.demand, 4.000002, 1e11);
}

void add_prepared_tests(TCase *tests) {
    use_test_arena(tests);
    tcase_add_test(tests, lines_add_up_by_period_and_overdue_ones_count_in_the_first);
    tcase_add_test(tests, a_total_that_is_too_large_names_its_line_and_period);
    tcase_add_test(tests, an_annual_rate_is_charged_by_each_periods_days);
    tcase_add_test(tests, a_source_has_from_its_item_what_it_does_not_give);
    tcase_add_test(tests, lots_that_were_rounded_up_still_fit_the_stock);
    tcase_add_test(tests, long_lines_are_added_before_they_are_rounded);
}
