#include "solver/forecast/yearly_mean.h"
#include "tests/solver/forecast/histories.h"

START_TEST(usual_sales_are_the_mean_of_the_year_around) {
    rng d = {1};
    test_history h = flat_history(true, 40, 0);
    h.begin = 3;
    h.axis.known = 38;
    for (size_t t = 0; t < 40; t++) {
        h.exposure[t] = t >= 38 || (t >= 20 && t < 24) ? 0 : t % 5 ? 1 : 0.5F;
        h.sales[t] = (float)roll(&d, 5, 9) * h.exposure[t];
    }
    const lot_sales s = sales_of(&h);
    float usual[LOT_MAX_HISTORY];
    lot_find_usual_sales(&h.axis, &s, usual);
    for (int t = 0; t < 40; t++) {
        const int first = t < 9 ? 3 : t > 32 ? 26 : t - 6;
        double sales = 0;
        double known = 0;
        for (int k = first; k < first + 12; k++) {
            sales += h.sales[k];
            known += h.exposure[k];
        }
        EXPECT_NEAR(usual[t], t >= 3 && known > 0.7 * 12 ? sales / known * h.exposure[t] : 0, 1e-4);
    }
}

/* The first period with usual sales, or the number of periods. */
static size_t first_used(const test_history *h) {
    const lot_sales s = sales_of(h);
    float usual[LOT_MAX_HISTORY];
    lot_find_usual_sales(&h->axis, &s, usual);
    size_t t = 0;
    while (t < h->axis.past && usual[t] == 0) {
        t++;
    }
    return t;
}

START_TEST(the_sales_after_a_launch_are_no_season) {
    const size_t cases[][3] = {{80, 3, 0}, {80, 4, 12}, {80, 28, 36}, {80, 29, 80}, {51, 0, 51}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        test_history h = flat_history(false, cases[i][0], 10);
        for (size_t t = 0; t < cases[i][1]; t++) {
            h.sales[t] = 0;
        }
        EXPECT_NEAR(first_used(&h), cases[i][2], 0);
    }
}

START_TEST(the_opening_of_a_season_is_no_launch) {
    test_history h = flat_history(true, 60, 0);
    for (size_t t = 24; t < 60; t++) {
        h.sales[t] = t % 12 >= 8 ? 10 : 0;
    }
    EXPECT_NEAR(first_used(&h), 24, 0); /* the closed months before its first sale count */
}

void add_yearly_mean_tests(TCase *tests) {
    tcase_add_test(tests, usual_sales_are_the_mean_of_the_year_around);
    tcase_add_test(tests, the_sales_after_a_launch_are_no_season);
    tcase_add_test(tests, the_opening_of_a_season_is_no_launch);
}
