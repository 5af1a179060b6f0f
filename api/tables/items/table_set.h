/* All the tables of a request, once they are read. */
#pragma once

#include "api/tables/items/catalogue.h"
#include "api/tables/layout/horizon.h"

typedef struct {
    api_form form;
    api_table tables[API_TABLE_COUNT];
    api_catalogue catalogue;
    api_horizon horizon;
    bool has_item_key[API_KEY_COUNT]; /* some table has a column for this default */
    int minutes;
    const int *offset; /* to `minutes`, if there is a utc_offset */
} api_table_set;
