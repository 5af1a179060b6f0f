#include "solver/catalogue/calendar.h"

static lot_day first_of(int year, int month) {
    static const int before[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334};
    const int leap_years = year - (month <= 2);
    return 1 + 365 * (year - 1) + leap_years / 4 - leap_years / 100 + leap_years / 400 +
           before[month - 1];
}

lot_day lot_day_of(lot_civil date) {
    if (date.year < 1 || date.year > LOT_LAST_YEAR || date.month < 1 || date.month > 12 ||
        date.day < 1) {
        return 0;
    }
    const lot_day day = first_of(date.year, date.month) + date.day - 1;
    return date.day <= 28 || day < first_of(date.year + date.month / 12, date.month % 12 + 1) ? day
                                                                                              : 0;
}

/* Counted from March, years end with their leap day, and months have 153 days in every five. */
lot_civil lot_civil_of(lot_day day) {
    enum { FROM_MARCH = 305, DAYS_IN_400_YEARS = 146097, DAYS_IN_4_YEARS = 1461 };
    const uint32_t quarters = 4 * (uint32_t)(day + FROM_MARCH) + 3;
    const uint32_t of_century = quarters % DAYS_IN_400_YEARS | 3;
    const int year = (int)(100 * (quarters / DAYS_IN_400_YEARS) + of_century / DAYS_IN_4_YEARS);
    const int fifths = 5 * (int)(of_century % DAYS_IN_4_YEARS / 4) + 2;
    const int month = fifths / 153 + 3;
    return (lot_civil){year + (month > 12), month > 12 ? month - 12 : month, fifths % 153 / 5 + 1};
}

lot_day lot_month_start(lot_day day, int later) {
    const lot_civil date = lot_civil_of(day);
    const int months = date.month - 1 + later;
    return first_of(date.year + months / 12, months % 12 + 1);
}

void lot_survey_date(lot_date_survey *survey, lot_day day) {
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

lot_period_length lot_span_of_dates(const lot_date_survey *survey) {
    return survey->first == survey->last                            ? LOT_DAY
           : !survey->leaves_month_day || !survey->leaves_month_end ? LOT_MONTH
           : survey->weekdays & (survey->weekdays - 1)              ? LOT_DAY
                                                                    : LOT_WEEK;
}

/* The day on which the first period would begin, if it were a whole one. */
static lot_day origin_of(lot_periods periods) {
    const bool is_fixed = periods.length == LOT_WEEK && periods.week_start > 0;
    return periods.start -
           (is_fixed ? (lot_weekday(periods.start) + 8 - periods.week_start) % 7 : 0);
}

lot_day lot_period_start(lot_periods periods, size_t period) {
    const int later = (int)period - 1;
    return later == 0 ? periods.start
           : periods.length == LOT_MONTH
               ? lot_month_start(periods.start, later)
               : origin_of(periods) + later * (periods.length == LOT_WEEK ? 7 : 1);
}

lot_day lot_earlier_period_start(lot_periods periods, size_t back) {
    const lot_civil start = lot_civil_of(periods.start);
    const int month = 12 * start.year + start.month - 1 - (int)back;
    const lot_day day = periods.length != LOT_MONTH
                            ? origin_of(periods) - (int)back * (periods.length == LOT_WEEK ? 7 : 1)
                        : month < 12 ? 1
                                     : lot_day_of((lot_civil){month / 12, month % 12 + 1, 1});
    return day > 0 ? day : 1;
}

size_t lot_period_holding(lot_periods periods, lot_day day) {
    if (periods.length != LOT_MONTH) {
        return (size_t)((day - origin_of(periods)) / (periods.length == LOT_WEEK ? 7 : 1)) + 1;
    }
    const lot_civil first = lot_civil_of(periods.start);
    const lot_civil last = lot_civil_of(day);
    const int later = 12 * (last.year - first.year) + last.month - first.month;
    return (size_t)later + 1;
}

/* Leaves 1 in `worked` for each working day, and 0 for the others. */
static void mark_working_days(const lot_calendar *calendar, lot_day days) {
    for (lot_day day = 0; day < days; day++) {
        calendar->worked[day] = calendar->weekdays >> lot_weekday(calendar->starts[0] + day) & 1;
    }
    for (size_t i = 0; i < calendar->holiday_count; i++) {
        const lot_day day = calendar->holidays[i] - calendar->starts[0];
        if (day >= 0 && day < days) {
            calendar->worked[day] = 0;
        }
    }
}

bool lot_lay_out_calendar(lot_arena *arena, lot_calendar *calendar) {
    const lot_day first = calendar->division.start;
    const lot_day days = lot_period_start(calendar->division, calendar->periods + 1) - first;
    calendar->length = calendar->division.length;
    calendar->next_run = lot_run_day(calendar, 1);
    calendar->closed = NULL;
    calendar->starts = lot_new(arena, calendar->periods + 1, sizeof *calendar->starts);
    bool *closed = lot_new(arena, calendar->periods, sizeof *closed);
    calendar->arrivals = lot_new(arena, calendar->periods, sizeof *calendar->arrivals);
    calendar->period_of = lot_new(arena, (size_t)days, sizeof *calendar->period_of);
    calendar->working_days = lot_new(arena, (size_t)days, sizeof *calendar->working_days);
    calendar->worked = lot_new(arena, (size_t)days + 1, sizeof *calendar->worked);
    if (arena->failed) {
        return false;
    }
    for (size_t j = 0; j <= calendar->periods; j++) {
        calendar->starts[j] = lot_period_start(calendar->division, j + 1);
    }
    mark_working_days(calendar, days);
    uint32_t count = 0;
    for (size_t j = 0; j < calendar->periods; j++) {
        const uint32_t before = count;
        for (lot_day day = calendar->starts[j] - first; day < calendar->starts[j + 1] - first;
             day++) {
            const uint32_t works = calendar->worked[day];
            calendar->period_of[day] = (uint16_t)(j + 1);
            calendar->worked[day] = count;
            calendar->working_days[count] = first + day;
            count += works;
        }
        closed[j] = count == before;
        calendar->arrivals[j] = closed[j] ? calendar->starts[j] : calendar->working_days[before];
        calendar->closed = closed[j] ? closed : calendar->closed;
    }
    calendar->worked[days] = count;
    return true;
}

lot_day lot_last_working_day(const lot_calendar *calendar, lot_day day) {
    const int64_t count = lot_working_days_before(calendar, day + 1);
    return count > 0 ? calendar->working_days[count - 1] : day;
}

lot_day lot_run_day(const lot_calendar *calendar, size_t later) {
    return calendar->review_days > 0
               ? calendar->division.start + (lot_day)(later * calendar->review_days)
               : lot_period_start(calendar->division, later + 1);
}

lot_day lot_arrival_from(const lot_calendar *calendar, lot_lead_time lead, lot_day from) {
    const lot_day end = calendar->starts[calendar->periods];
    const int64_t count = lot_working_days_before(calendar, end);
    /* Both are indexes into the working days. */
    const int64_t release = lot_working_days_before(calendar, from < end ? from : end);
    int64_t at = release + (int64_t)lead.length;
    if (release < count && lead.unit == LOT_IN_DAYS) {
        at += calendar->working_days[release] - release;
        at = lot_working_days_before(calendar, at < end ? at : end);
    } else if (release < count && lead.unit == LOT_IN_PERIODS && lead.length > 0) {
        const lot_day day = calendar->working_days[release];
        const size_t period = lot_period_on(calendar, day);
        const size_t passed = period - (day == lot_arrival_day(calendar, period)) + lead.length;
        at = passed < calendar->periods
                 ? lot_working_days_before(calendar, calendar->starts[passed])
                 : count;
    }
    return at < count ? calendar->working_days[at] : 0;
}

lot_release_time lot_find_release(const lot_calendar *calendar, lot_lead_time lead, size_t period,
                                  lot_day arrival) {
    const size_t length = lead.length;
    const bool in_periods = lead.unit <= LOT_IN_PERIODS;
    const size_t release = in_periods && period > length ? period - length : 0;
    if (!calendar || (in_periods && release == 0)) {
        return (lot_release_time){.period = release};
    }
    arrival = in_periods && length > 0 ? lot_arrival_day(calendar, release) : arrival;
    /* An index into the working days. */
    int64_t at = lot_working_days_before(calendar, arrival + 1) - 1;
    if (lead.unit == LOT_IN_DAYS) {
        at = lot_working_days_before(calendar, arrival + 1 - (int64_t)length) - 1;
    } else if (!in_periods) {
        at -= (int64_t)length;
    }
    if (at < 0) {
        return (lot_release_time){0};
    }
    const lot_day date = calendar->working_days[at];
    return (lot_release_time){in_periods ? release : lot_period_on(calendar, date), date};
}

size_t lot_periods_out_of_reach(const lot_calendar *calendar, lot_lead_time lead) {
    if (!calendar) {
        return lead.length;
    }
    size_t count = 0;
    while (
        count < calendar->periods &&
        lot_find_release(calendar, lead, count + 1, lot_arrival_day(calendar, count + 1)).period ==
            0) {
        count++;
    }
    return count;
}
