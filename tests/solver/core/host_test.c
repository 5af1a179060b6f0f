/* Every allocation may fail, and the host may stop any long work. */
#include <stdlib.h>

#include "tests/solver/core/problems.h"
#include "tests/support/counting_host.h"
#include "tests/support/suites.h"

enum { N = 5000 };

static lot_quantity demand[N], plan[N], inventory[N];
static double fixed[N], price[N];
static uint32_t chain[N];

enum { ENVELOPE, SCAN, FOLD, SEARCH, WAYS };

static lot_status run(int source, host_counts *t) {
    rng d = {31};
    for (size_t j = 0; j < N; j++) {
        const double discount = (double)roll(&d, 0, 2000);
        demand[j] = source != ENVELOPE || j > N / 2 ? 7 * LOT_UNIT : 0;
        price[j] = 2000 - (j < 300 ? (double)j : discount);
        fixed[j] = (2000 - price[j]) * (2000 - price[j]);
    }
    const lot_host host = counting_host(t);
    const lot_costs costs = {.fixed_cost.each = fixed, .unit_cost.each = price};
    if (source == SEARCH) {
        const lot_item item = {.periods = 20,
                               .demand = demand,
                               .costs = costs,
                               .min_order = 30 * LOT_UNIT,
                               .max_inventory.every = 25 * LOT_UNIT};
        return lot_plan(&item, &host, &(lot_item_plan){.plan = plan, .inventory = inventory}, NULL);
    }
    const lot_problem problem = {.periods = source == ENVELOPE ? N : 3,
                                 .demand = demand,
                                 .costs = costs,
                                 .allow_covered_start = source == ENVELOPE,
                                 .force_scan = source == SCAN,
                                 .operators = source == FOLD ? "+*" : NULL};
    lot_solution solution = {.plan = plan, .inventory = inventory, .argmin_chain = chain};
    return lot_solve(&problem, &host, &solution, NULL);
}

START_TEST(each_failed_allocation_is_reported_and_leaks_nothing) {
    for (int allowed = 0;; allowed++) {
        host_counts t = {.allowed = allowed, .calls = INT32_MAX};
        const lot_status status = run(_i, &t);
        ck_assert_int_eq(t.live, 0);
        ck_assert_int_eq(status, t.allowed < 0 ? LOT_NO_MEMORY : LOT_OK);
        if (status == LOT_OK) {
            ck_assert_int_ge(allowed, _i == ENVELOPE ? 3 : 2);
            break;
        }
    }
}

START_TEST(the_host_can_stop_the_work) {
    host_counts t = {.allowed = -1};
    ck_assert_int_eq(run(_i, &t), LOT_STOPPED);
    ck_assert_int_eq(t.live, 0);
}

/* Programs linked against liblotsize.so.1 have these sizes built in. */
START_TEST(public_structs_keep_their_sizes) {
    const size_t sizes[][2] = {
        {sizeof(lot_tier), 24},     {sizeof(lot_costs), 120},     {sizeof(lot_fault), 72},
        {sizeof(lot_host), 64},     {sizeof(lot_problem), 280},   {sizeof(lot_solution), 136},
        {sizeof(lot_source), 208},  {sizeof(lot_item), 416},      {sizeof(lot_item_plan), 200},
        {sizeof(lot_baseline), 88}, {sizeof(lot_supplier), 72},   {sizeof(lot_group), 72},
        {sizeof(lot_delivery), 32}, {sizeof(lot_group_plan), 184}};
    for (size_t i = 0; i < COUNT(sizes); i++) {
        EXPECT(sizes[i][0] == sizes[i][1], "struct %zu has %zu bytes, not %zu", i, sizes[i][0],
               sizes[i][1]);
    }
}

void add_host_tests(TCase *tests) {
    tcase_add_test(tests, public_structs_keep_their_sizes);
    tcase_add_loop_test(tests, each_failed_allocation_is_reported_and_leaks_nothing, 0, WAYS);
    tcase_add_loop_test(tests, the_host_can_stop_the_work, 0, WAYS);
}
