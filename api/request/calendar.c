#include "api/request/calendar.h"

#include <string.h>

#include "api/request/bind.h"

/* The day on which the first period would begin, if it were a whole one. */
static api_day origin_of(api_periods periods) {
    const bool is_fixed = periods.length == API_WEEK && periods.week_start > 0;
    return periods.start -
           (is_fixed ? (api_weekday(periods.start) + 8 - periods.week_start) % 7 : 0);
}

api_day api_period_start(api_periods periods, size_t period) {
    const int later = (int)period - 1;
    return later == 0 ? periods.start
           : periods.length == API_MONTH
               ? api_month_start(periods.start, later)
               : origin_of(periods) + later * (periods.length == API_WEEK ? 7 : 1);
}

api_day api_earlier_period_start(api_periods periods, size_t back) {
    const api_civil start = api_civil_of(periods.start);
    const int month = 12 * start.year + start.month - 1 - (int)back;
    const api_day day = periods.length != API_MONTH
                            ? origin_of(periods) - (int)back * (periods.length == API_WEEK ? 7 : 1)
                        : month < 12 ? 1
                                     : api_day_of((api_civil){month / 12, month % 12 + 1, 1});
    return day > 0 ? day : 1;
}

size_t api_period_holding(api_periods periods, api_day day) {
    if (periods.length != API_MONTH) {
        return (size_t)((day - origin_of(periods)) / (periods.length == API_WEEK ? 7 : 1)) + 1;
    }
    const api_civil first = api_civil_of(periods.start);
    const api_civil last = api_civil_of(day);
    const int later = 12 * (last.year - first.year) + last.month - first.month;
    return (size_t)later + 1;
}

static bool read_offset(const api_reader *reader, const api_field *field, api_calendar *calendar) {
    int *offset = lot_new(reader->arena, 1, sizeof *offset);
    calendar->offset = offset;
    return offset && (api_read_zone(field->names->plain, strlen(field->names->plain), offset) ||
                      API_FAIL(reader->problem, API_OUT_OF_RANGE, &field->place,
                               "utc_offset must be hours and minutes with a sign, such as "
                               "\"+11:00\" or \"-05:00\"."));
}

static bool find_periods(const api_reader *reader, const api_object *object,
                         api_calendar *calendar) {
    const api_field *end = object->fields[API_KEY_END];
    const api_day first =
        api_day_in_zone(object->fields[API_KEY_START]->moments[0], calendar->offset);
    const api_day last = api_day_in_zone(end->moments[0], calendar->offset);
    char texts[2][API_DATE_LENGTH + 1];
    if (last < first) {
        return API_FAIL(reader->problem, API_OUT_OF_RANGE, &end->place,
                        "end, %s, lies before start, %s. Send a later end.",
                        api_date_text(last, texts[0]), api_date_text(first, texts[1]));
    }
    const api_field *week_start = object->fields[API_KEY_WEEK_START];
    const api_periods periods = calendar->division =
        (api_periods){first, calendar->length, week_start ? (int)week_start->choices[0] + 1 : 0};
    const size_t n = calendar->periods = api_period_holding(periods, last);
    if (n > LOT_MAX_ITEM_PERIODS) {
        return API_FAIL(reader->problem, API_LIMIT_EXCEEDED, &end->place,
                        "From %s to %s there are %zu periods, and the limit is %d. Send an earlier "
                        "end, or a longer period.",
                        api_date_text(first, texts[0]), api_date_text(last, texts[1]), n,
                        LOT_MAX_ITEM_PERIODS);
    }
    if (api_civil_of(api_period_start(periods, n + 1) - 1).year > API_LAST_YEAR) {
        return API_FAIL(reader->problem, API_OUT_OF_RANGE, &end->place,
                        "The last period reaches past the year 9999. Send an earlier end.");
    }
    calendar->starts = lot_new(reader->arena, n + 1, sizeof *calendar->starts);
    for (size_t j = 0; calendar->starts && j <= n; j++) {
        calendar->starts[j] = api_period_start(periods, j + 1);
    }
    return calendar->starts != NULL;
}

/* Leaves 1 in `worked` for each working day, and 0 for the others. */
static void mark_working_days(const api_object *object, api_calendar *calendar, api_day days) {
    const api_field *week = object->fields[API_KEY_WORKING_DAYS];
    const api_field *holidays = object->fields[API_KEY_HOLIDAYS];
    unsigned open = week ? 0 : ~0U;
    for (size_t i = 0; week && i < week->count; i++) {
        open |= 1U << week->choices[i];
    }
    calendar->weekdays = open;
    for (api_day day = 0; day < days; day++) {
        calendar->worked[day] = open >> api_weekday(calendar->starts[0] + day) & 1;
    }
    for (size_t i = 0; holidays && i < holidays->count; i++) {
        const api_day day =
            api_day_in_zone(holidays->moments[i], calendar->offset) - calendar->starts[0];
        if (day >= 0 && day < days) {
            calendar->worked[day] = 0;
        }
    }
}

static bool find_days(lot_arena *arena, const api_object *object, api_calendar *calendar) {
    const api_day first = calendar->starts[0];
    const api_day days = calendar->starts[calendar->periods] - first;
    bool *closed = lot_new(arena, calendar->periods, sizeof *closed);
    calendar->arrivals = lot_new(arena, calendar->periods, sizeof *calendar->arrivals);
    calendar->period_of = lot_new(arena, (size_t)days, sizeof *calendar->period_of);
    calendar->working_days = lot_new(arena, (size_t)days, sizeof *calendar->working_days);
    calendar->worked = lot_new(arena, (size_t)days + 1, sizeof *calendar->worked);
    if (arena->failed) {
        return false;
    }
    mark_working_days(object, calendar, days);
    uint32_t count = 0;
    for (size_t j = 0; j < calendar->periods; j++) {
        const uint32_t before = count;
        for (api_day day = calendar->starts[j] - first; day < calendar->starts[j + 1] - first;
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

const api_calendar *api_read_calendar(const api_reader *reader, const api_object *object) {
    const api_field *offset = object->fields[API_KEY_UTC_OFFSET];
    const api_field *week = object->fields[API_KEY_WORKING_DAYS];
    if (week && week->count == 0) {
        api_describe(reader->problem, API_OUT_OF_RANGE, &week->place,
                     "working_days is empty, so nothing could be ordered. Name some days, or leave "
                     "the key out for all seven.");
        return NULL;
    }
    api_calendar *calendar = lot_new(reader->arena, 1, sizeof *calendar);
    if (!calendar) {
        return NULL;
    }
    *calendar =
        (api_calendar){.length = (api_period_length)api_choice(object, API_KEY_PERIOD_LENGTH)};
    return (!offset || read_offset(reader, offset, calendar)) &&
                   find_periods(reader, object, calendar) &&
                   find_days(reader->arena, object, calendar)
               ? calendar
               : NULL;
}

api_day api_last_working_day(const api_calendar *calendar, api_day day) {
    const int64_t count = api_working_days_before(calendar, day + 1);
    return count > 0 ? calendar->working_days[count - 1] : day;
}

api_day api_first_arrival(const api_calendar *calendar, const api_field *lead) {
    const api_day end = calendar->starts[calendar->periods];
    const int64_t count = api_working_days_before(calendar, end);
    int64_t at = lead ? (int64_t)lead->choices[0] : 0; /* an index into the working days */
    if (count > 0 && lead && lead->row == &api_keys[API_KEY_LEAD_TIME_DAYS]) {
        at += calendar->working_days[0];
        at = api_working_days_before(calendar, at < end ? at : end);
    } else if (lead && !lead->row->needs_calendar) {
        at = api_working_days_before(calendar,
                                     calendar->starts[api_periods_out_of_reach(calendar, lead)]);
    }
    return at < count ? calendar->working_days[at] : 0;
}

api_release_time api_find_release(const api_calendar *calendar, const api_field *lead,
                                  size_t period, api_day arrival) {
    const size_t length = lead ? lead->choices[0] : 0;
    const bool in_periods = !lead || !lead->row->needs_calendar;
    const size_t release = in_periods && period > length ? period - length : 0;
    if (!calendar || (in_periods && release == 0)) {
        return (api_release_time){.period = release};
    }
    arrival = in_periods ? api_arrival_day(calendar, release) : arrival;
    /* An index into the working days. */
    int64_t at = api_working_days_before(calendar, arrival + 1) - 1;
    if (lead && lead->row == &api_keys[API_KEY_LEAD_TIME_DAYS]) {
        at = api_working_days_before(calendar, arrival + 1 - (int64_t)length) - 1;
    } else if (!in_periods) {
        at -= (int64_t)length;
    }
    if (at < 0) {
        return (api_release_time){0};
    }
    const api_day date = calendar->working_days[at];
    return (api_release_time){in_periods ? release : api_period_of(calendar, date), date};
}

size_t api_periods_out_of_reach(const api_calendar *calendar, const api_field *lead) {
    if (!calendar) {
        return lead ? lead->choices[0] : 0;
    }
    size_t count = 0;
    while (
        count < calendar->periods &&
        api_find_release(calendar, lead, count + 1, api_arrival_day(calendar, count + 1)).period ==
            0) {
        count++;
    }
    return count;
}
