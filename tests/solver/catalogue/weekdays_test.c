#include "solver/catalogue/weekdays.h"
#include "tests/solver/catalogue/examples.h"

/* Of `items` that each have `counts` sales on the days of the week, for so many `days`. */
static const double *weights_of(const int counts[static LOT_WEEKDAYS], int days, int items,
                                double last_size) {
    static double weights[LOT_WEEKDAYS];
    dated lines[400];
    size_t count = 0;
    for (int day = -days; day < 0; day++) {
        for (int i = 0; i < counts[lot_weekday(MONDAY + day)]; i++) {
            lines[count++] = (dated){day, 3};
        }
    }
    lines[count - 1].units = last_size;
    lines[count++] = (dated){5, 3};
    lot_weekday_sales sums = {0};
    for (int i = 0; i < items; i++) {
        lot_add_weekday_sales(weeks(1), lines_of(lines, count), &sums);
    }
    lot_weigh_weekdays(weeks(1), &sums, weights);
    return weights;
}

START_TEST(sales_fall_evenly_on_the_working_days_until_they_prove_otherwise) {
    const int busy_monday[] = {2, 1, 1, 1, 1, 0, 0};
    const int weekends[] = {1, 1, 1, 1, 1, 4, 1};
    for (int day = 0; day < LOT_WEEKDAYS; day++) {
        EXPECT_SAME(weights_of(busy_monday, 70, 6, 3)[day], day < 5); /* χ² is 20 */
        EXPECT_SAME(weights_of(weekends, 27, 9, 3)[day], day < 5);
        EXPECT_SAME(weights_of(busy_monday, 70, 7, 3)[day], busy_monday[day] * 5 / 6.0);
        EXPECT_SAME(weights_of(weekends, 28, 1, 3)[day], weekends[day] / 2.0);
        EXPECT_SAME(weights_of(weekends, 31, 1, 3)[day] / weights_of(weekends, 31, 1, 3)[0],
                    weekends[day]);
    }
}

START_TEST(one_large_order_makes_no_busy_day) {
    const int even[] = {1, 1, 1, 1, 1, 0, 0};
    EXPECT_SAME(weights_of(even, 364, 1, 500)[4], 1);
}

void add_weekdays_tests(TCase *tests) {
    use_test_arena(tests);
    tcase_add_test(tests, sales_fall_evenly_on_the_working_days_until_they_prove_otherwise);
    tcase_add_test(tests, one_large_order_makes_no_busy_day);
}
