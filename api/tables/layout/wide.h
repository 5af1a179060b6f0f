/* Which columns of a wide table are periods.
 *
 * If some headers are dates, those are. Otherwise it is the series of headers that differ only in a
 * number or a month, such as W1, W2. Failing that, it is the columns of numbers whose headers say
 * nothing, with a warning. */
#pragma once

#include "api/tables/layout/table.h"

/* Gives the role API_KEY_DEMAND to such columns, among those that have no role, and counts them.
 * With `surely`, only to dates and series. */
bool api_find_period_columns(const api_import *import, api_table *table, bool surely);

/* The end of the header that is a date, as in "Forecast Jan 2027"; otherwise NULL. */
const char *api_date_in_header(const char *header);
