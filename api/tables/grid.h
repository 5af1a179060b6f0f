/* Text split into rows of cells, by libcsv. */
#pragma once

#include "api/request/object.h"

enum { API_MAX_COLUMNS = 16384, API_MAX_CELL = 128 * 1024, API_MAX_ROWS = 50000000 };

/* Rows count from 0 here, empty ones included. */
typedef struct {
    char *text;      /* the cells, trimmed, each with a NUL */
    uint32_t *cells; /* where each begins */
    uint32_t *rows;  /* the first cell of each, and of the one after the last */
    size_t row_count;
    char separator;
} api_grid;

/* The caller sets the separator. A `sample` is the start of a file, and may end anywhere. A problem
 * gets its row. `host` is asked now and then whether to go on. */
bool api_split(const api_reader *reader, const lot_host *host, api_text text, bool sample,
               api_grid *grid);

/* Without the empty cells at its end. */
static inline size_t api_row_width(const api_grid *grid, size_t row) {
    return grid->rows[row + 1] - grid->rows[row];
}

static inline const char *api_cell(const api_grid *grid, size_t row, size_t column) {
    return column < api_row_width(grid, row) ? grid->text + grid->cells[grid->rows[row] + column]
                                             : "";
}

/* Without the spaces around it, non-breaking ones too. */
api_text api_trim(api_text text);
