/* Periods as runs of days, and the days on which orders are placed and arrive. */
#pragma once

#include "api/request/object.h"

typedef enum { API_DAY, API_WEEK, API_MONTH } api_period_length;

/* How days fall into periods. */
typedef struct {
    api_day start;
    api_period_length length;
    int week_start; /* from 1 for Monday; 0 if weeks begin on the day of `start` */
} api_periods;

typedef struct {
    size_t periods;
    api_period_length length;
    api_periods division;
    unsigned weekdays;     /* a bit for each working day of the week, from Monday on */
    const int *offset;     /* of utc_offset, in minutes; may be NULL */
    api_day *starts;       /* of each period, and of the one after the last */
    api_day *arrivals;     /* each period's first working day, or its first day if it has none */
    bool *closed;          /* for each period; NULL if none is */
    uint16_t *period_of;   /* for each day, from the first */
    api_day *working_days; /* in order */
    uint32_t *worked;      /* how many of those lie before each day, and before the end */
} api_calendar;

/* The first day of a period, counted from 1. */
api_day api_period_start(api_periods periods, size_t period);

/* The first day of the whole period that lies `back` before that of the start. */
api_day api_earlier_period_start(api_periods periods, size_t back);

/* The period that holds `day`, which is not before the start. */
size_t api_period_holding(api_periods periods, api_day day);

/* NULL if it fails. */
const api_calendar *api_read_calendar(const api_reader *reader, const api_object *object);

/* As in api_line. */
static inline uint32_t api_period_of(const api_calendar *calendar, api_day day) {
    return day < calendar->starts[0] ? 0
           : day >= calendar->starts[calendar->periods]
               ? (uint32_t)calendar->periods + 1
               : calendar->period_of[day - calendar->starts[0]];
}

/* These give 0 without a calendar. */
static inline api_day api_first_day(const api_calendar *calendar, size_t period) {
    return calendar ? calendar->starts[period - 1] : 0;
}

static inline api_day api_arrival_day(const api_calendar *calendar, size_t period) {
    return calendar ? calendar->arrivals[period - 1] : 0;
}

/* How many working days lie before `day`, which is not after the calendar's end. */
static inline int64_t api_working_days_before(const api_calendar *calendar, int64_t day) {
    return day > calendar->starts[0] ? calendar->worked[day - calendar->starts[0]] : 0;
}

/* The last working day up to `day`, or that day itself if the calendar has none. */
api_day api_last_working_day(const api_calendar *calendar, api_day day);

/* The first day on which a new order can arrive, or 0 if the calendar has none. `lead` is any of
 * the three lead times, or NULL. */
api_day api_first_arrival(const api_calendar *calendar, const api_field *lead);

typedef struct {
    size_t period; /* 0 if it would lie before the start */
    api_day date;
} api_release_time;

/* When an order must be placed to arrive in `period`, on the day `arrival`. `lead` and `calendar`
 * may be NULL. */
api_release_time api_find_release(const api_calendar *calendar, const api_field *lead,
                                  size_t period, api_day arrival);

/* How many of the first periods no new order can reach by their first working day. */
size_t api_periods_out_of_reach(const api_calendar *calendar, const api_field *lead);

/* A release of zeros counts as none. */
static inline api_release_time api_earlier_release(api_release_time a, api_release_time b) {
    return a.period == 0 || b.date < a.date || (b.date == a.date && b.period < a.period) ? b : a;
}
