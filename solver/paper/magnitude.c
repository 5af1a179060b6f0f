#include "solver/paper/magnitude.h"

static lot_magnitude plain(double value) { return (lot_magnitude){value, false}; }

static lot_magnitude from_log(double logarithm) { return (lot_magnitude){logarithm, true}; }

static bool is_safe(double value) { return value > 1e-300 && value < 1e300; }

static lot_magnitude add(lot_magnitude left, double term) {
    if (term == 0) {
        return left;
    }
    if (!left.is_logarithm) {
        const double sum = left.number + term;
        /* 1 + 10^−20 rounds to 1, yet a later power can tell them apart. */
        if (fabs(sum - 1) < 1e-4) {
            return from_log(log1p((fmax(left.number, term) - 1) + fmin(left.number, term)));
        }
        if (isfinite(sum)) {
            return plain(sum);
        }
    }
    const double high = fmax(lot_magnitude_log(left), log(term));
    const double low = fmin(lot_magnitude_log(left), log(term));
    const double logarithm = high + log1p(exp(low - high));
    const double sum = lot_magnitude_value(left) + term;
    return is_safe(sum) && fabs(logarithm) > 1e-4 ? plain(sum) : from_log(logarithm);
}

static lot_magnitude multiply(lot_magnitude left, double term) {
    if (term == 0 || (!left.is_logarithm && left.number == 0)) {
        return plain(0);
    }
    if (!left.is_logarithm && is_safe(left.number * term)) {
        return plain(left.number * term);
    }
    return from_log(lot_magnitude_log(left) + log(term));
}

static lot_magnitude raise_to(lot_magnitude left, double term) {
    if (term == 0) {
        return plain(1);
    }
    if (!left.is_logarithm) {
        const double power = pow(left.number, term);
        if (left.number == 0 || (is_safe(power) && fabs(power - 1) > 1e-4)) {
            return plain(power);
        }
    }
    return from_log(lot_magnitude_log(left) * term);
}

lot_magnitude lot_fold(lot_magnitude left, char operation, double term) {
    return operation == '+'   ? add(left, term)
           : operation == '*' ? multiply(left, term)
                              : raise_to(left, term);
}
