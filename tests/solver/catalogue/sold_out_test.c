#include "solver/catalogue/sold_out.h"
#include "tests/solver/catalogue/examples.h"

/* What the last of 20 weeks gains, if the last two days began without stock. */
static double missed_by(lot_amounts history) {
    bool is_out[140] = {[138] = true, [139] = true};
    double buckets[20] = {0};
    lot_add_missed_sales(weeks(1), history, (lot_periods){MONDAY - 140, LOT_WEEK, 0}, 140, is_out,
                         buckets);
    EXPECT_SAME(buckets[18], 0);
    return buckets[19];
}

START_TEST(a_sold_out_day_missed_what_days_that_sold_as_much_had_more) {
    EXPECT_SAME(missed_by(LINES({-9, 4}, {-8, 10}, {-7, 2}, {-3, 1}, {-3, 3}, {4, 9})), 3);
    EXPECT_SAME(missed_by(LINES({-9, 4}, {-8, 4}, {-3, 4})), 0);
    EXPECT_SAME(missed_by(LINES({-9, 3}, {-3, 4})), 0);
    EXPECT_SAME(missed_by(LINES({-95, 9}, {-94, 6}, {-3, 4})), 2);
    /* The day before had no sale, or the stockout's first day was the one that sold out. */
    EXPECT_SAME(missed_by(LINES({-9, 9}, {-4, 1})), 0);
    EXPECT_SAME(missed_by(LINES({-9, 9}, {-3, 1}, {-2, 1})), 0);
    /* The usual selling day has 25. */
    EXPECT_SAME(missed_by(LINES({-9, 1}, {-8, 1}, {-7, 1}, {-6, 97}, {-3, 2})), 75);
}

void add_sold_out_tests(TCase *tests) {
    use_test_arena(tests);
    tcase_add_test(tests, a_sold_out_day_missed_what_days_that_sold_as_much_had_more);
}
