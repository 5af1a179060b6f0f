/* Days of the Gregorian calendar, periods as runs of them, and the days on which orders are placed
 * and arrive. */
#pragma once

#include <stdint.h>

#include "solver/core/arena.h"

/* Counted from Monday, 1 January of the year 1, which is day 1. So 0 can stand for none. */
typedef int32_t lot_day;

/* With both ends. */
typedef struct {
    lot_day first, last;
} lot_day_range;

typedef struct {
    int year, month, day;
} lot_civil;

enum { LOT_LAST_YEAR = 9999, LOT_DAYS_A_YEAR = 365, LOT_MOST_REVIEW_DAYS = 366 };

/* 0 if there is no such day. */
lot_day lot_day_of(lot_civil date);
lot_civil lot_civil_of(lot_day day);

/* 0 is Monday. */
static inline int lot_weekday(lot_day day) { return (day + 6) % 7; }

/* ISO 8601: week 1 holds 4 January, and a week belongs to the year of its Thursday. */
static inline lot_day lot_monday_of_week(int year, int week) {
    const lot_day fourth = lot_day_of((lot_civil){year, 1, 4});
    return fourth - lot_weekday(fourth) + 7 * (week - 1);
}

/* The first day of the month that lies `later` months after that of `day`. */
lot_day lot_month_start(lot_day day, int later);

typedef enum { LOT_DAY, LOT_WEEK, LOT_MONTH } lot_period_length;

/* How days fall into periods. */
typedef struct {
    lot_day start;
    lot_period_length length;
    int week_start; /* from 1 for Monday; 0 if weeks begin on the day of `start` */
} lot_periods;

static inline double lot_periods_a_year(lot_period_length length) {
    return length == LOT_DAY ? 365 : length == LOT_WEEK ? 52 : 12;
}

/* Of a whole period, on average. */
static inline double lot_days_a_period(lot_period_length length) {
    return length == LOT_DAY ? 1 : length == LOT_WEEK ? 7 : 365.2425 / 12;
}

/* What the dates of some lines have in common. Zeros are no lines. */
typedef struct {
    size_t count;
    lot_day first, last;
    unsigned weekdays; /* a bit for each that some line has */
    bool leaves_month_day, leaves_month_end;
} lot_date_survey;

void lot_survey_date(lot_date_survey *survey, lot_day day);

/* Lines that all fall on one day of the month, or of the week, are totals of that span. */
lot_period_length lot_span_of_dates(const lot_date_survey *survey);

typedef struct {
    size_t periods;
    lot_period_length length;
    lot_periods division;
    unsigned weekdays; /* a bit for each working day of the week, from Monday on */
    const lot_day *holidays;
    size_t holiday_count;
    size_t review_days;    /* from one run to the next; 0 if a run begins each period */
    lot_day next_run;      /* an order is due if it is released before this */
    lot_day *starts;       /* of each period, and of the one after the last */
    lot_day *arrivals;     /* each period's first working day, or its first day if it has none */
    bool *closed;          /* for each period; NULL if none is */
    uint16_t *period_of;   /* for each day, from the first */
    lot_day *working_days; /* in order */
    uint32_t *worked;      /* how many of those lie before each day, and before the end */
} lot_calendar;

/* The first day of a period, counted from 1. */
lot_day lot_period_start(lot_periods periods, size_t period);

/* The first day of the whole period that lies `back` before that of the start. */
lot_day lot_earlier_period_start(lot_periods periods, size_t back);

/* The period that holds `day`, which is not before the start. */
size_t lot_period_holding(lot_periods periods, lot_day day);

/* The caller sets the periods, their division, the weekdays, the holidays and the review days. This
 * sets the rest, and is false if memory ran out. */
bool lot_lay_out_calendar(lot_arena *arena, lot_calendar *calendar);

/* The day of the run that comes `later` runs after this one. */
lot_day lot_run_day(const lot_calendar *calendar, size_t later);

/* 0 before the first period, and one more than the last after that. */
static inline uint32_t lot_period_on(const lot_calendar *calendar, lot_day day) {
    return day < calendar->starts[0] ? 0
           : day >= calendar->starts[calendar->periods]
               ? (uint32_t)calendar->periods + 1
               : calendar->period_of[day - calendar->starts[0]];
}

/* These give 0 without a calendar. */
static inline lot_day lot_first_day(const lot_calendar *calendar, size_t period) {
    return calendar ? calendar->starts[period - 1] : 0;
}

static inline lot_day lot_arrival_day(const lot_calendar *calendar, size_t period) {
    return calendar ? calendar->arrivals[period - 1] : 0;
}

/* How many working days lie before `day`, which is not after the calendar's end. */
static inline int64_t lot_working_days_before(const lot_calendar *calendar, int64_t day) {
    return day > calendar->starts[0] ? calendar->worked[day - calendar->starts[0]] : 0;
}

/* The last working day up to `day`, or that day itself if the calendar has none. */
lot_day lot_last_working_day(const lot_calendar *calendar, lot_day day);

/* Zeros are a lead time that is not given, and counts as none. Days need a calendar. */
typedef struct {
    enum { LOT_IN_PERIODS = 1, LOT_IN_DAYS, LOT_IN_WORKING_DAYS } unit;
    size_t length;
} lot_lead_time;

/* The first day on which an order can arrive that is not released before the day `from`, or 0 if
 * the calendar has none. */
lot_day lot_arrival_from(const lot_calendar *calendar, lot_lead_time lead, lot_day from);

static inline lot_day lot_first_arrival(const lot_calendar *calendar, lot_lead_time lead) {
    return lot_arrival_from(calendar, lead, calendar->starts[0]);
}

typedef struct {
    size_t period; /* 0 if it would lie before the start */
    lot_day date;
} lot_release_time;

/* When an order must be placed to arrive in `period`, on the day `arrival`. `calendar` may be NULL.
 */
lot_release_time lot_find_release(const lot_calendar *calendar, lot_lead_time lead, size_t period,
                                  lot_day arrival);

/* Whether this run must place the order. Without a calendar, a run begins each period. */
static inline bool lot_is_due(const lot_calendar *calendar, lot_release_time release) {
    return calendar ? release.date < calendar->next_run : release.period <= 1;
}

/* How many of the first periods no new order can reach by their first working day. */
size_t lot_periods_out_of_reach(const lot_calendar *calendar, lot_lead_time lead);

/* A release of zeros counts as none. */
static inline lot_release_time lot_earlier_release(lot_release_time a, lot_release_time b) {
    return a.period == 0 || b.date < a.date || (b.date == a.date && b.period < a.period) ? b : a;
}
