#include "api/tables/files/sparse_grid.h"

#include <stdlib.h>

#include "api/tables/files/package.h"

api_sheet_cells api_open_sheet_cells(lot_arena *arena) {
    return (api_sheet_cells){.cells = api_open_writer(arena, 0),
                             .columns = api_open_writer(arena, 0),
                             .rows = api_open_writer(arena, 0),
                             .row_numbers = api_open_writer(arena, 0)};
}

static void add_row(api_sheet_cells *list, uint32_t number) {
    API_APPEND(&list->rows, uint32_t, (uint32_t)API_COUNT_IN(&list->cells, uint32_t));
    API_APPEND(&list->row_numbers, uint32_t, number);
}

void api_add_sheet_cell(api_sheet_cells *list, uint32_t row_number, uint32_t column,
                        uint32_t text) {
    if (row_number == list->row_number) {
        list->is_out_of_order |= column <= list->column;
    } else {
        list->is_out_of_order |= row_number < list->row_number;
        if (row_number > list->row_number + 1) {
            add_row(list, list->row_number + 1);
        }
        add_row(list, row_number);
    }
    list->row_number = row_number;
    list->column = column;
    API_APPEND(&list->cells, uint32_t, text);
    API_APPEND(&list->columns, uint16_t, (uint16_t)column);
}

static bool fill_grid(api_sheet_cells *list, api_grid *grid) {
    grid->row_count = API_COUNT_IN(&list->rows, uint32_t);
    add_row(list, UINT32_MAX);
    grid->cells = (void *)list->cells.start;
    grid->columns = (void *)list->columns.start;
    grid->rows = (void *)list->rows.start;
    grid->row_numbers = (void *)list->row_numbers.start;
    return !list->cells.arena->failed;
}

typedef struct {
    uint32_t row_number, column, text;
} addressed_cell;

static int compare_addresses(const void *a, const void *b) {
    const addressed_cell *first = a;
    const addressed_cell *second = b;
    return first->row_number != second->row_number
               ? (int)first->row_number - (int)second->row_number
               : (int)first->column - (int)second->column;
}

static bool sort_cells(const api_reader *reader, api_grid *grid) {
    const size_t count = grid->rows[grid->row_count];
    addressed_cell *cells = lot_new(reader->arena, count, sizeof *cells);
    if (!cells) {
        return false;
    }
    for (size_t row = 0; row < grid->row_count; row++) {
        for (size_t i = grid->rows[row]; i < grid->rows[row + 1]; i++) {
            cells[i] = (addressed_cell){grid->row_numbers[row], grid->columns[i], grid->cells[i]};
        }
    }
    qsort(cells, count, sizeof *cells, compare_addresses);
    api_sheet_cells sorted = api_open_sheet_cells(reader->arena);
    for (const addressed_cell *cell = cells; cell < cells + count; cell++) {
        api_add_sheet_cell(&sorted, cell->row_number, cell->column, cell->text);
        if (sorted.is_out_of_order) {
            api_refuse_workbook(reader->problem, "has two values for one cell of this row");
            reader->problem->row = cell->row_number;
            return false;
        }
    }
    lot_free_early(reader->arena, cells);
    return fill_grid(&sorted, grid);
}

bool api_close_sheet_cells(const api_reader *reader, api_sheet_cells *list, api_grid *grid) {
    return fill_grid(list, grid) && (!list->is_out_of_order || sort_cells(reader, grid));
}

size_t api_row_numbered(const api_grid *grid, uint32_t number) {
    size_t low = 0;
    for (size_t high = grid->row_count; high - low > 1;) {
        const size_t middle = (low + high) / 2;
        if (grid->row_numbers[middle] <= number) {
            low = middle;
        } else {
            high = middle;
        }
    }
    return low;
}
