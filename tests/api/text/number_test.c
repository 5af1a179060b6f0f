/* Each fast way of reading or writing a number, against the C library's. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "api/request/values.h"
#include "api/text/decimal.h"
#include "api/text/format.h"
#include "tests/support/suites.h"

enum { ROUNDS = 200000 };

static double roll_cost(rng *d) {
    const double scale = pow(10, (double)roll(d, -8, 18));
    switch (roll(d, 0, 4)) {
    case 0:
        return (double)roll(d, 0, 100000000) / 100;
    case 1: /* close to halfway between two results */
        return ((double)roll(d, 10000000000000, 99999999999999) + 0.5) * 1e-13 * scale;
    case 2:
        return scale * (1 - (double)roll(d, 0, 80) * 1e-16);
    case 3:
        return pow(10, roll_fraction(d) * 600 - 300);
    default:
        return roll_fraction(d) * scale;
    }
}

START_TEST(costs_are_written_as_printf_writes_them) {
    rng d = {1};
    for (int round = 0; round < ROUNDS; round++) {
        const double cost = roll_cost(&d);
        char fast[API_NUMBER_SIZE];
        char plain[API_NUMBER_SIZE];
        *api_format_cost(fast, cost) = '\0';
        snprintf(plain, sizeof plain, "%.14g", cost);
        EXPECT(strcmp(fast, plain) == 0, "%a: got %s, expected %s", cost, fast, plain);
    }
}

START_TEST(quantities_are_written_in_full_without_trailing_zeros) {
    rng d = {2};
    for (int round = 0; round < ROUNDS; round++) {
        const int64_t step = (int64_t)pow(10, (double)roll(&d, 0, 7));
        const int64_t size = (roll(&d, 0, LOT_MAX_QUANTITY) >> roll(&d, 0, 60)) / step * step;
        const bool negative = size > 0 && one_in(&d, 4);
        char plain[32];
        int length = snprintf(plain, sizeof plain, "%s%" PRId64 ".%06" PRId64, negative ? "-" : "",
                              size / LOT_UNIT, size % LOT_UNIT);
        while (plain[length - 1] == '0') {
            length--;
        }
        plain[length - (plain[length - 1] == '.')] = '\0';
        char fast[API_NUMBER_SIZE];
        api_quantity_text(negative ? -size : size, fast);
        EXPECT(strcmp(fast, plain) == 0, "got %s, expected %s", fast, plain);
    }
}

static char *roll_digits(rng *d, char *out, int64_t most) {
    for (int64_t left = roll(d, 1, most); left > 0; left--) {
        *out++ = (char)('0' + (one_in(d, 4) ? 0 : roll(d, 0, 9)));
    }
    return out;
}

static char *roll_number(rng *d, char *out, int64_t most_digits) {
    out = roll_digits(d, out, most_digits);
    if (one_in(d, 2)) {
        out = roll_digits(d, API_PUT(out, "."), most_digits);
    }
    *out = '\0';
    return one_in(d, 6) ? out + sprintf(out, "e%d", (int)roll(d, -30, 0)) : out;
}

START_TEST(numbers_are_read_as_strtod_reads_them) {
    rng d = {3};
    for (int round = 0; round < ROUNDS; round++) {
        char text[80];
        const char *end = roll_number(&d, text, one_in(&d, 2) ? 8 : 25);
        api_decimal decimal;
        EXPECT(api_read_decimal(text, &decimal) == end, "%s is not read whole", text);
        EXPECT(api_decimal_to_double(&decimal) == strtod(text, NULL), "%s is misread", text);
    }
}

START_TEST(the_fast_array_reader_agrees_with_the_plain_one) {
    rng d = {4};
    int taken = 0;
    for (int round = 0; round < ROUNDS; round++) {
        char text[80] = "[ ";
        const char *start = text + roll(&d, 1, 2);
        char *end = roll_number(&d, text + (start - text), one_in(&d, 2) ? 3 : 11);
        memcpy(end, "]", sizeof "]");
        int64_t fast = 0;
        int64_t plain = 0;
        api_field field = {.row = &api_keys[one_in(&d, 2) ? API_KEY_DEMAND : API_KEY_UNIT_COST],
                           .is_array = true,
                           .count = 1,
                           .values = &fast};
        const char *at = text;
        if (api_read_plain_numbers(&field, 0, 1, &at) == 0) {
            EXPECT(at == text, "%s is passed over", text);
            continue;
        }
        taken++;
        field.values = &plain;
        api_problem problem;
        const api_json json = {.kind = API_NUMBER, .text = {start, (size_t)(end - start)}};
        EXPECT(api_read_value(&(api_reader){NULL, &problem, 1, NULL}, &field, 0, json) &&
                   memcmp(&fast, &plain, sizeof fast) == 0 && at == end,
               "%s is misread", text);
    }
    ck_assert_int_gt(taken, ROUNDS / 2);
}

void add_number_tests(TCase *tests) {
    tcase_add_test(tests, costs_are_written_as_printf_writes_them);
    tcase_add_test(tests, quantities_are_written_in_full_without_trailing_zeros);
    tcase_add_test(tests, numbers_are_read_as_strtod_reads_them);
    tcase_add_test(tests, the_fast_array_reader_agrees_with_the_plain_one);
}
