/* The periods that the tables and the form come to. */
#pragma once

#include "api/request/stray_dates.h"
#include "api/tables/layout/table.h"

typedef struct {
    size_t periods;
    lot_periods division; /* its start is 0 without a calendar */
    lot_day end;
    bool is_aligned;            /* the columns of a wide table are the periods, one for one */
    lot_day history_end;        /* the day after the last that it knows; 0 without one */
    lot_day_range history_days; /* a line of the history with any other date is left out */
    /* If a wide history's columns are whole periods: how many lie between its first and the start.
     * Each column's `period` then counts back from there. */
    size_t history_periods;
} api_horizon;

/* Also places each table's periods. */
bool api_find_horizon(const api_import *import, api_table tables[static API_TABLE_COUNT],
                      const int *offset, api_horizon *horizon);

/* A field's value as a day, or 0 with the problem set. */
lot_day api_day_in_field(const api_form *form, api_key key, const char *value, const int *offset,
                         api_problem *problem);
