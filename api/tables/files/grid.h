/* Rows of cells, from a sheet or from text that libcsv splits. */
#pragma once

#include "api/request/object.h"

enum { API_MAX_COLUMNS = 16384, API_MAX_CELL = 128 * 1024, API_MAX_ROWS = 50000000 };

/* A text that holds for several rows of a column. */
typedef struct {
    uint32_t first_row, last_row;
    const char *text;
} api_cell_run;

typedef struct {
    uint32_t column;
    api_cell_run run; /* its first row has the text as a cell of its own */
} api_merge;

/* Rows count from 0 here. A text has all its rows, and each has its cells up to the last that is
 * not empty. A sheet has only the cells that are not empty, and one empty row for each run of them.
 */
typedef struct {
    char *text;      /* the cells, trimmed, each with a NUL */
    uint32_t *cells; /* where each begins */
    uint32_t *rows;  /* the first cell of each, and of the one after the last */
    size_t row_count;
    char separator;
    /* Of a text. */
    uint16_t *written;   /* how many cells each row has, with the empty ones at its end */
    bool may_span_lines; /* some cell may hold a line end */
    /* Of a sheet. */
    bool is_typed;
    uint16_t *columns;     /* of each cell */
    uint32_t *row_numbers; /* as the spreadsheet counts */
    api_merge *merges;     /* those of several rows, by column and then by row */
    size_t merge_count, hidden_rows, first_hidden, formulas, zero_formulas;
} api_grid;

/* The caller sets the separator. A `sample` is the start of a file, and may end anywhere. A problem
 * gets its row. `host` is asked now and then whether to go on. */
bool api_split(const api_reader *reader, const lot_host *host, api_text text, bool sample,
               api_grid *grid);

/* `cell` counts through all rows, and is one of this row. */
static inline size_t api_column_of_cell(const api_grid *grid, size_t row, size_t cell) {
    return grid->columns ? grid->columns[cell] : cell - grid->rows[row];
}

/* Without the empty cells at its end. */
static inline size_t api_row_width(const api_grid *grid, size_t row) {
    const size_t end = grid->rows[row + 1];
    return end > grid->rows[row] ? api_column_of_cell(grid, row, end - 1) + 1 : 0;
}

uint32_t *api_search_row(const api_grid *grid, size_t row, size_t column);

/* Its element of `cells`, or NULL if it has none. */
static inline uint32_t *api_find_cell(const api_grid *grid, size_t row, size_t column) {
    const size_t cell = grid->rows[row] + column;
    if (cell < grid->rows[row + 1] && (!grid->columns || grid->columns[cell] == column)) {
        return &grid->cells[cell];
    }
    return grid->columns ? api_search_row(grid, row, column) : NULL;
}

static inline const char *api_cell(const api_grid *grid, size_t row, size_t column) {
    const uint32_t *cell = api_find_cell(grid, row, column);
    return cell ? grid->text + *cell : "";
}

/* In a sheet, this stands before the text of a cell that is a number. It has a decimal point. */
enum { API_NUMBER_MARK = 1 };

static inline bool api_is_typed(const api_grid *grid, const char *cell) {
    return grid->is_typed && *cell && cell[-1] == API_NUMBER_MARK;
}

/* Without the spaces around it, non-breaking ones too. */
api_text api_trim(api_text text);
