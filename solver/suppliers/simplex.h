/* The small linear program of a leaf: mix each item's plans so that the deliveries reach their
 * minimums at the least cost. Nothing that is proven rests on its accuracy. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { LOT_MOST_ROWS = 32, LOT_MOST_COLUMNS = 160 };

typedef struct {
    size_t item;
    double cost;
    double fills[LOT_MOST_ROWS]; /* of each delivery, as a share of its minimum */
} lot_column;

typedef struct {
    /* Items and deliveries are LOT_MOST_ROWS at most together, and each item has a column. */
    size_t item_count, delivery_count, column_count;
    const lot_column *columns[LOT_MOST_COLUMNS];
    double penalty; /* for a whole minimum that is missing */
    /* The answer. */
    double cost, missing;
    double weights[LOT_MOST_COLUMNS];
    double prices[LOT_MOST_ROWS]; /* of each delivery's minimum */
    double table[LOT_MOST_ROWS + 1][LOT_MOST_COLUMNS + 2 * LOT_MOST_ROWS + 1];
    size_t basis[LOT_MOST_ROWS];
} lot_program;

/* Returns the steps that it took. */
uint64_t lot_solve_program(lot_program *p);
