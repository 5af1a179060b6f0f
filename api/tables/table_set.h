/* All the tables of a request, read and checked against each other. */
#pragma once

#include "api/tables/horizon.h"
#include "api/tables/rows.h"
#include "api/text/writer.h"

typedef struct {
    api_form form;
    api_table tables[API_TABLE_COUNT];
    api_index catalogue; /* the items' ids */
    api_horizon horizon;
    int minutes;
    const int *offset; /* to `minutes`, if there is a utc_offset */
} api_table_set;

/* The caller sets the form, and zeros for the rest. */
bool api_read_tables(const api_reader *reader, const lot_host *host, api_table_set *set);
