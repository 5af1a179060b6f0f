/* Dates as people and spreadsheets write them. */
#pragma once

#include "api/request/object.h"
#include "api/tables/values/number_cell.h"

typedef struct {
    api_moment readings[2]; /* with the day first, and with the month first; day 0 if impossible */
    lot_period_length span; /* 2027-W01 and Jan 2027 stand for their first day */
} api_date_cell;

/* False if neither reading is a date. */
bool api_read_date_cell(const char *cell, api_date_cell *date);

/* The day that a spreadsheet counts as this number, if that lies from 1982 to 2064; otherwise 0. */
lot_day api_day_numbered(const char *cell);

api_evidence api_weigh_date(const char *cell);

/* 1 to 12 if the word is a month's name or its start, of three letters or more; otherwise 0. */
int api_month_named(const char *word, size_t length);

/* The same for a day of the week, from 1 for Monday. */
int api_weekday_named(const char *word, size_t length);
