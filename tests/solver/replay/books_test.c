#include "solver/replay/books.h"
#include "tests/solver/replay/examples.h"

enum { PAST_DAYS = 7 * (LOT_RULE_PERIODS + 4) };

/* Of a replay of four weeks, on whose nth day n are wanted. */
static lot_books counting_books(const lot_catalogue_item *item) {
    static lot_quantity wanted[PAST_DAYS];
    static lot_arrival arrivals[5];
    for (int day = 1; day <= 28; day++) {
        wanted[PAST_DAYS - 29 + day] = day == 2 ? LOT_NOT_KNOWN : day * LOT_UNIT;
    }
    return (lot_books){.item = item, .wanted = wanted, .arrivals = arrivals};
}

static void open_run(const lot_replay_span *span, lot_books *books, size_t run) {
    lot_open_run(span, books, calendar_of(span->first + 7 * (int)run, LOT_WEEK, 4, EVERY_DAY), run);
}

START_TEST(the_first_stock_lasts_until_the_quickest_source_can_deliver) {
    const lot_buying_terms sources[] = {
        {"a", .lead_time = {LOT_IN_DAYS, 4}, .unit_cost = figure(9)},
        {"b", .lead_time = {LOT_IN_DAYS, 9}, .unit_cost = figure(6)},
        {"c", .lead_time = {LOT_IN_DAYS, 90}, .unit_cost = figure(7)}};
    const lot_catalogue_item item = {.sources = sources, .source_count = 3};
    const lot_replay_span span = span_of(weeks(4), 4, LOT_DAY);
    lot_books books = counting_books(&item);
    open_run(&span, &books, 0);
    EXPECT_UNITS(&books.stock, 1 + 3 + 4);
    EXPECT_TRUE(books.arrivals[0].day == span.first + 9 && books.arrivals[0].period == 2);
    EXPECT_TRUE(books.arrivals[1].day == span.first + 16);
    open_run(&span, &books, 1);
    EXPECT_UNITS(&books.stock, 1 + 3 + 4);
}

START_TEST(a_new_item_gets_its_stock_with_its_first_sale) {
    const lot_catalogue_item item = {.terms.lead_time = {LOT_IN_DAYS, 2}};
    const lot_replay_span span = span_of(weeks(4), 4, LOT_DAY);
    lot_books books = counting_books(&item);
    books.first_sale = (lot_day_range){span.first + 13, span.first + 13 + _i};
    open_run(&span, &books, 0);
    EXPECT_TRUE(books.first_stock == 0);
    open_run(&span, &books, 1);
    EXPECT_TRUE(books.stock == 0 && !lot_pass_day(&span, &books, span.first + 12, 0).had_no_stock);
    /* The first run that knows of the sale is on day 15, or on day 22. */
    EXPECT_UNITS(&books.stock, _i == 0 ? 14 + 15 + 16 : (14 + 23) * 5);
}

START_TEST(a_day_serves_from_stock_and_holds_half_of_what_it_sells) {
    const lot_catalogue_item item = {.holding_cost = figure(7),
                                     .shortage_cost = figure(100),
                                     .carrying_rate = figure(3.5),
                                     .annual_carrying_rate = figure(365),
                                     .terms.unit_cost = figure(2)};
    const lot_replay_span span = span_of(weeks(4), 4, LOT_DAY);
    const struct {
        int received, served, lost;
        bool had_no_stock;
    } days[] = {{6, 1, 0, false}, {0, 0, 0, false},  {0, 3, 0, false}, {0, 2, 2, false},
                {0, 0, 5, true},  {20, 6, 0, false}, {0, 7, 0, false}};
    lot_books books = counting_books(&item);
    for (size_t i = 0; i < COUNT(days); i++) {
        const lot_trading_day day =
            lot_pass_day(&span, &books, span.first + (int)i, days[i].received * LOT_UNIT);
        EXPECT(day.served == days[i].served * LOT_UNIT && day.lost == days[i].lost * LOT_UNIT &&
                   day.had_no_stock == days[i].had_no_stock,
               "day %zu", i);
    }
    const double stock = 5.5 + 5 + 3.5 + 1 + 0 + 17 + 10.5;
    lot_replay_totals t;
    EXPECT_TRUE(lot_total_books(&(lot_planning_terms){0}, &books, 1, &test_arena, &t));
    EXPECT_TRUE(t.sales == 26 && t.served == 19 && t.closing_stock == 7);
    EXPECT_TRUE(t.stock == stock && t.stock_value == 2 * stock);
    EXPECT_SAME(t.cost, (1 + 1 + 2) * stock + 700);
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
        books[i] =
            (lot_books){.item = &items[i],
                        .arena = lot_arena_like(&test_arena, lot_new(&test_arena, 512, 1), 512),
                        .totals = {.sales = 5, .served = 4, .stock = 3}};
        lot_place_order(&books[i],
                        (lot_placed_order){.arrival.period = 1, .value = 25, .fixed_cost = 1});
    }
    lot_place_order(books, (lot_placed_order){.arrival.period = 2, .value = 60});
    lot_place_order(books, (lot_placed_order){.run = 1, .arrival.period = 1, .value = 60});
    lot_replay_totals t;
    EXPECT_TRUE(lot_total_books(&(lot_planning_terms){.suppliers = &supplier}, books, COUNT(books),
                                &test_arena, &t));
    EXPECT_TRUE(t.sales == 25 && t.served == 20 && t.stock == 15);
    EXPECT_TRUE(t.orders == 7 && t.deliveries == 6);
    EXPECT_SAME(t.cost, 5 + 100 + (100 + 1000) + 200 + 100);
}

void add_books_tests(TCase *tests) {
    use_test_arena(tests);
    tcase_add_test(tests, the_first_stock_lasts_until_the_quickest_source_can_deliver);
    tcase_add_loop_test(tests, a_new_item_gets_its_stock_with_its_first_sale, 0, 2);
    tcase_add_test(tests, a_day_serves_from_stock_and_holds_half_of_what_it_sells);
    tcase_add_test(tests, orders_of_one_supplier_period_and_place_are_one_delivery);
}
