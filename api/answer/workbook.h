/* The CSV answer as an XLSX workbook. Text goes in as inline strings, which are never formulas. */
#pragma once

#include "api/answer/csv_row.h"

enum { API_MAX_SHEET_ROWS = 1 << 20 };

void api_write_sheet_header(api_writer *out, api_dialect dialect);

/* A row of CSV or of the sheet, as the dialect says. */
void api_write_row(api_writer *out, api_dialect dialect, const api_csv_row *row);

size_t api_count_sheet_rows(const api_text *parts, size_t count);

/* Packs the sheet's rows. The text is NULL if memory ran out. */
api_text api_pack_workbook(lot_arena *arena, const api_text *parts, size_t count);
