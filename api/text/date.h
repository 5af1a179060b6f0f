/* Days of the Gregorian calendar, and their ISO 8601 text. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Counted from Monday, 1 January of the year 1, which is day 1. So 0 can stand for none. */
typedef int32_t api_day;

typedef struct {
    int year, month, day;
} api_civil;

/* A date as it was written. Which day it is may depend on the calendar's zone. */
typedef struct {
    api_day day;
    int16_t minute; /* in UTC, from that day's midnight; set if it names a zone */
    bool has_zone;
} api_moment;

enum { API_DATE_LENGTH = 10, API_LAST_YEAR = 9999 };

/* 0 if there is no such day. */
api_day api_day_of(api_civil date);
api_civil api_civil_of(api_day day);

/* A spreadsheet counts days from this one, 30 December 1899, at least after February 1900. */
enum { API_SPREADSHEET_EPOCH = 693594 };

/* 0 is Monday. */
static inline int api_weekday(api_day day) { return (day + 6) % 7; }

/* The first day of the month that lies `later` months after that of `day`. */
api_day api_month_start(api_day day, int later);

/* Reads 2027-03-09, 20270309 or an ISO timestamp. All of `text` must be the date. */
bool api_read_moment(const char *text, size_t length, api_moment *moment);

/* Reads Z, +11, +1100 or +11:00 as minutes. */
bool api_read_zone(const char *text, size_t length, int *minutes);

/* The day in a zone that is `offset` minutes ahead of UTC. `offset` may be NULL. */
api_day api_day_in_zone(api_moment moment, const int *offset);

/* Writes API_DATE_LENGTH bytes and a NUL. Returns `out`. */
const char *api_date_text(api_day day, char out[static API_DATE_LENGTH + 1]);
