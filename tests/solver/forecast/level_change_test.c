#include "solver/forecast/level_change.h"
#include "tests/solver/forecast/histories.h"

/* The last periods sold these, where 100 ± 10 were forecast. */
static lot_level after(const float *sales, size_t count, float expected) {
    lot_level level = {.rate = 100, .slopes = {1, 2}, .sale_size = 100, .dispersion = 0.005F};
    lot_recent_period periods[LOT_CHANGE_PERIODS];
    for (size_t i = 0; i < count; i++) {
        periods[i] = (lot_recent_period){level, sales[i] * expected, expected};
    }
    lot_follow_change(periods, count, false, &level);
    return level;
}

#define AFTER(expected, ...)                                                                       \
    after((const float[]){__VA_ARGS__}, COUNT(((const float[]){__VA_ARGS__})), expected)

START_TEST(a_change_that_lasts_sets_the_level_and_ends_the_trend) {
    const lot_level level = AFTER(1, 95, 105, 190, 210, 195, 205);
    EXPECT_NEAR(level.rate, 200, 2);
    EXPECT_NEAR(level.slopes[0] + level.slopes[1], 0, 0.01);
    EXPECT_NEAR(AFTER(2, 100, 50, 55, 45, 50).rate, 50, 1.5);
}

START_TEST(one_period_or_a_small_run_is_no_change) {
    EXPECT_NEAR(AFTER(1, 95, 105, 100, 200).rate, 100, 1);
    EXPECT_NEAR(AFTER(1, 95, 200, 100, 105).rate, 100, 1);
    EXPECT_NEAR(AFTER(0.2F, 200, 200, 200, 200).rate, 100, 1);
    const lot_level level = AFTER(1, 110, 112, 108);
    EXPECT_NEAR(level.rate, 100, 0.1);
    EXPECT_NEAR(level.slopes[1], 2, 0.02);
}

START_TEST(belief_grows_with_the_periods) {
    const float two = AFTER(1, 100, 140, 140).rate;
    const float three = AFTER(1, 100, 140, 140, 140).rate;
    const float six = AFTER(1, 140, 140, 140, 140, 140, 140).rate;
    EXPECT(two > 100.1 && two < 110 && three > two + 3 && three < 135 && six > 139, "%g, %g, %g",
           two, three, six);
}

START_TEST(a_fall_to_nothing_at_most_halves_the_rate) {
    EXPECT_NEAR(AFTER(1, 0, 0, 0, 0, 0, 0).rate, 75, 25);
    EXPECT_NEAR(AFTER(1, 40, 40, 40, 40, 40, 40).rate, 50, 0.5);
}

void add_level_change_tests(TCase *tests) {
    tcase_add_test(tests, a_change_that_lasts_sets_the_level_and_ends_the_trend);
    tcase_add_test(tests, one_period_or_a_small_run_is_no_change);
    tcase_add_test(tests, belief_grows_with_the_periods);
    tcase_add_test(tests, a_fall_to_nothing_at_most_halves_the_rate);
}
