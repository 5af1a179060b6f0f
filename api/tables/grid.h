/* Rows of cells, from a sheet or from text that libcsv splits. */
#pragma once

#include "api/request/object.h"

enum { API_MAX_COLUMNS = 16384, API_MAX_CELL = 128 * 1024, API_MAX_ROWS = 50000000 };

/* Rows count from 0 here, empty ones included. */
typedef struct {
    char *text;        /* the cells, trimmed, each with a NUL */
    uint32_t *cells;   /* where each begins */
    uint32_t *rows;    /* the first cell of each, and of the one after the last */
    uint16_t *written; /* how many cells each row of a text has, with the empty ones at its end */
    size_t row_count;
    char separator;
    bool may_span_lines; /* some cell of a text may hold a line end */
    /* Of a sheet. */
    bool is_typed;
    size_t hidden_rows, first_hidden, formulas, zero_formulas;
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

/* In a sheet, this stands before the text of a cell that is a number. It has a decimal point. */
enum { API_NUMBER_MARK = 1 };

static inline bool api_is_typed(const api_grid *grid, const char *cell) {
    return grid->is_typed && *cell && cell[-1] == API_NUMBER_MARK;
}

/* Without the spaces around it, non-breaking ones too. */
api_text api_trim(api_text text);
