#include "solver/replay/replay.h"
#include "tests/solver/catalogue/examples.h"

/* It sells 10 a week, and keeps 2. */
static lot_catalogue_item steady_item(size_t lead_time) {
    return (lot_catalogue_item){
        .periods = 6,
        .history = repeated(10, 40),
        .demand = repeated(500, 6), /* today's orders and stock have no bearing */
        .initial_inventory = amount(500),
        .safety_stock = amount(2),
        .holding_cost = figure(1),
        .terms = {.lead_time = {LOT_IN_PERIODS, lead_time}, .unit_cost = figure(3)}};
}

static bool replayed(const lot_planning_terms *terms, lot_catalogue_item *const *items,
                     size_t count, lot_replay *replay) {
    return lot_open_replay(terms->calendar, items, count, replay) == LOT_OK &&
           lot_run_replay(terms, items, count, &test_arena, NULL, replay);
}

START_TEST(a_replay_needs_sales_before_its_first_period) {
    const struct {
        lot_amounts history;
        size_t periods, skipped;
        lot_status status;
    } cases[] = {{AMOUNTS(1, 1, 1), 2, 0, LOT_OK},
                 {AMOUNTS(0, 1, 1), 2, 0, LOT_OUT_OF_RANGE},
                 {AMOUNTS(1, 1, NAN, NAN), 1, 2, LOT_OK},
                 {AMOUNTS(1, 1, NAN, NAN), 2, 2, LOT_OUT_OF_RANGE},
                 {AMOUNTS(0, 0), 1, 0, LOT_MISSING},
                 {AMOUNTS(1, 1), LOT_MAX_REPLAY_PERIODS + 1, 0, LOT_TOO_MANY}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        lot_catalogue_item *items[] = {NULL, &(lot_catalogue_item){0},
                                       &(lot_catalogue_item){.history = cases[i].history}};
        lot_replay replay = {.periods = cases[i].periods};
        EXPECT_CLOSE(lot_open_replay(weeks(1), items, 3, &replay), cases[i].status, i);
        EXPECT_SAME(replay.skipped, cases[i].skipped);
    }
}

START_TEST(steady_sales_are_all_served_from_the_safety_stock_and_one_order_a_period) {
    enum { ITEMS = 40, ALL = ITEMS + 3 };
    lot_catalogue_item item = steady_item(2);
    item.terms.fixed_cost = figure(0.25);
    lot_catalogue_item broken = item;
    broken.holding_cost = figure(-1);
    lot_catalogue_item *items[ALL] = {NULL, &(lot_catalogue_item){.periods = 6}, &broken};
    for (size_t i = 3; i < ALL; i++) {
        items[i] = &item;
    }
    lot_replay replay = {.periods = 5};
    EXPECT_TRUE(replayed(&(lot_planning_terms){.calendar = weeks(6)}, items, ALL, &replay));
    /* It begins with 20, and closes its weeks with 10, 0, 2, 2 and 2. A week's 10 sell in its five
     * working days. */
    const lot_replay_totals *t = &replay.lotsize;
    const double stock = 7 * 16 + 5 * (5 * 10 / 2.0);
    EXPECT_TRUE(t->sales == 50 * ITEMS && t->served == t->sales && t->orders == 5 * ITEMS);
    EXPECT_TRUE(t->closing_stock == 16 * ITEMS && t->stock == stock * ITEMS);
    EXPECT_TRUE(t->stock_value == 3 * t->stock && replay.has_prices);
    EXPECT_SAME(t->cost, (stock / 7 + 1.25) * ITEMS);
    EXPECT_SAME(replay.reorder_point.served, t->served);
    EXPECT_SAME(replay.planned, 5 * ALL);
}

START_TEST(it_is_run_as_often_as_the_review_days_say) {
    const size_t review_days[] = {14, 10, 1};
    const size_t runs[] = {3, 5, 42};
    lot_catalogue_item item = steady_item(0);
    lot_calendar *calendar = calendar_of(MONDAY, LOT_WEEK, 6, EVERY_DAY);
    calendar->review_days = review_days[_i];
    lot_replay replay = {.periods = 6};
    EXPECT_TRUE(replayed(&(lot_planning_terms){.calendar = calendar},
                         (lot_catalogue_item *[]){&item}, 1, &replay));
    EXPECT_TRUE(replay.days == 42 && replay.runs == runs[_i] && replay.planned == runs[_i]);
    EXPECT_TRUE(replay.lotsize.sales == 60 && replay.lotsize.served == 60);
    item.history = repeated(1, 200);
    replay = (lot_replay){.periods = 158};
    EXPECT_SAME(lot_open_replay(calendar, (lot_catalogue_item *[]){&item}, 1, &replay),
                _i == 2 ? LOT_TOO_MANY : LOT_OK);
}

START_TEST(no_period_is_planned_with_its_own_sales) {
    dated lines[30];
    double sales[COUNT(lines) + 1];
    for (size_t i = 0; i < COUNT(lines); i++) {
        sales[i] = i + 1 == COUNT(lines) ? 30 : 10;
        lines[i] = (dated){7 * ((int)i - (int)COUNT(sales)), sales[i]};
    }
    sales[COUNT(lines)] = NAN;
    lot_catalogue_item item = steady_item(0);
    item.history = _i == 1 ? lines_of(lines, COUNT(lines)) : amounts_of(sales, COUNT(sales));
    item.terms.unit_cost = (lot_figures){0};
    item.shortage_cost = figure(5);
    item.max_inventory = amount(2);
    item.stockouts = &(lot_day_range){MONDAY - 7, MONDAY - 1};
    item.stockout_count = 1;
    lot_replay replay = {.periods = 2};
    EXPECT_TRUE(replayed(&(lot_planning_terms){.calendar = weeks(6)},
                         (lot_catalogue_item *[]){&item}, 1, &replay));
    EXPECT_TRUE(replay.lotsize.sales == 40 && replay.lotsize.served == 22 && !replay.has_prices);
    EXPECT_SAME(replay.lotsize.cost, (7 * 2 + 25 + 12) / 7.0 + 5 * 18);
}

/* Two items carry at 20 a week, so a delivery of 30 is worth two weeks. The second run has enough
 * items to be a large group. */
START_TEST(a_suppliers_items_are_replayed_together) {
    const size_t count = _i == 1 ? 700 : 2;
    const lot_listed_supplier supplier = {"s", {.fixed_cost.every = 15.0 * (double)count}};
    lot_catalogue_item item = steady_item(0);
    item.terms.supplier = "s";
    item.terms.listed = &supplier;
    item.demand_continues = LOT_NO;
    lot_catalogue_item *items[700];
    for (size_t i = 0; i < count; i++) {
        items[i] = &item;
    }
    lot_replay replay = {.periods = 4};
    EXPECT_TRUE(replayed(&(lot_planning_terms){weeks(6), &supplier, 1, .effort = 1}, items, count,
                         &replay));
    EXPECT_SAME(replay.lotsize.deliveries, 2);
    EXPECT_SAME(replay.lotsize.orders, 2 * count);
    EXPECT_SAME(replay.lotsize.cost, (30 + 12 + 2 + 12 + 2 + 4 * 25 / 7.0) * (double)count);
}

START_TEST(a_replay_ends_cleanly_when_memory_runs_out_or_the_host_says_so) {
    const lot_listed_supplier supplier = {"s", {.fixed_cost.every = 1}};
    lot_catalogue_item items[] = {steady_item(1), steady_item(1)};
    items[0].terms.supplier = "s";
    items[0].terms.listed = &supplier;
    const lot_planning_terms terms = {weeks(6), &supplier, 1, .effort = 1};
    bool is_done = false;
    for (long allowed = 0; !is_done; allowed++) {
        EXPECT_TRUE(allowed < 10000);
        host_counts memory = {.allowed = _i == 1 ? -1 : allowed};
        host_counts turns = {.allowed = -1, .calls = _i == 1 ? allowed : 1000000};
        const lot_arena arena = counted_arena(&memory);
        const lot_host host = counting_host(&turns);
        lot_replay replay = {.periods = 2};
        EXPECT_SAME(lot_open_replay(terms.calendar, (lot_catalogue_item *[]){items}, 1, &replay),
                    LOT_OK);
        is_done = lot_run_replay(&terms, (lot_catalogue_item *[]){items, items + 1}, 2, &arena,
                                 &host, &replay);
        EXPECT_TRUE(memory.live == 0 && turns.live == 0);
        EXPECT_TRUE(!is_done || (replay.lotsize.served == 40 && replay.reorder_point.served == 40));
    }
}

void add_replay_tests(TCase *tests) {
    use_test_arena(tests);
    tcase_add_test(tests, a_replay_needs_sales_before_its_first_period);
    tcase_add_test(tests, steady_sales_are_all_served_from_the_safety_stock_and_one_order_a_period);
    tcase_add_loop_test(tests, it_is_run_as_often_as_the_review_days_say, 0, 3);
    tcase_add_loop_test(tests, no_period_is_planned_with_its_own_sales, 0, 2);
    tcase_add_loop_test(tests, a_suppliers_items_are_replayed_together, 0, 2);
    tcase_add_loop_test(tests, a_replay_ends_cleanly_when_memory_runs_out_or_the_host_says_so, 0,
                        2);
}
