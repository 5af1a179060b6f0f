#include "solver/catalogue/planner.h"
#include "solver/catalogue/uncertainty.h"
#include "tests/solver/catalogue/examples.h"

/* Two items of one supplier. */
typedef struct {
    lot_listed_supplier supplier;
    lot_catalogue_item items[2];
    lot_planning_terms terms;
    lot_grouping grouping;
} pair;

static void open_pair(pair *p, size_t periods, lot_supplier terms) {
    *p = (pair){.supplier = {"s", terms}, .terms = {weeks(periods), &p->supplier, 1, .effort = 1}};
    for (size_t i = 0; i < 2; i++) {
        p->items[i] = (lot_catalogue_item){.periods = periods,
                                           .demand = repeated(10, periods),
                                           .holding_cost = figure(1),
                                           .terms = {"s", &p->supplier, .unit_cost = figure(2)}};
    }
}

static lot_item_result *plan_pair(pair *p, lot_arena *arena, const lot_host *host) {
    EXPECT_TRUE(lot_form_groups(&p->terms, (lot_catalogue_item *[]){p->items, p->items + 1}, 2,
                                &test_arena, &p->grouping));
    EXPECT_TRUE(p->grouping.group_count == 1 && p->grouping.groups);
    return lot_plan_group(&p->terms, &p->grouping, p->grouping.groups[0], arena, host);
}

/* Four deliveries cost 120; two cost 60, and 40 to carry; one costs 30, and 120 to carry. */
START_TEST(items_share_their_deliveries) {
    pair p;
    open_pair(&p, 4, (lot_supplier){.fixed_cost.every = 30});
    const lot_item_result *results = plan_pair(&p, &test_arena, NULL);
    EXPECT_ORDERS(&results[0], {0, 20}, {14, 20});
    EXPECT_ORDERS(&results[1], {0, 20}, {14, 20});
    EXPECT_SAME(p.grouping.groups[0]->totals.cost, 160 + 100);
    EXPECT_SAME(p.grouping.accounts->cost, 60);
    EXPECT_SAME(p.grouping.accounts->deliveries[2].value, 80);
}

START_TEST(a_minimum_is_met_or_its_fee_is_paid_whichever_is_cheaper) {
    pair p;
    open_pair(&p, 1, (lot_supplier){.min_value = 50, .accepts_less = true, .small_order_fee = 7});
    EXPECT_TRUE(!note_of(plan_pair(&p, &test_arena, NULL), LOT_RAISED_FOR_MINIMUM));
    EXPECT_SAME(p.grouping.accounts->cost, 7);
    p.supplier.terms.small_order_fee = 99;
    p.items[1].terms.capacity = amount(10);
    const lot_item_result *results = plan_pair(&p, &test_arena, NULL);
    EXPECT_UNITS(&note_of(results, LOT_RAISED_FOR_MINIMUM)->quantity, 5);
    EXPECT_SAME(p.grouping.accounts->cost, 0);
}

START_TEST(a_delivery_is_released_for_its_longest_lead_time) {
    pair p;
    open_pair(&p, 3, (lot_supplier){.fixed_cost.every = 1});
    p.items[0].demand = AMOUNTS(0, 5, 5);
    p.items[1].demand = AMOUNTS(0, 0, 5);
    p.items[1].terms.lead_time = (lot_lead_time){LOT_IN_PERIODS, 2};
    const lot_item_result *results = plan_pair(&p, &test_arena, NULL);
    EXPECT_SAME(results[0].orders[0].release.date, MONDAY + 7);
    EXPECT_SAME(results[0].orders[1].release.date, MONDAY);
    EXPECT_SAME(results[1].orders[0].release.date, MONDAY);
    const lot_catalogue_item first = p.items[0];
    p.items[0] = p.items[1];
    p.items[1] = first;
    EXPECT_SAME(plan_pair(&p, &test_arena, NULL)[1].orders[1].release.date, MONDAY);
}

START_TEST(an_item_joins_a_delivery_that_another_needs_inside_a_period) {
    pair p;
    open_pair(&p, 2, (lot_supplier){.fixed_cost.every = 100});
    p.items[0].demand = LINES({8, 5});
    p.items[1].demand = LINES({3, 5});
    p.items[0].terms.lead_time = p.items[1].terms.lead_time = (lot_lead_time){LOT_IN_DAYS, 2};
    const lot_item_result *results = plan_pair(&p, &test_arena, NULL);
    EXPECT_ORDERS(&results[0], {2, 5});
    EXPECT_ORDERS(&results[1], {2, 5});
    p.items[1].demand = LINES({9, 5});
    p.supplier.terms.fixed_cost = lot_series_of(FIGURES(1, 100));
    results = plan_pair(&p, &test_arena, NULL);
    EXPECT_ORDERS(&results[0], {7, 5});
}

START_TEST(a_member_without_a_plan_fails_alone) {
    pair p;
    open_pair(&p, 1, (lot_supplier){.fixed_cost.every = 1});
    p.items[0].terms.max_order = amount(0.000001);
    const lot_item_result *results = plan_pair(&p, &test_arena, NULL);
    EXPECT_TRUE(results[0].status == LOT_TOO_MANY && results[0].fault.field == LOT_FIELD_MAX_ORDER);
    EXPECT_ORDERS(&results[1], {0, 10});
}

/* Together they carry at 20 and buy for 40 a period. */
START_TEST(safety_stock_is_for_lots_that_last_until_the_next_delivery) {
    const struct {
        lot_supplier terms;
        double cycle;
    } cases[] = {
        {{.fixed_cost.every = 90}, 3},
        {{.fixed_cost.every = 90, .min_value = 200}, 5},
        {{.fixed_cost.every = 90, .min_value = 200, .accepts_less = true, .small_order_fee = 70},
         5},
        {{.fixed_cost.every = 60, .min_value = 240, .accepts_less = true, .small_order_fee = 30},
         3},
        {{.min_value = 280}, 7}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        pair p;
        open_pair(&p, 6, cases[i].terms);
        p.terms.effort = 0;
        p.items[0].demand_sd = figure(2.5);
        lot_prepared_item *alone =
            lot_prepare_item(p.terms.calendar, p.items, &test_arena, &(lot_item_result){0});
        alone->uncertainty->given.least_cycle = cases[i].cycle;
        alone->uncertainty->rhythm.planned_interval = cases[i].cycle;
        lot_set_safety_stock(alone, NULL, NULL);
        EXPECT(plan_pair(&p, &test_arena, NULL)->forecast->safety_stock[0] ==
                   alone->uncertainty->safety.levels[0],
               "case %zu", i);
    }
}

START_TEST(a_group_ends_cleanly_when_memory_runs_out_or_the_host_says_so) {
    pair p;
    open_pair(&p, 2, (lot_supplier){.fixed_cost.every = 30});
    bool is_done = false;
    for (long allowed = 0; !is_done; allowed++) {
        EXPECT_TRUE(allowed < 10000);
        host_counts counts = {.allowed = _i == 1 ? allowed : -1,
                              .calls = _i == 2 ? allowed : 1000000};
        const lot_host host = counting_host(&counts);
        const size_t size = _i == 0 ? 16 * (size_t)allowed : 100000;
        void *buffer = malloc(size + 1);
        lot_arena arena = lot_arena_like(&(lot_arena){0}, buffer, size);
        const lot_item_result *results = plan_pair(&p, &arena, &host);
        is_done = results != NULL;
        EXPECT_TRUE(counts.live == 0 && (!is_done || (allowed > 0 && !arena.failed)));
        if (is_done) {
            EXPECT_ORDERS(&results[1], {0, 20});
        }
        free(buffer);
    }
}

void add_group_plan_tests(TCase *tests) {
    use_test_arena(tests);
    tcase_add_test(tests, items_share_their_deliveries);
    tcase_add_test(tests, a_minimum_is_met_or_its_fee_is_paid_whichever_is_cheaper);
    tcase_add_test(tests, a_delivery_is_released_for_its_longest_lead_time);
    tcase_add_test(tests, an_item_joins_a_delivery_that_another_needs_inside_a_period);
    tcase_add_test(tests, a_member_without_a_plan_fails_alone);
    tcase_add_test(tests, safety_stock_is_for_lots_that_last_until_the_next_delivery);
    tcase_add_loop_test(tests, a_group_ends_cleanly_when_memory_runs_out_or_the_host_says_so, 0, 3);
}
