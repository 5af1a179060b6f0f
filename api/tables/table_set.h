/* All the tables of a request, read and checked against each other. */
#pragma once

#include "api/tables/catalogue.h"
#include "api/tables/horizon.h"

typedef struct {
    api_form form;
    api_table tables[API_TABLE_COUNT];
    api_catalogue catalogue;
    api_horizon horizon;
    int minutes;
    const int *offset; /* to `minutes`, if there is a utc_offset */
} api_table_set;

/* The caller sets the form, and zeros for the rest. */
bool api_read_tables(const api_import *import, api_table_set *set);
