/* The solver is safe as a library: it names the field and the period of bad input. */
#include "tests/solver/core/problems.h"
#include "tests/support/suites.h"

static const lot_quantity steady[] = {5, 5, 5};
static const lot_quantity late[] = {0, 5, 5};
static const lot_quantity returned[] = {5, 5, -1};
static const lot_quantity falling[] = {5, 4, 9};
static const lot_quantity big_m[] = {LOT_MAX_QUANTITY, 1, 1};
static const lot_quantity wrapping[] = {1, INT64_MAX, 1};
static const double negative[] = {1, -1, 1};
static const double not_a_number[] = {1, 1, NAN};
static const double convex[] = {1, 1.5, 1};
static const lot_tier dearer[] = {{9, {.every = 1}}, {4, {.every = 0.5}}};
static const lot_tier twice[] = {{4, {.every = 0}}, {4, {.every = 0}}};

static double squared(void *user, size_t period, double quantity) {
    (void)user;
    return period == 2 ? quantity * quantity : quantity;
}

static double below_zero(void *user, size_t period, double quantity) {
    (void)user;
    return quantity - (double)period;
}

#define STEADY .periods = 3, .demand = steady

static const struct {
    lot_problem problem;
    lot_status status;
    lot_field field;
    size_t period;
} problems[] = {
    {{.periods = 0}, LOT_MISSING, LOT_FIELD_DEMAND, 0},
    {{.periods = LOT_MAX_PERIODS + 1, .demand = steady}, LOT_TOO_MANY, LOT_FIELD_DEMAND, 0},
    {{.periods = 10001, .demand = steady, .force_scan = true}, LOT_TOO_MANY, LOT_FIELD_DEMAND, 0},
    {{.periods = 3, .demand = late}, LOT_FIRST_DEMAND_NOT_POSITIVE, LOT_FIELD_DEMAND, 1},
    {{STEADY, .initial_inventory = 5}, LOT_FIRST_DEMAND_NOT_POSITIVE, LOT_FIELD_DEMAND, 1},
    {{.periods = 3, .demand = returned}, LOT_DEMAND_DECREASES, LOT_FIELD_DEMAND, 3},
    {{.periods = 3, .demand = falling, .demand_is_cumulative = true},
     LOT_DEMAND_DECREASES,
     LOT_FIELD_DEMAND,
     2},
    {{.periods = 3, .demand = big_m}, LOT_TOTAL_OUT_OF_RANGE, LOT_FIELD_DEMAND, 2},
    {{.periods = 3, .demand = wrapping}, LOT_OUT_OF_RANGE, LOT_FIELD_DEMAND, 2},
    {{STEADY, .initial_inventory = INT64_MIN}, LOT_OUT_OF_RANGE, LOT_FIELD_INITIAL_INVENTORY, 0},
    {{STEADY, .costs.fixed_cost.each = negative}, LOT_OUT_OF_RANGE, LOT_FIELD_FIXED_COST, 2},
    {{STEADY, .costs.holding_cost.each = not_a_number},
     LOT_OUT_OF_RANGE,
     LOT_FIELD_HOLDING_COST,
     3},
    {{STEADY, .base_cost.every = INFINITY}, LOT_OUT_OF_RANGE, LOT_FIELD_BASE_COST, 0},
    {{STEADY, .scale_exponent.each = convex}, LOT_NOT_CONCAVE, LOT_FIELD_SCALE_EXPONENT, 2},
    {{STEADY, .costs.break_kind = LOT_ALL_UNITS}, LOT_NOT_CONCAVE, LOT_FIELD_BREAK_KIND, 0},
    {{STEADY, .costs = {.unit_cost.every = 2, .tier_count = 2, .tiers = dearer}},
     LOT_NOT_CONCAVE,
     LOT_FIELD_TIER_COST,
     0},
    {{STEADY, .costs = {.tier_count = 2, .tiers = twice}}, LOT_CONFLICT, LOT_FIELD_TIER_FROM, 0},
    {{STEADY, .costs = {.tier_count = 17, .tiers = twice}}, LOT_TOO_MANY, LOT_FIELD_TIERS, 0},
    {{STEADY, .operators = "+"}, LOT_OUT_OF_RANGE, LOT_FIELD_OPERATORS, 2},
    {{STEADY, .operators = "++", .costs.holding_cost.every = 1},
     LOT_CONFLICT,
     LOT_FIELD_HOLDING_COST,
     0},
    {{STEADY, .cost_function = squared}, LOT_NOT_CONCAVE, LOT_FIELD_COST_FUNCTION, 2},
    {{STEADY, .cost_function = below_zero}, LOT_OUT_OF_RANGE, LOT_FIELD_COST_FUNCTION, 1},
};

static const struct {
    lot_item item;
    lot_status status;
    lot_field field;
    size_t period;
} items[] = {
    {{.periods = 3}, LOT_MISSING, LOT_FIELD_DEMAND, 0},
    {{.periods = 10001, .demand = steady}, LOT_TOO_MANY, LOT_FIELD_DEMAND, 0},
    {{STEADY, .scheduled_receipts = returned}, LOT_OUT_OF_RANGE, LOT_FIELD_SCHEDULED_RECEIPTS, 3},
    {{STEADY, .scheduled_receipts = big_m},
     LOT_TOTAL_OUT_OF_RANGE,
     LOT_FIELD_SCHEDULED_RECEIPTS,
     2},
    {{STEADY, .safety_stock.each = wrapping}, LOT_OUT_OF_RANGE, LOT_FIELD_SAFETY_STOCK, 2},
    {{STEADY, .order_multiple = -1}, LOT_OUT_OF_RANGE, LOT_FIELD_ORDER_MULTIPLE, 0},
    {{STEADY, .capacity.each = returned}, LOT_OUT_OF_RANGE, LOT_FIELD_CAPACITY, 3},
};

static outcome out;

START_TEST(a_bad_problem_is_named) {
    lot_solution solution = {
        .plan = out.plan, .inventory = out.inventory, .argmin_chain = out.chain};
    lot_fault fault;
    ck_assert_int_eq(lot_solve(&problems[_i].problem, NULL, &solution, &fault),
                     problems[_i].status);
    ck_assert_int_eq(fault.field, problems[_i].field);
    ck_assert_uint_eq(fault.period, problems[_i].period);
}

START_TEST(a_bad_item_is_named) {
    lot_item_plan result = {.plan = out.plan, .inventory = out.inventory};
    lot_fault fault;
    ck_assert_int_eq(lot_plan(&items[_i].item, NULL, &result, &fault), items[_i].status);
    ck_assert_int_eq(fault.field, items[_i].field);
    ck_assert_uint_eq(fault.period, items[_i].period);
}

START_TEST(null_arguments_are_refused) {
    ck_assert_int_eq(lot_solve(NULL, NULL, NULL, NULL), LOT_MISSING);
    ck_assert_int_eq(lot_plan(NULL, NULL, NULL, NULL), LOT_MISSING);
    ck_assert_int_eq(lot_compare(NULL, NULL, NULL, NULL, 0), LOT_MISSING);
    ck_assert_int_eq(lot_check_costs(NULL, 0, NULL), LOT_MISSING);
}

void add_validation_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_bad_problem_is_named, 0, COUNT(problems));
    tcase_add_loop_test(tests, a_bad_item_is_named, 0, COUNT(items));
    tcase_add_test(tests, null_arguments_are_refused);
}
