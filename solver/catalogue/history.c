#include "solver/catalogue/history.h"

#include <string.h>

#include "solver/core/quantity.h"

/* Older sales are left out. */
enum { MOST_MONTHS = 121, MOST_DAYS = 7 * LOT_MAX_HISTORY };

void lot_survey_history(const lot_calendar *calendar, lot_amounts sales,
                        lot_history_survey *survey) {
    if (!sales.lines && sales.count > survey->longest_array) {
        survey->longest_array = sales.count;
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

static size_t count_weekdays(unsigned weekdays, lot_day from, lot_day until) {
    size_t count = 0;
    for (lot_day day = from; day < until; day++) {
        count += weekdays >> lot_weekday(day) & 1;
    }
    return count;
}

static void share_out_days(lot_forecast_grid *grid) {
    const lot_calendar *calendar = grid->calendar;
    const lot_day end = calendar->starts[calendar->periods];
    lot_day day = calendar->starts[0];
    for (size_t bucket = 0, period = 0; day < end; bucket++) {
        const lot_day from = lot_period_start(grid->division, bucket + 1);
        const lot_day until = lot_period_start(grid->division, bucket + 2);
        const lot_day last = until < end ? until : end;
        const double working = (double)(lot_working_days_before(calendar, last) -
                                        lot_working_days_before(calendar, from)) +
                               (double)(count_weekdays(calendar->weekdays, from, day) +
                                        count_weekdays(calendar->weekdays, last, until));
        for (; day < last; period += day == calendar->starts[period + 1]) {
            const lot_day next =
                calendar->starts[period + 1] < last ? calendar->starts[period + 1] : last;
            const double days = (double)(lot_working_days_before(calendar, next) -
                                         lot_working_days_before(calendar, day));
            grid->shares[grid->share_count++] =
                (struct lot_share){period, bucket, working > 0 ? days / working : 0};
            day = next;
        }
    }
}

const lot_forecast_grid *lot_lay_out_grid(lot_arena *arena, const lot_calendar *calendar,
                                          const lot_history_survey *survey) {
    enum { ENOUGH_LINES = 50 }; /* to show on which days of the week the firm sells */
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
    const bool has_days =
        survey->dates.count >= ENOUGH_LINES && lot_span_of_dates(&survey->dates) == LOT_DAY;
    grid->selling_days = has_days ? survey->dates.weekdays : calendar->weekdays;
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
    grid->shares = lot_new(arena, calendar->periods + grid->ahead, sizeof *grid->shares);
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
    bool is_unknown[MOST_DAYS], has_unknown, has_fraction;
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
    if (!memchr(first, true, (size_t)(grid->starts[bucket + 1] - grid->starts[bucket]))) {
        return 1;
    }
    float days = 0;
    float known = 0;
    for (lot_day day = grid->starts[bucket]; day < grid->starts[bucket + 1]; day++) {
        const bool sells = grid->selling_days >> lot_weekday(day) & 1;
        days += (float)sells;
        known += (float)(sells && !*first);
        first++;
    }
    return days > 0 ? known / days : 0;
}

bool lot_total_history(lot_arena *arena, const lot_catalogue_item *item,
                       lot_sales_forecast *forecast, lot_history *totals) {
    const lot_forecast_grid *grid = forecast->grid;
    totaller t;
    t.grid = grid;
    t.has_unknown = t.has_fraction = false;
    memset(t.sales, 0, grid->past * sizeof *t.sales);
    (item->history.lines ? add_lines : add_array)(&t, &item->history);
    for (size_t i = 0; i < item->stockout_count; i++) {
        mark_unknown(&t, item->stockouts[i].first, item->stockouts[i].last + 1);
    }
    float *sales = lot_new(arena, (1 + t.has_unknown) * grid->past, sizeof *sales);
    for (size_t bucket = 0; sales && bucket < grid->past; bucket++) {
        sales[bucket] = (float)t.sales[bucket];
        if (t.has_unknown) {
            sales[grid->past + bucket] = exposure_of(&t, bucket);
        }
    }
    *totals = (lot_history){.periods = grid->past,
                            .sales = sales,
                            .exposure = sales && t.has_unknown ? sales + grid->past : NULL};
    forecast->is_whole = !t.has_fraction;
    return sales != NULL;
}
