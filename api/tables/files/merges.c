#include "api/tables/files/merges.h"

#include <stdlib.h>

#include "api/tables/files/sparse_grid.h"

/* The last merged cell that has reached a column. */
typedef struct {
    uint32_t last_row;  /* its number; 0 for none */
    uint32_t value_row; /* the number of the row with its value, if that is in this column */
} column_state;

static int compare_ranges(const void *a, const void *b) {
    const api_cell_range *first = a;
    const api_cell_range *second = b;
    return first->first_row != second->first_row ? (int)first->first_row - (int)second->first_row
           : first->first_column != second->first_column
               ? first->first_column - second->first_column
           : first->last_row != second->last_row ? (int)second->last_row - (int)first->last_row
                                                 : second->last_column - first->last_column;
}

static int compare_merges(const void *a, const void *b) {
    const api_merge *first = a;
    const api_merge *second = b;
    return first->column != second->column ? (int)first->column - (int)second->column
                                           : (int)first->run.first_row - (int)second->run.first_row;
}

static bool claim_columns(column_state *columns, const api_cell_range *range) {
    for (size_t i = range->first_column; i <= range->last_column; i++) {
        if (columns[i].last_row >= range->first_row) {
            return false;
        }
    }
    for (size_t i = range->first_column; i <= range->last_column; i++) {
        columns[i].last_row = range->last_row;
    }
    columns[range->first_column].value_row = range->first_row;
    return true;
}

static bool begin_merge(api_package *package, column_state *columns, const api_cell_range *range,
                        size_t row, api_grid *grid) {
    const char *text = api_cell(grid, row, range->first_column);
    const size_t last = api_row_numbered(grid, range->last_row);
    if (*text && claim_columns(columns, range) && last > row) {
        grid->merges[grid->merge_count++] =
            (api_merge){range->first_column, {(uint32_t)row, (uint32_t)last, text}};
        if (!api_count_repeated_text(package, (last - row) * strlen(text))) {
            return false;
        }
    }
    return package->host->keep_going(package->host->user,
                                     1U + range->last_column - range->first_column);
}

/* Moves the row's cells that are not hidden to follow the `kept` ones. Returns the new count. */
static uint32_t keep_shown_cells(api_grid *grid, size_t row, const column_state *columns,
                                 uint32_t kept) {
    const uint32_t number = grid->row_numbers[row];
    const uint32_t first = grid->rows[row];
    grid->rows[row] = kept;
    for (uint32_t i = first; i < grid->rows[row + 1]; i++) {
        const column_state *column = &columns[grid->columns[i]];
        if (column->last_row < number || column->value_row == number) {
            grid->columns[kept] = grid->columns[i];
            grid->cells[kept++] = grid->cells[i];
        }
    }
    return kept;
}

bool api_apply_merges(api_package *package, api_cell_range *ranges, size_t count, api_grid *grid) {
    lot_arena *arena = package->reader->arena;
    if (count == 0) {
        return true;
    }
    column_state *columns = lot_new_zeros(arena, API_MAX_COLUMNS, sizeof *columns);
    grid->merges = lot_new(arena, count, sizeof *grid->merges);
    if (arena->failed) {
        return false;
    }
    qsort(ranges, count, sizeof *ranges, compare_ranges);
    const api_cell_range *range = ranges;
    uint32_t kept = 0;
    for (size_t row = 0; row < grid->row_count; row++) {
        const uint32_t number = grid->row_numbers[row];
        for (; range < ranges + count && range->first_row <= number; range++) {
            if (range->first_row == number && !begin_merge(package, columns, range, row, grid)) {
                return false;
            }
        }
        kept = keep_shown_cells(grid, row, columns, kept);
    }
    grid->rows[grid->row_count] = kept;
    qsort(grid->merges, grid->merge_count, sizeof *grid->merges, compare_merges);
    lot_free_early(arena, columns);
    return true;
}
