/* An item's rows as its object in the typed request. */
#pragma once

#include "api/tables/items/cell_values.h"
#include "api/tables/items/table_set.h"

/* The caller sets the parent and the index of the object's place. Even if it fails, the object has
 * the item's id and name. */
bool api_fill_item(const api_filler *f, const api_table_set *set, size_t index, api_object *object);
