#include "solver/forecast/error_classes.h"
#include "tests/solver/forecast/histories.h"

START_TEST(each_bound_parts_two_classes) {
    const struct {
        float rate, size, unit, dispersion;
        int chance, by_size, by_dispersion;
    } cases[] = {{0.04F, 1, 1, 0.2F, 0, 0, 0},
                 {0.2F, 2, 1, 0.3F, 1, 1, 1},
                 {0.4F, 2, 2, 0.7F, 2, 2, 2},
                 {3, 3, 3, 1.1F, 5, 3, 3}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        const lot_level level = {
            .rate = cases[i].rate, .sale_size = cases[i].size, .dispersion = cases[i].dispersion};
        EXPECT_NEAR(lot_class_of(&level, cases[i].unit),
                    16 * cases[i].chance + 4 * cases[i].by_size + cases[i].by_dispersion, 0);
    }
}

START_TEST(errors_count_in_sales_and_an_outlier_is_cut) {
    const lot_level level = {.rate = 2, .sale_size = 4, .dispersion = 0.5F};
    float sums[LOT_CLASS_SUMS] = {0};
    lot_add_errors(&level, (const float[]){7, 0, 3}, (const float[]){2, 1, 0.5F}, 8, sums);
    /* The forecasts are 4, 2 and 1, and their variances 16, 6 and 2.5. */
    const double expected[] = {8 * 2, 2 * 10, 2 * 7, 9 / 2.0, 16 / 2.0, 9 / 2.0, 24.5 / 2};
    for (size_t i = 0; i < LOT_CLASS_SUMS; i++) {
        EXPECT_NEAR(sums[i], expected[i], 1e-5);
    }
    float cut[LOT_CLASS_SUMS] = {0};
    lot_add_errors(&level, (const float[]){1e4F, 0, 0}, (const float[]){5, 5, 5}, 1, cut);
    EXPECT(cut[LOT_CLASS_ERROR] >= 9 && cut[LOT_CLASS_ERROR] <= 400 &&
               cut[LOT_CLASS_RUN_ERROR] >= 9 && cut[LOT_CLASS_RUN_ERROR] <= 400,
           "cut");
    EXPECT_NEAR(cut[LOT_CLASS_FORECAST], 3, 1e-5); /* in mean forecasts, which exceed the sale */
}

/* Sales are `bias` times the forecast, errors 3 times their variance, and those of runs 4.2. */
static lot_correction correction_after(double periods, double bias) {
    return lot_correction_of((const double[]){periods, bias * periods, periods, 3 * periods,
                                              periods, 4.2 * periods, periods});
}

START_TEST(a_class_corrects_as_far_as_it_has_seen) {
    lot_correction c = correction_after(1e7, 2);
    EXPECT_NEAR(c.rate, 2, 0.06);
    EXPECT_NEAR(c.variance, c.rate * 1.5, 1e-3);
    EXPECT_NEAR(c.correlation, 0.2, 1e-4);
    EXPECT_NEAR(correction_after(1e7, 1.02).rate, 1, 0.002);
    EXPECT_NEAR(correction_after(1e7, 0.5).rate, 0.55, 0.05);
    EXPECT_NEAR(correction_after(1e7, 90).rate, 4, 0.02);
    c = correction_after(100, 1);
    EXPECT(c.rate == 1 && c.variance > 1.3 && c.variance < 2.7 && c.correlation > 0.1 &&
               c.correlation < 0.19,
           "in part");
    EXPECT_NEAR(correction_after(40, 2).rate, 1.5, 0.3);
    c = correction_after(0, 2);
    EXPECT(c.rate == 1 && c.variance == 1 && c.correlation > 0 && c.correlation < 0.2,
           "not at all");
}

void add_error_classes_tests(TCase *tests) {
    tcase_add_test(tests, each_bound_parts_two_classes);
    tcase_add_test(tests, errors_count_in_sales_and_an_outlier_is_cut);
    tcase_add_test(tests, a_class_corrects_as_far_as_it_has_seen);
}
