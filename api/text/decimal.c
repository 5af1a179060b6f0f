#include "api/text/decimal.h"

#include <stdlib.h>

#include "solver/core/quantity.h"

#define FIVE_POWERS(first) (first), 10 * (first), 100 * (first), 1000 * (first), 10000 * (first)
static const uint64_t powers[] = {FIVE_POWERS(1ULL), FIVE_POWERS(100000ULL),
                                  FIVE_POWERS(10000000000ULL), FIVE_POWERS(1000000000000000ULL)};

enum { LAST_POWER = 19, REST_PLACES = 12 };

/* Far beyond any double, and beyond what the digits of a body could make up for. */
enum { VAST = 2000000000 };

static const char *read_exponent(const char *at, int64_t *exponent) {
    const bool negative = *at == '-';
    at += *at == '-' || *at == '+';
    if (!api_is_digit(*at)) {
        return NULL;
    }
    int64_t size = 0;
    for (; api_is_digit(*at); at++) {
        size = size < VAST ? size * 10 + (*at - '0') : size;
    }
    *exponent += negative ? -size : size;
    return at;
}

const char *api_read_decimal(const char *text, api_decimal *decimal) {
    const char *at = text + (*text == '-' || *text == '+');
    if (!api_is_digit(*at) && !(*at == '.' && api_is_digit(at[1]))) {
        return NULL;
    }
    uint64_t digits = 0;
    int64_t exponent = 0;
    bool cut = false;
    for (int in_fraction = 0;; at++) {
        if (!api_is_digit(*at)) {
            if (*at != '.' || in_fraction++) {
                break;
            }
        } else if (digits < powers[LAST_POWER - 1]) {
            digits = digits * 10 + (uint64_t)(*at - '0');
            exponent -= in_fraction;
        } else {
            cut |= *at != '0';
            exponent += !in_fraction;
        }
    }
    if (*at == 'e' || *at == 'E') {
        at = read_exponent(at + 1, &exponent);
    }
    exponent = digits == 0 ? 0 : exponent > 9999 ? 9999 : exponent < -9999 ? -9999 : exponent;
    *decimal = (api_decimal){digits, (int)exponent, *text == '-' && digits > 0, cut, text};
    return at;
}

double api_decimal_to_double(const api_decimal *decimal) {
    if (decimal->digits >> 53 || abs(decimal->exponent) > LAST_POWER) {
        return strtod(decimal->text, NULL) + 0.0;
    }
    /* Both are exact as doubles, so one operation rounds correctly. */
    const double digits = (double)(int64_t)decimal->digits;
    const double power = (double)powers[abs(decimal->exponent)];
    const double size = decimal->exponent < 0 ? digits / power : digits * power;
    return decimal->negative ? -size : size;
}

/* value·10^shift, rounded towards 0; UINT64_MAX if that does not fit. */
static uint64_t shifted(uint64_t value, int shift) {
    if (shift < 0) {
        return -shift > LAST_POWER ? 0 : value / powers[-shift];
    }
    uint64_t product = 0;
    return shift > LAST_POWER || __builtin_mul_overflow(value, powers[shift], &product) ? UINT64_MAX
                                                                                        : product;
}

/* The digits that a negative shift drops. */
static uint64_t dropped(uint64_t value, int shift) {
    return shift >= 0 ? 0 : -shift > LAST_POWER ? value : value % powers[-shift];
}

bool api_decimal_to_quantity(const api_decimal *decimal, lot_quantity *quantity, int64_t *rest) {
    const int shift = decimal->exponent + 6;
    const uint64_t size = shifted(decimal->digits, shift);
    if (size > LOT_MAX_QUANTITY) {
        return false;
    }
    const int64_t sign = decimal->negative ? -1 : 1;
    *quantity = sign * (int64_t)size;
    *rest = shift >= 0
                ? 0
                : sign * (int64_t)shifted(dropped(decimal->digits, shift), shift + REST_PLACES);
    const int carry =
        (*rest >= LOT_RESTS_PER_MILLIONTH / 2) - (*rest < -LOT_RESTS_PER_MILLIONTH / 2);
    *quantity += carry;
    *rest -= carry * LOT_RESTS_PER_MILLIONTH;
    return llabs(*quantity) <= LOT_MAX_QUANTITY;
}

bool api_decimal_to_whole(const api_decimal *decimal, uint64_t *size) {
    *size = decimal->cut ? UINT64_MAX : shifted(decimal->digits, decimal->exponent);
    return dropped(decimal->digits, decimal->exponent) == 0 &&
           !(decimal->cut && decimal->exponent <= 0);
}
