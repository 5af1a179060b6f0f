#include "solver/forecast/smoothers.h"
#include "tests/solver/forecast/histories.h"

START_TEST(means_and_lines_are_those_of_weighted_least_squares) {
    enum { PERIODS = 30 };
    rng d = {1};
    double seasons[PERIODS];
    double sales[PERIODS];
    double expected[PERIODS];
    lot_smoothers s = lot_open_smoothers(true, NULL);
    for (size_t t = 0; t < PERIODS; t++) {
        seasons[t] = (double)roll(&d, t + 1 == PERIODS, 4) / 2;
        expected[t] = seasons[t] * (t % 4 ? 1 : 0.5);
        sales[t] = expected[t] * (double)(t + (size_t)roll(&d, 5, 9));
        lot_observe(&s, (float)seasons[t], (float)sales[t], (float)expected[t]);
    }
    lot_estimates e;
    lot_blend_smoothers(&s, 0.01F, 1, &e);
    for (size_t k = 0; k < LOT_SMOOTHERS; k++) {
        double w = 0;
        double wx = 0;
        double wxx = 0;
        double wy = 0;
        double wxy = 0;
        double x = -1;
        double kept = 1;
        for (size_t t = PERIODS; t-- > 0;) {
            w += kept * expected[t];
            wx += kept * expected[t] * x;
            wxx += kept * expected[t] * x * x;
            wy += kept * sales[t];
            wxy += kept * sales[t] * x;
            x -= seasons[t];
            kept /= 1 + seasons[t] * s.forgetting.of[k];
        }
        const double slope =
            k < LOT_MEANS
                ? 0
                : (wxy - wx * wy / w) / (wxx - wx * wx / w + 0.01 / s.slope_variance.of[k]);
        EXPECT_NEAR(e.slopes.of[k], slope, 1e-3);
        EXPECT_NEAR(e.rates.of[k], (wy - slope * wx) / w, 1e-2);
    }
    EXPECT_NEAR(pow(1 + lot_forgetting_of(5), 5), 2, 1e-5);
}

/* After so many weeks of sales that grow from 1 by `growth`, and are doubled in the last `step`. */
static lot_estimates blend_after(int weeks, float growth, int step, const lot_by_smoother *merits) {
    lot_smoothers s = lot_open_smoothers(false, merits);
    lot_estimates e;
    for (int t = 0; t < weeks; t++) {
        const float sales = (1 + growth * (float)t) * (t + step >= weeks ? 2.0F : 1);
        if (t > 0) {
            lot_score_smoothers(&s, &e, sales, 1, 0.003F);
        }
        lot_observe(&s, 1, sales, 1);
        lot_blend_smoothers(&s, 0.001F, 1, &e);
    }
    return e;
}

START_TEST(the_short_means_win_after_a_step_and_the_lines_under_growth) {
    EXPECT_NEAR(blend_after(100, 0, 0, NULL).rate, 1, 1e-5);
    EXPECT_NEAR(blend_after(100, 0, 8, NULL).rate, 2, 0.12);
    const lot_estimates e = blend_after(100, 0.05F, 0, NULL);
    EXPECT_NEAR(e.rate, 6, 0.02);
    EXPECT_NEAR(e.line_slopes[0] + e.line_slopes[1], 0.05, 0.006);
}

START_TEST(a_loss_is_in_variances_and_fades_with_the_sales_that_were_due) {
    lot_smoothers s = lot_open_smoothers(false, NULL);
    const lot_estimates e = {.rates = {{1, 2, 1e4F}}};
    lot_score_smoothers(&s, &e, 2, 2, 8);
    EXPECT(s.lasting_loss.of[0] == 0 && s.lasting_loss.of[2] < 200, "an outlier counts little");
    const float loss = s.lasting_loss.of[1];
    EXPECT_NEAR(loss, 0.5, 0.02);
    lot_score_smoothers(&s, &e, 6, 3, 8);
    EXPECT_NEAR(s.lasting_loss.of[1], loss / (1 + 3 * s.lasting_forgetting), 1e-6);
    EXPECT_NEAR(s.recent_loss.of[1], loss / (1 + 3 * s.recent_forgetting), 1e-6);
}

START_TEST(a_mean_on_few_sales_counts_little) {
    lot_smoothers s = lot_open_smoothers(false, NULL);
    for (int t = 1; t <= 200; t++) {
        lot_observe(&s, 1, t % 10 == 0 ? 10 : 0, 1);
    }
    lot_estimates rare;
    lot_estimates steady;
    lot_blend_smoothers(&s, 10, 0.1F, &rare);
    lot_blend_smoothers(&s, 10, 1, &steady);
    EXPECT(rare.rate > 1 && rare.rate < 1.25 && steady.rate > rare.rate + 0.15, "%g and %g",
           rare.rate, steady.rate);
}

START_TEST(a_catalogue_weighs_the_smoothers_as_far_as_it_is_large) {
    double losses[LOT_SMOOTHERS];
    double last[2];
    for (size_t i = 0; i < 2; i++) {
        for (size_t k = 0; k < LOT_SMOOTHERS; k++) {
            losses[k] = (i ? 1000 : 1) * (k == 2 ? 0.7 : 1.05);
        }
        const lot_by_smoother merits = lot_merits_of(losses);
        EXPECT_NEAR(merits.of[2], 1, 0);
        last[i] = merits.of[7];
    }
    EXPECT(last[0] > 0.85 && last[0] < 1 && last[1] > 0.02 && last[1] < 0.2, "%g, %g", last[0],
           last[1]);
    const lot_estimates e = blend_after(50, 0.05F, 0, &(lot_by_smoother){{0, 0, 1}});
    EXPECT_NEAR(e.rate, e.rates.of[2], 1e-5);
}

/* A weight is the prior's over (1 + the penalty / 4)^4, where both have seen many sales. */
START_TEST(a_smoother_with_more_loss_weighs_less) {
    lot_smoothers s = lot_open_smoothers(false, NULL);
    s.prior = (lot_by_smoother){{1, 0, 0, 0, 1}};
    for (size_t k = 0; k < LOT_SMOOTHERS; k++) {
        s.exposure.of[k] = 1000;
        s.sales.of[k] = k == 4 ? 18000 : 1000;
        s.recent_loss.of[k] = 50 + (k == 4 ? 4 / 0.13F : 0);
    }
    lot_estimates e;
    lot_blend_smoothers(&s, 1, 1, &e);
    EXPECT_NEAR(e.rate, (16 + 18) / 17.0, 1e-4);
}

START_TEST(a_falling_line_keeps_a_part_of_its_mean) {
    lot_smoothers s = lot_open_smoothers(false, NULL);
    for (int t = 20; t >= 0; t--) {
        lot_observe(&s, 1, (float)t, 1);
    }
    lot_estimates e;
    lot_blend_smoothers(&s, 1e-6F, 1, &e);
    EXPECT_NEAR(e.rates.of[LOT_MEANS] * s.exposure.of[LOT_MEANS] / s.sales.of[LOT_MEANS], 0.3,
                1e-5);
}

void add_smoothers_tests(TCase *tests) {
    tcase_add_test(tests, means_and_lines_are_those_of_weighted_least_squares);
    tcase_add_test(tests, the_short_means_win_after_a_step_and_the_lines_under_growth);
    tcase_add_test(tests, a_loss_is_in_variances_and_fades_with_the_sales_that_were_due);
    tcase_add_test(tests, a_mean_on_few_sales_counts_little);
    tcase_add_test(tests, a_catalogue_weighs_the_smoothers_as_far_as_it_is_large);
    tcase_add_test(tests, a_smoother_with_more_loss_weighs_less);
    tcase_add_test(tests, a_falling_line_keeps_a_part_of_its_mean);
}
