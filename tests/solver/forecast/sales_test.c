#include "solver/forecast/sales.h"
#include "tests/solver/forecast/histories.h"

START_TEST(places_count_from_the_first_period_ahead_in_years_of_their_true_length) {
    const lot_time_axis weeks = lot_time_axis_of(false, 400, 400);
    EXPECT_NEAR(lot_place_in_year(&weeks, 403), 3, 0);
    EXPECT_NEAR(weeks.places[399], 51, 0);
    EXPECT_NEAR(weeks.places[400 - 313], 0, 0); /* six years have 313 weeks */
    EXPECT_NEAR(lot_time_axis_of(true, 30, 30).places[5], 11, 0);
    EXPECT_NEAR(lot_summed(lot_summand(-1.5F) + lot_summand(1e30F)), 1e7 - 1.5, 0);
    EXPECT_NEAR(lot_summed(lot_summand(-1e30F)), -1e7, 0);
}

START_TEST(sales_count_from_the_first_without_returns_and_lifts) {
    const lot_time_axis axis = lot_time_axis_of(false, 9, 9);
    const lot_history history = {.periods = 7,
                                 .sales = (const float[]){0, 4, -2, 9, 18, 5, 3},
                                 .exposure = (const float[]){1, 1, 1, 0, 1, 1, 0.5F}};
    lot_sales s;
    lot_prepare_sales(&axis, &history, (const float[]){1, 1, 1, 1, 1, 1, 2, 0, 0.5F}, &s);
    const float sales[] = {0, 0, 0, 4, 0, 0, 9, 0, 6};
    const float exposure[] = {0, 0, 1, 1, 1, 0, 1, 0, 0.5F};
    for (size_t t = 0; t < 9; t++) {
        EXPECT(s.sales[t] == sales[t] && s.exposure[t] == exposure[t], "period %zu", t);
        EXPECT_NEAR(lot_trust_in(&s, t), t == 6 || t == 8 ? 0.4 : 1, 1e-6);
    }
    EXPECT(s.begin == 2 && s.first_sale == 3 && s.sale_count == 3 && s.one_off == 0, "counts");
    EXPECT_NEAR(s.mean, 19 / 3.5, 1e-5);
    EXPECT_NEAR(s.sale_size, 19 / 3.0, 1e-5);
}

START_TEST(a_one_off_is_cut_unless_it_comes_again_soon_or_a_year_later) {
    const struct {
        size_t periods, second;
        float first_size, second_size;
        bool is_cut;
    } cases[] = {{80, 0, 51, 10, true},     {80, 0, 49, 10, false},    {7, 0, 99, 10, false},
                 {7, 0, 101, 10, true},     {80, 30, 300, 110, true},  {80, 30, 300, 90, false},
                 {19, 12, 300, 110, false}, {80, 3, 300, 110, false},  {80, 7, 300, 110, false},
                 {80, 8, 300, 110, true},   {80, 55, 300, 110, false}, {80, 59, 300, 110, false}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        test_history h = flat_history(false, cases[i].periods, 10);
        h.sales[5] = cases[i].first_size;
        h.sales[cases[i].second] = cases[i].second_size;
        const lot_sales s = sales_of(&h);
        EXPECT(s.one_off == (cases[i].is_cut ? h.sales[5] : 0) &&
                   s.sales[5] == (cases[i].is_cut ? 10 : h.sales[5]) &&
                   s.sales[cases[i].second] == (cases[i].is_cut ? 10 : cases[i].second_size),
               "case %zu", i);
    }
}

void add_sales_tests(TCase *tests) {
    tcase_add_test(tests, places_count_from_the_first_period_ahead_in_years_of_their_true_length);
    tcase_add_test(tests, sales_count_from_the_first_without_returns_and_lifts);
    tcase_add_test(tests, a_one_off_is_cut_unless_it_comes_again_soon_or_a_year_later);
}
