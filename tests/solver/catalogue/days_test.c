#include "tests/solver/catalogue/examples.h"

enum { WEEKS = 4, DAYS = 7 * WEEKS };

/* One item by the day. Its lot is a part of its stock. */
typedef struct {
    double demand[DAYS], stock, lot;
    int lot_ends, first_arrival;
    bool loses;
} daily_item;

typedef struct {
    double shortfall[WEEKS], lost, lowest;
    bool is_short_in_reach;
} daily_outcome;

static daily_outcome follow(const daily_item *item, const double arrivals[static DAYS]) {
    daily_outcome o = {.lowest = INFINITY};
    double stock = item->stock - (item->lot_ends < 0 ? item->lot : 0);
    double lot = item->lot_ends < 0 ? 0 : item->lot;
    for (int day = 0; day < DAYS; day++) {
        stock += arrivals[day] - item->demand[day];
        lot = fmax(lot - fmax(item->demand[day], 0), 0);
        if (item->demand[day] > 0 && stock < 0) {
            o.is_short_in_reach |= day >= item->first_arrival;
            o.lost -= item->loses ? stock : 0;
            stock = item->loses ? 0 : stock;
            o.shortfall[day / 7] = fmax(o.shortfall[day / 7], -stock);
        }
        stock -= day == item->lot_ends ? lot : 0;
        o.lowest = day >= item->first_arrival ? fmin(o.lowest, stock) : o.lowest;
    }
    return o;
}

static lot_catalogue_item random_item(rng *d, bool has_returns, daily_item *daily) {
    *daily = (daily_item){.stock = (double)roll(d, 0, 30),
                          .lot_ends = (int)roll(d, -2, DAYS + 2),
                          .loses = one_in(d, 3)};
    daily->lot = one_in(d, 2) ? (double)roll(d, 0, (int64_t)daily->stock) : 0;
    dated demand[8];
    for (size_t i = 0; i < COUNT(demand); i++) {
        demand[i] = (dated){(int)roll(d, 0, DAYS - 1), (double)roll(d, has_returns ? -6 : 1, 12)};
        daily->demand[demand[i].day] += demand[i].units;
    }
    const int lead = (int)roll(d, 0, 12);
    daily->first_arrival = lead % 7 > 4 ? lead + 7 - lead % 7 : lead;
    return (lot_catalogue_item){
        .periods = WEEKS,
        .demand = lines_of(demand, COUNT(demand)),
        .initial_inventory = amount(daily->stock),
        .expiring_stock = daily->lot > 0 ? LINES({daily->lot_ends, daily->lot}) : (lot_amounts){0},
        .lost_sales = daily->loses ? LOT_YES : LOT_NO,
        .holding_cost = figure(1),
        .terms.lead_time = {LOT_IN_DAYS, (size_t)lead}};
}

/* Open orders come as the advice says. */
static daily_outcome follow_plan(const daily_item *daily, const lot_catalogue_item *item,
                                 const lot_item_result *result) {
    double arrivals[DAYS] = {0};
    for (size_t i = 0; i < result->order_count; i++) {
        EXPECT_TRUE(result->orders[i].date - MONDAY >= daily->first_arrival);
        arrivals[result->orders[i].date - MONDAY] += lot_units(result->orders[i].quantity);
    }
    for (size_t line = 0; line < item->open_orders.count; line++) {
        lot_day day = item->open_orders.lines[line].date;
        for (size_t i = 0; i < result->advice_count; i++) {
            day = result->advice[i].line == line ? result->advice[i].to_date : day;
        }
        arrivals[day ? day - MONDAY : 0] += day ? lot_units(item->open_orders.values[line]) : 0;
    }
    return follow(daily, arrivals);
}

START_TEST(followed_by_the_day_a_plan_is_short_only_where_it_says_and_must_be) {
    rng d = {3};
    for (int round = 0; round < 3000; round++) {
        daily_item daily;
        lot_catalogue_item item = random_item(&d, _i == 1, &daily);
        if (_i == 2) {
            dated open[3];
            for (size_t i = 0; i < COUNT(open); i++) {
                open[i] = (dated){(int)(7 * roll(&d, 0, WEEKS - 1)), (double)roll(&d, 1, 9)};
                open[i].day += (int)roll(&d, 0, 4);
            }
            item.open_orders = lines_of(open, COUNT(open));
            item.expedite_within = (size_t)roll(&d, 0, 1);
        }
        const lot_item_result result = planned(weeks(WEEKS), &item);
        const daily_outcome o = follow_plan(&daily, &item, &result);
        EXPECT(!o.is_short_in_reach, "round %d is short", round);
        EXPECT(_i == 2 || result.order_count == 0 || o.lowest <= 0, "round %d buys more", round);
        double lost = 0;
        for (size_t j = 0; j < WEEKS; j++) {
            EXPECT_CLOSE(fmax(lot_units(result.best.shortfall[j]), o.shortfall[j]),
                         lot_units(result.best.shortfall[j]), round);
            lost += lot_units(result.best.lost[j]);
        }
        EXPECT_CLOSE(lost, o.lost, round);
        EXPECT_CLOSE(result.warns, o.lost + o.shortfall[0] + o.shortfall[1] > 0, round);
        lot_clear_arena(&test_arena);
    }
}

START_TEST(a_need_before_the_first_working_day_is_bought_the_period_before) {
    lot_catalogue_item item = {
        .periods = 2, .demand = LINES({6, 5}, {8, 3}), .holding_cost = figure(1)};
    const lot_calendar *from_sunday = calendar_of(MONDAY - 1, LOT_WEEK, 2, MONDAY_TO_FRIDAY);
    lot_item_result result = planned(from_sunday, &item);
    EXPECT_ORDERS(&result, {0, 5}, {7, 3});
    item.open_orders = LINES({9, 2});
    result = planned(from_sunday, &item);
    EXPECT_ORDERS(&result, {0, 3}, {7, 3});
    EXPECT_TRUE(result.advice_count == 1 && result.advice->to_date == MONDAY + 4);
    EXPECT_TRUE(result.advice->to_period == 1 && !result.warns);
}

START_TEST(a_lead_time_that_ends_inside_a_period_serves_its_later_days) {
    lot_catalogue_item item = {.periods = 2,
                               .demand = LINES({1, 4}, {3, 5}, {8, 6}),
                               .holding_cost = figure(1),
                               .terms.lead_time = {LOT_IN_DAYS, 2}};
    lot_item_result result = planned(weeks(2), &item);
    EXPECT_ORDERS(&result, {2, 9}, {7, 6});
    EXPECT_UNITS(result.best.shortfall, 4, 0);
    item.initial_inventory = amount(9);
    item.safety_stock = amount(1);
    result = planned(weeks(2), &item);
    EXPECT_ORDERS(&result, {2, 1}, {7, 6});
    item.demand = AMOUNTS(12, 6); /* a total is needed from the first day */
    result = planned(weeks(2), &item);
    EXPECT_ORDERS(&result, {7, 10});
}

START_TEST(a_slower_source_delivers_inside_a_period_only_where_it_is_needed) {
    lot_buying_terms sources[] = {{"cheap", .lead_time = {LOT_IN_DAYS, 3}, .unit_cost = figure(1)},
                                  {"quick", .lead_time = {LOT_IN_DAYS, 1}, .unit_cost = figure(2)}};
    lot_catalogue_item item = {
        .periods = 1, .demand = LINES({2, 4}, {4, 5}), .sources = sources, .source_count = 2};
    lot_item_result result = planned(weeks(1), &item);
    EXPECT_ORDERS(&result, {1, 9});
    item.initial_inventory = amount(4);
    result = planned(weeks(1), &item);
    EXPECT_ORDERS(&result, {3, 5});
    item.initial_inventory = amount(0);
    sources[1].capacity = amount(4);
    result = planned(weeks(1), &item);
    EXPECT_TRUE(result.orders->source == 0 && result.orders->date == MONDAY + 3);
    EXPECT_UNITS(result.best.plan, 9);
    sources[1] = (lot_buying_terms){"quick", .unit_cost = figure(2), .capacity = amount(9)};
    result = planned(weeks(1), &item);
    EXPECT_ORDERS(&result, {0, 9});
}

START_TEST(of_a_periods_open_orders_the_last_due_is_postponed) {
    const lot_catalogue_item item = {.periods = 2,
                                     .demand = LINES({2, 5}, {9, 5}),
                                     .open_orders = LINES({4, 5}, {1, 5}),
                                     .holding_cost = figure(1)};
    const lot_item_result result = planned(weeks(2), &item);
    EXPECT_TRUE(result.advice_count == 1 && result.advice->action == LOT_POSTPONE);
    EXPECT_TRUE(result.advice->line == 0 && result.advice->to_date == MONDAY + 7);
}

START_TEST(an_open_order_that_is_due_after_its_need_is_expedited_to_that_day) {
    const lot_catalogue_item item = {
        .periods = 1, .demand = LINES({1, 5}, {4, 5}), .open_orders = LINES({4, 5}, {3, 5})};
    const lot_item_result result = planned(weeks(1), &item);
    EXPECT_TRUE(result.advice_count == 1 && result.advice->action == LOT_EXPEDITE);
    EXPECT_TRUE(result.advice->line == 1 && result.advice->to_date == MONDAY + 1);
}

START_TEST(open_orders_that_come_in_time_get_no_advice) {
    const lot_catalogue_item item = {.periods = 2,
                                     .demand = LINES({1, 5}, {3, 5}, {8, 5}, {10, 5}),
                                     .open_orders = LINES({10, 5}, {1, 5}, {8, 5}, {3, 5})};
    const lot_item_result result = planned(weeks(2), &item);
    EXPECT_TRUE(result.advice_count == 0 && result.order_count == 0 && !result.warns);
}

START_TEST(a_lot_that_names_a_period_lasts_to_its_end) {
    lot_catalogue_item item = {.periods = 2,
                               .demand = LINES({6, 4}, {7, 5}),
                               .initial_inventory = amount(10),
                               .expiring_stock = AMOUNTS(10),
                               .holding_cost = figure(1)};
    item.expiring_stock.lines = &(lot_line){.period = 1};
    const lot_item_result result = planned(weeks(2), &item);
    EXPECT_ORDERS(&result, {7, 5});
    EXPECT_UNITS(result.best.expired, 6, 0);
}

START_TEST(an_order_that_was_just_placed_serves_no_need_before_its_day) {
    /* Weeks begin on Saturday, and orders come on Monday. */
    const lot_calendar *calendar = calendar_of(MONDAY - 2, LOT_WEEK, 3, MONDAY_TO_FRIDAY);
    const lot_catalogue_item item = {.periods = 3,
                                     .demand = LINES({5, 4}, {8, 10}),
                                     .open_orders = LINES({7, 10}),
                                     .lost_sales = LOT_YES,
                                     .holding_cost = figure(1),
                                     .terms.lead_time = {LOT_IN_DAYS, 7}};
    const lot_item_result result = planned(calendar, &item);
    EXPECT_TRUE(result.order_count == 0 && result.advice_count == 0);
    EXPECT_UNITS(result.best.lost, 0, 4, 0);
}

void add_days_tests(TCase *tests) {
    use_test_arena(tests);
    tcase_add_loop_test(tests, followed_by_the_day_a_plan_is_short_only_where_it_says_and_must_be,
                        0, 3);
    tcase_add_test(tests, a_need_before_the_first_working_day_is_bought_the_period_before);
    tcase_add_test(tests, a_lead_time_that_ends_inside_a_period_serves_its_later_days);
    tcase_add_test(tests, a_slower_source_delivers_inside_a_period_only_where_it_is_needed);
    tcase_add_test(tests, of_a_periods_open_orders_the_last_due_is_postponed);
    tcase_add_test(tests, an_open_order_that_is_due_after_its_need_is_expedited_to_that_day);
    tcase_add_test(tests, open_orders_that_come_in_time_get_no_advice);
    tcase_add_test(tests, a_lot_that_names_a_period_lasts_to_its_end);
    tcase_add_test(tests, an_order_that_was_just_placed_serves_no_need_before_its_day);
}
