#include "solver/forecast/events.h"
#include "tests/solver/forecast/histories.h"

enum { WEEKS = 40 };
static float lift[WEEKS];
static lot_event_effect effects[8];

static float learn(const test_history *h, const lot_event *events, size_t count) {
    lot_history history = history_of(h);
    history.events = events;
    history.event_count = count;
    return lot_learn_events(&h->axis, &history, effects, lift).error;
}

START_TEST(factors_come_back_where_events_overlap_or_cover_a_part) {
    const lot_event events[] = {{.from = -35, .to = -33},   {.from = -34, .to = -33.5},
                                {.from = -20.5, .to = -20}, {.from = -10, .to = -9},
                                {.from = 3, .to = 4},       {1, .from = -28, .to = -27},
                                {1, .from = -10, .to = -9}, {2, .from = 0, .to = 9}};
    test_history h = flat_history(false, WEEKS, 100);
    h.begin = 2;
    h.sales[5] = h.sales[6] = 300;
    h.sales[19] = 200;
    h.sales[12] = 50;
    h.sales[30] = 150;
    h.sales[4] = 50;
    h.exposure[4] = 0.5F;
    learn(&h, events, COUNT(events));
    for (size_t t = 5; t < WEEKS; t++) {
        EXPECT_NEAR(lift[t], h.sales[t] / 100, 0.03);
    }
    EXPECT_NEAR(effects[4].factor, 3, 0.03);
    EXPECT_NEAR(effects[5].factor, 0.5, 0.01);
    EXPECT(effects[0].variance < 0.1 && effects[7].factor == 1 && isinf(effects[7].variance),
           "evidence");
}

START_TEST(the_baseline_is_that_of_the_periods_on_both_sides) {
    test_history h = flat_history(false, WEEKS, 0);
    for (size_t t = 0; t < WEEKS; t++) {
        h.sales[t] = (t == 20 ? 2.0F : 1) * (20 + 5 * (float)t);
    }
    learn(&h, &(lot_event){.from = -20, .to = -19}, 1);
    EXPECT_NEAR(effects->factor, 2, 0.01);
    EXPECT_NEAR(sqrtf(effects->variance), 0.42,
                0.04); /* a fifth of it, as is usual for one event */
    learn(&h, &(lot_event){.from = -99, .to = 0}, 1);
    EXPECT(isinf(effects->variance) && lift[20] == 1, "an event that never ends shows nothing");
}

START_TEST(events_that_differ_or_drown_in_noise_leave_the_factor_unsure) {
    const lot_event events[] = {{.from = -30, .to = -29}, {.from = -10, .to = -9}};
    test_history h = flat_history(false, WEEKS, 100);
    h.sales[10] = 200;
    h.sales[30] = 400;
    EXPECT_NEAR(learn(&h, events, 2), sqrt((2 * 0.25 + 0.04) / 3), 0.01);
    EXPECT_NEAR(effects->factor, 3, 0.02);
    EXPECT_NEAR(effects->variance, (1 + 1 + 0.36) / 4, 0.02);
    for (size_t t = 0; t < WEEKS; t++) {
        h.sales[t] = t == 10 || t == 30 ? 100.0F : t % 4 < 2 ? 150.0F : 50.0F;
    }
    learn(&h, events, 2);
    EXPECT_NEAR(effects->variance, (0.25 + 0.04) / 4, 0.03);
}

START_TEST(a_closure_is_believed_and_teaches_nothing) {
    const lot_event events[] = {{.from = -30, .to = -28.5, .has_factor = true}};
    test_history h = flat_history(false, WEEKS, 100);
    h.sales[10] = 0;
    h.sales[11] = 50;
    learn(&h, events, 1);
    EXPECT(lift[9] == 1 && lift[10] == 0 && lift[11] == 0.5F && isinf(effects->variance), "closed");
}

START_TEST(an_item_moves_towards_its_group_as_far_as_it_is_unsure) {
    const lot_event events[] = {{.kind = 0}, {0, .has_factor = true, .factor = 7}, {.kind = 1}};
    const lot_history history = {.events = events, .event_count = COUNT(events)};
    lot_kind_sums sums[2] = {0};
    const lot_event_effect seen[] = {{2, 0}, {4, 0}, {50, 1e9F}};
    for (size_t i = 0; i < 30; i++) {
        lot_pool_effects(&history,
                         (const lot_event_effect[]){seen[i % 3], seen[i % 3], {1, INFINITY}}, sums);
    }
    const float variances[] = {INFINITY, 0, 4 + 9 / 16.0F};
    const double expected[] = {3, 5, 4};
    for (size_t i = 0; i < COUNT(variances); i++) {
        lot_event_effect own[] = {{5, variances[i]}, {5, variances[i]}, {1, INFINITY}};
        lot_settle_factors(&history, sums, own);
        EXPECT_NEAR(own[0].factor, expected[i], 0.01);
        EXPECT(own[1].factor == 7 && isnan(own[2].factor), "case %zu", i);
    }
}

START_TEST(coming_events_multiply_their_share_of_each_period) {
    const lot_event events[] = {{.from = -1, .to = 0.5},
                                {.from = 0.25, .to = 0.75},
                                {.from = 2.5, .to = 99},
                                {1, .from = 0, .to = 1},
                                {2, .from = 1, .to = 2}};
    float demand[] = {10, 10, 10, 10, 10};
    float sd[] = {1, 1, 1, 1, 1};
    lot_apply_events(&(lot_history){.events = events, .event_count = COUNT(events)},
                     (const lot_event_effect[]){{3, 0}, {5, 0}, {0, 0}, {2, 0}, {NAN, 0}}, 4,
                     &(lot_item_forecast){.demand = demand, .sd = sd});
    float peak[] = {10, 1};
    lot_apply_events(&(lot_history){.events = events + 3, .event_count = 1},
                     &(lot_event_effect){3, 0}, 1,
                     &(lot_item_forecast){.demand = peak, .sd = peak + 1, .event_error = 0.2});
    EXPECT_NEAR(peak[1], 5, 1e-5); /* of 3 and 4 */
    const double expected[] = {2 * (1 + 1 + 1), 1, 0.5, 0, 1};
    for (size_t j = 0; j < COUNT(expected); j++) {
        EXPECT_NEAR(demand[j], 10 * expected[j], 1e-4);
        EXPECT_NEAR(sd[j], expected[j], 1e-5);
    }
}

/* Sales alternate between 120 and 80 times the exposure, around events that cover half a week. */
static float learn_halves(float exposure, float first, float second) {
    const lot_event events[] = {{.from = -30, .to = -29.5}, {.from = -10, .to = -9.5}};
    test_history h = flat_history(false, WEEKS, 0);
    for (size_t t = 0; t < WEEKS; t++) {
        h.exposure[t] = exposure;
        h.sales[t] = exposure * (t == 10 ? first : t == 30 ? second : t % 4 < 2 ? 120.0F : 80.0F);
    }
    return learn(&h, events, 2);
}

START_TEST(half_a_period_shows_a_factor_with_twice_the_error_at_any_exposure) {
    for (int i = 1; i <= 2; i++) {
        learn_halves(1.0F / (float)i, 200, 200);
        EXPECT_NEAR(effects->factor, 3, 0.15);
        /* Of one more event: a spread of 0.2 · 2, and noise of 0.04 · 2 over the squared share. */
        EXPECT_NEAR(effects->variance, (0.16 + 0.08 / 0.25) / 4, 0.025);
    }
}

/* Events add 2 ± 1 times the baseline. Noise of 0.2 of three times the baseline explains 0.36. */
START_TEST(the_error_of_events_is_what_noise_does_not_explain_up_to_a_limit) {
    const lot_event events[] = {{.from = -30, .to = -29}, {.from = -10, .to = -9}};
    test_history h = flat_history(false, WEEKS, 0);
    for (size_t t = 0; t < WEEKS; t++) {
        h.sales[t] = t == 10 ? 200.0F : t == 30 ? 400.0F : t % 4 < 2 ? 120.0F : 80.0F;
    }
    EXPECT_NEAR(learn(&h, events, 2), sqrt((2 * (1 - 0.36) / 4 + 0.04) / 3), 0.025);
    h.sales[10] = 100;
    h.sales[30] = 900;
    EXPECT_NEAR(learn(&h, events, 2), sqrt((2 * 0.36 + 0.04) / 3), 1e-3);
}

START_TEST(a_period_that_is_nearly_all_closed_is_not_known) {
    const test_history h = flat_history(false, WEEKS, 100);
    learn(&h, &(lot_event){.from = -30, .to = -29.02, .has_factor = true}, 1);
    EXPECT_NEAR(lift[10], 0, 0);
}

START_TEST(an_item_whose_factor_is_unsure_by_three_tenths_has_half_a_say) {
    const lot_history history = {.events = &(lot_event){.kind = 0}, .event_count = 1};
    lot_kind_sums sums = {0};
    lot_pool_effects(&history, &(lot_event_effect){10, 9}, &sums);
    EXPECT_NEAR(lot_summed(sums.weight), 0.5, 1e-4);
    sums = (lot_kind_sums){0};
    lot_pool_effects(&history, &(lot_event_effect){10, 1791}, &sums);
    lot_event_effect other = {1, INFINITY};
    lot_settle_factors(&history, &sums, &other);
    EXPECT_NEAR(other.factor, 5.5, 0.05); /* a say of 1 / 200 counts as much as no effect */
}

START_TEST(coming_events_of_two_kinds_multiply_and_those_of_one_do_not) {
    for (size_t kind = 0; kind < 2; kind++) {
        const lot_event events[] = {{.to = 1}, {kind, .to = 1}};
        float demand[] = {10, 1};
        lot_apply_events(&(lot_history){.events = events, .event_count = 2},
                         (const lot_event_effect[]){{2, 0}, {3, 0}}, 1,
                         &(lot_item_forecast){.demand = demand, .sd = demand + 1});
        EXPECT_NEAR(demand[0], kind ? 60 : 20, 1e-5);
    }
}

void add_event_effect_tests(TCase *tests) {
    tcase_add_test(tests, factors_come_back_where_events_overlap_or_cover_a_part);
    tcase_add_test(tests, the_baseline_is_that_of_the_periods_on_both_sides);
    tcase_add_test(tests, events_that_differ_or_drown_in_noise_leave_the_factor_unsure);
    tcase_add_test(tests, a_closure_is_believed_and_teaches_nothing);
    tcase_add_test(tests, an_item_moves_towards_its_group_as_far_as_it_is_unsure);
    tcase_add_test(tests, coming_events_multiply_their_share_of_each_period);
    tcase_add_test(tests, half_a_period_shows_a_factor_with_twice_the_error_at_any_exposure);
    tcase_add_test(tests, the_error_of_events_is_what_noise_does_not_explain_up_to_a_limit);
    tcase_add_test(tests, a_period_that_is_nearly_all_closed_is_not_known);
    tcase_add_test(tests, an_item_whose_factor_is_unsure_by_three_tenths_has_half_a_say);
    tcase_add_test(tests, coming_events_of_two_kinds_multiply_and_those_of_one_do_not);
}
