/* Sorts the rows of the tables out by item, and leaves out those that are no data. */
#pragma once

#include "api/tables/table.h"
#include "api/text/index.h"

/* Sets the table's `item_of`, `rows` and `skipped`. New items go to the end of the catalogue. */
bool api_number_rows(const api_reader *reader, api_table *table, api_index *catalogue);

/* Sets `by_item`, once the dates are read and all items are known. An item's rows lie all over a
 * large file, so what they hold is gathered here, in one pass. False if memory ran out. */
bool api_group_rows(api_arena *arena, api_table *table, size_t item_count);
