#include "api/tables/layout/frame.h"

/* A longer run of a sheet's empty columns is cut to this, so that a note in XFD costs no time. */
enum { LONGEST_GAP = 26 };

static const char *letters_of(lot_arena *arena, size_t column) {
    char *letters = lot_new_zeros(arena, 4, 1);
    char *start = letters ? letters + 3 : NULL;
    for (column++; start && column > 0; column = (column - 1) / 26) {
        *--start = (char)('A' + (column - 1) % 26);
    }
    return start;
}

/* A spreadsheet saves the header with as many separators as the longest row needs. A row with more
 * than that has a separator within a cell, and adds no column. */
static size_t width_of_text(const api_table *table) {
    const api_grid *grid = &table->grid;
    const size_t most = grid->written[table->header_row];
    size_t width = api_row_width(grid, table->header_row);
    for (size_t row = table->header_row + 1; width < most && row < grid->row_count; row++) {
        if (grid->written[row] <= most && api_row_width(grid, row) > width) {
            width = api_row_width(grid, row);
        }
    }
    return width;
}

/* Numbers a sheet's columns anew, without its long gaps. Returns the table's width, and gives each
 * column's place in the sheet. */
static size_t close_gaps(api_table *table, uint16_t places[static API_MAX_COLUMNS]) {
    api_grid *grid = &table->grid;
    const size_t count = grid->rows[grid->row_count];
    bool is_used[API_MAX_COLUMNS] = {0};
    uint16_t numbers[API_MAX_COLUMNS];
    for (size_t i = 0; i < count; i++) {
        is_used[grid->columns[i]] = true;
    }
    size_t kept = 0;
    for (size_t place = 0, gap = 0; place < API_MAX_COLUMNS; place++) {
        gap = is_used[place] ? 0 : gap + 1;
        if (gap <= LONGEST_GAP) {
            numbers[place] = (uint16_t)kept;
            places[kept++] = (uint16_t)place;
        }
    }
    size_t width = 0;
    for (size_t i = 0; i < count; i++) {
        grid->columns[i] = numbers[grid->columns[i]];
        if (i >= grid->rows[table->header_row] && grid->columns[i] >= width) {
            width = grid->columns[i] + 1U;
        }
    }
    for (api_merge *merge = grid->merges; merge && merge < grid->merges + grid->merge_count;
         merge++) {
        merge->column = numbers[merge->column];
    }
    return width;
}

/* One that reaches the header's row is a header, and holds for no row of data. */
static void share_out_merges(lot_arena *arena, api_table *table) {
    const api_grid *grid = &table->grid;
    for (size_t i = 0; i < grid->merge_count && grid->merges[i].column < table->width; i++) {
        api_column *column = &table->columns[grid->merges[i].column];
        const api_cell_run run = grid->merges[i].run;
        if (run.first_row > table->header_row) {
            column->merged.arena = arena;
            column->inherits = true;
            API_APPEND(&column->merged, api_cell_run, run);
        } else if (run.last_row >= table->header_row) {
            column->header = run.text;
        }
    }
}

bool api_frame_table(lot_arena *arena, api_table *table) {
    const api_grid *grid = &table->grid;
    uint16_t places[API_MAX_COLUMNS];
    const bool is_sheet = grid->columns != NULL;
    table->width = is_sheet ? close_gaps(table, places) : width_of_text(table);
    table->columns = lot_new_zeros(arena, table->width, sizeof *table->columns);
    if (!table->columns) {
        return false;
    }
    share_out_merges(arena, table);
    for (size_t i = 0; i < table->width; i++) {
        api_column *column = &table->columns[i];
        column->header = column->header ? column->header : api_cell(grid, table->header_row, i);
        column->has_header = *column->header != '\0';
        if (column->has_header) {
            table->margin = i + 1;
        } else {
            column->header = letters_of(arena, is_sheet ? places[i] : i);
        }
    }
    return !arena->failed;
}

static bool is_quantity(api_role role) {
    return role == API_KEY_QUANTITY || role == API_ROLE_DELIVERED || role == API_KEY_DEMAND ||
           role == API_KEY_INITIAL_INVENTORY;
}

void api_settle_frame(api_table *table) {
    for (size_t i = 0; i < table->width; i++) {
        api_column *column = &table->columns[i];
        column->has_dates = api_is_date_role(column->role);
        column->has_numbers =
            column->role < API_KEY_COUNT
                ? api_keys[column->role].type <= API_WHOLE
                : column->role == API_ROLE_DELIVERED || column->role == API_ROLE_PRICE_UNIT;
        column->counts_once = is_quantity(column->role);
        if (column->role != API_ROLE_IGNORE && i >= table->margin) {
            table->margin = i + 1;
        }
    }
    table->last_row = table->grid.row_count - 1;
    while (table->last_row > table->header_row && api_filled_width(table, table->last_row) == 0) {
        table->last_row--;
    }
}

void api_repeat_cell(lot_arena *arena, api_table *table, size_t row, api_column *column,
                     size_t from_row) {
    const api_grid *grid = &table->grid;
    const size_t index = (size_t)(column - table->columns);
    const char *text = api_raw_cell(table, from_row, column);
    uint32_t *own = api_find_cell(grid, row, index);
    if (!*text) {
        return;
    }
    if (own) {
        *own = (uint32_t)(text - grid->text);
        return;
    }
    const size_t count = API_COUNT_IN(&column->repeated, api_cell_run);
    api_cell_run *runs = (void *)column->repeated.start;
    if (count > 0 && runs[count - 1].text == text && runs[count - 1].last_row + 1 == row) {
        runs[count - 1].last_row++;
        return;
    }
    column->repeated.arena = arena;
    column->inherits = true;
    API_APPEND(&column->repeated, api_cell_run,
               ((api_cell_run){(uint32_t)row, (uint32_t)row, text}));
}

size_t api_filled_width(const api_table *table, size_t row) {
    const api_grid *grid = &table->grid;
    const size_t width = api_row_width(grid, row);
    if (width <= table->margin ||
        (!grid->columns && grid->written[row] > grid->written[table->header_row])) {
        return width;
    }
    size_t filled = 0;
    for (api_cursor cell = api_cells_of(table, row);
         api_next_cell(&cell) && cell.column < table->columns + table->margin;) {
        filled = (size_t)(cell.column - table->columns) + 1;
    }
    return filled;
}

const char *api_first_text(const api_table *table, size_t row) {
    const api_grid *grid = &table->grid;
    const char *text = "";
    for (size_t i = grid->rows[row]; !*text && i < grid->rows[row + 1]; i++) {
        text = grid->text + grid->cells[i];
    }
    return text;
}
