/* Arithmetic on quantities, and sums of money. */
#pragma once

#include <math.h>

#include "solver/lotsize.h"

#ifndef __SIZEOF_INT128__
#error "lotsize needs a 64-bit machine, and a compiler with 128-bit integers."
#endif

/* Holds a product of a price and a quantity, or a long sum of quantities. */
__extension__ typedef __int128 lot_wide;

/* Keeps a divisor that may be 0 above it, and changes no other. */
#define LOT_TINY 1e-300

static inline int64_t lot_min(int64_t a, int64_t b) { return a < b ? a : b; }

static inline int64_t lot_max(int64_t a, int64_t b) { return a > b ? a : b; }

/* For qsort. */
static inline int lot_order_of(size_t a, size_t b) { return (a > b) - (a < b); }

/* Both need a positive divisor. */
static inline int64_t lot_divide_down(int64_t a, int64_t b) { return a / b - (a % b < 0); }

static inline int64_t lot_divide_up(int64_t a, int64_t b) { return a / b + (a % b > 0); }

/* For amounts of at least 0, of which either may be LOT_NO_LIMIT. */
static inline int64_t lot_add_limits(int64_t a, int64_t b) {
    return a + lot_min(b, LOT_NO_LIMIT - a);
}

static inline int64_t lot_gcd(int64_t a, int64_t b) {
    while (b != 0) {
        const int64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

static inline double lot_units(lot_quantity quantity) { return (double)quantity / LOT_UNIT; }

/* The nearest, up to the largest. */
static inline lot_quantity lot_quantity_of(double units) {
    return llround(fmin(units, lot_units(LOT_MAX_QUANTITY)) * LOT_UNIT);
}

static inline bool lot_in_range(lot_quantity quantity) {
    return quantity >= -LOT_MAX_QUANTITY && quantity <= LOT_MAX_QUANTITY;
}

static inline lot_quantity lot_level_at(lot_levels levels, size_t period) {
    return levels.each ? levels.each[period - 1] : levels.every;
}

static inline bool lot_limit_is_set(lot_levels limit) { return limit.each || limit.every != 0; }

static inline lot_quantity lot_limit_at(lot_levels limit, size_t period) {
    return lot_limit_is_set(limit) ? lot_level_at(limit, period) : LOT_NO_LIMIT;
}

/* A sum that keeps its rounding errors, so that a million terms still give 14 digits. */
typedef struct {
    double rounded, lost;
} lot_sum;

static inline void lot_sum_add(lot_sum *sum, double term) {
    const double next = sum->rounded + term;
    const double taken = next - sum->rounded;
    sum->lost += (sum->rounded - (next - taken)) + (term - taken);
    sum->rounded = next;
}

static inline double lot_sum_value(lot_sum sum) { return sum.rounded + sum.lost; }
