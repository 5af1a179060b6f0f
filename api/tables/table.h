/* One table, once its header is understood. */
#pragma once

#include <strings.h>

#include "api/tables/date_cell.h"
#include "api/tables/form.h"
#include "api/tables/grid.h"

/* What a column holds: a key, or one of these. API_KEY_DEMAND is a period of a wide table. */
typedef unsigned api_role;
enum { API_ROLE_ITEM = API_KEY_COUNT, API_ROLE_EXPIRES, API_ROLE_IGNORE, API_ROLE_COUNT };

typedef struct {
    const char *header; /* its letter, if it has none */
    api_role role;
    bool is_given;        /* a `column` field gave the role */
    api_evidence reading; /* of its numbers or dates: API_SAYS_FIRST or API_SAYS_SECOND */
    bool is_percent;
    api_day day; /* that its header names, in a wide table */
} api_column;

/* A row of data, with what is quick to read while the table is read in order. */
typedef struct {
    uint32_t row;
    api_day day;           /* 0 if it has none that can be read */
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
    api_grid grid;
    size_t header_row, width;
    api_column *columns;
    const api_column *by_role[API_ROLE_COUNT]; /* the first with each role, or NULL */
    size_t period_count;                       /* of a wide table; otherwise 0 */
    api_period_length span;                    /* that its headers name */
    char decimal_mark;                         /* 0 if no cell shows one */
    /* A cell such as 1.234 that only custom gives decimals; the column is NULL if there is none. */
    const api_column *assumed_column;
    size_t assumed_row;
    uint32_t *item_of;   /* for each row, its item's number, or API_NO_ITEM if it holds no data */
    api_day *days;       /* for each row, its date */
    api_row *by_item;    /* the rows of data, item by item */
    uint32_t *item_ends; /* for each item, where its rows end among those */
    size_t rows, skipped;
} api_table;

const char *api_role_name(api_role role);

/* That of the column which says whose row it is. */
static inline api_role api_key_role(api_table_kind kind) {
    return kind == API_SUPPLIERS_TABLE ? API_KEY_SUPPLIER : API_ROLE_ITEM;
}

/* The column that `days` comes from, or NULL. */
static inline const api_column *api_date_column(const api_table *table) {
    return table->by_role[table->kind == API_STOCK_TABLE ? API_ROLE_EXPIRES : API_KEY_DATE];
}

/* Empty if there is no such column, or if the cell says NULL. */
static inline const char *api_table_cell(const api_table *table, size_t row,
                                         const api_column *column) {
    const char *cell = column ? api_cell(&table->grid, row, (size_t)(column - table->columns)) : "";
    return (*cell | 0x20) == 'n' && strcasecmp(cell, "null") == 0 ? "" : cell;
}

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
    return at > cell && !*at && !column->is_percent;
}

#define API_NO_ROW SIZE_MAX

/* Says where the problem lies, in place of a pointer. `column` may be NULL. Returns false. */
bool api_locate_in_table(api_problem *problem, const api_table *table, size_t row,
                         const api_column *column);

/* Offers "<table>.<role>=<header>" as a value of the field `column`. */
void api_offer_column(api_problem *problem, const api_table *table, api_role role,
                      const api_column *column);
