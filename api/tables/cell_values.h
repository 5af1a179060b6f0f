/* Writes cells as the values of a /plan body. */
#ifndef API_TABLES_CELL_JSON_H
#define API_TABLES_CELL_JSON_H

#include "api/tables/table.h"
#include "api/text/writer.h"

/* Functions that take a scribe return false after setting its problem, with the cell's place. */
typedef struct {
    api_writer *out;
    api_problem *problem;
    /* To find the cell behind a pointer, the item is written again with this set. It is the part of
     * the pointer within the item, and the longest path that it begins with blames its cell. */
    const char *sought;
    size_t matched;
} api_scribe;

typedef struct {
    const api_table *table;
    size_t row;
    const api_column *column; /* may be NULL */
} api_spot;

static inline const char *api_text_at(api_spot spot) {
    return api_table_cell(spot.table, spot.row, spot.column);
}

static inline api_spot api_spot_of(const api_table *table, size_t row, api_role role) {
    return (api_spot){table, row, table->by_role[role]};
}

/* Says that the value at this path comes from that cell. */
__attribute__((format(printf, 3, 4))) void api_mark(api_scribe *s, api_spot spot, const char *path,
                                                    ...);

/* Words the problem as "<role> is <cell>. <cure>". */
bool api_refuse_cell(const api_scribe *s, api_spot spot, api_code code, const char *cure);

/* The cell's number as JSON text. */
bool api_number_at(const api_scribe *s, api_spot spot, char number[static API_CELL_NUMBER_SIZE]);

/* Writes "key":value and a comma, unless the cell is not set. */
bool api_write_cell(const api_scribe *s, api_spot spot, api_key key);

/* Writes a value of any type that fits a cell, but for a date. False if it should be a number and
 * is none. */
bool api_write_value(api_writer *out, api_key key, const char *text, const api_column *column);

/* A sum of cells, exact to 18 decimal places. */
typedef struct {
    lot_quantity millionths;
    int64_t rest;
} api_cell_sum;

bool api_add_cell(const api_scribe *s, api_spot spot, api_cell_sum *sum);
void api_write_sum(api_writer *out, const char *before, api_cell_sum sum);

#endif
