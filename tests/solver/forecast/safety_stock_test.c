/* With no order cost, a period's shortage is σ·G(z), where σ is the error over the lead time and
 * one period. From tables of the normal distribution: G(1) = 0.0833, and Φ(1.28) = 0.9. */
#include "solver/forecast/safety_stock.h"
#include "tests/solver/forecast/histories.h"

enum { PERIODS = 12 };

static lot_quantity demand[PERIODS], levels[PERIODS];

static void sell_from(size_t period, lot_quantity units) {
    for (size_t j = period; j <= PERIODS; j++) {
        demand[j - 1] = units * LOT_UNIT;
    }
}

static lot_item steady_item(size_t lead_time) {
    sell_from(1, 1000);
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

static lot_safety_levels found_for(const lot_item *item, lot_uncertainty uncertainty,
                                   lot_rhythm rhythm) {
    lot_safety_levels result = {.levels = levels};
    ck_assert_int_eq(
        lot_find_safety_stock(item, &uncertainty, &rhythm, NULL, &result, &(double){0}, NULL),
        LOT_OK);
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

/* Poisson demand of 2, without a lead time. Raising the stock to 3, 4 and 5 serves 89.1, 96.2 and
 * 98.9 %, and the fourth, fifth and sixth unit wait 6, 18 and 59 periods for a sale. */
START_TEST(whole_units_come_nearest_to_the_fill_rate_and_none_waits_too_long) {
    const struct {
        double asked, longest_wait, served;
    } cases[] = {{0.90, 0, 0.891},   {0.91, 0, 0.9624},    {0.96, 0, 0.9624},   {0.968, 0, 0.9624},
                 {0.975, 0, 0.9888}, {0.9999, 10, 0.9624}, {0.9999, 30, 0.9888}};
    lot_item item = steady_item(0);
    item.order_multiple = LOT_UNIT;
    sell_from(1, 2);
    for (size_t i = 0; i < COUNT(cases); i++) {
        const lot_uncertainty u = {.sd.every = sqrt(2),
                                   .fill_rate = cases[i].asked,
                                   .unit = 1,
                                   .longest_wait = cases[i].longest_wait};
        EXPECT_NEAR(found(&item, u).fill_rate, cases[i].served, 0.002);
    }
}

/* Exponential demand leaves e^(−S / mean) unserved with a stock of S, far beyond a normal tail. */
START_TEST(the_search_moves_on_until_it_has_the_fill_rate) {
    const lot_item item = steady_item(0);
    const double shares[] = {0.4, 0.1, 0.01, 0.001};
    for (size_t i = 0; i < COUNT(shares); i++) {
        const lot_uncertainty u = {.sd.every = 1000, .fill_rate = 1 - shares[i]};
        EXPECT_NEAR(found(&item, u).fill_rate, u.fill_rate, 1e-6);
        EXPECT_NEAR((level_at(1) + 1000) / -log(shares[i]), 1000, 50);
    }
}

/* What the later periods' levels add to the lot, at an economic lot of 4,000. */
static double added_to_lot(lot_item item, double unit, double *expected) {
    item.costs.fixed_cost.every =
        item.costs.fixed_cost.every > 0 ? item.costs.fixed_cost.every : 8000;
    const lot_uncertainty u = {
        .sd.every = 500, .aim = LOT_AIM_AT_LEAST_COST, .shortage_cost = 19, .unit = unit};
    const double shortage = 19 * (1 - found(&item, u).fill_rate) * 4000;
    *expected = sqrt(2 * 1000 * (8000 + shortage)) - 4000;
    return level_at(6) - level_at(2);
}

/* Hadley and Whitin's lot is √(2·d·(K + the cost of a cycle's shortage) / h). */
START_TEST(the_risk_of_each_order_enlarges_a_free_lot) {
    lot_item item = steady_item(2);
    double expected;
    for (int unit = 0; unit <= 5; unit += 5) {
        const double added = added_to_lot(item, unit, &expected);
        EXPECT_NEAR(added / expected, 1, 0.4);
    }
    item.order_multiple = 250 * LOT_UNIT;
    const double packs = added_to_lot(item, 5, &expected) / 250;
    EXPECT_NEAR(packs, round(packs), 1e-3);
    EXPECT_NEAR(packs, expected / 250 + 0.25, 1.2);
    item.min_order = 7000 * LOT_UNIT;
    EXPECT_NEAR(added_to_lot(item, 0, &expected), 0, 0);
    item = steady_item(2);
    item.costs.fixed_cost.every = 500; /* the lot of one period */
    EXPECT_NEAR(added_to_lot(item, 0, &expected), 0, 0);
}

START_TEST(a_level_below_0_follows_the_demand_that_it_waits_for) {
    lot_item item = steady_item(1);
    item.min_order = 10000 * LOT_UNIT;
    sell_from(7, 2000);
    const lot_uncertainty u = {.sd.every = 1, .fill_rate = 0.95, .backorders = true};
    found(&item, u);
    EXPECT_NEAR(level_at(1), level_at(4), 0);
    EXPECT_NEAR(level_at(7) / level_at(4), 2, 1e-3);
    lot_rhythm rhythm = lot_plain_rhythm(&item, &u);
    rhythm.review = 2;
    found_for(&item, u, rhythm);
    EXPECT_NEAR(level_at(7) / level_at(4), 1.5, 1e-3); /* the mean of its two periods */
}

/* With an error of 120, a fill rate of 99 % takes z = 1 at a demand of 1,000, and 0 at 4,790. */
START_TEST(the_level_is_searched_again_where_the_forecast_has_moved_far) {
    const lot_item item = steady_item(0);
    lot_uncertainty u = {.sd.every = 120, .fill_rate = usual.fill_rate};
    sell_from(7, 4790); /* G(0) = 0.399 */
    EXPECT_NEAR(found(&item, u).fill_rate, u.fill_rate, 1e-6);
    EXPECT_NEAR(level_at(6), 120, 12);
    EXPECT_NEAR(level_at(7), 0, 12);
    sell_from(1, 4790);
    sell_from(7, 1000);
    found(&item, u);
    EXPECT_NEAR(level_at(7), 120, 12);
    sell_from(1, 1000);
    u.sd.each = (const double[PERIODS]){[6] = 120};
    EXPECT_NEAR(found(&item, u).fill_rate, 1, 0);
    EXPECT_NEAR(level_at(7), 120, 12);
}

/* A lead time that varies by 0.12 periods is an error of 120, as far as the demand is 1,000. */
START_TEST(a_lead_time_that_varies_is_covered_in_proportion_to_the_demand) {
    const lot_item item = steady_item(3);
    sell_from(7, 2000);
    const lot_uncertainty u = {.fill_rate = usual.fill_rate, .backorders = true};
    lot_rhythm rhythm = lot_plain_rhythm(&item, &u);
    rhythm.lead_time_sd = 0.12;
    found_for(&item, u, rhythm);
    EXPECT_NEAR(level_at(5), 120, 8);
    EXPECT_NEAR(level_at(11) / level_at(5), 2, 1e-3);
}

START_TEST(the_mean_is_that_of_whole_periods_that_are_open_or_sell) {
    lot_item item = steady_item(3);
    demand[0] = 250 * LOT_UNIT;
    demand[1] = 0;
    item.closed = (const bool[PERIODS]){[1] = true, [2] = true};
    lot_rhythm rhythm = lot_plain_rhythm(&item, &usual);
    rhythm.first_length = 0.25;
    EXPECT_NEAR(found_for(&item, usual, rhythm).mean, 1000, 1e-6);
    item.closed = NULL;
    EXPECT_NEAR(found_for(&item, usual, rhythm).mean, 2250 / 3.25, 1e-6);
}

/* Lots cost √(2·K·h / d) a unit: 6 at a demand of 1,000, and 0.6 at 100,000. */
START_TEST(the_usual_source_is_the_cheapest_with_its_order_costs) {
    const lot_source sources[] = {{.costs = {.unit_cost.every = 20, .fixed_cost.every = 18000}},
                                  {.costs.unit_cost.every = 23}};
    lot_item item = steady_item(0);
    item.sources = sources;
    item.source_count = 2;
    ck_assert_uint_eq(lot_plain_rhythm(&item, &usual).source, 1);
    sell_from(1, 100000);
    ck_assert_uint_eq(lot_plain_rhythm(&item, &usual).source, 0);
}

START_TEST(a_capacity_below_the_demand_is_used_in_full_and_asks_for_little_stock) {
    lot_item item = steady_item(1);
    item.capacity.every = 800 * LOT_UNIT;
    EXPECT_NEAR(found(&item, (lot_uncertainty){.sd.every = 60, .fill_rate = 0.95}).fill_rate, 0.8,
                0.01);
    EXPECT(level_at(5) >= 0 && level_at(5) < 60, "%g", level_at(5));
    item.capacity.every = 1200 * LOT_UNIT;
    EXPECT_NEAR(found(&item, (lot_uncertainty){.sd.every = 200, .fill_rate = 0.99}).fill_rate, 0.99,
                1e-6);
}

/* A sale of about 100 in one period of 25: the rough trials end below what 99.5 % takes. */
START_TEST(a_level_beyond_the_rough_trials_is_found) {
    const lot_item item = steady_item(0);
    sell_from(1, 4);
    const double rates[] = {0.5, 0.9, 0.995};
    for (size_t i = 0; i < COUNT(rates); i++) {
        const lot_uncertainty u = {
            .sd.every = 28, .fill_rate = rates[i], .unit = 1, .sale_size = 100};
        EXPECT_NEAR(found(&item, u).fill_rate, rates[i], 1e-6);
        /* With this error the sizes are exponential. */
        EXPECT_NEAR((level_at(1) + 4) / -log(1 - rates[i]), 100, 12);
    }
}

START_TEST(a_forecast_out_of_range_names_its_period) {
    const lot_item item = steady_item(0);
    lot_uncertainty u = usual;
    u.forecast = (const lot_quantity[PERIODS]){[4] = INT64_MAX};
    u.sd.each = (const double[PERIODS]){0};
    lot_fault fault;
    const lot_status status =
        lot_safety_stock(&item, &u, NULL, &(lot_safety_levels){.levels = levels}, &fault);
    EXPECT(status == LOT_OUT_OF_RANGE && fault.period == 5, "period %zu", fault.period);
}

void add_safety_stock_tests(TCase *tests) {
    tcase_add_test(tests, without_a_lead_time_it_is_the_newsvendors);
    tcase_add_test(tests, it_covers_the_error_of_the_lead_time_and_follows_that);
    tcase_add_test(tests, the_items_own_is_kept_or_is_a_floor_and_its_maximum_is_a_limit);
    tcase_add_test(tests, none_is_held_without_error_or_without_demand);
    tcase_add_test(tests, an_item_is_not_stocked_if_losing_its_sales_costs_less);
    tcase_add_test(tests, the_rhythm_is_that_of_the_cheapest_source_and_of_the_open_periods);
    tcase_add_test(tests, a_fault_names_its_field);
    tcase_add_test(tests, whole_units_come_nearest_to_the_fill_rate_and_none_waits_too_long);
    tcase_add_test(tests, the_search_moves_on_until_it_has_the_fill_rate);
    tcase_add_test(tests, the_risk_of_each_order_enlarges_a_free_lot);
    tcase_add_test(tests, a_level_below_0_follows_the_demand_that_it_waits_for);
    tcase_add_test(tests, the_level_is_searched_again_where_the_forecast_has_moved_far);
    tcase_add_test(tests, a_lead_time_that_varies_is_covered_in_proportion_to_the_demand);
    tcase_add_test(tests, the_mean_is_that_of_whole_periods_that_are_open_or_sell);
    tcase_add_test(tests, the_usual_source_is_the_cheapest_with_its_order_costs);
    tcase_add_test(tests, a_capacity_below_the_demand_is_used_in_full_and_asks_for_little_stock);
    tcase_add_test(tests, a_level_beyond_the_rough_trials_is_found);
    tcase_add_test(tests, a_forecast_out_of_range_names_its_period);
}
