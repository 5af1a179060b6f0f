#include "solver/catalogue/forecast_days.h"

#include <math.h>

#include "solver/catalogue/history.h"

/* A forecast has no more digits than it can mean. */
static double last_digit(double units) { return units >= 10 ? 1e-2 : units >= 0.1 ? 1e-3 : 1e-5; }

static double lift_on(const lot_prepared_item *item, lot_day day) {
    const float *lifts = item->stated.forecast->lifts;
    return lifts ? lifts[day - item->calendar->starts[0]] : 1;
}

static double forecast_on(const lot_prepared_item *item, lot_day day) {
    const lot_sales_forecast *forecast = item->stated.forecast;
    const lot_forecast_day *on = &forecast->grid->days[day - item->calendar->starts[0]];
    return lift_on(item, day) * on->share * forecast->by_bucket.demand[on->bucket];
}

void lot_spread_forecast(const lot_prepared_item *item, lot_quantity *forecast, double *sd) {
    const lot_calendar *calendar = item->calendar;
    const lot_item_forecast *found = &item->stated.forecast->by_bucket;
    const lot_forecast_day *on = item->stated.forecast->grid->days;
    for (size_t j = 0; j < item->rules.periods; j++) {
        double units = 0;
        double variance = 0;
        for (lot_day day = calendar->starts[j]; day < calendar->starts[j + 1]; day++, on++) {
            const double lift = lift_on(item, day);
            units += lift * on->share * found->demand[on->bucket];
            const double error = lift * found->sd[on->bucket];
            const double of_event =
                fmax(lift - 1, 0) * found->event_error * found->demand[on->bucket];
            variance += on->share * (error * error + of_event * of_event);
        }
        const double digit = last_digit(units);
        forecast[j] = item->stated.discontinued == LOT_YES
                          ? 0
                          : lot_quantity_of(round(units / digit) * digit * item->scaling.factor);
        sd[j] = forecast[j] > 0 ? sqrt(variance) * item->scaling.factor : 0;
    }
}

/* Marks the periods in which something arrives or expires between their first and last day. Returns
 * their days. */
static size_t mark_split_periods(const lot_prepared_item *item, bool *is_split) {
    const lot_calendar *calendar = item->calendar;
    const lot_amounts lists[] = {item->stated.open_orders, item->stated.expiring_stock};
    for (size_t k = 0; k < 2; k++) {
        for (size_t i = 0; lists[k].lines && i < lists[k].count; i++) {
            const lot_day day = lists[k].lines[i].date;
            const size_t period = lot_period_on(calendar, day);
            is_split[period] |= period > 0 && period <= calendar->periods &&
                                (k == 1 || day > lot_arrival_day(calendar, period));
        }
    }
    for (size_t source = 0; source < item->source_count; source++) {
        const lot_day day = lot_first_arrival(calendar, item->sources[source].terms->lead_time);
        const size_t period = lot_period_on(calendar, day);
        is_split[period] |= period > 0 && day > lot_arrival_day(calendar, period);
    }
    size_t days = 0;
    for (size_t j = 1; j <= calendar->periods; j++) {
        is_split[j] |= item->uncertainty->first_arrivals != NULL;
        days += is_split[j] ? (size_t)(calendar->starts[j] - calendar->starts[j - 1]) : 0;
    }
    return days;
}

typedef struct {
    lot_line *lines;
    lot_quantity *quantities;
    uint32_t count;
} line_list;

static void add_demand_line(line_list *list, lot_line line, lot_quantity quantity) {
    list->lines[list->count] = line;
    list->quantities[list->count] = quantity;
    list->count += quantity != 0;
}

/* False if no day of the period has a forecast. */
static bool add_days(const lot_prepared_item *item, size_t period, lot_quantity total,
                     line_list *list) {
    const lot_day first = item->calendar->starts[period - 1];
    const lot_day end = item->calendar->starts[period];
    const double digit = last_digit(lot_units(total));
    double all = 0;
    for (lot_day day = first; day < end; day++) {
        all += forecast_on(item, day);
    }
    double so_far = 0;
    lot_quantity added = 0;
    for (lot_day day = first; all > 0 && day < end; day++) {
        so_far += forecast_on(item, day);
        const lot_quantity part =
            lot_quantity_of(round(lot_units(total) * so_far / all / digit) * digit);
        const lot_quantity due = so_far < all ? lot_min(part, total) : total;
        add_demand_line(list, (lot_line){.date = day}, due - added);
        added = due;
    }
    return all > 0;
}

bool lot_list_forecast_days(lot_arena *arena, lot_prepared_item *item) {
    const size_t n = item->rules.periods;
    const lot_quantity *known = item->uncertainty->known;
    const lot_amounts stated = item->stated.demand;
    bool *is_split = lot_new_zeros(arena, n + 2, sizeof *is_split);
    if (!is_split) {
        return false;
    }
    const size_t days = mark_split_periods(item, is_split);
    item->demand_lines = (lot_amounts){0};
    if (days == 0 && !(stated.lines && stated.count > 0)) {
        return !arena->failed;
    }
    const size_t room = stated.count + n + days + 1;
    line_list list = {lot_new(arena, room, sizeof(lot_line)),
                      lot_new(arena, room, sizeof(lot_quantity)), 0};
    for (uint32_t i = 0; !arena->failed && i < stated.count; i++) {
        add_demand_line(&list, stated.lines ? stated.lines[i] : (lot_line){.period = i + 1},
                        stated.lines ? stated.values[i] : known[i]);
    }
    item->firm_lines = list.count;
    for (size_t j = 1; !arena->failed && j <= n; j++) {
        const lot_quantity rest = item->rules.demand[j - 1] - known[j - 1];
        if (!is_split[j] || !add_days(item, j, rest, &list)) {
            add_demand_line(&list, (lot_line){.date = lot_arrival_day(item->calendar, j)}, rest);
        }
    }
    int64_t *rests = stated.rests ? lot_new_zeros(arena, list.count, sizeof *rests) : NULL;
    item->demand_lines = (lot_amounts){list.quantities, rests, list.lines, list.count, true};
    return !arena->failed;
}
