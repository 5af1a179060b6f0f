#include "api/tables/cell_values.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "api/text/decimal.h"
#include "solver/core/quantity.h"

void api_mark(api_scribe *s, api_spot spot, const char *path, ...) {
    if (!s->sought) {
        return;
    }
    char text[API_POINTER_SIZE];
    va_list arguments;
    va_start(arguments, path);
    const size_t length = (size_t)vsnprintf(text, sizeof text, path, arguments);
    va_end(arguments);
    if (length + 1 > s->matched && strncmp(s->sought, text, length) == 0 &&
        (!s->sought[length] || s->sought[length] == '/')) {
        s->matched = length + 1;
        s->problem->column[0] = '\0';
        api_blame(s->problem, spot.table, spot.row, spot.column);
    }
}

bool api_refuse_cell(const api_scribe *s, api_spot spot, api_code code, const char *cure) {
    const char *cell = api_text_at(spot);
    char sent[API_EXCERPT_SIZE];
    api_describe(s->problem, *cell ? code : API_MISSING_FIELD, NULL,
                 *cell ? "%s is \"%s\". %s" : "%s is empty.%s %s", api_role_name(spot.column->role),
                 api_excerpt(cell, strlen(cell), sent), cure);
    return api_blame(s->problem, spot.table, spot.row, spot.column);
}

static bool read_number(api_key key, const char *text, const api_column *column,
                        char number[static API_CELL_NUMBER_SIZE]) {
    size_t digits = 0;
    for (; digits < 9 && api_is_digit(text[digits]); digits++) {
        number[digits] = text[digits];
    }
    number[digits] = '\0';
    if (digits > 0 && !text[digits] && (*text != '0' || digits == 1) && !column->is_percent) {
        return true;
    }
    bool is_percent = column->is_percent;
    return api_read_number_cell(text, column->reading == API_SAYS_SECOND ? ',' : '.', &is_percent,
                                number) &&
           (!is_percent || api_keys[key].field == LOT_FIELD_CARRYING_RATE);
}

static bool refuse_number(const api_scribe *s, api_spot spot) {
    return api_refuse_cell(s, spot, API_WRONG_TYPE,
                           spot.column->is_percent || strchr(api_text_at(spot), '%')
                               ? "Only a carrying rate may be a percentage."
                           : spot.column->reading == API_SAYS_SECOND
                               ? "It must be a number, such as 12 or 12,5."
                               : "It must be a number, such as 12 or 12.5.");
}

bool api_number_at(const api_scribe *s, api_spot spot, char number[static API_CELL_NUMBER_SIZE]) {
    const char *text = api_text_at(spot);
    return read_number(API_KEY_QUANTITY, !*text && spot.column->role == API_KEY_DEMAND ? "0" : text,
                       spot.column, number) ||
           refuse_number(s, spot);
}

/* A word that is none of the key's is written as it is, for the request's reader to refuse. */
static void write_word(api_writer *out, const char *text) {
    const size_t start = (size_t)(out->end - out->start);
    api_write_string(out, "", text);
    for (char *at = out->start + start; at < out->end; at++) {
        *at = (char)(*at == ' ' ? '_' : *at);
    }
}

bool api_write_value(api_writer *out, api_key key, const char *text, const api_column *column) {
    const api_type type = api_keys[key].type;
    char number[API_CELL_NUMBER_SIZE];
    if (type <= API_WHOLE) {
        const bool is_number = read_number(key, text, column, number);
        api_write_plain(out, is_number ? number : "");
        return is_number;
    }
    if (type == API_FLAG && api_spells_one_of(text, "true yes y on 1 x wahr ja")) {
        api_write_plain(out, "true");
    } else if (type == API_FLAG && api_spells_one_of(text, "false no n off 0 falsch nein")) {
        api_write_plain(out, "false");
    } else if (type == API_WORD) {
        write_word(out, text);
    } else {
        api_write_string(out, "", text);
    }
    return true;
}

bool api_write_cell(const api_scribe *s, api_spot spot, api_key key) {
    const char *text = api_text_at(spot);
    char number[API_CELL_NUMBER_SIZE];
    const bool is_limit = api_keys[key].type == API_LIMIT || key == API_KEY_MAX_ORDER;
    if (!*text ||
        (is_limit && read_number(key, text, spot.column, number) && strtod(number, NULL) == 0)) {
        return true;
    }
    api_write_string(s->out, "", api_keys[key].name);
    api_write_plain(s->out, ":");
    const bool written = api_write_value(s->out, key, text, spot.column);
    api_write_plain(s->out, ",");
    return written || refuse_number(s, spot);
}

bool api_add_cell(const api_scribe *s, api_spot spot, api_cell_sum *sum) {
    char number[API_CELL_NUMBER_SIZE];
    api_decimal decimal;
    api_cell_sum cell;
    if (!api_number_at(s, spot, number) || !api_read_decimal(number, &decimal)) {
        return false;
    }
    if (!api_decimal_to_quantity(&decimal, &cell.millionths, &cell.rest) ||
        !lot_in_range(sum->millionths + cell.millionths)) {
        return api_refuse_cell(s, spot, API_OUT_OF_RANGE,
                               "With it the total passes 10^12. Use a larger unit.");
    }
    sum->rest += cell.rest;
    sum->millionths += cell.millionths + sum->rest / API_RESTS_PER_MILLIONTH;
    sum->rest %= API_RESTS_PER_MILLIONTH;
    return true;
}

void api_write_sum(api_writer *out, const char *before, api_cell_sum sum) {
    if (sum.rest == 0) {
        api_write_quantity(out, before, sum.millionths);
        return;
    }
    const lot_wide parts = (lot_wide)sum.millionths * API_RESTS_PER_MILLIONTH + sum.rest;
    const lot_wide size = parts < 0 ? -parts : parts;
    const int64_t unit = LOT_UNIT * API_RESTS_PER_MILLIONTH;
    char text[API_CELL_NUMBER_SIZE];
    int length = snprintf(text, sizeof text, "%s%" PRId64 ".%018" PRId64, parts < 0 ? "-" : "",
                          (int64_t)(size / unit), (int64_t)(size % unit));
    while (text[length - 1] == '0') {
        length--;
    }
    api_write_plain(out, before);
    api_write(out, (api_text){text, (size_t)length});
}
