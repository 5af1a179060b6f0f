/* With no order cost, a period's shortage is σ·G(z), where σ is the error over the lead time and
 * one period. From tables of the normal distribution: G(1) = 0.0833, and Φ(1.28) = 0.9. */
#include "solver/forecast/safety_stock.h"
#include "tests/solver/forecast/histories.h"

enum { PERIODS = 12 };

static lot_quantity demand[PERIODS], levels[PERIODS];

static lot_item steady_item(size_t lead_time) {
    for (size_t j = 0; j < PERIODS; j++) {
        demand[j] = 1000 * LOT_UNIT;
    }
    return (lot_item){PERIODS, demand, .costs.holding_cost.every = 1, .lead_time = lead_time};
}

/* One deviation of stock reaches this fill rate, with a lead time of three periods. */
static const lot_uncertainty usual = {
    .sd.every = 60, .fill_rate = 1 - 0.12 * 0.0833, .backorders = true};

static lot_safety_levels found(const lot_item *item, lot_uncertainty uncertainty) {
    lot_safety_levels result = {.levels = levels};
    ck_assert_int_eq(lot_safety_stock(item, &uncertainty, NULL, &result, NULL), LOT_OK);
    return result;
}

static double level_at(size_t period) { return (double)levels[period - 1] / LOT_UNIT; }

START_TEST(without_a_lead_time_it_is_the_newsvendors) {
    const lot_item item = steady_item(0);
    found(&item, (lot_uncertainty){.sd.every = 60, .fill_rate = 1 - 0.06 * 0.0833});
    EXPECT_NEAR(level_at(1), 60, 6);
    found(&item,
          (lot_uncertainty){.sd.every = 60, .aim = LOT_AIM_AT_LEAST_COST, .shortage_cost = 9});
    EXPECT_NEAR(level_at(1), 1.28 * 60, 6);
}

START_TEST(it_covers_the_error_of_the_lead_time_and_follows_that) {
    const double sd[PERIODS] = {60, 60, 60, 60, 60, 60, 90, 90, 90, 90, 90, 90};
    const lot_item item = steady_item(3);
    lot_uncertainty uncertainty = usual;
    uncertainty.sd.each = sd;
    const lot_safety_levels result = found(&item, uncertainty);
    EXPECT(result.mean == 1000 && result.sd == 60, "%g and %g", result.mean, result.sd);
    EXPECT_NEAR(result.fill_rate, usual.fill_rate, 1e-6);
    EXPECT_NEAR(level_at(6), 120, 8);
    EXPECT_NEAR(level_at(8) / level_at(6), hypot(60, 90) / hypot(60, 60), 0.001);
    EXPECT_NEAR(level_at(10) / level_at(6), 1.5, 0.001);
}

/* G(2) = 0.0085, and G(0.5) = 0.1978. */
START_TEST(the_items_own_is_kept_or_is_a_floor_and_its_maximum_is_a_limit) {
    lot_item item = steady_item(3);
    lot_uncertainty uncertainty = usual;
    uncertainty.has_floor = true;
    item.safety_stock.every = 240 * LOT_UNIT;
    EXPECT_NEAR(found(&item, uncertainty).fill_rate, 1 - 0.12 * 0.0085, 0.0005);
    EXPECT_NEAR(level_at(5), 240, 0);
    item.safety_stock.every = 60 * LOT_UNIT;
    found(&item, uncertainty);
    EXPECT_NEAR(level_at(5), 120, 8);
    uncertainty.aim = LOT_KEEP_SAFETY_STOCK;
    EXPECT_NEAR(found(&item, uncertainty).fill_rate, 1 - 0.12 * 0.1978, 0.002);
    EXPECT_NEAR(level_at(5), 60, 0);
    item = steady_item(3);
    item.max_inventory.every = 60 * LOT_UNIT;
    EXPECT_NEAR(found(&item, usual).fill_rate, 1 - 0.12 * 0.1978, 0.002);
    EXPECT_NEAR(level_at(5), 60, 0);
}

START_TEST(none_is_held_without_error_or_without_demand) {
    const lot_item item = steady_item(1);
    EXPECT_NEAR(found(&item, (lot_uncertainty){.fill_rate = 0.99}).fill_rate, 1, 0);
    EXPECT_NEAR(level_at(3), 0, 0);
    demand[6] = demand[7] = 0;
    found(&item, usual);
    EXPECT(level_at(7) > 0 && level_at(8) == 0 && level_at(9) > 0, "%g", level_at(8));
}

/* The economic lot costs √(2·K·h·d) = 2,000 a period, and losing all sales 1,000 times the cost. */
START_TEST(an_item_is_not_stocked_if_losing_its_sales_costs_less) {
    lot_item item = steady_item(0);
    item.costs.fixed_cost.every = 2000;
    lot_uncertainty uncertainty = {
        .sd.every = 60, .aim = LOT_AIM_AT_LEAST_COST, .shortage_cost = 0.9};
    EXPECT_NEAR(found(&item, uncertainty).fill_rate, 0, 0);
    EXPECT(level_at(1) < -1000 && level_at(PERIODS) < -1000 * PERIODS, "%g", level_at(1));
    uncertainty.shortage_cost = 3;
    EXPECT_NEAR(found(&item, uncertainty).fill_rate, 1, 0.1);
}

START_TEST(the_rhythm_is_that_of_the_cheapest_source_and_of_the_open_periods) {
    const lot_source sources[] = {{.costs.unit_cost.every = 30},
                                  {.costs.unit_cost.every = 20, .lead_time = 3}};
    const bool closed[PERIODS] = {[3] = true, [5] = true, [6] = true};
    lot_item item = steady_item(0);
    item.sources = sources;
    item.source_count = 2;
    found(&item, usual);
    EXPECT_NEAR(level_at(3), 0, 0);
    EXPECT_NEAR(level_at(4), 120, 8);
    item.closed = closed;
    const lot_rhythm rhythm = lot_plain_rhythm(&item, &usual);
    EXPECT(rhythm.source == 1 && rhythm.protection == 7 && rhythm.last_due == 7, "%g",
           rhythm.protection);
}

START_TEST(a_fault_names_its_field) {
    static const double sd[PERIODS] = {[4] = -1};
    const struct {
        lot_uncertainty uncertainty;
        lot_field field;
        size_t period;
    } cases[] = {{{.sd.each = sd}, LOT_FIELD_DEMAND_SD, 5},
                 {{.sd.every = NAN}, LOT_FIELD_DEMAND_SD, 0},
                 {{.fill_rate = 0.49}, LOT_FIELD_FILL_RATE, 0},
                 {{.fill_rate = 1}, LOT_FIELD_FILL_RATE, 0},
                 {{.fill_rate = 0.5, .shortage_cost = -1}, LOT_FIELD_SHORTAGE_COST, 0},
                 {{.fill_rate = 0.9999, .unit = -1}, LOT_FIELD_DEMAND_SD, 0},
                 {{.fill_rate = 0.9, .least_cycle = -1}, LOT_FIELD_DEMAND_SD, 0}};
    const lot_item item = steady_item(0);
    for (size_t i = 0; i < COUNT(cases); i++) {
        lot_fault fault;
        const lot_status status = lot_safety_stock(&item, &cases[i].uncertainty, NULL,
                                                   &(lot_safety_levels){.levels = levels}, &fault);
        EXPECT(status == LOT_OUT_OF_RANGE && fault.field == cases[i].field &&
                   fault.period == cases[i].period,
               "case %zu", i);
    }
    ck_assert_int_eq(lot_safety_stock(&item, &usual, NULL, &(lot_safety_levels){0}, NULL),
                     LOT_MISSING);
}

void add_safety_stock_tests(TCase *tests) {
    tcase_add_test(tests, without_a_lead_time_it_is_the_newsvendors);
    tcase_add_test(tests, it_covers_the_error_of_the_lead_time_and_follows_that);
    tcase_add_test(tests, the_items_own_is_kept_or_is_a_floor_and_its_maximum_is_a_limit);
    tcase_add_test(tests, none_is_held_without_error_or_without_demand);
    tcase_add_test(tests, an_item_is_not_stocked_if_losing_its_sales_costs_less);
    tcase_add_test(tests, the_rhythm_is_that_of_the_cheapest_source_and_of_the_open_periods);
    tcase_add_test(tests, a_fault_names_its_field);
}
