/* Non-negative numbers for Algorithm 2's fold.
 *
 * A later product or power can bring back a value that a double lost: (10^400)^0.01 is 10^4, and
 * (2^(10^−20))^(10^20) is 2. So a value that is very large, very small or very near 1 is
 * kept as its logarithm. */
#pragma once

#include <math.h>
#include <stdbool.h>

typedef struct {
    double number;
    bool is_logarithm;
} lot_magnitude;

/* The nearest double, which may be 0 or infinite. */
static inline double lot_magnitude_value(lot_magnitude m) {
    return m.is_logarithm ? exp(m.number) : m.number;
}

static inline double lot_magnitude_log(lot_magnitude m) {
    return m.is_logarithm ? m.number : log(m.number);
}

static inline bool lot_magnitude_less(lot_magnitude a, lot_magnitude b) {
    return a.is_logarithm || b.is_logarithm ? lot_magnitude_log(a) < lot_magnitude_log(b)
                                            : a.number < b.number;
}

/* left + term, left × term or left ^ term, for a finite term of at least 0. 0^0 is 1. */
lot_magnitude lot_fold(lot_magnitude left, char operation, double term);
