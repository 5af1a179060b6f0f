/* Places weeks and months that are given by number or by name, in a wide table's headers or in a
 * long table's cells. */
#pragma once

#include "api/tables/layout/table.h"

/* Gives each period column its `day` or its `period`, and a long table its `days` where its numbers
 * do not just count the periods. `division` has the start, or 0. `sales` is placed first. */
bool api_place_periods(const api_import *import, lot_periods division, const api_table *sales,
                       api_table *table);

/* The period in a cell, for a table that has no `days`. 0 if it names none. */
size_t api_period_in(const api_table *table, const char *cell);
