/* Lays a table's columns over its grid. All later steps reach a cell through a column, so none of
 * them can look past a row, however long or short it is. */
#pragma once

#include "api/tables/layout/table.h"

/* Sets the table's `columns` with their headers and merged cells, once it has its `header_row`. */
bool api_frame_table(lot_arena *arena, api_table *table);

/* Once the columns have their roles. */
void api_settle_frame(api_table *table);

/* Makes an empty cell repeat that of an earlier row. Rows must come in order. */
void api_repeat_cell(lot_arena *arena, api_table *table, size_t row, api_column *column,
                     size_t from_row);

/* How many columns lie up to the row's last cell of its own. Notes in the margin do not count, but
 * the cells of a text that has more than its header do. */
size_t api_filled_width(const api_table *table, size_t row);

/* That of a row's first cell that has any, even past the table's columns. */
const char *api_first_text(const api_table *table, size_t row);
