/* A sheet's merged cells. Each has its value in its first cell, and hides the others. */
#pragma once

#include "api/tables/files/grid.h"
#include "api/tables/files/package.h"

/* With both ends. Columns count from 0, and rows from 1. */
typedef struct {
    uint32_t first_row, last_row;
    uint16_t first_column, last_column;
} api_cell_range;

/* Takes the hidden cells out of the grid, and sets its `merges`. A range is passed over if its
 * first cell is empty, or if it overlaps an earlier one. The list is changed. */
bool api_apply_merges(api_package *package, api_cell_range *ranges, size_t count, api_grid *grid);
