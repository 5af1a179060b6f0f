/* Numbers from their text, so that a quantity is read without the rounding of a double. */
#pragma once

#include "solver/catalogue/catalogue.h"

/* ±digits·10^exponent, to 19 significant digits. */
typedef struct {
    uint64_t digits;
    int exponent;
    bool negative;
    bool cut; /* there were more digits, not all of them 0 */
    const char *text;
} api_decimal;

static inline bool api_is_digit(char c) { return c >= '0' && c <= '9'; }

/* Reads a JSON number, and also forms such as +1, 007, .5 and 5. that clients put in strings.
 * Returns its end, or NULL if there is no number. */
const char *api_read_decimal(const char *text, api_decimal *decimal);

/* The nearest double; never −0. */
double api_decimal_to_double(const api_decimal *decimal);

/* Rounds halves up. False if the size is above LOT_MAX_QUANTITY. */
bool api_decimal_to_quantity(const api_decimal *decimal, lot_quantity *quantity, int64_t *rest);

/* False if it has a fraction. A size beyond 64 bits gives UINT64_MAX. */
bool api_decimal_to_whole(const api_decimal *decimal, uint64_t *size);
