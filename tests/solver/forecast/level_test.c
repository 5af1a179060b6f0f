#include "solver/forecast/level.h"
#include "tests/solver/forecast/histories.h"

static const lot_by_smoother alike = {{1, 1, 1, 1, 1, 1, 1, 1}};
static lot_past_errors errors;

static lot_level level_of(const test_history *h, const float *seasons,
                          const lot_by_smoother *merits) {
    const test_history ones = flat_history(false, h->axis.past, 1);
    const lot_sales s = sales_of(h);
    errors = (lot_past_errors){0};
    return lot_find_level(&h->axis, &s, seasons ? seasons : ones.sales, merits, &errors);
}

START_TEST(the_level_is_without_season_and_exposure_and_the_error_comes_back) {
    rng d = {1};
    float seasons[LOT_MAX_HISTORY];
    double rate = 0;
    double sd = 0;
    for (int round = 0; round < 30; round++) {
        test_history h = flat_history(false, 150, 0);
        for (size_t t = 0; t < 150; t++) {
            seasons[t] = t % 2 ? 1.1F : 0.9F;
            h.exposure[t] = t % 10 == 3 ? 0.8F : 1;
            h.sales[t] = 40 * seasons[t] * h.exposure[t] * (1 + 0.1F * normal(&d));
        }
        const lot_level level = level_of(&h, seasons, &alike);
        rate += level.rate / 30;
        sd += sqrtf(lot_error_variance(&level, 40)) / 30;
        EXPECT_NEAR(level.sale_size, 39.2, 1.5);
    }
    EXPECT_NEAR(rate, 40, 0.5);
    EXPECT_NEAR(sd, 4.2, 0.3);
}

START_TEST(a_new_item_is_doubted_until_it_has_sold_steadily) {
    const size_t weeks[] = {1, 4, 20};
    const double least[] = {0.3, 0.03, 0};
    const double most[] = {0.45, 0.1, 1e-3};
    for (size_t i = 0; i < COUNT(weeks); i++) {
        const test_history h = flat_history(false, weeks[i], 7);
        const float dispersion = level_of(&h, NULL, &alike).dispersion;
        EXPECT(dispersion > least[i] && dispersion < most[i], "case %zu: %g", i, dispersion);
    }
}

START_TEST(an_item_has_stopped_once_its_silence_is_unlikely_by_its_season) {
    const struct {
        size_t every, silent;
        float season, exposure;
        bool has_stopped;
    } cases[] = {{1, 8, 1, 1, false},     {1, 11, 1, 1, true},  {1, 44, 0, 1, false},
                 {1, 30, 0.1F, 1, false}, {1, 51, 1, 0, false}, {1, 52, 1, 0, true},
                 {10, 50, 1, 1, false},   {10, 90, 1, 1, true}, {50, 103, 1, 1, false},
                 {50, 104, 1, 1, true}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        test_history h = flat_history(false, 101 + cases[i].silent, 0);
        float seasons[LOT_MAX_HISTORY];
        for (size_t t = 0; t < h.axis.past; t++) {
            h.sales[t] = t <= 100 && t % cases[i].every == 0 ? 3 : 0;
            h.exposure[t] = t <= 100 ? 1 : cases[i].exposure;
            seasons[t] = t <= 100 ? 1 : cases[i].season;
        }
        const lot_level level = level_of(&h, seasons, &alike);
        EXPECT(level.has_stopped == cases[i].has_stopped && (level.rate == 0) == level.has_stopped,
               "case %zu", i);
        EXPECT(cases[i].season * cases[i].exposure > 0 || level.has_stopped ||
                   fabsf(level.rate - 3) < 0.01F,
               "case %zu has forgotten", i);
    }
}

START_TEST(growth_is_carried_forward_damped_and_a_fall_never_reaches_0) {
    test_history h = flat_history(false, 150, 0);
    for (size_t t = 0; t < 150; t++) {
        h.sales[t] = 150 + (float)t;
    }
    lot_level level = level_of(&h, NULL, &alike);
    EXPECT_NEAR(lot_rate_after(&level, false, 0), 300, 2);
    EXPECT_NEAR(lot_rate_after(&level, false, 2) - level.rate, 1.5, 0.5);
    EXPECT_NEAR(lot_rate_after(&level, false, 52) - level.rate, 22, 15);
    level = (lot_level){.rate = 10, .slopes = {-1, -1}};
    EXPECT_NEAR(lot_rate_after(&level, true, 0.1F), 9.8, 0.01);
    EXPECT_NEAR(lot_rate_after(&level, true, 1e6F), 1.5, 1);
}

START_TEST(past_errors_go_to_the_catalogue) {
    test_history h = flat_history(false, 60, 0);
    for (size_t t = 0; t < 60; t++) {
        h.sales[t] = 30 + (float)t;
    }
    level_of(&h, NULL, NULL);
    double mean = 0;
    for (size_t k = 0; k < LOT_SMOOTHERS; k++) {
        mean += errors.losses.of[k] / LOT_SMOOTHERS;
        EXPECT(k == 0 || k >= LOT_MEANS || errors.losses.of[k] > errors.losses.of[k - 1], "%zu", k);
    }
    EXPECT(mean > 0.8 && mean < 0.9 && errors.losses.of[LOT_MEANS] < errors.losses.of[0], "%g",
           mean);
    h = flat_history(false, 12, 5);
    level_of(&h, NULL, &alike);
    double periods = 0;
    for (size_t class = 0; class < LOT_CLASSES; class ++) {
        periods += errors.classes[class][LOT_CLASS_WEIGHT];
    }
    EXPECT_NEAR(periods, 8.2, 0.5); /* nine have a run after them, and older ones count less */
}

/* After a half-life, of 64 and of 40 weeks, each has gone half the way. */
START_TEST(the_size_of_a_sale_and_the_error_are_those_of_recent_periods) {
    test_history h = flat_history(false, 400, 10);
    for (size_t t = 400 - 64; t < 400; t++) {
        h.sales[t] = 20;
    }
    EXPECT_NEAR(level_of(&h, NULL, &alike).sale_size, 15, 0.1);
    float dispersions[2];
    for (size_t i = 0; i < 2; i++) {
        for (size_t t = 0; t < 400; t++) {
            h.sales[t] = t >= 360 && i == 1 ? 10.0F : t % 2 ? 11.0F : 9.0F;
        }
        dispersions[i] = level_of(&h, NULL, &alike).dispersion;
    }
    EXPECT_NEAR(dispersions[1] / dispersions[0], 0.5, 0.02);
}

START_TEST(a_peak_counts_as_one_usual_period) {
    float seasons[LOT_MAX_HISTORY];
    float rises[2];
    for (size_t i = 0; i < 2; i++) {
        rng d = {2};
        test_history h = flat_history(false, 150, 0);
        for (size_t t = 0; t < 150; t++) {
            seasons[t] = t < 100 && t % 2 ? 0.0F : t == 149 && i == 1 ? 1.0F : 0.25F;
            h.sales[t] = 400 * seasons[t] * (1 + 0.1F * normal(&d));
        }
        const float before = level_of(&h, seasons, &alike).rate;
        h.sales[149] += 40 * seasons[149];
        rises[i] = level_of(&h, seasons, &alike).rate - before;
    }
    EXPECT_NEAR(rises[1] / rises[0], 1, 0.4); /* by its sales it would count four times */
}

START_TEST(a_step_is_followed_in_full_within_four_weeks) {
    rng d = {3};
    test_history h = flat_history(false, 100, 0);
    for (size_t t = 0; t < 100; t++) {
        h.sales[t] = t < 96 ? 50 * (1 + 0.05F * normal(&d)) : 100;
    }
    const lot_level level = level_of(&h, NULL, &alike);
    EXPECT_NEAR(level.rate, 100, 1);
    EXPECT_NEAR(level.slopes[0] + level.slopes[1], 0, 0.05);
}

/* Under steady growth g, a mean that lags by a periods misses a run of three by (3·a + 6)·g, and a
 * line not at all. A mean with a half-life of h lags by 1 / (2^(1/h) − 1). */
START_TEST(a_smoothers_loss_is_its_squared_error_over_a_run) {
    test_history h = flat_history(false, 400, 0);
    for (size_t t = 0; t < 400; t++) {
        h.sales[t] = 1000 + 10 * (float)t;
    }
    level_of(&h, NULL, NULL);
    const float *losses = errors.losses.of;
    EXPECT_NEAR(losses[1] / losses[0], pow((3 / (M_SQRT2 - 1) + 6) / 9, 2), 0.01);
    EXPECT(losses[0] > 0 && losses[LOT_MEANS] / losses[0] < 0.005, "%g",
           losses[LOT_MEANS] / losses[0]);
}

/* One sale in five periods, on no rhythm. */
START_TEST(rare_sales_are_averaged_over_long_and_show_no_trend) {
    rng d = {4};
    double rates = 0;
    double slopes = 0;
    for (int round = 0; round < 100; round++) {
        test_history h = flat_history(false, 150, 0);
        for (size_t t = 0; t < 150; t++) {
            h.sales[t] = (float)(roll(&d, 1, 5) == 1);
        }
        const lot_level level = level_of(&h, NULL, &alike);
        rates += pow(level.rate - 0.2, 2) / 100;
        slopes += pow(level.slopes[0] + level.slopes[1], 2) / 100;
    }
    EXPECT(sqrt(rates) < 0.4 / sqrt(52), "%g, which a year's mean would beat", sqrt(rates));
    EXPECT(52 * sqrt(slopes) < 0.02, "a year's trend is %g", 52 * sqrt(slopes));
}

void add_level_tests(TCase *tests) {
    tcase_add_test(tests, the_level_is_without_season_and_exposure_and_the_error_comes_back);
    tcase_add_test(tests, a_new_item_is_doubted_until_it_has_sold_steadily);
    tcase_add_test(tests, an_item_has_stopped_once_its_silence_is_unlikely_by_its_season);
    tcase_add_test(tests, growth_is_carried_forward_damped_and_a_fall_never_reaches_0);
    tcase_add_test(tests, past_errors_go_to_the_catalogue);
    tcase_add_test(tests, the_size_of_a_sale_and_the_error_are_those_of_recent_periods);
    tcase_add_test(tests, a_peak_counts_as_one_usual_period);
    tcase_add_test(tests, a_step_is_followed_in_full_within_four_weeks);
    tcase_add_test(tests, a_smoothers_loss_is_its_squared_error_over_a_run);
    tcase_add_test(tests, rare_sales_are_averaged_over_long_and_show_no_trend);
}
