#include "solver/replay/past_sales.h"
#include "tests/solver/replay/examples.h"

START_TEST(a_period_is_unknown_only_if_none_of_its_days_is_known) {
    const lot_day_range stockouts[] = {
        {MONDAY - 10, MONDAY - 2}, {MONDAY - 14, MONDAY - 11}, {MONDAY - 20, MONDAY - 15}};
    lot_catalogue_item item = {
        .history = LINES({-1, 1}), .stockouts = stockouts, .stockout_count = 3};
    for (size_t back = 1; back <= 4; back++) {
        EXPECT_SAME(lot_is_period_known(weeks(1), &item, back), back != 2);
    }
    item = (lot_catalogue_item){.history = AMOUNTS(1, NAN, 0)};
    for (size_t back = 1; back <= 4; back++) {
        EXPECT_SAME(lot_is_period_known(weeks(1), &item, back), back % 2);
    }
}

static lot_sales_record record_of(const lot_replay_span *span, const lot_catalogue_item *item) {
    lot_sales_record record;
    EXPECT_TRUE(lot_open_sales_record(&test_arena, span, item, &record));
    return record;
}

/* The sales from `day` on, which counts from MONDAY, with −1 where they are not known. */
static const lot_quantity *sales_from(const lot_replay_span *span, const lot_catalogue_item *item,
                                      int day) {
    const lot_sales_record record = record_of(span, item);
    lot_quantity *sales = lot_list_daily_sales(&test_arena, span, &record);
    for (int i = 0; i < span->end - span->past.starts[0]; i++) {
        sales[i] = sales[i] == LOT_NOT_KNOWN ? -LOT_UNIT : sales[i];
    }
    return sales + (MONDAY + day - span->past.starts[0]);
}

START_TEST(lines_keep_their_days_and_a_return_cancels_the_latest_sales) {
    const lot_replay_span span = span_of(weeks(1), 2, LOT_DAY);
    const lot_day_range stockouts[] = {{MONDAY - 4, MONDAY + 9}, {MONDAY - 3, MONDAY - 2}};
    const lot_catalogue_item item = {
        .history = LINES({-5, -5}, {-7, 3}, {-9, 4}, {-2, 1}, {-9, 2}, {0, 99}, {-3, 0}, {-900, 8}),
        .stockouts = stockouts,
        .stockout_count = 2};
    EXPECT_UNITS(sales_from(&span, &item, -10), 0, 4, 0, 0, 0, 0, -1, -1, 1, -1);
}

START_TEST(a_total_is_spread_over_its_known_working_days) {
    const lot_replay_span span = span_of(weeks(1), 2, LOT_WEEK);
    lot_catalogue_item item = {.history = AMOUNTS(NAN, 1, 7, -3, 0.5)};
    EXPECT_UNITS(sales_from(&span, &item, -29), -1, 0, 0, 1, 0, 0, 0, 0, 1, 2, 1, 2, 1, 0, 0, 0);
    EXPECT_UNITS(sales_from(&span, &item, -8), 0, 0.1, 0.1, 0.1, 0.1, 0.1, 0, 0);
    item = (lot_catalogue_item){.history = LINES({-8, 2}, {-8, 2}, {-1, 6}),
                                .stockouts = &(lot_day_range){MONDAY - 11, MONDAY - 3},
                                .stockout_count = 1};
    EXPECT_UNITS(sales_from(&span, &item, -14), 1, 2, 1, -1, -1, -1, -1, -1, -1, -1, -1, -1, 3, 3);
}

START_TEST(a_line_covers_its_month_or_the_week_that_it_begins_or_ends) {
    const lot_calendar *days = calendar_of(MONDAY, LOT_DAY, 3, EVERY_DAY);
    const struct {
        lot_period_length span;
        int date, first, last;
    } cases[] = {{LOT_WEEK, -14, -14, -8}, {LOT_WEEK, -10, -16, -10}, {LOT_MONTH, -20, -34, -4}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        const lot_replay_span span = span_of(days, 3, cases[i].span);
        const lot_sales_record record =
            record_of(&span, &(lot_catalogue_item){.history = LINES({-70, 0}, {cases[i].date, 1})});
        const lot_day_range found = lot_days_of_first_sale(&span, &record);
        EXPECT(found.first == MONDAY + cases[i].first && found.last == MONDAY + cases[i].last,
               "case %zu", i);
    }
}

START_TEST(a_record_has_only_what_is_over_and_was_served) {
    const lot_replay_span span = span_of(weeks(1), 2, LOT_WEEK);
    const lot_catalogue_item item = {
        .history = _i == 0 ? AMOUNTS(9, 8, 7) : LINES({-14, 5}, {-7, 7}, {-21, 9}, {-14, 3}),
        .stockouts = &(lot_day_range){MONDAY - 30, MONDAY - 29},
        .stockout_count = 1};
    lot_sales_record record = record_of(&span, &item);
    for (int day = -14; day < -7; day++) {
        EXPECT_SAME(record.history.count, 1);
        lot_record_day(&test_arena, &span, &record, MONDAY + day, day < -10 ? LOT_UNIT : 0,
                       day % 2 == 0 || day == -13);
    }
    EXPECT_SAME(record.history.count, 2 + _i);
    EXPECT_UNITS(record.history.values + 1, _i == 0 ? 4 : 0, _i == 0 ? 7 : 4);
    const int expected[][2] = {{-30, -29}, {-14, -12}, {-10, -10}, {-8, -8}};
    EXPECT_TRUE(record.stockout_count == COUNT(expected));
    lot_record_day(&test_arena, &span, &record, MONDAY - 6, 0, true); /* this needs more room */
    for (size_t i = 0; i < COUNT(expected); i++) {
        EXPECT_TRUE(record.stockouts[i].first == MONDAY + expected[i][0] &&
                    record.stockouts[i].last == MONDAY + expected[i][1]);
    }
}

void add_past_sales_tests(TCase *tests) {
    use_test_arena(tests);
    tcase_add_test(tests, a_period_is_unknown_only_if_none_of_its_days_is_known);
    tcase_add_test(tests, lines_keep_their_days_and_a_return_cancels_the_latest_sales);
    tcase_add_test(tests, a_total_is_spread_over_its_known_working_days);
    tcase_add_test(tests, a_line_covers_its_month_or_the_week_that_it_begins_or_ends);
    tcase_add_loop_test(tests, a_record_has_only_what_is_over_and_was_served, 0, 2);
}
