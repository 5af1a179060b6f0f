/* Sources, maximum orders, closed periods, expiry, lost sales, advice, and the search's cut. */
#include <string.h>

#include "solver/rules/dynamic_program.h"
#include "tests/solver/rules/items.h"
#include "tests/support/suites.h"

static item_sample s;
static lot_quantity plan[ITEM_PERIODS], inventory[ITEM_PERIODS], lost[ITEM_PERIODS],
    expired[ITEM_PERIODS];
static lot_quantity excess[ITEM_PERIODS], by_source[ITEM_SOURCES * ITEM_PERIODS];
static size_t needed_in[ITEM_PERIODS];

static lot_item_plan plan_item(int round) {
    lot_item_plan result = {.plan = plan,
                            .inventory = inventory,
                            .excess = excess,
                            .lost = lost,
                            .expired = expired,
                            .by_source = by_source,
                            .needed_in = needed_in};
    const lot_status status = lot_plan(&s.item, NULL, &result, NULL);
    EXPECT(status == LOT_OK, "round %d: status %d", round, status);
    return result;
}

static void roll_all(rng *d, int round) {
    roll_item(
        d, (size_t)(round % 100 ? roll(d, 1, round % 10 ? 7 : 24) : roll(d, 60, ITEM_PERIODS)), &s);
    roll_more_rules(d, &s);
}

START_TEST(all_keys_mixed_equal_the_table_over_every_stock_level) {
    rng d = {51};
    for (int round = 0; round < 6000; round++) {
        roll_all(&d, round);
        const lot_item_plan result = plan_item(round);
        const merit got = oracle_merit(&s.item, by_source);
        const merit best = oracle_best_merit(&s.item);
        EXPECT_CLOSE(got.excess, best.excess, round);
        EXPECT_CLOSE(got.cost, best.cost, round);
        EXPECT_CLOSE(got.bought, best.bought, round);
        EXPECT(s.item.expedite_within || is_close(result.cost.total, best.cost), "round %d: cost",
               round);
        netting net;
        oracle_net(&s.item, &net);
        EXPECT(memcmp(lost, net.lost, s.item.periods * sizeof *lost) == 0, "round %d: lost", round);
        EXPECT(memcmp(expired, net.expired, s.item.periods * sizeof *lost) == 0,
               "round %d: expired", round);
    }
}

/* The stock of each period, if each open order arrives in the given one. */
static void simulate(const size_t *arrivals, lot_quantity *stock) {
    lot_quantity level = s.item.initial_inventory;
    for (size_t j = 0; j < s.item.periods; j++) {
        level += plan[j] - s.demand[j] + lost[j] - expired[j];
        for (size_t i = 0; i < s.item.open_order_count; i++) {
            level += arrivals[i] == j + 1 ? s.open_orders[i].quantity : 0;
        }
        stock[j] = level;
    }
}

static bool is_no_shorter(const size_t *arrivals, const lot_quantity *before) {
    lot_quantity stock[ITEM_PERIODS] = {0};
    simulate(arrivals, stock);
    bool holds = true;
    for (size_t j = 0; j < s.item.periods; j++) {
        const lot_levels safety = s.item.safety_stock;
        holds &= stock[j] >= before[j] || stock[j] >= (safety.each ? safety.each[j] : safety.every);
    }
    return holds;
}

static void move_to_latest(size_t *arrivals, size_t order) {
    lot_quantity before[ITEM_PERIODS] = {0};
    simulate(arrivals, before);
    const size_t n = s.item.periods;
    for (arrivals[order] = n + 1;
         !is_no_shorter(arrivals, before) ||
         (arrivals[order] <= n && arrivals[order] != s.open_orders[order].period && s.item.closed &&
          s.closed[arrivals[order] - 1]);) {
        arrivals[order]--;
    }
}

START_TEST(advice_equals_a_plain_simulation) {
    rng d = {52};
    int expedited = 0;
    for (int round = 1; round < 4000; round++) {
        roll_all(&d, round);
        plan_item(round);
        const size_t count = s.item.open_order_count;
        size_t arrivals[ITEM_PARCELS] = {0};
        for (size_t i = 0; i < count; i++) {
            arrivals[i] = oracle_earliest(&s.item, s.open_orders[i].period);
        }
        for (size_t turn = s.item.periods * count; turn-- > 0;) {
            if (s.open_orders[turn % count].period == turn / count + 1) {
                move_to_latest(arrivals, turn % count);
            }
        }
        for (size_t i = 0; i < count; i++) {
            EXPECT(needed_in[i] == arrivals[i] % (s.item.periods + 1), "round %d: order %zu", round,
                   i);
            expedited += arrivals[i] < s.open_orders[i].period;
            arrivals[i] =
                arrivals[i] < s.open_orders[i].period ? arrivals[i] : s.open_orders[i].period;
        }
        lot_quantity stock[ITEM_PERIODS] = {0};
        simulate(arrivals, stock);
        EXPECT(memcmp(stock, inventory, s.item.periods * sizeof *stock) == 0, "round %d: stock",
               round);
    }
    ck_assert_int_gt(expedited, 300);
}

/* A width of one pack sends nearly every first try through a tail. */
START_TEST(any_width_gives_what_the_uncut_search_does) {
    rng d = {53};
    for (int round = 0; round < 1500; round++) {
        roll_all(&d, round * 10);
        lot_net_requirements net;
        ck_assert_int_eq(lot_find_requirements(&s.item, NULL, NULL, &net), LOT_OK);
        merit merits[2];
        for (int cut = 0; cut < 2; cut++) {
            lot_search_terms terms = {.width = cut ? roll(&d, 1, 20) : INT64_MAX,
                                      .most_steps = UINT64_MAX};
            ck_assert_int_eq(lot_search(&net, &terms, NULL, by_source, &(uint64_t){0}), LOT_OK);
            merits[cut] = oracle_merit(&s.item, by_source);
        }
        lot_release_requirements(&net, NULL);
        EXPECT_CLOSE(merits[1].excess, merits[0].excess, round);
        EXPECT_CLOSE(merits[1].cost, merits[0].cost, round);
        EXPECT_CLOSE(merits[1].bought, merits[0].bought, round);
    }
}

/* Its terms are steady, or change once, so that most periods have a reorder bound. */
static lot_item roll_steady_item(rng *d, lot_tier tiers[static 2], double *prices, double *fixed) {
    const size_t n = (size_t)roll(d, 2, ITEM_PERIODS);
    const int64_t change = roll(d, 0, 3 * (int64_t)n);
    const int64_t most = roll(d, 1, 20);
    const double step = (double)roll(d, -1, 1);
    for (size_t j = 0; j < n; j++) {
        s.demand[j] = roll(d, one_in(d, 20) ? -5 : 0, one_in(d, 15) ? 9 * most : most) * LOT_UNIT;
        s.closed[j] = j % 7 > 4;
        prices[j] = 10 + ((int64_t)j > change ? step : 0);
        fixed[j] = (int64_t)j == change / 2 ? 1 : (double)(most % 4 * most);
    }
    tiers[0] = (lot_tier){roll(d, 2, 30) * LOT_UNIT, {.every = 8.5}};
    tiers[1] = (lot_tier){roll(d, 31, 70) * LOT_UNIT, {.every = 8}};
    return (lot_item){.periods = n,
                      .demand = s.demand,
                      .initial_inventory = roll(d, 0, 30) * LOT_UNIT,
                      .closed = one_in(d, 3) ? s.closed : NULL,
                      .lead_time = (size_t)roll(d, 0, 3),
                      .min_order = one_in(d, 3) ? roll(d, 2, 25) * LOT_UNIT : 0,
                      .order_multiple = one_in(d, 3) ? roll(d, 1, 6) * LOT_UNIT : 0,
                      .capacity.every = one_in(d, 6) ? 0 : roll(d, 1, 90) * LOT_UNIT,
                      .costs = {.fixed_cost.each = fixed,
                                .unit_cost.each = prices,
                                .holding_cost.every = PICK(d, ((const double[]){0, 0.01, 0.25, 2})),
                                .break_kind = (lot_break_kind)roll(d, 0, 1),
                                .tier_count = (size_t)roll(d, 0, 2),
                                .tiers = tiers}};
}

START_TEST(reorder_bounds_save_steps_and_change_no_plan) {
    rng d = {55};
    uint64_t steps[2] = {0};
    for (int round = 0; round < 1200; round++) {
        lot_tier tiers[2];
        double costs[2][ITEM_PERIODS];
        const lot_item item = roll_steady_item(&d, tiers, costs[0], costs[1]);
        const lot_extension extension = {.ordinary = 16, .terminal = 4};
        lot_net_requirements net;
        ck_assert_int_eq(lot_find_requirements(&item, round % 3 ? NULL : &extension, NULL, &net),
                         LOT_OK);
        lot_quantity plans[2][ITEM_PERIODS + 20] = {0};
        for (int bounded = 0; bounded < 2 && net.due[net.periods] > 0; bounded++) {
            lot_search_terms terms = {.most_steps = UINT64_MAX, .bounds_reorders = bounded};
            EXPECT(lot_search(&net, &terms, NULL, plans[bounded], &steps[bounded]) == LOT_OK,
                   "round %d", round);
        }
        lot_release_requirements(&net, NULL);
        EXPECT(memcmp(plans[0], plans[1], sizeof *plans) == 0, "round %d", round);
    }
    ck_assert_uint_lt(10 * steps[1], 9 * steps[0]);
}

START_TEST(continuing_demand_keeps_the_rules_and_adds_no_excess) {
    rng d = {54};
    int larger = 0;
    for (int round = 1; round < 1500; round++) {
        roll_all(&d, round | 1);
        s.item.demand_continues = true;
        plan_item(round);
        const merit got = oracle_merit(&s.item, by_source);
        const merit best = oracle_best_merit(&s.item);
        EXPECT_CLOSE(got.excess, best.excess, round);
        larger += got.bought > best.bought;
    }
    ck_assert_int_gt(larger, 200);
}

START_TEST(orders_are_the_fewest_and_the_first_are_the_largest) {
    const lot_source source = {.min_order = 35, .order_multiple = 10, .max_order = 105};
    static const lot_quantity orders[] = {100, 70, 40};
    lot_quantity left = 210;
    for (size_t i = 0; i < COUNT(orders); left -= orders[i++]) {
        ck_assert_int_eq(lot_next_order(&source, left), orders[i]);
    }
}

void add_more_rules_tests(TCase *tests) {
    tcase_add_test(tests, all_keys_mixed_equal_the_table_over_every_stock_level);
    tcase_add_test(tests, advice_equals_a_plain_simulation);
    tcase_add_test(tests, any_width_gives_what_the_uncut_search_does);
    tcase_add_test(tests, reorder_bounds_save_steps_and_change_no_plan);
    tcase_add_test(tests, continuing_demand_keeps_the_rules_and_adds_no_excess);
    tcase_add_test(tests, orders_are_the_fewest_and_the_first_are_the_largest);
}
