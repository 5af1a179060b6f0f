#include "solver/forecast/distribution.h"
#include "tests/solver/forecast/histories.h"

enum { DRAWS = 2000 };

START_TEST(quantiles_have_the_mean_the_variance_and_the_zeros_that_were_asked) {
    const struct {
        lot_demand_moments demand;
        double zeros;
    } cases[] = {{{2, 2, true, 0}, 0.1353},      {{2, 6, true, 0}, 1 / 3.0},
                 {{4, 3, true, 0}, 0},           {{1000, 900, true, 0}, 0},
                 {{1, 0.04, false, 0}, 0},       {{2, 24, true, 10}, 0.8},
                 {{0.3, 0.4, false, 1.2}, 0.75}, {{30.5, 0.25, true, 0}, 0}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        static float quantiles[DRAWS];
        lot_find_quantiles(cases[i].demand, DRAWS, quantiles);
        double mean = 0;
        double squares = 0;
        double zeros = 0;
        for (size_t k = 0; k < DRAWS; k++) {
            mean += (double)quantiles[k] / DRAWS;
            squares += pow(quantiles[k] - cases[i].demand.mean, 2) / DRAWS;
            zeros += quantiles[k] == 0 ? 1.0 / DRAWS : 0;
        }
        EXPECT_NEAR(mean / cases[i].demand.mean, 1, 0.005);
        EXPECT_NEAR(squares / cases[i].demand.variance, 1, 0.02);
        EXPECT_NEAR(zeros, cases[i].zeros, 0.002);
    }
}

START_TEST(a_longer_time_has_more_sales_in_each_period_that_sells) {
    lot_demand_moments over = lot_demand_over((lot_demand_moments){2, 30, true, 10}, 2);
    EXPECT(over.mean == 4 && over.variance == 60 && over.is_whole, "sums");
    EXPECT_NEAR(over.sale_size, 4 / (1 - 0.8 * 0.8), 1e-9);
    over = lot_demand_over((lot_demand_moments){9, 30, true, 10}, 0.5);
    EXPECT_NEAR(over.sale_size, 0, 0);
}

/* Sales of one size in a fifth of the periods still vary, by a tenth of their square. */
START_TEST(large_rare_sales_vary_and_frequent_ones_are_not_drawn_apart) {
    static float quantiles[DRAWS];
    lot_find_quantiles((lot_demand_moments){20, 1600, true, 100}, DRAWS, quantiles);
    double squares = 0;
    for (size_t k = 0; k < DRAWS; k++) {
        squares += quantiles[k] > 0 ? pow(quantiles[k] - 100, 2) / (0.2 * DRAWS) : 0;
    }
    EXPECT_NEAR(squares, 1000, 40);
    lot_find_quantiles((lot_demand_moments){9, 9, true, 10}, DRAWS, quantiles);
    EXPECT_NEAR(quantiles[DRAWS / 20], 4, 0); /* Poisson's 5 % point */
}

void add_distribution_tests(TCase *tests) {
    tcase_add_test(tests, quantiles_have_the_mean_the_variance_and_the_zeros_that_were_asked);
    tcase_add_test(tests, a_longer_time_has_more_sales_in_each_period_that_sells);
    tcase_add_test(tests, large_rare_sales_vary_and_frequent_ones_are_not_drawn_apart);
}
