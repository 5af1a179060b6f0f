#include "api/request/calendar.h"

#include "api/request/bind.h"

static bool read_offset(const api_reader *reader, const api_field *field, const int **offset) {
    int *minutes = lot_new(reader->arena, 1, sizeof *minutes);
    *offset = minutes;
    return minutes && (api_read_zone(field->names->plain, strlen(field->names->plain), minutes) ||
                       API_FAIL(reader->problem, API_OUT_OF_RANGE, &field->place,
                                "utc_offset must be hours and minutes with a sign, such as "
                                "\"+11:00\" or \"-05:00\"."));
}

static bool find_periods(const api_reader *reader, const api_object *object, const int *offset,
                         lot_calendar *calendar) {
    const api_field *end = object->fields[API_KEY_END];
    const lot_day first = api_day_in_zone(object->fields[API_KEY_START]->moments[0], offset);
    const lot_day last = api_day_in_zone(end->moments[0], offset);
    char texts[2][API_DATE_LENGTH + 1];
    if (last < first) {
        return API_FAIL(reader->problem, API_OUT_OF_RANGE, &end->place,
                        "end, %s, lies before start, %s. Send a later end.",
                        api_date_text(last, texts[0]), api_date_text(first, texts[1]));
    }
    const api_field *week_start = object->fields[API_KEY_WEEK_START];
    const lot_periods periods = calendar->division =
        (lot_periods){first, (lot_period_length)api_choice(object, API_KEY_PERIOD_LENGTH),
                      week_start ? (int)week_start->choices[0] + 1 : 0};
    const size_t n = calendar->periods = lot_period_holding(periods, last);
    if (n > LOT_MAX_ITEM_PERIODS) {
        return API_FAIL(reader->problem, API_LIMIT_EXCEEDED, &end->place,
                        "From %s to %s there are %zu periods, and the limit is %d. Send an earlier "
                        "end, or a longer period.",
                        api_date_text(first, texts[0]), api_date_text(last, texts[1]), n,
                        LOT_MAX_ITEM_PERIODS);
    }
    const api_field *review = object->fields[API_KEY_REVIEW_DAYS];
    calendar->review_days = api_choice(object, API_KEY_REVIEW_DAYS);
    if (review && (calendar->review_days == 0 || calendar->review_days > LOT_MOST_REVIEW_DAYS)) {
        return API_FAIL(reader->problem, API_OUT_OF_RANGE, &review->place,
                        "review_days is %zu. Send the days from one run to the next, 1 to %d.",
                        calendar->review_days, LOT_MOST_REVIEW_DAYS);
    }
    return lot_civil_of(lot_period_start(periods, n + 1) - 1).year <= LOT_LAST_YEAR ||
           API_FAIL(reader->problem, API_OUT_OF_RANGE, &end->place,
                    "The last period reaches past the year 9999. Send an earlier end.");
}

const lot_calendar *api_read_calendar(const api_reader *reader, const api_object *object,
                                      const int **offset) {
    const api_field *zone = object->fields[API_KEY_UTC_OFFSET];
    const api_field *week = object->fields[API_KEY_WORKING_DAYS];
    const api_field *holidays = object->fields[API_KEY_HOLIDAYS];
    if (week && week->count == 0) {
        api_describe(reader->problem, API_OUT_OF_RANGE, &week->place,
                     "working_days is empty, so nothing could be ordered. Name some days, or leave "
                     "the key out for all seven.");
        return NULL;
    }
    lot_calendar *calendar = lot_new(reader->arena, 1, sizeof *calendar);
    lot_day *days = lot_new(reader->arena, holidays ? holidays->count : 0, sizeof *days);
    if (!calendar || !days || (zone && !read_offset(reader, zone, offset))) {
        return NULL;
    }
    *calendar = (lot_calendar){.weekdays = week ? 0 : ~0U, .holidays = days};
    for (size_t i = 0; week && i < week->count; i++) {
        calendar->weekdays |= 1U << week->choices[i];
    }
    for (size_t i = 0; holidays && i < holidays->count; i++) {
        days[calendar->holiday_count++] = api_day_in_zone(holidays->moments[i], *offset);
    }
    return find_periods(reader, object, *offset, calendar) &&
                   lot_lay_out_calendar(reader->arena, calendar)
               ? calendar
               : NULL;
}
