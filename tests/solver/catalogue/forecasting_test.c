#include "solver/catalogue/history.h"
#include "tests/solver/catalogue/examples.h"

enum { YEARS = 3, PAST = 52 * YEARS };

static lot_amounts seasonal(double usual, double first_quarter) {
    double sales[PAST];
    for (size_t t = 0; t < PAST; t++) {
        sales[t] = t % 52 < 13 ? first_quarter : usual;
    }
    return amounts_of(sales, PAST);
}

START_TEST(a_new_item_has_the_season_of_its_own_group) {
    lot_catalogue_item items[] = {{.group = "winter", .history = seasonal(100, 300)},
                                  {.history = seasonal(100.5, 100.5)},
                                  {.group = "winter", .history = repeated(100, 10)},
                                  {.history = repeated(100, 10)},
                                  {.group = "winter"}};
    lot_catalogue_item *list[] = {&items[0], NULL, &items[1], &items[2], &items[3], &items[4]};
    size_t later = 1;
    EXPECT_TRUE(lot_forecast_items(weeks(8), list, COUNT(items) + 1, &test_arena, NULL, &later));
    EXPECT_TRUE(later == 0 && !items[4].forecast);
    const double expected[] = {300, 100.5, 300, 100};
    for (size_t i = 0; i < COUNT(expected); i++) {
        const lot_item_forecast *found = &items[i].forecast->by_bucket;
        EXPECT(fabs(found->demand[6] / expected[i] - 1) < 0.15, "item %zu: %g", i,
               found->demand[6]);
        EXPECT_TRUE(found->sd[6] < found->demand[6] && items[i].forecast->is_whole == (i != 1));
    }
}

START_TEST(lines_from_the_start_on_are_counted_and_left_out) {
    lot_catalogue_item item = {.history =
                                   LINES({-95, 6}, {-64, 6}, {-34, 6}, {28, 600}, {59, 600})};
    size_t later;
    EXPECT_TRUE(lot_forecast_items(weeks(1), (lot_catalogue_item *[]){&item}, 1, &test_arena, NULL,
                                   &later));
    EXPECT_SAME(later, 2);
    EXPECT_TRUE(fabsf(item.forecast->by_bucket.demand[0] - 6) < 0.1);
}

START_TEST(a_forecast_ends_cleanly_when_memory_runs_out_or_the_host_says_so) {
    lot_catalogue_item item = {.history = repeated(5, 9)};
    bool is_done = false;
    for (long allowed = 0; !is_done; allowed++) {
        EXPECT_TRUE(allowed < 10000);
        host_counts counts = {.allowed = _i == 1 ? -1 : allowed, .calls = _i == 1 ? allowed : 1000};
        lot_arena arena = counted_arena(&counts);
        const lot_host host = counting_host(&counts);
        is_done = lot_forecast_items(weeks(1), (lot_catalogue_item *[]){&item}, 1, &arena, &host,
                                     &(size_t){0});
        EXPECT_TRUE(is_done == (item.forecast != NULL) && (allowed > 0 || !is_done));
        lot_clear_arena(&arena);
        EXPECT_SAME(counts.live, 0);
    }
}

void add_forecasting_tests(TCase *tests) {
    use_test_arena(tests);
    tcase_add_test(tests, a_new_item_has_the_season_of_its_own_group);
    tcase_add_test(tests, lines_from_the_start_on_are_counted_and_left_out);
    tcase_add_loop_test(tests, a_forecast_ends_cleanly_when_memory_runs_out_or_the_host_says_so, 0,
                        2);
}
