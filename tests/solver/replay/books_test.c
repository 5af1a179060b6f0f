#include "solver/catalogue/planner.h"
#include "solver/replay/books.h"
#include "tests/solver/catalogue/examples.h"

START_TEST(a_period_records_the_costs_and_the_arrival_of_the_cheapest_source) {
    const lot_buying_terms sources[] = {
        {"a", .unit_cost = figure(9)},
        {"b", .lead_time = {LOT_IN_DAYS, 9}, .unit_cost = figure(6)},
        {"c", .unit_cost = figure(7)}};
    const lot_catalogue_item item = {.periods = 3,
                                     .demand = repeated(3.333333333, 3),
                                     .demand_sd = figure(1),
                                     .holding_cost = figure(0.5),
                                     .shortage_cost = figure(12),
                                     .sources = sources,
                                     .source_count = 3};
    lot_replay_period periods[2];
    lot_books books = {.periods = periods};
    lot_open_period(&books, lot_prepare_item(weeks(3), &item, &test_arena, &(lot_item_result){0}),
                    1);
    EXPECT_SAME(books.factor * books.price, 6);
    EXPECT_SAME(books.factor * books.shortage_cost, 12);
    EXPECT_SAME(periods[1].holding, 0.5);
    EXPECT_TRUE(periods[1].arrival.later == 1 && periods[1].arrival.share == 0.4F);
    EXPECT_TRUE(periods[1].lead_time == 2 && periods[1].can_order);
}

START_TEST(nothing_is_ordered_on_a_day_off_or_if_it_cannot_arrive) {
    for (int i = 0; i < 2; i++) {
        const lot_catalogue_item item = {
            .periods = 3, .demand_sd = figure(1), .terms.lead_time = {LOT_IN_DAYS, i ? 9 : 0}};
        const lot_calendar *days =
            calendar_of(i ? MONDAY : MONDAY - 1, LOT_DAY, 3, MONDAY_TO_FRIDAY);
        lot_replay_period period;
        lot_open_period(&(lot_books){.periods = &period},
                        lot_prepare_item(days, &item, &test_arena, &(lot_item_result){0}), 0);
        EXPECT_TRUE(!period.can_order);
    }
}

START_TEST(sales_before_a_late_arrival_are_served_from_stock_or_lost) {
    const struct {
        double sales, stock, on_time, late, served;
    } cases[] = {{10, 3, 9, 0, 10}, {10, 3, 2, 0, 5},   {11, 1, 2, 20, 9}, {10.5, 3, 0, 20, 8.25},
                 {10, 1, 0, 2, 3},  {10, 6, 0, 20, 10}, {NAN, 3, 0, 1, 0}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        double sales = cases[i].sales;
        lot_books books = {.factor = 2,
                           .price = 1.5,
                           .shortage_cost = 3.5,
                           .sales = &sales,
                           .periods = &(lot_replay_period){.holding = 0.5},
                           .stock = cases[i].stock};
        lot_receipts receipts = {0};
        lot_receive(&receipts, (lot_arrival){0, cases[i].late > 0 ? 0.5F : 0}, cases[i].late);
        lot_receive(&receipts, (lot_arrival){0}, cases[i].on_time);
        lot_close_period(&books, 0, receipts);
        const double left = cases[i].stock + cases[i].on_time + cases[i].late - cases[i].served;
        EXPECT_CLOSE(books.totals.served, cases[i].served, i);
        EXPECT_CLOSE(books.totals.stock, left, i);
        EXPECT_CLOSE(books.totals.stock_value, 3 * left, i);
        EXPECT_CLOSE(books.totals.cost, 0.5 * left + 7 * (fmax(sales, 0) - cases[i].served), i);
    }
}

START_TEST(orders_of_one_supplier_period_and_place_are_one_delivery) {
    const lot_listed_supplier supplier = {"s",
                                          {.fixed_cost = lot_series_of(FIGURES(100, 200)),
                                           .min_value = 50,
                                           .accepts_less = true,
                                           .small_order_fee = 1000}};
    const lot_catalogue_item items[] = {
        {.terms = {.supplier = "s", .listed = &supplier}},
        {.terms = {.supplier = "s", .listed = &supplier}},
        {.terms = {.supplier = "s", .listed = &supplier}, .location = "north"},
        {.terms.supplier = "unlisted"},
        {.periods = 0}};
    lot_books books[COUNT(items)];
    for (size_t i = 0; i < COUNT(items); i++) {
        books[i] = (lot_books){
            .item = &items[i],
            .arena = lot_arena_like(&test_arena, lot_new(&test_arena, 512, 1), 512),
            .totals = {.sales = 5, .served = 4, .stock = 3, .stock_value = 2, .cost = 10}};
        lot_place_order(&books[i], (lot_placed_order){.value = 25, .fixed_cost = 1});
    }
    lot_place_order(books, (lot_placed_order){.arrival.later = 1, .value = 60});
    lot_place_order(books, (lot_placed_order){.placed = 1, .value = 60});
    lot_replay_totals t;
    EXPECT_TRUE(lot_total_books(&(lot_planning_terms){.suppliers = &supplier}, books, COUNT(books),
                                &test_arena, &t));
    EXPECT_TRUE(t.sales == 25 && t.served == 20 && t.stock == 15 && t.stock_value == 10);
    EXPECT_TRUE(t.orders == 7 && t.deliveries == 6);
    EXPECT_SAME(t.cost, 50 + 5 + 100 + (100 + 1000) + 200 + 100);
}

void add_books_tests(TCase *tests) {
    use_test_arena(tests);
    tcase_add_test(tests, a_period_records_the_costs_and_the_arrival_of_the_cheapest_source);
    tcase_add_test(tests, nothing_is_ordered_on_a_day_off_or_if_it_cannot_arrive);
    tcase_add_test(tests, sales_before_a_late_arrival_are_served_from_stock_or_lost);
    tcase_add_test(tests, orders_of_one_supplier_period_and_place_are_one_delivery);
}
