#include "solver/catalogue/history.h"
#include "tests/solver/catalogue/examples.h"

static const lot_forecast_grid *grid_of(const lot_calendar *calendar, lot_amounts history) {
    lot_history_survey survey = {0};
    lot_survey_history(calendar, history, &survey);
    return lot_lay_out_grid(&test_arena, calendar, &survey);
}

static lot_history totals_of(const lot_calendar *calendar, const lot_catalogue_item *item) {
    lot_sales_forecast forecast = {.grid = grid_of(calendar, item->history)};
    lot_history totals;
    EXPECT_TRUE(lot_total_history(&test_arena, item, &forecast, &totals));
    return totals;
}

static void expect_floats(size_t periods, const float *actual, const double *values, size_t count) {
    EXPECT_SAME(periods, count);
    for (size_t t = 0; t < count; t++) {
        EXPECT_CLOSE(actual[t], (float)values[t], t);
    }
}

START_TEST(the_grid_ends_where_the_history_is_whole) {
    const lot_calendar *from_wednesday = calendar_of(MONDAY + 2, LOT_WEEK, 5, EVERY_DAY);
    const struct {
        lot_amounts history;
        int end;
        lot_period_length length;
        size_t past, ahead;
    } cases[] = {{LINES({-13, 1}, {-1, 1}, {2, 1}), 2, LOT_WEEK, 3, 5}, /* days */
                 {LINES({-14, 1}, {-7, 1}, {0, 1}), 0, LOT_WEEK, 2, 6}, /* weeks from Monday */
                 {LINES({-8, 1}, {-1, 1}), 6, LOT_WEEK, 2, 5},          /* weeks to Sunday */
                 {LINES({-22, 1}, {-15, 1}), -1, LOT_WEEK, 3, 6},       /* that ended earlier */
                 {LINES({-64, 1}, {-34, 1}), -3, LOT_MONTH, 2, 2},
                 {LINES({-9000, 1}, {-1, 1}), 2, LOT_WEEK, LOT_MAX_HISTORY, 5},
                 {repeated(1, 4), 2, LOT_WEEK, 4, 5}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        const lot_forecast_grid *grid = grid_of(from_wednesday, cases[i].history);
        EXPECT(grid->division.start == MONDAY + cases[i].end &&
                   grid->division.length == cases[i].length && grid->past == cases[i].past &&
                   grid->ahead == cases[i].ahead &&
                   grid->starts[grid->past] == grid->division.start,
               "case %zu", i);
    }
}

START_TEST(a_month_is_shared_out_by_its_working_days) {
    /* January 2027 has 21 of them, of which one is before the start, and February has 20. */
    const lot_forecast_grid *grid =
        grid_of(calendar_of(MONDAY + 2, LOT_WEEK, 5, MONDAY_TO_FRIDAY), LINES({-64, 1}, {-34, 1}));
    for (int day = 0; day < 35; day++) {
        const bool is_february = day >= 26;
        const bool is_worked = lot_weekday(MONDAY + 2 + day) < 5;
        EXPECT_SAME(grid->days[day].bucket, is_february);
        EXPECT_CLOSE(grid->days[day].share, is_worked / (is_february ? 20.0 : 21.0), day);
    }
    EXPECT_SAME(lot_selling_days_before(grid, MONDAY + 7), 3 / 21.0 * 365.2425 / 12);
}

START_TEST(lines_are_totalled_and_stockouts_take_their_share_of_the_selling_days) {
    lot_catalogue_item item = {.history =
                                   LINES({-21, 1}, {-15, 2}, {-14, 4}, {-1, 8}, {-2, -1}, {0, 99})};
    lot_history totals = totals_of(weeks(1), &item);
    expect_floats(totals.periods, totals.sales, LIST(double, 3, 4, 7));
    EXPECT_TRUE(!totals.exposure);
    const lot_day_range stockouts[] = {{MONDAY - 40, MONDAY - 21}, {MONDAY - 4, MONDAY + 3}};
    item.stockouts = stockouts;
    item.stockout_count = 2;
    totals = totals_of(weeks(1), &item);
    expect_floats(totals.periods, totals.exposure, LIST(double, 0.8, 1, 0.6));
    dated every_day[280];
    for (size_t i = 0; i < COUNT(every_day); i++) {
        every_day[i] = (dated){-1 - (int)i % 28, 1};
    }
    item.history = lines_of(every_day, COUNT(every_day));
    totals = totals_of(weeks(1), &item);
    expect_floats(totals.periods, totals.exposure, LIST(double, 0, 6.0 / 7, 1, 3.0 / 7));
}

START_TEST(an_array_ends_at_the_start_and_may_have_unknown_periods) {
    lot_catalogue_item item = {.history = AMOUNTS(3, NAN, 5)};
    lot_history totals = totals_of(weeks(1), &item);
    expect_floats(totals.periods, totals.sales, LIST(double, 3, 0, 5));
    expect_floats(totals.periods, totals.exposure, LIST(double, 1, 0, 1));
    item.history = AMOUNTS(1, 2, 4, 4, NAN, 4, 4, 4, 4);
    totals = totals_of(calendar_of(MONDAY, LOT_DAY, 1, EVERY_DAY), &item);
    expect_floats(totals.periods, totals.sales, LIST(double, 3, 24));
    expect_floats(totals.periods, totals.exposure, LIST(double, 2.0 / 7, 6.0 / 7));
}

static lot_sales_forecast findings_of(const lot_catalogue_item *item) {
    lot_sales_forecast forecast = {.grid = grid_of(weeks(1), item->history)};
    EXPECT_TRUE(lot_total_history(&test_arena, item, &forecast, &(lot_history){0}));
    return forecast;
}

START_TEST(sales_are_few_on_two_days_or_in_one_period_without_stockouts) {
    const struct {
        lot_amounts history;
        size_t stockouts;
        double smallest;
    } cases[] = {{LINES({-9, 8}, {-8, 5}, {-9, 6}, {-3, -1}, {1, 1}), 1, 5},
                 {LINES({-9, 8}, {-8, 5}, {-3, 6}), 0, 0},
                 {AMOUNTS(0, 7, NAN), 0, 7},
                 {AMOUNTS(0, 7, 0), 1, 0},
                 {AMOUNTS(7, 3), 0, 0}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        const lot_catalogue_item item = {.history = cases[i].history,
                                         .stockouts = &(lot_day_range){MONDAY - 2, MONDAY - 1},
                                         .stockout_count = cases[i].stockouts};
        EXPECT_CLOSE(findings_of(&item).smallest_of_few, cases[i].smallest, i);
    }
}

START_TEST(an_assumed_stockout_lies_between_the_sales_around_it) {
    dated lines[200];
    for (int i = 0; i < 200; i++) {
        lines[i] = (dated){i < 180 ? i - 270 : i - 200, 1};
    }
    lot_catalogue_item item = {.history = lines_of(lines, 200)};
    lot_day_range found = findings_of(&item).assumed_stockout;
    EXPECT_TRUE(found.first == MONDAY - 90 && found.last == MONDAY - 21);
    item.history = lines_of(lines, 180);
    EXPECT_SAME(findings_of(&item).assumed_stockout.first, 0);
    item.initial_inventory = amount(0);
    found = findings_of(&item).assumed_stockout;
    EXPECT_TRUE(found.first == MONDAY - 90 && found.last == MONDAY - 1);
    item.stockouts = &(lot_day_range){MONDAY - 300, MONDAY - 300};
    item.stockout_count = 1;
    EXPECT_SAME(findings_of(&item).assumed_stockout.first, 0);
}

void add_history_tests(TCase *tests) {
    use_test_arena(tests);
    tcase_add_test(tests, the_grid_ends_where_the_history_is_whole);
    tcase_add_test(tests, a_month_is_shared_out_by_its_working_days);
    tcase_add_test(tests, lines_are_totalled_and_stockouts_take_their_share_of_the_selling_days);
    tcase_add_test(tests, an_array_ends_at_the_start_and_may_have_unknown_periods);
    tcase_add_test(tests, sales_are_few_on_two_days_or_in_one_period_without_stockouts);
    tcase_add_test(tests, an_assumed_stockout_lies_between_the_sales_around_it);
}
