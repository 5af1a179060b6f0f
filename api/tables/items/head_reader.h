/* All of the typed request but its items, from the form's fields and the suppliers table. */
#pragma once

#include "api/tables/items/cell_values.h"
#include "api/tables/items/table_set.h"

bool api_fill_head(const api_filler *f, const api_table_set *set, api_object *request);
