#include <string.h>

#include "tests/solver/rules/items.h"
#include "tests/support/suites.h"

static item_sample s;
static lot_quantity plan[ITEM_PERIODS], inventory[ITEM_PERIODS];
static lot_quantity shortfall[ITEM_PERIODS], excess[ITEM_PERIODS];

static lot_item_plan plan_item(int round) {
    lot_item_plan result = {
        .plan = plan, .inventory = inventory, .shortfall = shortfall, .excess = excess};
    const lot_status status = lot_plan(&s.item, NULL, &result, NULL);
    EXPECT(status == LOT_OK, "round %d: status %d", round, status);
    return result;
}

static double total(const lot_quantity *quantities) {
    lot_quantity sum = 0;
    for (size_t j = 0; j < s.item.periods; j++) {
        sum += quantities[j];
    }
    return (double)sum / 1e6;
}

START_TEST(plans_obey_their_rules_and_equal_the_exhaustive_oracle) {
    rng d = {41};
    int warnings = 0;
    for (int round = 0; round < 12000; round++) {
        roll_item(
            &d,
            (size_t)(round % 100 ? roll(&d, 1, round % 10 ? 8 : 24) : roll(&d, 60, ITEM_PERIODS)),
            &s);
        const lot_item_plan result = plan_item(round);
        const merit got = oracle_merit(&s.item, plan);
        const merit best = oracle_best_merit(&s.item);
        EXPECT_CLOSE(got.excess, best.excess, round);
        EXPECT_CLOSE(got.cost, best.cost, round);
        EXPECT_CLOSE(got.bought, best.bought, round);
        EXPECT_CLOSE(result.cost.total, best.cost, round);
        EXPECT_CLOSE(total(excess), best.excess, round);
        warnings += best.excess > 0 && total(shortfall) > 0;
    }
    ck_assert_int_gt(warnings, 300);
}

START_TEST(baselines_obey_the_rules_and_are_never_cheaper) {
    rng d = {42};
    int dearer = 0;
    for (int round = 0; round < 2000; round++) {
        roll_item(&d, (size_t)roll(&d, 1, 24), &s);
        const lot_item_plan result = plan_item(round);
        lot_quantity lots[ITEM_PERIODS];
        lot_baseline baseline = {.rule = (lot_rule)(round % 5), .plan = lots};
        ck_assert_int_eq(lot_compare(&s.item, &result, NULL, &baseline, 1), LOT_OK);
        const merit got = oracle_merit(&s.item, lots);
        EXPECT(baseline.comparable == (got.excess <= total(excess)), "round %d: comparable", round);
        if (baseline.comparable) {
            EXPECT_CLOSE(baseline.cost.total, got.cost, round);
            EXPECT(got.cost >= result.cost.total * (1 - 1e-12), "round %d: cheaper", round);
            dearer += got.cost > result.cost.total;
        }
    }
    ck_assert_int_gt(dearer, 300);
}

static void scale_quantity(lot_quantity *quantity, double factor) {
    *quantity = *quantity == LOT_NO_LIMIT ? *quantity : llround((double)*quantity * factor);
}

static void change_unit(double factor) {
    lot_item *item = &s.item;
    lot_quantity *const singles[] = {&item->initial_inventory, &item->safety_stock.every,
                                     &item->min_order,         &item->order_multiple,
                                     &item->capacity.every,    &item->max_inventory.every};
    lot_quantity *const arrays[] = {s.demand, s.receipts, s.safety, s.capacity, s.most};
    for (size_t i = 0; i < COUNT(singles); i++) {
        scale_quantity(singles[i], factor);
    }
    for (size_t tier = 0; tier < item->costs.tier_count; tier++) {
        scale_quantity(&s.costs.tiers[tier].from, factor);
    }
    item->costs.unit_cost.every /= factor;
    item->costs.holding_cost.every /= factor;
    for (size_t j = 0; j < item->periods; j++) {
        for (size_t i = 0; i < COUNT(arrays); i++) {
            scale_quantity(&arrays[i][j], factor);
        }
        for (size_t tier = 0; tier < item->costs.tier_count; tier++) {
            s.costs.tier_price[tier][j] /= factor;
        }
        s.costs.price[j] /= factor;
        s.costs.carrying[j] /= item->costs.holding_cost.each ? factor : 1;
    }
}

static const double factors[] = {1000, 0.001, 362.15, 1e9};

START_TEST(the_unit_changes_neither_the_cost_nor_the_work) {
    rng d = {43};
    uint64_t steps[2] = {0};
    for (int round = 0; round < 1500; round++) {
        memset(&s, 0, sizeof s);
        roll_item(&d, (size_t)roll(&d, 1, 24), &s);
        const lot_item_plan before = plan_item(round);
        change_unit(factors[_i]);
        const lot_item_plan after = plan_item(round);
        EXPECT_CLOSE(after.cost.total, before.cost.total, round);
        steps[0] += before.steps;
        steps[1] += after.steps;
    }
    ck_assert_uint_lt(steps[1], steps[0] * 3 / 2);
}

START_TEST(a_plan_fed_back_as_receipts_needs_no_order) {
    rng d = {44};
    int tried = 0;
    for (int round = 0; round < 2000; round++) {
        roll_item(&d, (size_t)roll(&d, 1, 24), &s);
        plan_item(round);
        if (total(shortfall) == 0 && total(plan) > 0) {
            for (size_t j = 0; j < s.item.periods; j++) {
                s.receipts[j] = plan[j] + (s.item.scheduled_receipts ? s.receipts[j] : 0);
            }
            s.item.scheduled_receipts = s.receipts;
            plan_item(round);
            EXPECT(total(plan) == 0, "round %d: a new order", round);
            tried++;
        }
    }
    ck_assert_int_gt(tried, 500);
}

START_TEST(netting_alone_needs_no_search) {
    rng d = {45};
    roll_item(&d, ITEM_PERIODS, &s);
    s.item = (lot_item){.periods = ITEM_PERIODS,
                        .demand = s.demand,
                        .scheduled_receipts = s.receipts,
                        .costs = {.fixed_cost.every = 20, .holding_cost.every = 1},
                        .safety_stock.every = 3 * LOT_UNIT,
                        .lead_time = 2};
    const lot_item_plan result = plan_item(0);
    ck_assert_uint_eq(result.steps, 0);
    EXPECT_CLOSE(result.cost.total, oracle_best_merit(&s.item).cost, 0);
}

void add_plan_tests(TCase *tests) {
    tcase_add_test(tests, plans_obey_their_rules_and_equal_the_exhaustive_oracle);
    tcase_add_test(tests, baselines_obey_the_rules_and_are_never_cheaper);
    tcase_add_loop_test(tests, the_unit_changes_neither_the_cost_nor_the_work, 0, COUNT(factors));
    tcase_add_test(tests, a_plan_fed_back_as_receipts_needs_no_order);
    tcase_add_test(tests, netting_alone_needs_no_search);
}
