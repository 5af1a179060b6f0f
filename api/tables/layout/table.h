/* One table, once its header is understood. */
#pragma once

#include <strings.h>

#include "api/tables/files/form.h"
#include "api/tables/files/grid.h"
#include "api/tables/values/date_cell.h"
#include "api/text/warnings.h"
#include "api/text/writer.h"

/* What a header says of its column, which need not get that role. */
typedef struct {
    api_role role;
    api_rank rank;
    api_hint hint;
    double factor;    /* of its unit, as 7 for weeks; 0 for none */
    bool is_in_packs; /* it names a unit such as cases */
} api_meaning;

enum { API_CELLS_COUNTED = 200 };

/* Of a column's first cells that are not empty. A cell such as 20270301 is a number and a date. */
typedef struct {
    int filled, numbers, dates, texts; /* a cell such as NA is none of the last three */
    int days;                          /* dates that are no whole week or month */
    int zeros, ones, negatives, fractions, money, tens, day_numbers; /* among the numbers */
} api_cell_counts;

typedef struct {
    const char *header; /* its letter, if it has none */
    bool has_header;
    /* Lists of api_cell_run, by row, for cells without a value of their own. */
    api_writer merged, repeated;
    bool inherits;               /* one of those lists has something */
    bool has_dates, has_numbers; /* by its role */
    bool counts_once;            /* it holds quantities, so a merged cell is 0 in its later rows */
    api_meaning meaning;
    api_cell_counts cells;
    api_role role;
    bool is_given;        /* a `column` field gave the role, or a `where` field names it */
    api_evidence reading; /* of its numbers or dates: API_SAYS_FIRST or API_SAYS_SECOND */
    bool is_percent;
    bool is_computed; /* its values are not just what its cells say */
    /* A period of a wide table has a day, or else a number from 1 on. */
    lot_day day;
    uint32_t period;
} api_column;

/* A row of data, with what is quick to read while the table is read in order. */
typedef struct {
    uint32_t row;
    lot_day day;           /* 0 if it has none that can be read */
    lot_quantity quantity; /* below 0 unless it is a plain number */
} api_row;

typedef struct {
    const api_row *rows;
    size_t count;
} api_rows;

#define API_NO_ITEM UINT32_MAX

typedef struct {
    api_table_kind kind;
    const char *encoding; /* NULL if the table was not sent */
    const char *sheet;    /* NULL unless it is from a workbook */
    api_grid grid;
    size_t header_row, last_row; /* the second is the last with something left of the margin */
    size_t width, margin;        /* the columns from `margin` on have neither header nor role */
    api_column *columns;
    const api_column *by_role[API_ROLE_COUNT]; /* the first with each role, or NULL */
    size_t period_count;                       /* of a wide table; otherwise 0 */
    /* If `has_span`, each column or row is the total of a day, a week or a month. */
    lot_period_length span;
    bool has_span;
    int first_number;  /* that of period 1, where the periods are a series such as W10, W11 */
    bool holds_start;  /* that number is the one of the start's week or month in its year */
    char decimal_mark; /* 0 if no cell shows one */
    /* A cell such as 1.234 that only custom gives decimals; the column is NULL if there is none. */
    const api_column *assumed_column;
    size_t assumed_row;
    uint32_t *item_of;   /* for each row, its item's number, or API_NO_ITEM if it holds no data */
    lot_day *days;       /* for each row, its date */
    api_row *by_item;    /* the rows of data, item by item */
    uint32_t *item_ends; /* for each item, where its rows end among those */
    size_t rows, skipped;
} api_table;

/* What all steps of reading tables need. */
typedef struct {
    api_reader reader;
    const lot_host *host;
    api_form *form;
    api_warnings *warnings;
} api_import;

static inline bool api_keep_going(const api_import *import, size_t steps) {
    return !import->reader.arena->failed && import->host->keep_going(import->host->user, steps);
}

const char *api_role_name(api_role role);

/* The demand, or without one the history. */
static inline const api_table *api_sales_table(const api_table *tables) {
    return &tables[tables[API_DEMAND_TABLE].encoding ? API_DEMAND_TABLE : API_HISTORY_TABLE];
}

static inline bool api_is_sales(const api_table *table) {
    return table->kind == API_DEMAND_TABLE || table->kind == API_HISTORY_TABLE;
}

static inline bool api_is_date_role(api_role role) {
    return role == API_ROLE_EXPIRES || (role < API_KEY_COUNT && api_keys[role].type == API_DATE);
}

static inline api_column *api_end_of_columns(const api_table *table) {
    return table->columns ? table->columns + table->width : NULL;
}

/* Whether it has no role, and no field speaks of it. */
static inline bool api_is_unused(const api_column *column) {
    return column->role == API_ROLE_IGNORE && !column->is_given;
}

static inline bool api_holds_numbers(const api_column *column) {
    return column->cells.numbers > column->cells.texts;
}

static inline bool api_holds_dates(const api_column *column) {
    return 2 * column->cells.dates > column->cells.filled;
}

/* That of the column which says whose row it is, or without which it is none. */
static inline api_role api_key_role(api_table_kind kind) {
    return kind == API_SUPPLIERS_TABLE ? API_KEY_SUPPLIER
           : kind == API_EVENTS_TABLE  ? API_KEY_FROM_DAY
                                       : API_ROLE_ITEM;
}

/* The column that `days` comes from, or NULL. */
static inline const api_column *api_date_column(const api_table *table) {
    return table->by_role[table->kind == API_STOCK_TABLE ? API_ROLE_EXPIRES : API_KEY_DATE];
}

/* The same, or else the column of periods. */
static inline const api_column *api_time_column(const api_table *table) {
    return api_date_column(table) ? api_date_column(table) : table->by_role[API_KEY_PERIOD];
}

/* The text that a cell has from a merged one, or from the row that it repeats; or an empty one. */
const char *api_inherited_cell(const api_column *column, size_t row);

/* As it was written. */
static inline const char *api_own_cell(const api_table *table, size_t row,
                                       const api_column *column) {
    return api_cell(&table->grid, row, (size_t)(column - table->columns));
}

/* The same, or else what it inherits. */
static inline const char *api_raw_cell(const api_table *table, size_t row,
                                       const api_column *column) {
    const char *cell = api_own_cell(table, row, column);
    return *cell || !column->inherits ? cell : api_inherited_cell(column, row);
}

static inline const char *api_unless_null(const char *cell) {
    return (*cell | 0x20) == 'n' && strcasecmp(cell, "null") == 0 ? "" : cell;
}

/* Empty if there is no such column, or if the cell says NULL. */
static inline const char *api_table_cell(const api_table *table, size_t row,
                                         const api_column *column) {
    return column ? api_unless_null(api_raw_cell(table, row, column)) : "";
}

/* Goes through those of a row's own cells that are not empty, and lie in the table's columns. */
typedef struct {
    const api_table *table;
    size_t row, next;
    api_column *column;
    const char *text;
} api_cursor;

static inline api_cursor api_cells_of(const api_table *table, size_t row) {
    return (api_cursor){.table = table, .row = row, .next = table->grid.rows[row]};
}

static inline bool api_next_cell(api_cursor *cursor) {
    const api_grid *grid = &cursor->table->grid;
    while (cursor->next < grid->rows[cursor->row + 1]) {
        const size_t column = api_column_of_cell(grid, cursor->row, cursor->next);
        cursor->text = grid->text + grid->cells[cursor->next++];
        if (column < cursor->table->width && *cursor->text) {
            cursor->column = &cursor->table->columns[column];
            return true;
        }
    }
    return false;
}

#define API_NO_ROW SIZE_MAX

/* As a spreadsheet counts; 0 for API_NO_ROW. */
static inline size_t api_row_number(const api_table *table, size_t row) {
    return table->grid.row_numbers && row != API_NO_ROW ? table->grid.row_numbers[row] : row + 1;
}

/* `column` may be NULL. */
static inline api_origin api_origin_in(const api_table *table, size_t row,
                                       const api_column *column) {
    return (api_origin){api_table_names[table->kind], column ? column->header : NULL,
                        api_row_number(table, row)};
}

/* Whether a column lies in the margin, and is empty in most rows. */
bool api_holds_notes(const api_table *table, const api_column *column);

static inline bool api_is_data(const api_table *table, size_t row) {
    return table->item_of[row] != API_NO_ITEM;
}

/* The suppliers' rows all count as those of item 0. */
static inline api_rows api_rows_of(const api_table *table, size_t item) {
    static const api_row none;
    const size_t first = table->item_ends && item > 0 ? table->item_ends[item - 1] : 0;
    return table->item_ends ? (api_rows){table->by_item + first, table->item_ends[item] - first}
                            : (api_rows){&none, 0};
}

/* Data lies below the header, so 0 stands for none. */
static inline size_t api_first_row(api_rows rows) { return rows.count > 0 ? rows.rows->row : 0; }

/* The fast path, for up to nine digits and six places. */
static inline bool api_read_plain_cell(const char *cell, const api_column *column,
                                       lot_quantity *quantity) {
    const char *at = cell;
    lot_quantity whole = 0;
    for (; *at >= '0' && *at <= '9' && at < cell + 9; at++) {
        whole = 10 * whole + (*at - '0');
    }
    *quantity = whole * LOT_UNIT;
    if (at > cell && *at == (column->reading == API_SAYS_SECOND ? ',' : '.')) {
        at++;
        for (lot_quantity place = LOT_UNIT / 10; *at >= '0' && *at <= '9' && place > 0;
             place /= 10) {
            *quantity += (*at++ - '0') * place;
        }
    }
    return at > cell && !*at && !column->is_percent && !column->is_computed;
}

/* Says where the problem lies, in place of a pointer. `column` may be NULL. Returns false. */
bool api_locate_in_table(api_problem *problem, const api_table *table, size_t row,
                         const api_column *column);

/* Offers "<table>.<role>=<header>" as a value of the field `column`. */
void api_offer_column(api_problem *problem, const api_table *table, api_role role,
                      const api_column *column);

/* Adds a warning about that place. `column` may be NULL. Returns it, for its field and choices. */
__attribute__((format(printf, 6, 7))) api_problem *api_warn(const api_import *import, api_code code,
                                                            const api_table *table, size_t row,
                                                            const api_column *column,
                                                            const char *format, ...);

/* How often something was seen, with the first few texts. Zeros are none. */
typedef struct {
    size_t count, row; /* the first */
    char list[3 * API_EXCERPT_SIZE + 16];
} api_examples;

void api_add_example(api_examples *examples, size_t row, const char *text);
