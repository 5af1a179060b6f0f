/* Planted levels, seasons and errors must come back. */
#include "tests/solver/forecast/histories.h"
#include "tests/support/counting_host.h"

enum { ITEMS = 200, PAST = 156, AHEAD = 52 };

static float sales[ITEMS][PAST];
static float found[ITEMS][2][AHEAD];
static lot_history histories[ITEMS];
static lot_item_forecast results[ITEMS];

static double level_of(size_t item) { return 20 + 5 * (double)item; }

static double season_at(double swing, size_t week) {
    return 1 + swing * sin(2 * M_PI * (double)week / 52);
}

/* Odd items have the opposite season, and a group of their own. */
static lot_catalogue plant(rng *d, size_t count, size_t weeks, double swing, double noise) {
    for (size_t i = 0; i < count; i++) {
        for (size_t t = 0; t < weeks; t++) {
            sales[i][t] =
                (float)(level_of(i) * season_at(i % 2 ? -swing : swing, PAST - weeks + t) *
                        (1 + noise * normal(d)));
        }
        histories[i] = (lot_history){.periods = weeks, .sales = sales[i], .group = i % 2};
        results[i] = (lot_item_forecast){.demand = found[i][0], .sd = found[i][1]};
    }
    return (lot_catalogue){.items = histories, .item_count = count, .periods = AHEAD};
}

/* The root mean square of the forecasts' errors, as a share of the level. */
static double error_of(size_t count, double swing) {
    double squares = 0;
    for (size_t i = 0; i < count; i++) {
        for (size_t t = 0; t < AHEAD; t++) {
            squares += pow(found[i][0][t] / level_of(i) - season_at(i % 2 ? -swing : swing, t), 2);
        }
    }
    return sqrt(squares / (double)(count * AHEAD));
}

/* Without a season, the error of a swing of 0.4 would be 0.28. */
static const struct {
    size_t count, weeks;
    double swing, most_error;
} plantings[] = {{ITEMS, PAST, 0.4, 0.07}, {ITEMS, 52, 0.4, 0.18}, {1, PAST, 0.4, 0.12},
                 {ITEMS, PAST, 0, 0.06},   {1, PAST, 0, 0.07},     {3, 52, 0, 0.1},
                 {ITEMS, 17, 0, 0.07}};

START_TEST(levels_and_seasons_come_back_and_none_is_made_up) {
    enum { ROUNDS = 10 };
    rng d = {1};
    double error = 0;
    for (size_t round = 0; round < ROUNDS; round++) {
        const lot_catalogue catalogue =
            plant(&d, plantings[_i].count, plantings[_i].weeks, plantings[_i].swing, 0.2);
        ck_assert_int_eq(lot_forecast(&catalogue, NULL, results, NULL), LOT_OK);
        error += error_of(catalogue.item_count, plantings[_i].swing) / ROUNDS;
    }
    ck_assert_double_lt(error, plantings[_i].most_error);
}

START_TEST(errors_come_back) {
    static const double noises[] = {0.03, 0.1, 0.3};
    const lot_catalogue catalogue = plant(&(rng){2}, ITEMS, PAST, 0, noises[_i]);
    ck_assert_int_eq(lot_forecast(&catalogue, NULL, results, NULL), LOT_OK);
    double share = 0;
    for (size_t i = 0; i < ITEMS; i++) {
        share += found[i][1][0] / level_of(i) / ITEMS;
    }
    ck_assert_double_eq_tol(share / noises[_i], 1, 0.12);
    ck_assert_double_lt(results->correlation, 0.1);
}

START_TEST(a_new_level_is_followed_within_two_months) {
    const lot_catalogue catalogue = plant(&(rng){3}, 1, 40, 0, 0.1);
    for (size_t t = 32; t < 40; t++) {
        sales[0][t] *= 3;
    }
    ck_assert_int_eq(lot_forecast(&catalogue, NULL, results, NULL), LOT_OK);
    ck_assert_double_eq_tol(found[0][0][0] / level_of(0), 3, 0.6);
}

START_TEST(events_are_learnt_in_each_group_apart) {
    lot_catalogue catalogue = plant(&(rng){5}, 4, 40, 0, 0.01);
    const lot_event events[] = {{.from = -20, .to = -19}, {.from = 2, .to = 2.5}};
    float factors[4][2];
    catalogue.event_kinds = 1;
    sales[0][20] *= 3;
    for (size_t i = 0; i < 4; i++) {
        histories[i].events = events + (i > 0);
        histories[i].event_count = 2 - (i > 0);
        results[i].factors = factors[i];
    }
    ck_assert_int_eq(lot_forecast(&catalogue, NULL, results, NULL), LOT_OK);
    for (size_t i = 0; i < 4; i++) {
        EXPECT_NEAR(found[i][0][1] / level_of(i), 1, 0.02);
        EXPECT_NEAR(found[i][0][2] / level_of(i), i % 2 ? 1 : 2, 0.1);
        EXPECT(isnan(factors[i][0]) == (i % 2 == 1), "item %zu", i);
    }
    const lot_event wrong[][2] = {{{.kind = 1}, {.kind = 0}},
                                  {{.kind = 0}, {.kind = 2}},
                                  {{.from = 1, .to = 1}, {.to = 1}},
                                  {{.kind = 0}, {.from = 1}},
                                  {{.kind = 0}, {.has_factor = true, .factor = -1}},
                                  {{.kind = 0}, {.has_factor = true, .factor = 1e7}}};
    catalogue.event_kinds = 2;
    for (size_t i = 0; i <= COUNT(wrong); i++) {
        histories[0].events = i < COUNT(wrong) ? wrong[i] : NULL;
        ck_assert_int_eq(lot_forecast(&catalogue, NULL, results, NULL),
                         i < COUNT(wrong) ? LOT_OUT_OF_RANGE : LOT_MISSING);
    }
}

START_TEST(the_trend_is_the_change_over_a_year_and_the_order_of_items_changes_nothing) {
    const lot_catalogue catalogue = plant(&(rng){6}, 70, PAST, 0, 0.05);
    for (size_t t = 0; t < PAST; t++) {
        sales[0][t] *= 1 + 0.02F * (float)t;
    }
    ck_assert_int_eq(lot_forecast(&catalogue, NULL, results, NULL), LOT_OK);
    const lot_item_forecast first = results[0];
    const float last = found[0][0][AHEAD - 1];
    EXPECT_NEAR(first.trend, last / found[0][0][0] - 1, 0.06);
    EXPECT(first.trend > 0.05 && fabs(results[1].trend) < 0.03, "%g", first.trend);
    const lot_history other = histories[69];
    histories[69] = histories[0];
    histories[0] = other;
    ck_assert_int_eq(lot_forecast(&catalogue, NULL, results, NULL), LOT_OK);
    EXPECT(results[69].trend == first.trend && found[69][0][AHEAD - 1] == last, "moved");
}

START_TEST(periods_that_no_item_knows_do_not_end_an_item) {
    static float exposure[PAST];
    const lot_catalogue catalogue = plant(&(rng){7}, 2, PAST, 0, 0.05);
    for (size_t t = 0; t < 90; t++) {
        exposure[t] = 1;
    }
    histories[0].exposure = exposure;
    ck_assert_int_eq(lot_forecast(&catalogue, NULL, results, NULL), LOT_OK);
    ck_assert(results[0].has_stopped && found[0][0][0] == 0 && results[0].trend == 0);
    histories[1] = (lot_history){.periods = 106, .sales = sales[1], .exposure = exposure + 50};
    ck_assert_int_eq(lot_forecast(&catalogue, NULL, results, NULL), LOT_OK);
    EXPECT_NEAR(found[0][0][0], level_of(0), 1);
}

START_TEST(faults_and_the_host_end_it_cleanly) {
    const lot_catalogue catalogue = plant(&(rng){4}, 3, 9, 0, 0.1);
    for (long allowed = -1; allowed <= 0; allowed++) {
        host_counts counts = {.allowed = allowed};
        const lot_host host = counting_host(&counts);
        ck_assert_int_eq(lot_forecast(&catalogue, &host, results, NULL),
                         allowed ? LOT_STOPPED : LOT_NO_MEMORY);
        ck_assert_int_eq(counts.live, 0);
    }
    sales[1][4] = NAN;
    lot_fault fault;
    ck_assert_int_eq(lot_forecast(&catalogue, NULL, results, &fault), LOT_OUT_OF_RANGE);
    ck_assert(fault.item == 2 && fault.period == 5 && fault.field == LOT_FIELD_HISTORY);
}

START_TEST(what_is_missing_or_too_long_is_refused) {
    for (int fault = 0; fault < 8; fault++) {
        lot_catalogue catalogue = plant(&(rng){8}, 1, 9, 0, 0.1);
        histories->sales = fault == 0 ? NULL : histories->sales;
        results->demand = fault == 1 ? NULL : results->demand;
        results->sd = fault == 2 ? NULL : results->sd;
        catalogue.items = fault == 3 ? NULL : catalogue.items;
        histories->periods += fault == 6 ? LOT_MAX_HISTORY : 0;
        catalogue.periods += fault == 7 ? LOT_MAX_PERIODS : 0;
        ck_assert_int_eq(
            lot_forecast(fault == 4 ? NULL : &catalogue, NULL, fault == 5 ? NULL : results, NULL),
            fault < 6 ? LOT_MISSING : LOT_TOO_MANY);
    }
    ck_assert_int_eq(lot_forecast(&(lot_catalogue){.periods = 1}, NULL, NULL, NULL), LOT_OK);
}

START_TEST(each_of_many_kinds_of_event_keeps_its_factor) {
    enum { KINDS = 6 };
    lot_catalogue catalogue = plant(&(rng){9}, 4, 40, 0, 0.001);
    lot_event events[KINDS + 1] = {[KINDS] = {KINDS, .to = 1, .has_factor = true, .factor = 9}};
    float factors[4][KINDS + 1];
    catalogue.event_kinds = KINDS + 1;
    for (size_t i = 0; i < 4; i++) {
        for (size_t k = 0; k < KINDS; k++) {
            events[k] = (lot_event){k, .from = 5 * (double)k - 35, .to = 5 * (double)k - 34};
            sales[i][5 + 5 * k] *= (float)(2 + k);
        }
        histories[i].events = events;
        histories[i].event_count = KINDS + 1;
        results[i].factors = factors[i];
    }
    ck_assert_int_eq(lot_forecast(&catalogue, NULL, results, NULL), LOT_OK);
    for (size_t i = 0; i < 4; i++) {
        for (size_t k = 0; k < KINDS; k++) {
            EXPECT_NEAR(factors[i][k], 2 + k, 0.05);
        }
        EXPECT_NEAR(found[i][0][0] / level_of(i), 9, 0.1);
    }
}

START_TEST(a_peak_is_unsure_in_proportion_to_the_level_and_a_one_off_sale_is_named) {
    const lot_catalogue catalogue = plant(&(rng){10}, 2, PAST, 0, 0.001);
    for (size_t t = 30; t < PAST; t += 52) {
        sales[0][t] *= 3;
    }
    sales[1][100] = 1000;
    ck_assert_int_eq(lot_forecast(&catalogue, NULL, results, NULL), LOT_OK);
    EXPECT_NEAR(found[0][0][30] / level_of(0), 3, 0.1);
    /* Three steps of twice the level, each with 0.15 of its square. */
    EXPECT_NEAR(found[0][1][30] / level_of(0), sqrt(3 * 0.15 * 4), 0.1);
    EXPECT(results[0].one_off == 0 && results[1].one_off == 1000, "%g", results[1].one_off);
}

/* A first sale overstates a slow item's rate, since its history begins with a sale. */
START_TEST(a_class_takes_away_the_bias_of_new_slow_items) {
    rng d = {11};
    const lot_catalogue catalogue = plant(&d, ITEMS, 40, 0, 0);
    for (size_t i = 0; i < ITEMS; i++) {
        for (size_t t = 0; t < 40; t++) {
            sales[i][t] = (float)(roll(&d, 1, 10) == 1);
        }
    }
    ck_assert_int_eq(lot_forecast(&catalogue, NULL, results, NULL), LOT_OK);
    double mean = 0;
    for (size_t i = 0; i < ITEMS; i++) {
        mean += found[i][0][0] / ITEMS;
    }
    EXPECT_NEAR(mean, 0.1, 0.015);
}

static bool add_steps(void *user, uint64_t steps) {
    *(uint64_t *)user += steps;
    return true;
}

/* One pass for the season, and two for the level and the forecast. */
START_TEST(the_host_is_told_of_a_step_for_each_period_in_each_pass) {
    const lot_catalogue catalogue = plant(&(rng){12}, 64, PAST, 0, 0.1);
    uint64_t steps = 0;
    lot_forecast(&catalogue, &(lot_host){.keep_going = add_steps, .user = &steps}, results, NULL);
    ck_assert_uint_eq(steps, 64 * (uint64_t)(PAST + 2 * (PAST + AHEAD)));
}

void add_forecast_tests(TCase *tests) {
    tcase_add_loop_test(tests, levels_and_seasons_come_back_and_none_is_made_up, 0,
                        COUNT(plantings));
    tcase_add_loop_test(tests, errors_come_back, 0, 3);
    tcase_add_test(tests, a_new_level_is_followed_within_two_months);
    tcase_add_test(tests, events_are_learnt_in_each_group_apart);
    tcase_add_test(tests,
                   the_trend_is_the_change_over_a_year_and_the_order_of_items_changes_nothing);
    tcase_add_test(tests, periods_that_no_item_knows_do_not_end_an_item);
    tcase_add_test(tests, faults_and_the_host_end_it_cleanly);
    tcase_add_test(tests, what_is_missing_or_too_long_is_refused);
    tcase_add_test(tests, each_of_many_kinds_of_event_keeps_its_factor);
    tcase_add_test(tests, a_peak_is_unsure_in_proportion_to_the_level_and_a_one_off_sale_is_named);
    tcase_add_test(tests, a_class_takes_away_the_bias_of_new_slow_items);
    tcase_add_test(tests, the_host_is_told_of_a_step_for_each_period_in_each_pass);
}
