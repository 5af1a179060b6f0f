#include "solver/catalogue/rhythm.h"

#include <math.h>

#include "solver/catalogue/days.h"
#include "solver/catalogue/history.h"
#include "solver/rules/net_requirements.h"

enum { DAYS_A_WEEK = 7 };

static const lot_buying_terms *usual_terms(const lot_prepared_item *item) {
    return item->sources[item->uncertainty->rhythm.source].terms;
}

static double first_length_of(const lot_calendar *calendar) {
    const lot_day end = calendar->starts[1];
    return (double)(end - calendar->starts[0]) /
           (end - lot_earlier_period_start(calendar->division, 0));
}

/* In periods. No run can be held on a day that is not worked. */
static double review_of(const lot_calendar *calendar) {
    const double least = (double)DAYS_A_WEEK / __builtin_popcount(calendar->weekdays & 0x7f);
    return calendar->review_days > 0
               ? fmax((double)calendar->review_days, least) / lot_days_a_period(calendar->length)
               : 1;
}

/* The first arrival of the run that comes so many `later`. Beyond the calendar it is estimated. */
static lot_day arrival_of_run(const lot_prepared_item *item, size_t later) {
    const lot_calendar *calendar = item->calendar;
    const lot_lead_time lead = usual_terms(item)->lead_time;
    const lot_day end = calendar->starts[calendar->periods];
    const lot_day run = lot_run_day(calendar, later);
    const lot_day day = lot_arrival_from(calendar, lead, run);
    const lot_day first = day ? day : lot_first_arrival(calendar, lead);
    return day ? day : (lot_day)lot_max(end, run + (first ? first : end) - calendar->starts[0]);
}

/* Totals by period are needed on a period's first working day, and so are ordered for that. */
static void count_in_periods(const lot_prepared_item *item, lot_rhythm *rhythm) {
    const lot_calendar *calendar = item->calendar;
    const lot_day next = arrival_of_run(item, 1);
    while (rhythm->last_due < calendar->periods && calendar->arrivals[rhythm->last_due] < next) {
        rhythm->last_due++;
    }
    rhythm->review = fmax(rhythm->review, 1);
    rhythm->protection =
        (double)rhythm->last_due - 1 + rhythm->first_length +
        fmax(next - calendar->starts[calendar->periods], 0) / lot_days_a_period(calendar->length);
    rhythm->window = rhythm->last_due;
}

static void count_in_days(const lot_prepared_item *item, lot_rhythm *rhythm) {
    const lot_calendar *calendar = item->calendar;
    const lot_forecast_grid *grid = item->stated.forecast->grid;
    const int64_t n = (int64_t)calendar->periods;
    const lot_day first = arrival_of_run(item, 0);
    const lot_day next = arrival_of_run(item, 1);
    const double length = lot_days_a_period(calendar->length);
    /* A first interval that the calendar cuts short stands for the whole ones after it. */
    rhythm->protection = calendar->review_days > 0 || rhythm->first_length == 1
                             ? lot_selling_days_before(grid, next) / length
                             : lot_selling_days_before(grid, first) / length + 1;
    rhythm->last_due = (size_t)lot_min(
        lot_max(lot_period_on(calendar, first), (int64_t)lot_period_on(calendar, next) - 1), n);
    const int64_t reached = lot_period_on(calendar, next - 1);
    rhythm->window = (size_t)lot_min(
        calendar->length == LOT_DAY ? lot_divide_up(reached, DAYS_A_WEEK) * DAYS_A_WEEK : reached,
        n);
}

/* Leaves `first_arrivals` NULL if no day within a period counts. */
static bool list_first_arrivals(lot_arena *arena, const lot_prepared_item *item) {
    const lot_calendar *calendar = item->calendar;
    lot_uncertain_demand *u = item->uncertainty;
    const lot_day end = calendar->starts[calendar->periods];
    lot_day *days = lot_new(arena, calendar->periods, sizeof *days);
    if (!days) {
        return false;
    }
    size_t later = 0;
    double waited = 0;
    lot_day day = arrival_of_run(item, 0);
    for (size_t j = 1; j <= calendar->periods; j++) {
        const lot_day first = lot_arrival_day(calendar, j);
        while (day < first) {
            day = arrival_of_run(item, ++later);
        }
        days[j - 1] = day < calendar->starts[j] ? day : first;
        waited += days[j - 1] - calendar->starts[j - 1];
        u->first_arrivals = days[j - 1] > calendar->starts[j - 1] ? days : u->first_arrivals;
    }
    u->rhythm.past_period = waited / (end - calendar->starts[0]);
    u->first_arrivals = u->rhythm.review < 1 ? days : u->first_arrivals;
    return true;
}

bool lot_find_rhythm(lot_arena *arena, lot_prepared_item *item) {
    const lot_calendar *calendar = item->calendar;
    lot_uncertain_demand *u = item->uncertainty;
    u->rhythm = lot_plain_rhythm(&item->rules, &u->given);
    if (!calendar) {
        return true;
    }
    const lot_buying_terms *terms = usual_terms(item);
    u->rhythm.review = review_of(calendar);
    u->rhythm.first_length = first_length_of(calendar);
    u->rhythm.lead_time_sd =
        fmin(lot_series_of(terms->lead_time_sd_days).every / lot_days_a_period(calendar->length),
             LOT_MAX_ITEM_PERIODS);
    u->next_arrival = arrival_of_run(item, 1);
    if (!item->stated.history.values ||
        (terms->lead_time.unit == LOT_IN_PERIODS && terms->lead_time.length > 0 &&
         calendar->length != LOT_DAY)) {
        count_in_periods(item, &u->rhythm);
        return true;
    }
    count_in_days(item, &u->rhythm);
    return calendar->length == LOT_DAY || list_first_arrivals(arena, item);
}

/* Adds to each period's closing stock the forecast from its end until the next first arrival. */
static void provide_until_arrivals(const lot_prepared_item *item) {
    const lot_uncertain_demand *u = item->uncertainty;
    const lot_amounts lines = item->demand_lines;
    const size_t first = lot_period_on(item->calendar, arrival_of_run(item, 0));
    for (size_t i = item->firm_lines; i < lines.count; i++) {
        const size_t period = lot_period_on(item->calendar, lines.lines[i].date);
        if (period > first && lines.lines[i].date < u->first_arrivals[period - 1]) {
            u->closing_stocks[period - 2] += lines.values[i];
        }
    }
    const size_t n = item->rules.periods;
    if (n > first) {
        u->closing_stocks[n - 1] += u->closing_stocks[n - 2] - u->safety.levels[n - 2];
    }
}

void lot_set_closing_stocks(const lot_prepared_item *item) {
    const lot_uncertain_demand *u = item->uncertainty;
    const lot_calendar *calendar = item->calendar;
    const size_t n = item->rules.periods;
    for (size_t j = 0; j < n; j++) {
        u->closing_stocks[j] = u->safety.levels[j];
    }
    if (u->first_arrivals) {
        provide_until_arrivals(item);
    }
    /* A run provides until the next arrival even if the calendar ends before that. */
    if (calendar && u->next_arrival > calendar->starts[n] && u->rhythm.review > 1) {
        const double periods =
            (u->next_arrival - calendar->starts[n]) / lot_days_a_period(calendar->length);
        u->closing_stocks[n - 1] =
            u->safety.levels[n - 1] +
            lot_quantity_of(fmin(u->safety.mean * periods, lot_units(LOT_MAX_QUANTITY)));
    }
    for (size_t j = 1; j <= n; j++) {
        const lot_quantity most =
            lot_min(lot_limit_at(item->rules.max_inventory, j), LOT_MAX_QUANTITY);
        u->closing_stocks[j - 1] = lot_min(u->closing_stocks[j - 1], most);
    }
}

/* Where the walk through the days has got to. */
typedef struct {
    const lot_outflow *flow;
    size_t open, run;
} day_cursor;

/* The first day of the period on which the stock without its new orders is too low. */
static lot_day first_need(const lot_prepared_item *item, const lot_item_plan *plan, size_t period,
                          day_cursor *at) {
    const lot_item *rules = &item->rules;
    const lot_quantity *levels = item->uncertainty->safety.levels;
    const lot_day end = item->calendar->starts[period];
    lot_quantity stock = period > 1 ? plan->inventory[period - 2] : rules->initial_inventory;
    lot_quantity least = period > item->uncertainty->rhythm.last_due
                             ? lot_min(levels[period - 1], levels[period - 2])
                             : levels[period - 1];
    stock += rules->scheduled_receipts ? rules->scheduled_receipts[period - 1] : 0;
    stock -= period == 1 ? plan->expired[0] : 0;
    least = stock < 0 ? lot_max(least, 0) : least;
    for (; at->flow < item->outflows + item->outflow_count && at->flow->day < end; at->flow++) {
        for (; at->open < rules->open_order_count &&
               item->open_lines[at->open].line.period <= period &&
               item->open_lines[at->open].line.date <= at->flow->day;
             at->open++) {
            stock += item->open_orders[at->open].period == period
                         ? item->open_orders[at->open].quantity
                         : 0;
        }
        if (at->flow->day >= lot_first_day(item->calendar, period)) {
            stock -= at->flow->demand + (period > 1 ? at->flow->expired : 0);
            least = at->flow->firm > 0 ? lot_max(least, 0) : least;
            if (stock < least) {
                return at->flow->day;
            }
        }
    }
    return end - 1;
}

void lot_date_orders(const lot_prepared_item *item, const lot_item_plan *plan) {
    day_cursor at = {.flow = item->outflows};
    for (size_t j = 1; item->needed_from && j <= item->rules.periods; j++) {
        const lot_day need = plan->plan[j - 1] > 0 ? first_need(item, plan, j, &at) : 0;
        for (; need && arrival_of_run(item, at.run) <= need; at.run++) {
            item->needed_from[j - 1] = arrival_of_run(item, at.run);
        }
    }
}
