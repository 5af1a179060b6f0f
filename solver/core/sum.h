/* A sum that keeps its rounding errors, so that a million terms still give 14 digits. */
#pragma once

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
