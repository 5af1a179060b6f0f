/* Collects a sheet's cells into a grid whose size follows the cells, and not their addresses. */
#pragma once

#include "api/tables/files/grid.h"
#include "api/text/writer.h"

typedef struct {
    api_writer cells, columns, rows, row_numbers; /* as in the grid */
    uint32_t row_number, column;                  /* of the last cell */
    bool is_out_of_order;
} api_sheet_cells;

api_sheet_cells api_open_sheet_cells(lot_arena *arena);

/* Rows count from 1 and columns from 0, in any order. `text` is where the cell's text begins. */
void api_add_sheet_cell(api_sheet_cells *list, uint32_t row_number, uint32_t column, uint32_t text);

/* Gives the grid its rows. Refuses two cells with one address. */
bool api_close_sheet_cells(const api_reader *reader, api_sheet_cells *list, api_grid *grid);

/* The last row of the grid whose number is at most this one, or else the first. */
size_t api_row_numbered(const api_grid *grid, uint32_t number);
