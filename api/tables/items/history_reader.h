/* An item's rows of a wide history and of stockouts, as its keys. */
#pragma once

#include "api/tables/items/cell_values.h"
#include "api/tables/items/table_set.h"

bool api_fill_wide_history(const api_filler *f, const api_table_set *set, size_t index,
                           api_object *item);

/* With them go the days that a history of lines does not know. The item has its history already. */
bool api_fill_stockouts(const api_filler *f, const api_table_set *set, size_t index,
                        api_object *item);
