#include "solver/catalogue/history.h"

#include <string.h>

#include "solver/catalogue/silences.h"
#include "solver/catalogue/sold_out.h"
#include "solver/core/quantity.h"

enum { MOST_MONTHS = 121 };  /* older sales are left out */
enum { DAYS_OF_A_RATE = 3 }; /* an item that has sold on fewer shows no rate */

void lot_survey_history(const lot_calendar *calendar, lot_amounts sales,
                        lot_history_survey *survey) {
    if (!sales.lines && sales.count > survey->longest_array) {
        survey->longest_array = sales.count;
    }
    if (sales.lines || calendar->length == LOT_DAY) {
        lot_add_weekday_sales(calendar, sales, &survey->weekdays);
    }
    for (size_t i = 0; sales.lines && i < sales.count; i++) {
        if (sales.lines[i].date < calendar->starts[0]) {
            lot_survey_date(&survey->dates, sales.lines[i].date);
        } else {
            survey->later_lines++;
        }
    }
}

/* A week's total that is dated on its Monday is not whole until the week ends. One that has another
 * day is dated on its last. */
static lot_periods divide_history(const lot_calendar *calendar, const lot_history_survey *survey) {
    const lot_day start = calendar->starts[0];
    const lot_period_length span =
        survey->longest_array == 0 ? lot_span_of_dates(&survey->dates) : calendar->length;
    if (span == LOT_MONTH) {
        return (lot_periods){lot_month_start(start, 0), LOT_MONTH, 0};
    }
    const lot_day end = survey->longest_array > 0 ? lot_earlier_period_start(calendar->division, 0)
                        : span == LOT_DAY         ? start
                        : survey->dates.last + 7 > start && lot_weekday(survey->dates.last) > 0
                            ? survey->dates.last + 7
                            : start - (start - survey->dates.last) % 7;
    return (lot_periods){end, LOT_WEEK, 0};
}

/* A firm that sells on the days of the week that it does not work sells on its holidays too. */
static double weight_of(const lot_forecast_grid *grid, lot_day day) {
    const lot_calendar *calendar = grid->calendar;
    double on_days_off = 0;
    for (int weekday = 0; weekday < LOT_WEEKDAYS; weekday++) {
        on_days_off += calendar->weekdays >> weekday & 1 ? 0 : grid->weekdays[weekday];
    }
    const bool is_closed =
        day >= calendar->starts[0] && day < calendar->starts[calendar->periods] &&
        lot_working_days_before(calendar, day + 1) == lot_working_days_before(calendar, day);
    return is_closed && on_days_off == 0 ? 0 : grid->weekdays[lot_weekday(day)];
}

static void share_out_days(const lot_forecast_grid *grid) {
    const lot_calendar *calendar = grid->calendar;
    const lot_day end = calendar->starts[calendar->periods];
    lot_forecast_day *on = grid->days;
    lot_day day = calendar->starts[0];
    on->before = 0;
    for (size_t bucket = 0; day < end; bucket++) {
        const lot_day from = lot_period_start(grid->division, bucket + 1);
        const lot_day until = lot_period_start(grid->division, bucket + 2);
        double total = 0;
        for (lot_day each = from; each < until; each++) {
            total += weight_of(grid, each);
        }
        for (; day < until && day < end; day++, on++) {
            on->bucket = bucket;
            on->share = total > 0 ? weight_of(grid, day) / total : 0;
            on[1].before = on->before + on->share * lot_days_a_period(grid->division.length);
        }
    }
}

double lot_selling_days_before(const lot_forecast_grid *grid, lot_day day) {
    const lot_calendar *calendar = grid->calendar;
    const lot_day within = (lot_day)lot_min(day, calendar->starts[calendar->periods]);
    return grid->days[within - calendar->starts[0]].before + (day - within);
}

const lot_forecast_grid *lot_lay_out_grid(lot_arena *arena, const lot_calendar *calendar,
                                          const lot_history_survey *survey) {
    lot_forecast_grid *grid = lot_new_zeros(arena, 1, sizeof *grid);
    if (!grid) {
        return NULL;
    }
    grid->calendar = calendar;
    const lot_periods division = grid->division = divide_history(calendar, survey);
    const lot_day last = calendar->starts[calendar->periods] - 1;
    const lot_day first = survey->longest_array > 0
                              ? lot_earlier_period_start(calendar->division, survey->longest_array)
                              : division.start;
    grid->has_days = lot_span_of_dates(&survey->dates) == LOT_DAY;
    lot_weigh_weekdays(calendar, grid->has_days ? &survey->weekdays : &(lot_weekday_sales){0},
                       grid->weekdays);
    grid->ahead = last > division.start ? lot_period_holding(division, last) : 1;
    for (grid->past = 0;
         grid->past < (division.length == LOT_MONTH ? MOST_MONTHS : LOT_MAX_HISTORY);
         grid->past++) {
        const lot_day day = lot_earlier_period_start(division, grid->past);
        if (day <= first && (survey->dates.count == 0 || day <= survey->dates.first)) {
            break;
        }
    }
    grid->starts = lot_new(arena, grid->past + 1, sizeof *grid->starts);
    grid->days = lot_new(arena, (size_t)(last - calendar->starts[0]) + 2, sizeof *grid->days);
    if (arena->failed) {
        return NULL;
    }
    for (size_t t = 0; t <= grid->past; t++) {
        grid->starts[t] = lot_earlier_period_start(division, grid->past - t);
    }
    share_out_days(grid);
    return grid;
}

/* One item's totals, and its days that are not known. */
typedef struct {
    const lot_forecast_grid *grid;
    double sales[LOT_MAX_HISTORY];
    bool is_unknown[LOT_MOST_PAST_DAYS], has_unknown, has_fraction;
} totaller;

static void mark_unknown(totaller *t, lot_day from, lot_day until) {
    const lot_day first = t->grid->starts[0];
    from = from > first ? from : first;
    until = until < t->grid->division.start ? until : t->grid->division.start;
    if (from < until) {
        if (!t->has_unknown) {
            memset(t->is_unknown, 0, (size_t)(t->grid->division.start - first));
        }
        memset(t->is_unknown + (from - first), true, (size_t)(until - from));
        t->has_unknown = true;
    }
}

static void add_sale(totaller *t, size_t bucket, lot_quantity quantity) {
    t->sales[bucket] += lot_units(quantity);
    t->has_fraction |= quantity % LOT_UNIT != 0;
}

static void add_lines(totaller *t, const lot_amounts *lines) {
    const lot_forecast_grid *grid = t->grid;
    const lot_periods past = {grid->starts[0], grid->division.length, 0};
    for (size_t i = 0; i < lines->count; i++) {
        const lot_day day = lines->lines[i].date;
        if (day >= past.start && day < grid->division.start && day < grid->calendar->starts[0]) {
            add_sale(
                t, (size_t)lot_min((int64_t)lot_period_holding(past, day), (int64_t)grid->past) - 1,
                lines->values[i]);
        }
    }
}

static void add_array(totaller *t, const lot_amounts *array) {
    const lot_forecast_grid *grid = t->grid;
    const size_t count = array->count;
    const size_t a_bucket = grid->calendar->length == LOT_DAY ? 7 : 1;
    for (size_t back = 0; back < count && back / a_bucket < grid->past; back++) {
        const lot_quantity quantity = array->values[count - 1 - back];
        if (quantity == LOT_NOT_KNOWN) {
            mark_unknown(t, lot_earlier_period_start(grid->calendar->division, back + 1),
                         lot_earlier_period_start(grid->calendar->division, back));
        } else {
            add_sale(t, grid->past - 1 - (a_bucket == 1 ? back : back / 7), quantity);
        }
    }
    if (count > 0) {
        mark_unknown(t, 0, lot_earlier_period_start(grid->calendar->division, count));
    }
}

static float exposure_of(const totaller *t, size_t bucket) {
    const lot_forecast_grid *grid = t->grid;
    const bool *first = t->is_unknown + (grid->starts[bucket] - grid->starts[0]);
    if (!t->has_unknown ||
        !memchr(first, true, (size_t)(grid->starts[bucket + 1] - grid->starts[bucket]))) {
        return 1;
    }
    double days = 0;
    double known = 0;
    for (lot_day day = grid->starts[bucket]; day < grid->starts[bucket + 1]; day++, first++) {
        days += grid->weekdays[lot_weekday(day)];
        known += *first ? 0 : grid->weekdays[lot_weekday(day)];
    }
    return days > 0 ? (float)(known / days) : 0;
}

static bool has_single_days(const lot_forecast_grid *grid, lot_amounts history) {
    return history.lines ? grid->has_days : grid->calendar->length == LOT_DAY;
}

/* With the days of the periods around it that lie after the last sale and before the next. */
static lot_day_range days_of_silence(const lot_forecast_grid *grid, lot_amounts history,
                                     lot_silence run) {
    const lot_day_range whole = {grid->starts[run.first], grid->starts[run.end] - 1};
    lot_day before = grid->starts[run.first - 1];
    lot_day after = grid->starts[run.end + (run.end < grid->past)];
    for (size_t i = 0; i < history.count; i++) {
        const lot_day day = lot_day_of_sale(grid->calendar, history, i);
        if (lot_is_past_sale(grid->calendar, history, i)) {
            before = day < whole.first && day > before ? day : before;
            after = day > whole.last && day < after ? day : after;
        }
    }
    return has_single_days(grid, history) ? (lot_day_range){before + 1, after - 1} : whole;
}

/* Returns the last that it assumes. */
static lot_day_range assume_stockouts(totaller *t, const lot_catalogue_item *item,
                                      const lot_history *totals) {
    const lot_amounts stock = item->initial_inventory;
    const size_t year = (size_t)lot_periods_a_year(t->grid->division.length);
    const bool is_out = stock.values && *stock.values <= 0;
    lot_day_range days = {0};
    for (lot_silence run = lot_find_silence(totals, year, is_out, 0); run.end > 0;
         run = lot_find_silence(totals, year, is_out, run.end)) {
        days = days_of_silence(t->grid, item->history, run);
        mark_unknown(t, days.first, days.last + 1);
    }
    return days;
}

static double smallest_of_few_sales(const lot_forecast_grid *grid, const lot_catalogue_item *item) {
    const lot_amounts history = item->history;
    const size_t enough = has_single_days(grid, history) ? DAYS_OF_A_RATE
                          : item->stockout_count > 0     ? 1
                                                         : 2;
    lot_day days[DAYS_OF_A_RATE] = {0};
    size_t count = 0;
    lot_quantity smallest = LOT_NO_LIMIT;
    for (size_t i = 0; count < enough && i < history.count; i++) {
        if (lot_is_past_sale(grid->calendar, history, i)) {
            const lot_day day = lot_day_of_sale(grid->calendar, history, i);
            days[count] = day;
            count += count == 0 || (day != days[0] && day != days[count - 1]);
            smallest = lot_min(smallest, history.values[i]);
        }
    }
    return count > 0 && count < enough ? lot_units(smallest) : 0;
}

/* False if memory ran out. */
static bool list_exposure(lot_arena *arena, const totaller *t, lot_history *totals) {
    float *exposure = lot_new(arena, t->grid->past, sizeof *exposure);
    for (size_t bucket = 0; exposure && bucket < t->grid->past; bucket++) {
        exposure[bucket] = exposure_of(t, bucket);
    }
    totals->exposure = exposure;
    return exposure != NULL;
}

bool lot_total_history(lot_arena *arena, const lot_catalogue_item *item,
                       lot_sales_forecast *forecast, lot_history *totals) {
    const lot_forecast_grid *grid = forecast->grid;
    totaller t;
    t.grid = grid;
    t.has_unknown = t.has_fraction = false;
    memset(t.sales, 0, grid->past * sizeof *t.sales);
    for (size_t i = 0; i < item->stockout_count; i++) {
        mark_unknown(&t, item->stockouts[i].first, item->stockouts[i].last + 1);
    }
    if (t.has_unknown && has_single_days(grid, item->history)) {
        lot_add_missed_sales(grid->calendar, item->history,
                             (lot_periods){grid->starts[0], grid->division.length, 0},
                             grid->division.start - grid->starts[0], t.is_unknown, t.sales);
    }
    (item->history.lines ? add_lines : add_array)(&t, &item->history);
    float *sales = lot_new(arena, grid->past, sizeof *sales);
    for (size_t bucket = 0; sales && bucket < grid->past; bucket++) {
        sales[bucket] = (float)t.sales[bucket];
    }
    *totals = (lot_history){.periods = grid->past, .sales = sales};
    if (!sales || (t.has_unknown && !list_exposure(arena, &t, totals))) {
        return false;
    }
    forecast->is_whole = !t.has_fraction;
    forecast->smallest_of_few = smallest_of_few_sales(grid, item);
    forecast->assumed_stockout =
        item->stockout_count == 0 ? assume_stockouts(&t, item, totals) : (lot_day_range){0};
    return !forecast->assumed_stockout.first || list_exposure(arena, &t, totals);
}
