#include "solver/suppliers/simplex.h"

#include <math.h>
#include <string.h>

/* Smaller values, and smaller entries or gains, are rounding errors. */
static const double value_noise = 1e-13, pivot_noise = 1e-12;
enum { MOST_PIVOTS_A_ROW = 20 }; /* ends any cycling */
enum { STEPS_A_PROGRAM = 20, ENTRIES_A_STEP = 16 };

/* The table has a row for each item and each delivery, and last the costs. Its columns are the
 * plans, then what each delivery lacks and has over, and last the right-hand side. */
static size_t row_count(const lot_program *p) { return p->item_count + p->delivery_count; }

static size_t last_column(const lot_program *p) { return p->column_count + 2 * p->delivery_count; }

static void pivot(lot_program *p, size_t row, size_t column) {
    const double divisor = p->table[row][column];
    for (size_t c = 0; c <= last_column(p); c++) {
        p->table[row][c] /= divisor;
    }
    for (size_t r = 0; r <= row_count(p); r++) {
        const double factor = r == row ? 0 : p->table[r][column];
        for (size_t c = 0; factor != 0 && c <= last_column(p); c++) {
            p->table[r][c] -= factor * p->table[row][c];
        }
    }
    p->basis[row] = column;
}

/* Starts from each item's last plan. */
static void fill_table(lot_program *p) {
    const size_t rows = row_count(p);
    for (size_t r = 0; r <= rows; r++) {
        memset(p->table[r], 0, (last_column(p) + 1) * sizeof(double));
        p->table[r][last_column(p)] = r < rows;
    }
    for (size_t c = 0; c < p->column_count; c++) {
        p->table[p->columns[c]->item][c] = 1;
        p->basis[p->columns[c]->item] = c;
        p->table[rows][c] = p->columns[c]->cost;
        for (size_t d = 0; d < p->delivery_count; d++) {
            p->table[p->item_count + d][c] = p->columns[c]->fills[d];
        }
    }
    for (size_t d = 0; d < p->delivery_count; d++) {
        p->table[p->item_count + d][p->column_count + 2 * d] = 1;
        p->table[p->item_count + d][p->column_count + 2 * d + 1] = -1;
        p->table[rows][p->column_count + 2 * d] = p->penalty;
    }
    for (size_t r = 0; r < rows; r++) {
        pivot(p, r,
              r < p->item_count ? p->basis[r]
                                : p->column_count + 2 * (r - p->item_count) +
                                      (p->table[r][last_column(p)] < value_noise));
    }
}

/* The row that first reaches 0 as the column enters; of equal ones, that with the largest entry. */
static size_t leaving_row(const lot_program *p, size_t column) {
    size_t row = SIZE_MAX;
    double least = INFINITY;
    for (size_t r = 0; r < row_count(p); r++) {
        const double entry = p->table[r][column];
        const double ratio =
            entry > pivot_noise ? fmax(p->table[r][last_column(p)], 0) / entry : INFINITY;
        if (ratio < least || (row != SIZE_MAX && ratio == least && entry > p->table[row][column])) {
            least = ratio;
            row = r;
        }
    }
    return row;
}

static void read_answer(lot_program *p) {
    memset(p->weights, 0, sizeof p->weights);
    p->cost = p->missing = 0;
    for (size_t r = 0; r < row_count(p); r++) {
        const size_t c = p->basis[r];
        const double amount = fmax(p->table[r][last_column(p)], 0);
        if (c < p->column_count) {
            p->weights[c] = amount;
            p->cost += amount * p->columns[c]->cost;
        } else if ((c - p->column_count) % 2 == 0) {
            p->missing += amount;
            p->cost += amount * p->penalty;
        }
    }
    for (size_t d = 0; d < p->delivery_count; d++) {
        p->prices[d] =
            fmin(fmax(p->table[row_count(p)][p->column_count + 2 * d + 1], 0), p->penalty);
    }
}

uint64_t lot_solve_program(lot_program *p) {
    const double *costs = p->table[row_count(p)];
    double size = 0;
    for (size_t c = 0; c < p->column_count; c++) {
        size = fmax(size, p->columns[c]->cost);
    }
    fill_table(p);
    size_t pivots = row_count(p);
    for (; pivots < MOST_PIVOTS_A_ROW * row_count(p); pivots++) {
        size_t column = 0;
        for (size_t c = 1; c < last_column(p); c++) {
            column = costs[c] < costs[column] ? c : column;
        }
        const size_t row = costs[column] < -pivot_noise * size ? leaving_row(p, column) : SIZE_MAX;
        if (row == SIZE_MAX) {
            break;
        }
        pivot(p, row, column);
    }
    read_answer(p);
    return STEPS_A_PROGRAM + pivots * (row_count(p) + 1) * (last_column(p) + 1) / ENTRIES_A_STEP;
}
