#include <string.h>

#include "solver/catalogue/events.h"
#include "tests/solver/catalogue/examples.h"

#define EVENTS(...) ((lot_dated_events){LIST(lot_dated_event, __VA_ARGS__)})

static lot_dated_event event(const char *name, int first, int last) {
    return (lot_dated_event){.name = name, .days = {MONDAY + first, MONDAY + last}};
}

/* Ten weeks of history and two to come, with sales from Monday to Friday. */
static const lot_forecast_grid *ten_weeks(void) {
    return lot_lay_out_grid(&test_arena, weeks(2), &(lot_history_survey){.longest_array = 10});
}

static lot_event_list list_for(const lot_forecast_grid *grid, lot_dated_events events) {
    lot_catalogue_item item = {.events = events};
    return *lot_list_events(&test_arena, grid, (lot_catalogue_item *[]){&item}, 1, &(size_t){0});
}

START_TEST(an_event_covers_a_past_week_by_the_sales_of_its_days) {
    const lot_event_list list =
        list_for(ten_weeks(), EVENTS(event("", -5, 3), event("", -14, -12), event("", -99, -64)));
    const double expected[][2] = {{-10, -9}, {-2, -1.4}, {-0.6, 0}};
    for (size_t i = 0; i < COUNT(expected); i++) {
        EXPECT_SAME(list.events[i].from, expected[i][0]);
        EXPECT_SAME(list.events[i].to, expected[i][1]);
    }
}

START_TEST(a_name_is_one_kind_for_all_items_and_shared_events_add_to_an_items_own) {
    const lot_dated_events shared = EVENTS(event("sale", -7, -1), event("easter", 0, 1));
    lot_catalogue_item items[] = {{.shared_events = shared},
                                  {.shared_events = shared, .events = EVENTS(event("fair", 2, 2))},
                                  {.shared_events = shared},
                                  {.events = EVENTS(event("SAle", 2, 2))},
                                  {.group = "none"}};
    size_t kinds;
    const lot_event_list *lists = lot_list_events(
        &test_arena, ten_weeks(),
        (lot_catalogue_item *[]){items, items + 1, items + 2, items + 3, items + 4}, 5, &kinds);
    EXPECT_SAME(kinds, 3);
    const char *const expected[] = {"02", "012", "02", "2", ""};
    for (size_t i = 0; i < COUNT(expected); i++) {
        EXPECT_SAME(lists[i].count, strlen(expected[i]));
        for (size_t k = 0; k < lists[i].count; k++) {
            EXPECT_SAME(lists[i].events[k].kind, expected[i][k] - '0');
        }
    }
}

START_TEST(names_multiply_and_of_one_name_the_earlier_counts) {
    lot_sales_forecast forecast = {.grid = ten_weeks()};
    const lot_dated_events events =
        EVENTS(event("a", -3, 1), event("a", 1, 3), event("b", 3, 4), event("b", 13, 40),
               event("c", -9, -1), event("c", 9, 9), event("d", 7, 7), event("e", 8, 8));
    const lot_event_list list = list_for(forecast.grid, events);
    EXPECT_TRUE(lot_lift_days(&test_arena, &list, (const float[]){2, 3, 5, 0, NAN, NAN, NAN, NAN},
                              &forecast));
    const float expected[] = {2, 2, 3, 15, 5, 1, 1, 1, 1, 1, 1, 1, 1, 0};
    for (size_t day = 0; day < COUNT(expected); day++) {
        EXPECT_SAME(forecast.lifts[day], expected[day]);
    }
    EXPECT_TRUE(forecast.unknown_event == &events.list[6]);
}

START_TEST(a_stated_factor_goes_first_and_past_events_lift_no_day) {
    lot_sales_forecast forecast = {.grid = ten_weeks()};
    const lot_event_list list =
        list_for(forecast.grid, EVENTS(event("", -7, -5), {"", {MONDAY - 7, MONDAY - 1}, true, 4}));
    EXPECT_TRUE(list.events[0].has_factor && list.events[0].factor == 4);
    EXPECT_TRUE(lot_lift_days(&test_arena, &list, (const float[]){4, 2}, &forecast));
    EXPECT_TRUE(!forecast.lifts && !forecast.unknown_event);
}

void add_dated_event_tests(TCase *tests) {
    use_test_arena(tests);
    tcase_add_test(tests, an_event_covers_a_past_week_by_the_sales_of_its_days);
    tcase_add_test(tests, a_name_is_one_kind_for_all_items_and_shared_events_add_to_an_items_own);
    tcase_add_test(tests, names_multiply_and_of_one_name_the_earlier_counts);
    tcase_add_test(tests, a_stated_factor_goes_first_and_past_events_lift_no_day);
}
