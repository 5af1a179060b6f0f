/* Tells a table's rows of data from its totals, headings and footers. */
#pragma once

#include "api/tables/layout/table.h"

/* Sets `item_of` to 0 for each row of data, and counts the `rows` and those `skipped`. In a grouped
 * report, it fills in the item. */
bool api_mark_rows(const api_import *import, api_table *table);
