/* A workbook's sheet as a grid, with dates and numbers written so that they can be read in one way
 * only. */
#pragma once

#include "api/tables/files/grid.h"
#include "api/tables/files/workbook.h"

bool api_read_sheet(api_workbook *book, const api_sheet *sheet, api_grid *grid);

typedef enum { API_EMPTY_SHEET, API_NOTES_SHEET, API_TABLE_SHEET } api_sheet_content;

/* Reads only until two rows have had two cells each, which make a table. */
bool api_probe_sheet(api_workbook *book, const api_sheet *sheet, api_sheet_content *content);
