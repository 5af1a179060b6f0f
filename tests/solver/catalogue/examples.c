#include "tests/solver/catalogue/examples.h"

#include <string.h>

#include "solver/catalogue/history.h"

static void give_back(void *counts, void *block, size_t bytes) {
    (void)bytes;
    counted_release(counts, block);
}

static const lot_memory counted_memory = {counted_allocate, give_back};
static host_counts unlimited = {.allowed = -1};

lot_arena test_arena = {.memory = &counted_memory, .account = &unlimited};

static void clear_test_arena(void) { lot_clear_arena(&test_arena); }

void use_test_arena(TCase *tests) { tcase_add_checked_fixture(tests, NULL, clear_test_arena); }

lot_arena counted_arena(host_counts *counts) {
    return (lot_arena){.memory = &counted_memory, .account = counts};
}

static void *room_for(size_t count, size_t size) {
    void *room = lot_new_zeros(&test_arena, count, size);
    EXPECT_TRUE(room);
    return room;
}

lot_calendar *calendar_of(lot_day start, lot_period_length length, size_t periods,
                          unsigned weekdays) {
    lot_calendar *calendar = room_for(1, sizeof *calendar);
    *calendar =
        (lot_calendar){.periods = periods, .division = {start, length, 0}, .weekdays = weekdays};
    EXPECT_TRUE(lot_lay_out_calendar(&test_arena, calendar));
    return calendar;
}

lot_calendar *weeks(size_t periods) {
    return calendar_of(MONDAY, LOT_WEEK, periods, MONDAY_TO_FRIDAY);
}

lot_amounts amounts_of(const double *units, size_t count) {
    lot_quantity *values = room_for(count, sizeof *values);
    int64_t *rests = room_for(count, sizeof *rests);
    bool is_long = false;
    for (size_t i = 0; i < count; i++) {
        values[i] = isnan(units[i]) ? LOT_NOT_KNOWN : llround(units[i] * 1e6);
        const int64_t billionths =
            fabs(units[i]) < 1e6 ? llround(units[i] * 1e9) - 1000 * values[i] : 0;
        rests[i] = billionths * (LOT_RESTS_PER_MILLIONTH / 1000);
        is_long |= billionths != 0;
    }
    return (lot_amounts){values, is_long ? rests : NULL, NULL, (uint32_t)count, true};
}

lot_amounts amount(double units) {
    lot_amounts one = amounts_of(&units, 1);
    one.is_array = false;
    return one;
}

lot_amounts repeated(double units, size_t count) {
    double *all = room_for(count, sizeof *all);
    for (size_t i = 0; i < count; i++) {
        all[i] = units;
    }
    return amounts_of(all, count);
}

lot_amounts lines_of(const dated *lines, size_t count) {
    double *units = room_for(count, sizeof *units);
    lot_line *days = room_for(count, sizeof *days);
    for (size_t i = 0; i < count; i++) {
        units[i] = lines[i].units;
        days[i].date = MONDAY + lines[i].day;
    }
    lot_amounts amounts = amounts_of(units, count);
    amounts.lines = days;
    return amounts;
}

lot_figures figures_of(const double *values, size_t count) {
    return (lot_figures){memcpy(room_for(count, sizeof *values), values, count * sizeof *values),
                         (uint32_t)count, true};
}

lot_figures figure(double value) { return (lot_figures){figures_of(&value, 1).values, 1, false}; }

lot_catalogue_item forecast_of(const lot_calendar *calendar, float mean, float sd) {
    const lot_history_survey days = {.dates = {2, MONDAY - 9, MONDAY - 8, 3, true, true}};
    const lot_forecast_grid *grid = lot_lay_out_grid(&test_arena, calendar, &days);
    float *values = room_for(2 * grid->ahead, sizeof *values);
    for (size_t i = 0; i < grid->ahead; i++) {
        values[i] = mean;
        values[grid->ahead + i] = sd;
    }
    lot_sales_forecast *forecast = room_for(1, sizeof *forecast);
    *forecast = (lot_sales_forecast){
        grid, .by_bucket = {.demand = values, .sd = values + grid->ahead, .sale_size = mean}};
    return (lot_catalogue_item){.periods = calendar->periods,
                                .history = LINES({-9, 1}, {-8, 1}),
                                .forecast = forecast,
                                .holding_cost = figure(0.01)};
}

lot_calendar *reviewed(lot_day start, lot_period_length length, size_t periods,
                       size_t review_days) {
    lot_calendar *calendar = calendar_of(start, length, periods, EVERY_DAY);
    calendar->review_days = review_days;
    EXPECT_TRUE(lot_lay_out_calendar(&test_arena, calendar));
    return calendar;
}

lot_item_result planned(const lot_calendar *calendar, const lot_catalogue_item *item) {
    lot_item_result result;
    const lot_planning_terms terms = {.calendar = calendar};
    const lot_status status = lot_plan_item(&terms, item, &test_arena, NULL, &result);
    EXPECT_SAME(status, LOT_OK);
    return result;
}

const lot_note *note_of(const lot_item_result *result, lot_note_code code) {
    for (size_t i = 0; i < result->note_count; i++) {
        if (result->notes[i].code == code) {
            return &result->notes[i];
        }
    }
    return NULL;
}

void expect_units(int line, const lot_quantity *actual, const double *units, size_t count) {
    for (size_t i = 0; i < count; i++) {
        EXPECT(actual[i] == llround(units[i] * 1e6), "line %d: value %zu is %.6f", line, i + 1,
               lot_units(actual[i]));
    }
}

void expect_orders(int line, const lot_item_result *result, const dated *orders, size_t count) {
    for (size_t i = 0; i < count && i < result->order_count; i++) {
        const lot_order *order = &result->orders[i];
        EXPECT(order->date == MONDAY + orders[i].day &&
                   order->quantity == llround(orders[i].units * 1e6),
               "line %d: order %zu is %.6f on day %d", line, i + 1, lot_units(order->quantity),
               order->date - MONDAY);
    }
    EXPECT(result->order_count == count, "line %d: %zu orders", line, result->order_count);
}
