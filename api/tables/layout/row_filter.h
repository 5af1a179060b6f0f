/* The field `where`. */
#pragma once

#include "api/tables/layout/table.h"

/* Takes the rows that the fields rule out from the tables' data. An item that loses its row of the
 * items table leaves the other tables too, or it would be ordered without its rules. */
bool api_filter_rows(const api_import *import, api_table tables[static API_TABLE_COUNT]);
