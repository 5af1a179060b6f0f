/* The ISO 8601 text of days and moments. */
#pragma once

#include "solver/catalogue/calendar.h"

/* A date as it was written. Which day it is may depend on the calendar's zone. */
typedef struct {
    lot_day day;
    int16_t minute; /* in UTC, from that day's midnight; set if it names a zone */
    bool has_zone;
} api_moment;

enum { API_DATE_LENGTH = 10 };

/* A spreadsheet counts days from this one, 30 December 1899, at least after February 1900. */
enum { API_SPREADSHEET_EPOCH = 693594 };

/* Reads 2027-03-09, 20270309 or an ISO timestamp. All of `text` must be the date. */
bool api_read_moment(const char *text, size_t length, api_moment *moment);

/* Reads Z, +11, +1100 or +11:00 as minutes. */
bool api_read_zone(const char *text, size_t length, int *minutes);

/* The day in a zone that is `offset` minutes ahead of UTC. `offset` may be NULL. */
lot_day api_day_in_zone(api_moment moment, const int *offset);

/* Writes API_DATE_LENGTH bytes and a NUL. Returns `out`. */
const char *api_date_text(lot_day day, char out[static API_DATE_LENGTH + 1]);
