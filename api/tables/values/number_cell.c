#include "api/tables/values/number_cell.h"

#include <string.h>

#include "api/request/keys.h"
#include "api/text/decimal.h"

/* The length of the first of `words` that the text begins with, or 0. They end with NULL. */
static size_t match(const char *text, const char *const *words) {
    for (; *words; words++) {
        if (*text == **words && strncmp(text, *words, strlen(*words)) == 0) {
            return strlen(*words);
        }
    }
    return 0;
}

static const char *const spaces[] = {" ", "\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x89", NULL};
static const char *const apostrophes[] = {"'", "’", NULL};
static const char *const minus_signs[] = {"-", "−", "–", "—", NULL};
static const char *const currencies[] = {
    "$",   "€",   "£",   "¥",   "₹",   "₩",   "₫",   "₺",   "₽", "US$", "A$",
    "C$",  "R$",  "EUR", "USD", "GBP", "CHF", "CAD", "AUD", "JPY", "CNY", "INR",
    "SEK", "NOK", "DKK", "PLN", "CZK", "Fr.", "kr.", "kr",  "zł",  "Kč",  NULL};

bool api_is_missing(const char *cell) {
    return *cell == '#' || api_spells_one_of(cell, "na n/a nan ?");
}

const char *api_currency_in(const char *cell) {
    const bool is_plain = !cell[strspn(cell, "0123456789.,- ")];
    for (const char *at = cell; !is_plain && *at; at++) {
        for (const char *const *currency = currencies; *currency; currency++) {
            if (strncmp(at, *currency, strlen(*currency)) == 0) {
                return *currency;
            }
        }
    }
    return "";
}

typedef struct {
    int minus, plus, percent, currency, opened, closed;
} signs;

/* Moves past what may stand before or after the digits. */
static const char *take_signs(const char *at, signs *found) {
    while (*at && !api_is_digit(*at)) {
        const size_t minus = match(at, minus_signs);
        const size_t currency = match(at, currencies);
        const size_t length = minus + currency + match(at, spaces) + (strchr("+%()", *at) != NULL);
        if (length == 0) {
            break;
        }
        found->minus += minus > 0;
        found->currency += currency > 0;
        found->plus += *at == '+';
        found->percent += *at == '%';
        found->opened += *at == '(';
        found->closed += *at == ')';
        at += length;
    }
    return at;
}

static size_t count_digits(const char *at) { return strspn(at, "0123456789"); }

/* The length of a thousands mark that has digits after it, or 0. */
static size_t group_mark(const char *at, char mark) {
    const size_t length =
        *at == (mark == '.' ? ',' : '.') ? 1 : match(at, spaces) + match(at, apostrophes);
    return api_is_digit(at[length]) ? length : 0;
}

/* Copies the digits before the decimal mark. Groups have three, or in India two but for the
 * last. */
static const char *take_whole(const char *at, char mark, char **out) {
    const char *const start = at;
    size_t count = count_digits(at);
    for (bool grouped = false;; grouped = true) {
        *out = (char *)memcpy(*out, at, count) + count;
        at += count;
        const size_t length = group_mark(at, mark);
        if (length == 0) {
            return grouped && count != 3 ? NULL : at;
        }
        if (count > 3 || count < 1U + grouped || *start == '0') {
            return NULL;
        }
        at += length;
        count = count_digits(at);
    }
}

static const char *take_fraction(const char *at, char mark, char **out) {
    const size_t count = *at == mark ? count_digits(at + 1) : 0;
    if (count > 0) {
        *(*out)++ = '.';
        *out = (char *)memcpy(*out, at + 1, count) + count;
    }
    return at + count + (*at == mark);
}

static size_t exponent_length(const char *at) {
    if ((*at | 0x20) != 'e') {
        return 0;
    }
    const size_t sign = at[1] == '+' || at[1] == '-';
    return api_is_digit(at[1 + sign]) ? 1 + sign + count_digits(at + 1 + sign) : 0;
}

bool api_read_number_cell(const char *cell, char mark, bool *is_percent,
                          char out[static API_CELL_NUMBER_SIZE]) {
    signs found = {0};
    const char *at = take_signs(cell, &found);
    /* Accountants write a dash for nothing. */
    if (!*at && found.minus == 1) {
        at = "0";
        found.minus = 0;
    }
    if (strlen(cell) > API_CELL_NUMBER_SIZE - sizeof "-0e-2" ||
        !(api_is_digit(*at) || (*at == mark && api_is_digit(at[1])))) {
        return false;
    }
    char digits[API_CELL_NUMBER_SIZE] = "0";
    char *end = digits + 1;
    at = take_whole(at, mark, &end);
    if (!at) {
        return false;
    }
    at = take_fraction(at, mark, &end);
    const size_t exponent = exponent_length(at);
    end = (char *)memcpy(end, at, exponent) + exponent;
    at = take_signs(at + exponent, &found);
    *is_percent |= found.percent > 0;
    if (*at || found.minus + found.plus + found.opened > 1 || found.opened != found.closed ||
        found.percent + found.currency > 1 || (*is_percent && exponent > 0)) {
        return false;
    }
    stpcpy(end, *is_percent ? "e-2" : "");
    const char *first = digits;
    while (*first == '0' && api_is_digit(first[1])) {
        first++;
    }
    stpcpy(stpcpy(out, found.minus + found.opened ? "-" : ""), first);
    return true;
}

api_evidence api_weigh_number(const char *cell) {
    const char *at = cell;
    while (*at && *at != '.' && *at != ',') {
        at++;
    }
    if (!*at) {
        return API_SAYS_NOTHING;
    }
    char numbers[2][API_CELL_NUMBER_SIZE];
    const bool by_point = api_read_number_cell(cell, '.', &(bool){false}, numbers[0]);
    const bool by_comma = api_read_number_cell(cell, ',', &(bool){false}, numbers[1]);
    return by_point && by_comma && strcmp(numbers[0], numbers[1]) == 0
               ? API_SAYS_NOTHING
               : (api_evidence)(by_point * API_SAYS_FIRST + by_comma * API_SAYS_SECOND);
}
