/* Warns of ids that the tables seem to write in different ways. */
#pragma once

#include "api/tables/layout/table.h"
#include "api/text/index.h"

/* The names that the tables have for one role, and for each a bit for the tables that have it. */
typedef struct {
    api_index *index;
    api_role role;
    uint16_t *tables;
} api_name_list;

void api_warn_of_ids(const api_import *import, const api_table tables[static API_TABLE_COUNT],
                     const api_name_list *names);
