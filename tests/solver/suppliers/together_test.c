/* lot_plan_together against exhaustive search, and against what can be recomputed from its
 * plans. */
#include <stdlib.h>
#include <string.h>

#include "tests/solver/suppliers/groups.h"
#include "tests/support/counting_host.h"
#include "tests/support/suites.h"

static group_sample rolled;

static group_merit plan_and_recompute(int round) {
    const lot_status status = lot_plan_together(&rolled.group, NULL, &rolled.result, NULL);
    EXPECT(status == LOT_OK, "round %d: status %d", round, status);
    const lot_group_plan *result = &rolled.result;
    const group_merit found = oracle_group_merit(&rolled);
    EXPECT_CLOSE(result->cost, found.cost, round);
    const lot_group_baseline baselines[] = {result->each_alone, result->fixed_cycle};
    for (size_t i = 0; i < COUNT(baselines); i++) {
        EXPECT(!baselines[i].comparable ||
                   (found.breaches == 0 && result->cost <= baselines[i].cost * (1 + 1e-12)),
               "round %d: baseline %zu is better", round, i);
    }
    return found;
}

START_TEST(tiny_groups_get_the_proven_optimum) {
    rng d = {41};
    size_t breaches = 0;
    size_t gains = 0;
    for (int round = 0; round < 1000; round++) {
        roll_group(&d, (size_t)roll(&d, 1, 3), (size_t)roll(&d, 1, 4), &rolled);
        make_tiny(&d, &rolled);
        const group_merit found = plan_and_recompute(round);
        const group_merit best = oracle_best_group_merit(&rolled);
        EXPECT(found.breaches == best.breaches, "round %d: %zu breaches, not %zu", round,
               found.breaches, best.breaches);
        EXPECT_CLOSE(found.cost, best.cost, round);
        EXPECT(rolled.result.gap == 0, "round %d: a gap of %g", round, rolled.result.gap);
        breaches += best.breaches > 0;
        gains += best.cost != rolled.result.each_alone.cost;
    }
    ck_assert_uint_gt(breaches, 20);
    ck_assert_uint_gt(gains, 50);
}

/* Without packs an order can meet a minimum to the millionth, which only makes plans cheaper. */
START_TEST(tiny_groups_without_limits_or_packs_are_proven_too) {
    rng d = {42};
    for (int round = 0; round < 300; round++) {
        roll_group(&d, (size_t)roll(&d, 1, 3), (size_t)roll(&d, 1, 4), &rolled);
        const group_merit whole = plan_and_recompute(round);
        EXPECT(rolled.result.gap == 0, "round %d: a gap of %g", round, rolled.result.gap);
        for (size_t i = 0; i < rolled.group.item_count; i++) {
            rolled.items[i].order_multiple *= rolled.items[i].order_multiple != LOT_UNIT;
            for (size_t source = 0; source < rolled.items[i].source_count; source++) {
                lot_quantity *pack = &rolled.samples[i].sources[source].order_multiple;
                *pack *= *pack != LOT_UNIT;
            }
        }
        ck_assert_int_eq(lot_plan_together(&rolled.group, NULL, &rolled.result, NULL), LOT_OK);
        EXPECT(rolled.result.gap == 0, "round %d: a gap of %g without packs", round,
               rolled.result.gap);
        EXPECT(whole.breaches > 0 || rolled.result.cost <= whole.cost * (1 + 1e-9), "round %d",
               round);
    }
}

START_TEST(larger_groups_obey_every_rule_and_no_effort_beats_a_bound) {
    rng d = {43};
    for (int round = 0; round < 40; round++) {
        roll_group(&d, (size_t)roll(&d, 2, GROUP_ITEMS), (size_t)roll(&d, 7, 14), &rolled);
        rolled.group.effort = 0.1;
        const group_merit hasty = plan_and_recompute(round);
        const double bound = rolled.result.cost - rolled.result.gap;
        rolled.group.effort = 2;
        const group_merit careful = plan_and_recompute(round);
        EXPECT(careful.breaches > hasty.breaches || careful.cost >= bound * (1 - 1e-9),
               "round %d: %.12g is below the bound %.12g", round, careful.cost, bound);
    }
}

START_TEST(a_failed_allocation_or_a_stop_is_reported_and_leaks_nothing) {
    rng d = {44 + (uint64_t)_i / 2};
    roll_group(&d, 3, 7, &rolled);
    rolled.suppliers[0].min_value = 70;
    rolled.items[0].demand_continues = _i >= 4;
    rolled.group.effort = 0.1;
    lot_status status = LOT_STOPPED;
    long turn = 0;
    for (; status != LOT_OK; turn += 1 + turn / (_i % 2 ? 8 : 150)) {
        host_counts t = {.allowed = _i % 2 ? -1 : turn, .calls = _i % 2 ? turn : INT32_MAX};
        const lot_host host = counting_host(&t);
        status = lot_plan_together(&rolled.group, &host, &rolled.result, NULL);
        EXPECT(t.live == 0, "turn %ld leaks", turn);
        EXPECT(status == (t.calls < 0                    ? LOT_STOPPED
                          : _i % 2 == 0 && t.allowed < 0 ? LOT_NO_MEMORY
                                                         : LOT_OK),
               "turn %ld: status %d", turn, status);
    }
    ck_assert_int_gt(turn, 30);
}

START_TEST(a_fault_names_its_item_or_supplier) {
    static const struct {
        lot_status status;
        lot_field field;
        size_t item, supplier;
    } cases[] = {{LOT_OUT_OF_RANGE, LOT_FIELD_EFFORT, 0, 0},
                 {LOT_CONFLICT, LOT_FIELD_DEMAND, 2, 0},
                 {LOT_OUT_OF_RANGE, LOT_FIELD_SUPPLIER, 1, 0},
                 {LOT_OUT_OF_RANGE, LOT_FIELD_MIN_VALUE, 0, 1},
                 {LOT_CONFLICT, LOT_FIELD_SMALL_ORDER_FEE, 0, 1},
                 {LOT_OUT_OF_RANGE, LOT_FIELD_FIXED_COST, 0, 1}};
    const lot_quantity demand[] = {1, 2};
    const lot_item items[] = {{.periods = 2, .demand = demand, .supplier = _i == 2 ? 2 : 1},
                              {.periods = _i == 1 ? 1 : 2, .demand = demand}};
    const lot_supplier supplier = {.fixed_cost.every = _i == 5 ? -1 : 1,
                                   .min_value = _i == 3 ? NAN : 1,
                                   .small_order_fee = _i == 4};
    const lot_group group = {.items = items,
                             .item_count = 2,
                             .suppliers = &supplier,
                             .supplier_count = 1,
                             .effort = _i == 0 ? 101 : 0};
    lot_fault fault;
    ck_assert_int_eq(lot_plan_together(&group, NULL, NULL, &fault), cases[_i].status);
    ck_assert(fault.field == cases[_i].field && fault.item == cases[_i].item &&
              fault.supplier == cases[_i].supplier);
}

void add_together_tests(TCase *tests) {
    tcase_add_test(tests, tiny_groups_get_the_proven_optimum);
    tcase_add_test(tests, tiny_groups_without_limits_or_packs_are_proven_too);
    tcase_add_test(tests, larger_groups_obey_every_rule_and_no_effort_beats_a_bound);
    tcase_add_loop_test(tests, a_failed_allocation_or_a_stop_is_reported_and_leaks_nothing, 0, 6);
    tcase_add_loop_test(tests, a_fault_names_its_item_or_supplier, 0, 6);
}
