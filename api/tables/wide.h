/* Which columns of a wide table are periods.
 *
 * If some headers are dates, those are. Otherwise it is the series of headers that differ only in a
 * number or a month, such as W1, W2. Failing that, it is the run of columns that hold numbers. */
#pragma once

#include "api/tables/table.h"

/* Gives the role API_KEY_DEMAND to such columns, among those that have no role, and counts them.
 * With `surely`, only to dates and series. */
bool api_find_period_columns(const api_reader *reader, api_table *table, bool surely);
