#include "solver/forecast/item_season.h"
#include "tests/solver/forecast/histories.h"

static float wave(size_t place, size_t year) {
    return 0.4F * sinf((float)place * 2 * (float)M_PI / (float)year);
}

static lot_season group_of(size_t year, float loading) {
    lot_season season;
    for (size_t place = 0; place < LOT_WEEKS_A_YEAR; place++) {
        season.index[place] = 1 + loading * wave(place, year);
    }
    return season;
}

static lot_season season_of(const test_history *h, float group_loading, float *past) {
    const lot_sales s = sales_of(h);
    const lot_season group = group_of(h->axis.year, group_loading);
    return lot_find_item_season(&h->axis, &s, &group, past);
}

static test_history following(size_t weeks, float loading, float noise, rng *d) {
    test_history h = flat_history(false, weeks, 0);
    for (size_t t = 0; t < weeks; t++) {
        h.sales[t] = 100 * (1 + loading * wave(h.axis.places[t], 52) + noise * normal(d));
    }
    return h;
}

static double loading_of(const lot_season *season) {
    double loading = 0;
    for (size_t place = 0; place < 52; place++) {
        loading += (season->index[place] - 1) * wave(place, 52) / (26 * 0.16);
    }
    return loading;
}

/* One year says nothing of an own season, so all comes from the loading. */
START_TEST(an_item_follows_its_group_as_far_as_its_sales_show) {
    const struct {
        size_t weeks;
        float loading, noise;
        double least, most;
    } cases[] = {{52, 0, 0.01F, -0.02, 0.02},    {52, -1, 0.01F, -1.02, -0.97},
                 {52, 1.15F, 0.01F, 1.13, 1.17}, {52, 0, 0.3F, 0.2, 0.4},
                 {52, -1, 0.3F, -0.55, -0.25},   {30, 0, 0.01F, 0.999, 1.001}};
    rng d = {1};
    float past[LOT_MAX_HISTORY];
    for (size_t i = 0; i < COUNT(cases); i++) {
        double loading = 0;
        for (int round = 0; round < 20; round++) {
            const test_history h = following(cases[i].weeks, cases[i].loading, cases[i].noise, &d);
            const lot_season season = season_of(&h, 1, past);
            loading += loading_of(&season) / 20;
        }
        EXPECT(loading >= cases[i].least && loading <= cases[i].most, "case %zu: %g", i, loading);
    }
}

START_TEST(an_own_season_comes_back_with_its_peak_and_noise_makes_none) {
    rng d = {2};
    float past[LOT_MAX_HISTORY];
    test_history h = following(156, 1, 0.02F, &d);
    for (size_t t = 0; t < 156; t++) {
        h.sales[t] += h.axis.places[t] == 20 ? 104 : 0;
    }
    const lot_season season = season_of(&h, 0, past);
    for (size_t t = 0; t < 156; t++) {
        const size_t place = h.axis.places[t];
        const double truth = (1 + wave(place, 52) + (place == 20 ? 1.04 : 0)) / 1.02;
        EXPECT_NEAR(season.index[place], truth, 0.06);
        EXPECT_NEAR(past[t], truth, 0.08);
    }
    double squares = 0;
    for (int round = 0; round < 20; round++) {
        h = following(156, 0, 0.2F, &d);
        const lot_season none = season_of(&h, 0, past);
        for (size_t place = 0; place < 52; place++) {
            squares += pow(none.index[place] - 1, 2) / (20 * 52);
        }
    }
    EXPECT(sqrt(squares) < 0.05, "%g, where the mean of three years has 0.115", sqrt(squares));
}

/* An index with a share s of the noise raises the forecast's error by a factor of hypot(1, s). */
START_TEST(the_noise_of_a_single_year_raises_the_error_by_under_three_percent) {
    rng d = {5};
    float past[LOT_MAX_HISTORY];
    double squares = 0;
    for (int round = 0; round < 20; round++) {
        const test_history h = following(52, 0, 0.1F, &d);
        const lot_season none = season_of(&h, 0, past);
        for (size_t place = 0; place < 52; place++) {
            squares += pow((none.index[place] - 1) / 0.1, 2) / (20 * 52);
        }
    }
    EXPECT(sqrt(1 + squares) < 1.03, "%g", sqrt(1 + squares));
}

START_TEST(a_past_index_leaves_out_its_own_year) {
    test_history h = following(156, 1, 0.02F, &(rng){3});
    h.sales[70] += 30;
    float past[LOT_MAX_HISTORY];
    season_of(&h, 0, past);
    EXPECT_NEAR(past[70], 1 + wave(h.axis.places[70], 52), 0.04);
    EXPECT(past[122] > past[70] + 0.03, "the next year has learnt from it");
}

START_TEST(a_closed_season_is_0_and_no_other_period_is) {
    test_history h = flat_history(false, 156, 0);
    for (size_t t = 0; t < 156; t++) {
        h.sales[t] = h.axis.places[t] >= 10 && h.axis.places[t] < 23 ? 8 : 0;
    }
    float past[LOT_MAX_HISTORY];
    const lot_season season = season_of(&h, 0, past);
    EXPECT_NEAR(season.index[15], 4, 0.15);
    EXPECT(season.index[30] == 0 && past[30] == 0, "closed");
    EXPECT(season.index[9] > 0 && season.index[9] < 0.1 && past[9] > 0, "open");
}

START_TEST(a_peak_is_unsure_in_its_height_and_in_its_week) {
    const lot_time_axis weeks = lot_time_axis_of(false, 0, 0);
    lot_season season = group_of(52, 0);
    season.index[51] = 3;
    const float beside = lot_season_variance(&weeks, &season, 0);
    EXPECT(beside > 0 && beside == lot_season_variance(&weeks, &season, 50), "on both sides");
    EXPECT_NEAR(lot_season_variance(&weeks, &season, 51), 3 * beside, 1e-5);
    EXPECT_NEAR(lot_season_variance(&weeks, &season, 1), 0, 0);
}

START_TEST(two_large_sales_a_year_apart_prove_little) {
    rng d = {4};
    test_history h = flat_history(true, 36, 0);
    for (size_t t = 0; t < 36; t++) {
        h.sales[t] = (float)(t == 0 || roll(&d, 0, 3) == 0);
    }
    h.sales[7] = h.sales[19] = 4;
    float past[LOT_MAX_HISTORY];
    EXPECT(season_of(&h, 0, past).index[7] < 2.5, "the mean of those months is over 5");
}

/* The share of a planted swing that comes back, and the error of the rest, over many items. */
static void recover(size_t weeks, float loading, float noise, double *share, double *rest) {
    rng d = {6};
    float past[LOT_MAX_HISTORY];
    *share = *rest = 0;
    for (int round = 0; round < 50; round++) {
        const test_history h = following(weeks, loading, noise, &d);
        const lot_season season = season_of(&h, 0, past);
        const double own = loading_of(&season);
        *share += own / loading / 50;
        for (size_t place = 0; place < 52; place++) {
            *rest += pow((season.index[place] - 1 - own * wave(place, 52)) / noise, 2) / (50 * 52);
        }
    }
    *rest = sqrt(*rest);
}

/* The mean of n years would keep all of the swing, and 1 / √n of the noise. */
START_TEST(a_smooth_season_is_kept_without_the_noise_of_its_weeks) {
    double share;
    double rest;
    recover(104, 1.5F, 0.15F, &share, &rest);
    EXPECT(share > 0.9 && share < 1.02 && rest < 0.4, "%g and %g", share, rest);
    recover(260, 1, 0.3F, &share, &rest);
    EXPECT(share > 0.9 && share < 1.02 && rest < 0.3, "%g and %g", share, rest);
}

/* Counted in full, its 21 % more would add 0.07 to the index. */
START_TEST(a_period_counts_as_far_as_it_was_on_offer) {
    float past[LOT_MAX_HISTORY];
    test_history h = following(156, 1, 0.01F, &(rng){7});
    h.exposure[70] = 0.1F;
    h.sales[70] = 0.1F * (h.sales[70] + 21);
    const size_t place = h.axis.places[70];
    EXPECT_NEAR(season_of(&h, 0, past).index[place], 1 + wave(place, 52), 0.02);
}

/* Two weeks may agree by chance, and fifty-two pairs of weeks do not. */
START_TEST(one_peak_in_two_years_is_believed_less_than_a_pattern_of_its_variance) {
    float past[LOT_MAX_HISTORY];
    double shares[2];
    for (size_t is_peak = 0; is_peak < 2; is_peak++) {
        test_history h = following(104, 0, 0.1F, &(rng){8});
        const lot_season before = season_of(&h, 0, past);
        const float height = is_peak ? 0.15F * sqrtf(52) : 0.15F;
        for (size_t t = 0; t < 104; t++) {
            const size_t place = h.axis.places[t];
            h.sales[t] += 100 * height *
                          (is_peak     ? (float)(place == 20)
                           : place % 2 ? -1.0F
                                       : 1.0F);
        }
        shares[is_peak] = (season_of(&h, 0, past).index[20] - before.index[20]) / height;
    }
    EXPECT(shares[0] > 0.55 && shares[1] < 0.75 * shares[0], "%g and %g", shares[0], shares[1]);
}

void add_item_season_tests(TCase *tests) {
    tcase_add_test(tests, an_item_follows_its_group_as_far_as_its_sales_show);
    tcase_add_test(tests, an_own_season_comes_back_with_its_peak_and_noise_makes_none);
    tcase_add_test(tests, the_noise_of_a_single_year_raises_the_error_by_under_three_percent);
    tcase_add_test(tests, a_past_index_leaves_out_its_own_year);
    tcase_add_test(tests, a_closed_season_is_0_and_no_other_period_is);
    tcase_add_test(tests, a_peak_is_unsure_in_its_height_and_in_its_week);
    tcase_add_test(tests, two_large_sales_a_year_apart_prove_little);
    tcase_add_test(tests, a_smooth_season_is_kept_without_the_noise_of_its_weeks);
    tcase_add_test(tests, a_period_counts_as_far_as_it_was_on_offer);
    tcase_add_test(tests, one_peak_in_two_years_is_believed_less_than_a_pattern_of_its_variance);
}
