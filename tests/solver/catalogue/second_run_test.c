#include "solver/catalogue/planner.h"
#include "solver/catalogue/second_run.h"
#include "tests/solver/catalogue/examples.h"

/* Both items sell 10 a day. This run delivers from day 7 on, and the next from day 21. */
START_TEST(a_group_waits_only_if_it_has_just_ordered_and_needs_nothing) {
    const struct {
        int open_day;
        double stock, capacity;
        double lead_time;
    } cases[] = {{7, 210, 70, 3},  {14, 210, 70, 3}, {6, 210, 70, 1},
                 {21, 210, 70, 1}, {7, 209, 70, 1},  {7, 220, 60, 1}};
    const lot_calendar *calendar = reviewed(MONDAY, LOT_WEEK, 6, 14);
    for (size_t i = 0; i < COUNT(cases); i++) {
        lot_catalogue_item stated[] = {forecast_of(calendar, 70, 0), forecast_of(calendar, 70, 0)};
        stated[0].initial_inventory = amount(300);
        stated[0].open_orders = LINES({cases[i].open_day, 50});
        stated[1].initial_inventory = amount(cases[i].stock);
        stated[1].terms.capacity = amount(cases[i].capacity);
        lot_prepared_item *items[2];
        for (size_t k = 0; k < 2; k++) {
            stated[k].terms.lead_time = (lot_lead_time){LOT_IN_DAYS, 7};
            items[k] =
                lot_prepare_checked_item(calendar, &stated[k], &test_arena, &(lot_item_result){0});
        }
        EXPECT_TRUE(lot_leave_orders_to_next_run(items, 2, NULL));
        EXPECT_CLOSE((double)items[0]->rules.lead_time, cases[i].lead_time, i);
        EXPECT_CLOSE((double)items[1]->rules.lead_time, cases[i].lead_time, i);
    }
}

void add_second_run_tests(TCase *tests) {
    use_test_arena(tests);
    tcase_add_test(tests, a_group_waits_only_if_it_has_just_ordered_and_needs_nothing);
}
