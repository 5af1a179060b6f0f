/* Fills the fields of the typed request from cells. A cell becomes the value that JSON would have
 * had, and is then read and checked by the same code. */
#pragma once

#include "api/request/fields.h"
#include "api/tables/layout/table.h"

/* Functions that take a filler return false if a cell makes no value, after setting `problem`, or
 * if memory ran out. A value that the request refuses does not stop them, so that it can still be
 * printed: the first such fault is left in the reader's problem. */
typedef struct {
    api_reader reader;
    api_problem *problem;
    bool is_printed;
} api_filler;

typedef struct {
    const api_table *table;
    size_t row;
    const api_column *column; /* may be NULL */
} api_cell_ref;

static inline const char *api_text_at(api_cell_ref cell) {
    return api_table_cell(cell.table, cell.row, cell.column);
}

static inline api_cell_ref api_cell_of(const api_table *table, size_t row, api_role role) {
    return (api_cell_ref){table, row, table->by_role[role]};
}

static inline api_origin api_origin_of(api_cell_ref cell) {
    return api_origin_in(cell.table, cell.row, cell.column);
}

/* Words the problem as "<role> is <cell>. <cure>". */
bool api_refuse_cell(const api_filler *f, api_cell_ref cell, api_code code, const char *cure);

/* A field with room for its values, and if it is an array for their origins. NULL if memory ran
 * out. */
api_field *api_open_field(const api_filler *f, api_object *object, api_key key, api_origin origin,
                          size_t count, bool is_array);

/* Element `index` of a field of objects, with no keys yet. */
api_object *api_open_element(api_field *field, size_t index, api_origin origin);

/* Checks that the object has its required keys. */
void api_close_object(const api_filler *f, const api_object *object, api_scope scope);

/* False if the text says neither yes nor no. */
bool api_read_flag(const char *text, bool *is_true);

/* Sets one value of any type that fits a cell. What should be a number and is none goes in as text,
 * for the request to refuse. */
bool api_set_value(const api_filler *f, api_field *field, size_t index, const char *text,
                   const api_column *column);

/* Sets a quantity, of a line or of a period, from its cell. */
bool api_set_quantity(const api_filler *f, api_field *field, size_t index, api_cell_ref cell);

/* False for day 0. */
bool api_set_day(const api_filler *f, api_field *field, size_t index, lot_day day);

/* Gives the object the key, unless the cell is not set. */
bool api_fill_key(const api_filler *f, api_object *object, api_key key, api_cell_ref cell);

/* The cell's number as JSON text. */
bool api_number_at(const api_filler *f, api_cell_ref cell,
                   char number[static API_CELL_NUMBER_SIZE]);

/* A sum of cells, exact to 18 decimal places. */
typedef struct {
    lot_quantity millionths;
    int64_t rest;
} api_cell_sum;

bool api_add_cell(const api_filler *f, api_cell_ref cell, api_cell_sum *sum);
bool api_set_sum(const api_filler *f, api_field *field, size_t index, api_cell_sum sum);
