/* An item's rows of prices and of sources, as its keys price_breaks and sources. */
#pragma once

#include "api/tables/items/cell_values.h"

typedef struct {
    const api_table *prices, *sources;
    api_rows price_rows, source_rows;
    const char *supplier; /* the item's own; may be NULL */
} api_source_rows;

/* The item has its other keys already. */
bool api_fill_sources(const api_filler *f, const api_source_rows *rows, api_object *item);
