/* The table of events. A row holds for all items, or for those of an id, a group or a location. It
 * makes no item of its own. */
#pragma once

#include "api/tables/items/cell_values.h"
#include "api/tables/items/table_set.h"

/* Once the items are numbered. Sets the table's `item_of`, and warns of rows that fit no item. */
bool api_match_events(const api_import *import, api_table_set *set);

/* Those that hold for all items. */
bool api_fill_shared_events(const api_filler *f, const api_table_set *set, api_object *defaults);

/* The others. The item has its group and its location by now. */
bool api_fill_own_events(const api_filler *f, const api_table_set *set, size_t index,
                         api_object *item);
