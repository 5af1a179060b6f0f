/* Numbers as JSON text. Each function returns the end of what it wrote, and adds no NUL. */
#pragma once

#include <string.h>

#include "solver/lotsize.h"

/* Room for any one number, a comma and a NUL. */
enum { API_NUMBER_SIZE = 24 };

char *api_format_long_count(char *out, uint64_t count);
char *api_format_fraction(char *out, lot_quantity quantity);

/* At most 14 significant digits, as by "%.14g"; null if the cost is not finite. */
char *api_format_cost(char *out, double cost);

/* Short numbers of mixed lengths are the usual case, so they are written without a branch. */
static inline char *api_format_count(char *out, uint64_t count) {
    if (count >= 1000) {
        return api_format_long_count(out, count);
    }
    const unsigned small = (unsigned)count;
    *out = (char)('0' + small / 100);
    out += small >= 100;
    *out = (char)('0' + small / 10 % 10);
    out += small >= 10;
    *out = (char)('0' + small % 10);
    return out + 1;
}

static inline char *api_format_quantity(char *out, lot_quantity quantity) {
    const uint64_t units = (uint64_t)quantity / LOT_UNIT;
    return quantity >= 0 && units * LOT_UNIT == (uint64_t)quantity
               ? api_format_count(out, units)
               : api_format_fraction(out, quantity);
}

#define API_PUT(out, literal)                                                                      \
    ((char *)memcpy(out, literal, sizeof(literal) - 1) + sizeof(literal) - 1)

/* For messages. Returns `out`. */
const char *api_quantity_text(lot_quantity quantity, char out[static API_NUMBER_SIZE]);
