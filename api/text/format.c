#include "api/text/format.h"

#include <math.h>
#include <stdio.h>

/* Writes exactly `width` digits. */
static char *put_digits(char *out, uint64_t value, int width) {
    for (int i = width; i-- > 0; value /= 10) {
        out[i] = (char)('0' + value % 10);
    }
    return out + width;
}

char *api_format_long_count(char *out, uint64_t count) {
    return put_digits(api_format_count(out, count / 1000), count % 1000, 3);
}

/* Writes whole.fraction without the zeros at its end. */
static char *put_decimal(char *out, uint64_t whole, uint64_t fraction, int places) {
    out = api_format_count(out, whole);
    if (fraction == 0) {
        return out;
    }
    for (; fraction % 1000 == 0; fraction /= 1000) {
        places -= 3;
    }
    for (; fraction % 10 == 0; fraction /= 10) {
        places--;
    }
    *out++ = '.';
    return put_digits(out, fraction, places);
}

char *api_format_fraction(char *out, lot_quantity quantity) {
    if (quantity < 0) {
        *out++ = '-';
    }
    const uint64_t size = quantity < 0 ? -(uint64_t)quantity : (uint64_t)quantity;
    return put_decimal(out, size / LOT_UNIT, size % LOT_UNIT, 6);
}

char *api_format_cost(char *out, double cost) {
    if (!isfinite(cost)) {
        return API_PUT(out, "null");
    }
    if (cost == 0) {
        return API_PUT(out, "0");
    }
    if (cost >= 0.001 && cost < 1e13) {
        uint64_t scale = 1;
        int places = 0;
        for (; cost * (double)scale < 1e13; scale *= 10) {
            places++;
        }
        /* The product is off by less than 0.01, so only near a half can it round the wrong way. */
        const double scaled = cost * (double)scale;
        const uint64_t digits = (uint64_t)(int64_t)(scaled + 0.5);
        if (fabs(scaled - (double)digits) < 0.48) {
            return put_decimal(out, digits / scale, digits % scale, places);
        }
    }
    return out + snprintf(out, API_NUMBER_SIZE, "%.14g", cost);
}

const char *api_quantity_text(lot_quantity quantity, char out[static API_NUMBER_SIZE]) {
    *api_format_quantity(out, quantity) = '\0';
    return out;
}
