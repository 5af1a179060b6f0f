#include "api/tables/layout/horizon.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "api/tables/layout/locale.h"
#include "api/tables/layout/periods.h"

lot_day api_day_in_field(const api_form *form, api_key key, const char *value, const int *offset,
                         api_problem *problem) {
    const api_evidence reading = api_settle_field(form, key, value, problem);
    const lot_day day = reading ? api_day_in(value, reading, offset) : 0;
    if (reading && !day) {
        api_describe(problem, API_WRONG_TYPE, NULL,
                     "%s has \"%s\". It must be a date that exists, such as 2027-03-09.%s",
                     api_keys[key].name, API_SHORT(value),
                     api_spells(value, "today") ? " The service never looks at a clock." : "");
        problem->field = api_keys[key].name;
    }
    return day;
}

/* The least and the greatest of some dates or periods, and where the greatest stands. */
typedef struct {
    size_t least, most, row;
    const api_column *column;
} extent;

static void widen(extent *e, size_t value, size_t row, const api_column *column) {
    e->least = value > 0 && (e->least == 0 || value < e->least) ? value : e->least;
    if (value > e->most) {
        *e = (extent){e->least, value, row, column};
    }
}

static extent extent_of_dates(const api_table *table) {
    extent e = {0};
    const api_column *dates = api_time_column(table);
    for (size_t row = 0; table->days && row < table->grid.row_count; row++) {
        widen(&e, (size_t)table->days[row], row, dates);
    }
    for (const api_column *column = table->columns; column < api_end_of_columns(table); column++) {
        widen(&e, (size_t)column->day, table->header_row, column);
    }
    return e;
}

static bool find_last_period(const api_table *demand, size_t *periods, api_problem *problem) {
    const api_column *column = demand->by_role[API_KEY_PERIOD];
    extent e = {0};
    for (const api_column *at = demand->columns; at < api_end_of_columns(demand); at++) {
        widen(&e, at->period, demand->header_row, at);
    }
    for (size_t row = 0; column && row < demand->grid.row_count; row++) {
        const char *cell = api_is_data(demand, row) ? api_table_cell(demand, row, column) : "";
        if (strcmp(cell, "0") == 0) {
            api_describe(problem, API_OUT_OF_RANGE, NULL,
                         "This period is 0, but periods count from 1. Add 1 to each.");
            return api_locate_in_table(problem, demand, row, column);
        }
        widen(&e, api_period_in(demand, cell), row, column);
    }
    *periods = e.most > 0 ? e.most : 1;
    if (e.most > LOT_MAX_ITEM_PERIODS) {
        api_describe(
            problem, API_LIMIT_EXCEEDED, NULL,
            "This is period %zu, and the limit is %d. Number the periods from 1, or use dates.",
            e.most, LOT_MAX_ITEM_PERIODS);
        return api_locate_in_table(problem, demand, e.row, e.column);
    }
    return true;
}

/* Headers that are days may still be a week or a month apart. */
static lot_period_length spacing_of(const api_table *table, lot_day first) {
    bool weekly = table->period_count > 1;
    bool first_days = weekly;
    bool last_days = weekly;
    for (const api_column *column = table->columns; column < api_end_of_columns(table); column++) {
        if (column->day > 0) {
            weekly &= (column->day - first) % 7 == 0;
            first_days &= lot_civil_of(column->day).day == 1;
            last_days &= lot_civil_of(column->day + 1).day == 1;
        }
    }
    return table->span != LOT_DAY    ? table->span
           : first_days || last_days ? LOT_MONTH
           : weekly                  ? LOT_WEEK
                                     : LOT_DAY;
}

static bool is_aligned(const api_table *table, const api_horizon *horizon) {
    size_t period = 0;
    for (const api_column *column = table->columns; column < api_end_of_columns(table); column++) {
        period += column->role == API_KEY_DEMAND;
        if (column->day > 0 && (column->day < horizon->division.start ||
                                lot_period_holding(horizon->division, column->day) != period)) {
            return false;
        }
        if (column->period > 0 && column->period != period) {
            return false;
        }
    }
    return period == horizon->periods;
}

static bool refuse_without_start(const api_table *table, extent dates, api_problem *problem) {
    char texts[2][API_DATE_LENGTH + 1];
    api_describe(problem, API_MISSING_FIELD, NULL,
                 "Dated lines need the field start, the first day on which you can order. This "
                 "table's dates run from %s to %s.",
                 api_date_text((lot_day)dates.least, texts[0]),
                 api_date_text((lot_day)dates.most, texts[1]));
    problem->field = "start";
    api_offer(problem, "", texts[0]);
    return api_locate_in_table(problem, table, API_NO_ROW, dates.column);
}

/* With no start, nothing may speak of dates. */
static bool check_undated(const api_form *form, const api_table *tables, api_problem *problem) {
    for (const api_table *table = tables; table < tables + API_TABLE_COUNT; table++) {
        const extent dates = table->encoding ? extent_of_dates(table) : (extent){0};
        if (dates.most > 0) {
            return refuse_without_start(table, dates, problem);
        }
    }
    for (api_key key = 0; key < API_KEY_COUNT; key++) {
        if (form->values[key] &&
            (api_keys[key].scopes & API_IN_CALENDAR || api_keys[key].needs_calendar)) {
            api_describe(problem, API_MISSING_FIELD, NULL,
                         "%s needs a calendar. Add the field start, the first day of period 1.",
                         api_keys[key].name);
            problem->field = "start";
            return false;
        }
    }
    return true;
}

static bool check_some_date(const api_table *demand, extent dates, api_problem *problem) {
    const api_column *column = demand->by_role[API_KEY_DATE];
    for (size_t row = 0; column && dates.most == 0 && row < demand->grid.row_count; row++) {
        if (api_is_data(demand, row)) {
            const char *cell = api_table_cell(demand, row, column);
            api_describe(problem, API_INVALID_TABLE, NULL,
                         "No cell of this column is a date; this one is \"%s\". Format the column "
                         "as dates, such as 2027-03-09, and save it again.",
                         API_SHORT(cell));
            return api_locate_in_table(problem, demand, row, column);
        }
    }
    return true;
}

static bool read_fields(const api_form *form, const int *offset, api_horizon *horizon,
                        api_problem *problem) {
    *horizon = (api_horizon){0};
    const char *const *values = form->values;
    const char *const *lengths = api_keys[API_KEY_PERIOD_LENGTH].words;
    /* A word that is none of them is refused with the rest of the request. */
    for (lot_period_length length = LOT_DAY; values[API_KEY_PERIOD_LENGTH] && lengths[length];
         length++) {
        horizon->division.length = api_spells(values[API_KEY_PERIOD_LENGTH], lengths[length])
                                       ? length
                                       : horizon->division.length;
    }
    const char *weekday = values[API_KEY_WEEK_START];
    horizon->division.week_start = weekday ? api_weekday_named(weekday, strlen(weekday)) : 0;
    if (values[API_KEY_START]) {
        horizon->division.start =
            api_day_in_field(form, API_KEY_START, values[API_KEY_START], offset, problem);
    }
    if (values[API_KEY_END] && !problem->code) {
        horizon->end = api_day_in_field(form, API_KEY_END, values[API_KEY_END], offset, problem);
    }
    return !problem->code;
}

static bool end_at_last_date(const api_table *demand, extent dates, api_horizon *horizon,
                             api_problem *problem) {
    horizon->end = (lot_day)dates.most > horizon->division.start ? (lot_day)dates.most
                                                                 : horizon->division.start;
    const size_t periods = lot_period_holding(horizon->division, horizon->end);
    if (periods <= LOT_MAX_ITEM_PERIODS) {
        return true;
    }
    char texts[2][API_DATE_LENGTH + 1];
    api_describe(problem, API_LIMIT_EXCEEDED, NULL,
                 "This date, %s, lies %zu periods after the start, %s, and the limit is %d. Mend "
                 "it, or set the field end to leave out later lines.",
                 api_date_text(horizon->end, texts[0]), periods,
                 api_date_text(horizon->division.start, texts[1]), LOT_MAX_ITEM_PERIODS);
    problem->field = "end";
    return api_locate_in_table(problem, demand, dates.row, dates.column);
}

/* Headers that are dates give the start, and any that name a span give the periods' length. */
static void follow_headers(const api_form *form, api_table *demand, extent dates,
                           lot_periods *division) {
    const bool is_dated = demand->period_count > 0 && dates.most > 0;
    if (is_dated) {
        demand->span = spacing_of(demand, (lot_day)dates.least);
        demand->has_span = demand->span != LOT_DAY;
    }
    if (!form->values[API_KEY_PERIOD_LENGTH] && demand->has_span && !api_date_column(demand)) {
        division->length = demand->span;
    }
    if (is_dated && !division->start) {
        division->start = demand->span == LOT_MONTH ? lot_month_start((lot_day)dates.least, 0)
                                                    : (lot_day)dates.least;
    }
}

/* A wide history loses such columns here. A long one keeps its rows, which still name their items.
 */
static void find_stray_dates(const api_import *import, api_table *history, api_horizon *horizon) {
    const bool is_wide = !history->days;
    const size_t count = is_wide ? history->width : history->grid.row_count;
    lot_day *days = is_wide ? lot_new(import->reader.arena, count, sizeof *days) : history->days;
    if (!days) {
        return;
    }
    for (size_t i = 0; is_wide && i < count; i++) {
        days[i] = history->columns[i].day;
    }
    const lot_day_range usual = horizon->history_days =
        api_find_usual_days(import->reader.arena, days, count, horizon->division.start);
    size_t strays = 0;
    size_t first = 0;
    for (size_t i = count; i-- > 0;) {
        if (!api_is_stray(usual, days[i])) {
            continue;
        }
        strays++;
        first = i;
        if (is_wide) {
            api_column *column = &history->columns[i];
            *column =
                (api_column){.header = column->header, .role = API_ROLE_IGNORE, .is_given = true};
            history->period_count--;
        }
    }
    if (strays > 0) {
        const api_origin origin =
            api_origin_in(history, is_wide ? history->header_row : first,
                          is_wide ? &history->columns[first] : api_time_column(history));
        api_warn_of_stray_dates(import->warnings, &(api_place){.origin = origin}, days[first],
                                strays, usual);
    }
}

/* The history gives the start and the periods' length, where nothing else does. */
static void follow_history(const api_form *form, api_table *history, bool has_length,
                           api_horizon *horizon) {
    lot_date_survey survey = {0};
    for (size_t row = 0; history->days && row < history->grid.row_count; row++) {
        if (history->days[row] && !api_is_stray(horizon->history_days, history->days[row])) {
            lot_survey_date(&survey, history->days[row]);
        }
    }
    const lot_day last = history->days ? survey.last : (lot_day)extent_of_dates(history).most;
    history->span = history->period_count > 0 ? spacing_of(history, last)
                    : history->has_span       ? history->span
                                              : lot_span_of_dates(&survey);
    horizon->history_end = !last ? 0
                           : history->span == LOT_MONTH
                               ? lot_month_start(last, 1)
                               : last + (history->span == LOT_WEEK ? 7 : 1);
    lot_periods *division = &horizon->division;
    division->start = division->start ? division->start : horizon->history_end;
    if (!form->values[API_KEY_PERIOD_LENGTH] && !has_length) {
        division->length =
            history->span == LOT_DAY && history->period_count == 0 ? LOT_WEEK : history->span;
    }
}

static size_t count_history_periods(const api_table *history, lot_periods division) {
    size_t count = 0;
    for (api_column *column = history->columns; column < api_end_of_columns(history); column++) {
        const lot_day day = column->day && history->span == LOT_MONTH
                                ? lot_month_start(column->day, 0)
                                : column->day;
        const lot_day end = lot_earlier_period_start(division, 0);
        if (!day) {
            continue;
        }
        column->period =
            day < end
                ? (uint32_t)lot_period_holding((lot_periods){day, division.length, 0}, end) - 1
                : 0;
        if (history->span != division.length || column->period == 0 ||
            lot_earlier_period_start(division, column->period) != day) {
            return 0;
        }
        count = column->period > count ? column->period : count;
    }
    return count <= LOT_MAX_ITEM_PERIODS ? count : 0;
}

/* In days, and rather too long than too short. */
static double longest_lead_time(const api_form *form, const api_table *tables,
                                lot_period_length length) {
    static const api_key keys[] = {API_KEY_LEAD_TIME, API_KEY_LEAD_TIME_DAYS,
                                   API_KEY_LEAD_TIME_WORKING_DAYS};
    const double days[] = {length == LOT_MONTH  ? 31
                           : length == LOT_WEEK ? 7
                                                : 1,
                           1, form->values[API_KEY_WORKING_DAYS] ? 1.4 : 1};
    double longest = 0;
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        longest = fmax(longest,
                       form->values[keys[i]] ? days[i] * strtod(form->values[keys[i]], NULL) : 0);
        for (const api_table *table = tables; table < tables + API_TABLE_COUNT; table++) {
            const api_column *column = table->by_role[keys[i]];
            for (size_t row = 0; column && row < table->grid.row_count; row++) {
                longest = fmax(longest, api_is_data(table, row)
                                            ? days[i] * fmax(column->meaning.factor, 1) *
                                                  strtod(api_table_cell(table, row, column), NULL)
                                            : 0);
            }
        }
    }
    return longest;
}

static lot_day end_after_lead_time(const api_form *form, const api_table *tables,
                                   lot_periods division) {
    enum { HALF_A_YEAR = 182, LONGEST_LEAD_TIME = 3660 };
    const char *review = form->values[API_KEY_REVIEW_DAYS];
    const lot_day end =
        division.start +
        (lot_day)fmin(fmax(review ? strtod(review, NULL) : 0, 0), LOT_MOST_REVIEW_DAYS) +
        (lot_day)ceil(fmin(longest_lead_time(form, tables, division.length), LONGEST_LEAD_TIME)) +
        HALF_A_YEAR - 1;
    return lot_civil_of(end).year <= LOT_LAST_YEAR ? end : division.start;
}

bool api_find_horizon(const api_import *import, api_table tables[static API_TABLE_COUNT],
                      const int *offset, api_horizon *horizon) {
    const api_form *form = import->form;
    api_problem *problem = import->reader.problem;
    api_table *demand = &tables[API_DEMAND_TABLE];
    if (!read_fields(form, offset, horizon, problem) ||
        !api_place_periods(import, horizon->division, demand, demand)) {
        return false;
    }
    const extent dates = extent_of_dates(demand);
    follow_headers(form, demand, dates, &horizon->division);
    api_table *history = &tables[API_HISTORY_TABLE];
    if (!api_place_periods(import, horizon->division, history, history) ||
        !check_some_date(history, extent_of_dates(history), problem)) {
        return false;
    }
    if (history->encoding) {
        find_stray_dates(import, history, horizon);
        follow_history(form, history, demand->has_span, horizon);
        if (!horizon->division.start) {
            return API_FAIL(problem, API_MISSING_FIELD, NULL,
                            "The history has no dates. Add some sales, or the field start.");
        }
        horizon->history_periods = count_history_periods(history, horizon->division);
    }
    if (!api_place_periods(import, horizon->division, demand, &tables[API_RECEIPTS_TABLE])) {
        return false;
    }
    const bool has_end = horizon->end > 0;
    if (!check_some_date(demand, dates, problem) ||
        (dates.most == 0 && !find_last_period(demand, &horizon->periods, problem))) {
        return false;
    }
    if (horizon->division.start == 0) {
        horizon->is_aligned = is_aligned(demand, horizon);
        return check_undated(form, tables, problem);
    }
    if (horizon->end == 0 && dates.most == 0) {
        const lot_day last = lot_period_start(horizon->division, horizon->periods);
        horizon->end = lot_civil_of(last).year <= LOT_LAST_YEAR
                           ? last
                           : lot_day_of((lot_civil){LOT_LAST_YEAR, 12, 31});
    } else if (horizon->end == 0 && !end_at_last_date(demand, dates, horizon, problem)) {
        return false;
    }
    if (history->encoding && !has_end) {
        const lot_day end = end_after_lead_time(form, tables, horizon->division);
        horizon->end = end > horizon->end ? end : horizon->end;
    }
    horizon->periods = horizon->end < horizon->division.start
                           ? 0
                           : lot_period_holding(horizon->division, horizon->end);
    horizon->is_aligned = is_aligned(demand, horizon);
    return true;
}
