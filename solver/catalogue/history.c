#include "solver/catalogue/history.h"

#include <math.h>

#include "solver/core/quantity.h"

/* Older sales are left out. */
enum { MOST_MONTHS = 121, MOST_DAYS = 7 * LOT_MAX_HISTORY };

void api_survey_date(api_date_survey *survey, lot_day day) {
    if (survey->count++ == 0) {
        survey->first = survey->last = day;
    }
    if (!survey->leaves_month_day || !survey->leaves_month_end) {
        survey->leaves_month_day |= lot_civil_of(day).day != lot_civil_of(survey->first).day;
        survey->leaves_month_end |= lot_civil_of(day + 1).day != 1;
    }
    survey->first = day < survey->first ? day : survey->first;
    survey->last = day > survey->last ? day : survey->last;
    survey->weekdays |= 1U << lot_weekday(day);
}

lot_period_length api_span_of_dates(const api_date_survey *survey) {
    return survey->first == survey->last                            ? LOT_DAY
           : !survey->leaves_month_day || !survey->leaves_month_end ? LOT_MONTH
           : survey->weekdays & (survey->weekdays - 1)              ? LOT_DAY
                                                                    : LOT_WEEK;
}

static lot_day day_of_key(const int *offset, const api_object *stockout, api_key key) {
    return api_day_in_zone(stockout->fields[key]->moments[0], offset);
}

bool api_read_history(const api_reader *reader, api_item *item) {
    const lot_calendar *calendar = item->terms->calendar;
    const api_field **fields = item->object.fields;
    const api_field *sales = fields[API_KEY_HISTORY];
    const api_field *stockouts = fields[API_KEY_STOCKOUTS];
    sales = sales->has_lines
                ? api_read_lines(reader, sales, calendar, item->terms->offset, calendar->periods)
                : sales;
    for (size_t i = 0; sales && sales->has_lines && i < sales->count; i++) {
        const api_place place = api_element_place(sales, i);
        if (!sales->lines[i].date) {
            return API_FAIL(
                reader->problem, API_MISSING_FIELD, &place,
                "This line of history has no date. Add one, or send one number for each period.");
        }
    }
    for (size_t i = 0; stockouts && i < stockouts->count; i++) {
        const api_object *stockout = &stockouts->objects[i];
        if (day_of_key(item->terms->offset, stockout, API_KEY_TO_DAY) <
            day_of_key(item->terms->offset, stockout, API_KEY_FROM_DAY)) {
            return API_FAIL(reader->problem, API_OUT_OF_RANGE,
                            &stockout->fields[API_KEY_TO_DAY]->place,
                            "This stockout ends before it begins. Swap from and to, or mend them.");
        }
    }
    item->history = sales ? lot_new(reader->arena, 1, sizeof *item->history) : NULL;
    if (item->history) {
        *item->history =
            (api_history){.sales = sales, .stockouts = stockouts, .offset = item->terms->offset};
        fields[API_KEY_HISTORY] = fields[API_KEY_STOCKOUTS] = fields[API_KEY_DEMAND_SD] = NULL;
    }
    return item->history != NULL;
}

static size_t entries_of(const api_forecast_grid *grid, const api_field *sales) {
    return sales->count > grid->hidden ? sales->count - grid->hidden : 0;
}

void api_survey_history(const api_forecast_grid *grid, const api_history *history,
                        api_history_survey *survey) {
    const api_field *sales = history->sales;
    if (!sales->has_lines && entries_of(grid, sales) > survey->longest_array) {
        survey->longest_array = entries_of(grid, sales);
    }
    for (size_t i = 0; sales->has_lines && i < sales->count; i++) {
        if (sales->lines[i].date < grid->calendar->starts[0]) {
            api_survey_date(&survey->dates, sales->lines[i].date);
        } else {
            survey->later_lines++;
        }
    }
}

/* A week's total that is dated on its Monday is not whole until the week ends. One that has another
 * day is dated on its last. */
static lot_periods divide_history(const lot_calendar *calendar, const api_history_survey *survey) {
    const lot_day start = calendar->starts[0];
    const lot_period_length span =
        survey->longest_array == 0 ? api_span_of_dates(&survey->dates) : calendar->length;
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

static void share_out_days(api_forecast_grid *grid) {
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
                (struct api_share){period, bucket, working > 0 ? days / working : 0};
            day = next;
        }
    }
}

bool api_lay_out_grid(lot_arena *arena, const api_history_survey *survey, api_forecast_grid *grid) {
    enum { ENOUGH_LINES = 50 }; /* to show on which days of the week the firm sells */
    const lot_calendar *calendar = grid->calendar;
    const lot_periods division = grid->division = divide_history(calendar, survey);
    const lot_day last = calendar->starts[calendar->periods] - 1;
    const lot_day first = survey->longest_array > 0
                              ? lot_earlier_period_start(calendar->division, survey->longest_array)
                              : division.start;
    const bool has_days =
        survey->dates.count >= ENOUGH_LINES && api_span_of_dates(&survey->dates) == LOT_DAY;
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
    grid->share_count = 0;
    if (arena->failed) {
        return false;
    }
    for (size_t t = 0; t <= grid->past; t++) {
        grid->starts[t] = lot_earlier_period_start(division, grid->past - t);
    }
    share_out_days(grid);
    return true;
}

bool api_is_period_known(const lot_calendar *calendar, const api_history *history, size_t back) {
    const api_field *sales = history->sales;
    if (!sales->has_lines &&
        (back > sales->count || sales->quantities[sales->count - back] == API_NOT_KNOWN)) {
        return false;
    }
    lot_day day = lot_earlier_period_start(calendar->division, back);
    const lot_day end = lot_earlier_period_start(calendar->division, back - 1);
    for (lot_day before = 0; history->stockouts && day < end && day > before;) {
        before = day;
        for (const api_object *out = history->stockouts->objects;
             out < history->stockouts->objects + history->stockouts->count; out++) {
            const lot_day last = day_of_key(history->offset, out, API_KEY_TO_DAY);
            day = day_of_key(history->offset, out, API_KEY_FROM_DAY) <= day && day <= last
                      ? last + 1
                      : day;
        }
    }
    return day < end;
}

bool api_list_period_sales(const lot_calendar *calendar, const api_history *history, size_t back,
                           size_t count, double *sales) {
    const api_field *sent = history->sales;
    const lot_periods periods = {lot_earlier_period_start(calendar->division, back),
                                 calendar->length, 0};
    bool has_sold = false;
    memset(sales, 0, count * sizeof *sales);
    for (size_t i = 0; i < sent->count; i++) {
        const bool is_earlier =
            sent->has_lines ? sent->lines[i].date < periods.start : sent->count - i > back;
        const size_t at = is_earlier        ? count
                          : sent->has_lines ? lot_period_holding(periods, sent->lines[i].date) - 1
                                            : back - (sent->count - i);
        has_sold |= is_earlier && sent->quantities[i] > 0 && sent->quantities[i] != API_NOT_KNOWN;
        if (at < count) {
            sales[at] += lot_units(sent->quantities[i]);
        }
    }
    for (size_t at = 0; at < count; at++) {
        sales[at] = api_is_period_known(calendar, history, back - at) ? fmax(sales[at], 0) : NAN;
    }
    return has_sold;
}

/* One item's totals, and its days that are not known. */
typedef struct {
    const api_forecast_grid *grid;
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

static void add_lines(totaller *t, const api_field *lines) {
    const api_forecast_grid *grid = t->grid;
    const lot_periods past = {grid->starts[0], grid->division.length, 0};
    for (size_t i = 0; i < lines->count; i++) {
        const lot_day day = lines->lines[i].date;
        if (day >= past.start && day < grid->division.start && day < grid->calendar->starts[0]) {
            add_sale(
                t, (size_t)lot_min((int64_t)lot_period_holding(past, day), (int64_t)grid->past) - 1,
                lines->quantities[i]);
        }
    }
}

static void add_array(totaller *t, const api_field *array) {
    const api_forecast_grid *grid = t->grid;
    const size_t count = entries_of(grid, array);
    const size_t a_bucket = grid->calendar->length == LOT_DAY ? 7 : 1;
    for (size_t back = 0; back < count && back / a_bucket < grid->past; back++) {
        const lot_quantity quantity = array->quantities[count - 1 - back];
        if (quantity == API_NOT_KNOWN) {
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
    const api_forecast_grid *grid = t->grid;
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

bool api_total_history(lot_arena *arena, api_history *history, lot_history *totals) {
    const api_forecast_grid *grid = history->grid;
    totaller t;
    t.grid = grid;
    t.has_unknown = t.has_fraction = false;
    memset(t.sales, 0, grid->past * sizeof *t.sales);
    (history->sales->has_lines ? add_lines : add_array)(&t, history->sales);
    for (size_t i = 0; history->stockouts && i < history->stockouts->count; i++) {
        const api_object *stockout = &history->stockouts->objects[i];
        mark_unknown(&t, day_of_key(history->offset, stockout, API_KEY_FROM_DAY),
                     day_of_key(history->offset, stockout, API_KEY_TO_DAY) + 1);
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
    history->is_whole = !t.has_fraction;
    return sales != NULL;
}
