#include "solver/forecast/group_season.h"
#include "tests/solver/forecast/histories.h"

static float swing_at(size_t place) { return 0.5F * sinf((float)place * (float)M_PI / 6); }

/* Of `count` monthly items. The swing is reversed in the year `odd_year`. */
static lot_season pooled(size_t count, size_t years, float noise, size_t odd_year) {
    static lot_season_sums sums;
    sums = (lot_season_sums){0};
    rng d = {1};
    test_history h = flat_history(true, 12 * years, 0);
    for (size_t i = 0; i < count; i++) {
        for (size_t t = 0; t < 12 * years; t++) {
            h.sales[t] = 100 * (1 + (t / 12 == odd_year ? -1.0F : 1) * swing_at(t % 12)) *
                         (1 + noise * normal(&d));
        }
        const lot_sales s = sales_of(&h);
        lot_add_to_season(&h.axis, &s, &sums);
    }
    return lot_pooled_season(&h.axis, &sums);
}

START_TEST(a_season_counts_as_far_as_it_repeats) {
    const struct {
        size_t count, years, odd_year;
        double least, most;
    } cases[] = {{200, 4, 9, 0.95, 1.02}, {200, 1, 9, 0.47, 0.52}, {1, 1, 9, 0, 0.01},
                 {1, 6, 9, 0.85, 1.1},    {200, 2, 0, -0.1, 0.1},  {200, 2, 9, 0.9, 1.02}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        const lot_season season = pooled(cases[i].count, cases[i].years, 0.05F, cases[i].odd_year);
        double share = 0;
        for (size_t place = 0; place < 12; place++) {
            share += (season.index[place] - 1) * swing_at(place) / 1.5;
        }
        EXPECT(share >= cases[i].least - 1e-6 && share <= cases[i].most, "case %zu: %g", i, share);
    }
}

START_TEST(an_item_weighs_as_the_root_of_its_sales_up_to_a_limit) {
    const float means[] = {0.25F, 1e6F};
    const double weights[] = {0.5, 1.2};
    for (size_t i = 0; i < COUNT(means); i++) {
        static lot_season_sums sums;
        sums = (lot_season_sums){0};
        test_history h = flat_history(true, 12, means[i]);
        h.sales[3] *= 1.5F;
        h.sales[4] *= 0.5F;
        const lot_sales s = sales_of(&h);
        lot_add_to_season(&h.axis, &s, &sums);
        EXPECT_NEAR(lot_summed(sums.usual[3]), weights[i], 1e-3);
        EXPECT_NEAR(lot_summed(sums.sales[3]), 1.5 * weights[i], 1e-3);
        EXPECT_NEAR(lot_summed(sums.noise[3]), weights[i] * weights[i] / 4, 1e-2);
    }
}

START_TEST(two_sales_a_year_apart_are_little_of_a_season) {
    static lot_season_sums sums;
    test_history h = flat_history(false, 104, 0);
    h.sales[2] = h.sales[54] = 1;
    const lot_sales s = sales_of(&h);
    lot_add_to_season(&h.axis, &s, &sums);
    EXPECT_NEAR(lot_pooled_season(&h.axis, &sums).index[2], 1, 0.02);
}

/* Ten years, one not known. The swing repeats, and a wiggle of three months changes its sign. */
START_TEST(the_smooth_and_the_sharp_part_are_weighed_apart) {
    static lot_season_sums sums;
    const lot_time_axis axis = lot_time_axis_of(true, 120, 120);
    for (size_t t = 0; t < axis.past; t++) {
        const float wiggle = (t / 12 % 2 ? 0.3F : -0.3F) * cosf((float)t * 2 * (float)M_PI / 3);
        sums.usual[t] = t / 12 == 4 ? 0 : lot_summand(100);
        sums.sales[t] = t / 12 == 4 ? 0 : lot_summand(100 * (1 + swing_at(t % 12) + wiggle));
    }
    sums.sale_count = 1000;
    const lot_season season = lot_pooled_season(&axis, &sums);
    for (size_t place = 0; place < 12; place++) {
        EXPECT_NEAR(season.index[place], 1 + swing_at(place), 0.06);
    }
}

START_TEST(chance_agreement_of_two_years_makes_little_of_a_season) {
    rng d = {2};
    const lot_time_axis axis = lot_time_axis_of(false, 104, 104);
    double squares = 0;
    for (int round = 0; round < 100; round++) {
        static lot_season_sums sums;
        sums.sale_count = 1000;
        for (size_t t = 0; t < axis.past; t++) {
            sums.usual[t] = lot_summand(1);
            sums.sales[t] = lot_summand(1 + 0.2F * normal(&d));
            sums.noise[t] = lot_summand(1);
        }
        const lot_season season = lot_pooled_season(&axis, &sums);
        for (size_t place = 0; place < 52; place++) {
            squares += pow(season.index[place] - 1, 2) / (100 * 52);
        }
    }
    EXPECT(sqrt(squares) < 0.014, "%g, where the mean of the years has 0.14", sqrt(squares));
}

void add_group_season_tests(TCase *tests) {
    tcase_add_test(tests, a_season_counts_as_far_as_it_repeats);
    tcase_add_test(tests, an_item_weighs_as_the_root_of_its_sales_up_to_a_limit);
    tcase_add_test(tests, two_sales_a_year_apart_are_little_of_a_season);
    tcase_add_test(tests, the_smooth_and_the_sharp_part_are_weighed_apart);
    tcase_add_test(tests, chance_agreement_of_two_years_makes_little_of_a_season);
}
