#include "api/request/values.h"

#include <stdio.h>
#include <strings.h>

#include "api/text/decimal.h"
#include "api/text/syntax.h"
#include "api/text/writer.h"

/* The value that is being read. */
typedef struct {
    const api_reader *reader;
    api_field *field;
    size_t index;
    api_json json;
} value;

const char *api_kind_name(api_kind kind) {
    static const char *const names[] = {"null",     "true or false", "a number",
                                        "a string", "an array",      "an object"};
    return names[kind];
}

/* Words the problem as "<key> [in period n] is <value>. <cure>". */
static bool refuse(const value *v, api_code code, const char *cure) {
    char where[48] = "";
    if (v->field->is_array) {
        snprintf(where, sizeof where,
                 v->field->row->shape == API_LIST ? " (entry %zu)" : " in period %zu",
                 v->index + 1);
    }
    char excerpt[API_EXCERPT_SIZE];
    const api_kind kind = v->json.kind;
    const char *sent = kind == API_NUMBER || kind == API_STRING
                           ? api_excerpt(v->json.text.text, v->json.text.length, excerpt)
                       : kind == API_BOOLEAN ? (v->json.count ? "true" : "false")
                                             : api_kind_name(kind);
    const char *quote = kind == API_STRING ? "\"" : "";
    const api_place place = api_element_place(v->field, v->index);
    return API_FAIL(v->reader->problem, code, &place, "%s%s is %s%s%s. %s", v->field->row->name,
                    where, quote, sent, quote, cure);
}

static bool read_decimal(const value *v, api_decimal *decimal) {
    const api_text text = v->json.text;
    if (v->json.kind == API_NUMBER || v->json.kind == API_STRING) {
        const char *end = api_read_decimal(api_skip_space(text.text), decimal);
        if (end && api_skip_space(end) >= text.text + text.length) {
            return true;
        }
        if (end && memchr(text.text, ',', text.length)) {
            return refuse(v, API_WRONG_TYPE,
                          "A comma is ambiguous: it may mark decimals or thousands. Write decimals "
                          "with a point and no thousands separator, as in 1.5 or 1000.");
        }
    }
    const bool empty = v->json.kind == API_NULL || (v->json.kind == API_STRING && text.length == 0);
    return refuse(v, API_WRONG_TYPE,
                  !empty                ? "It must be a number, such as 12 or 12.5."
                  : !v->field->is_array ? "Send a number, or leave the key out."
                  : v->field->row->type == API_LIMIT
                      ? "Send a number, or null for no limit."
                      : "An empty cell is not taken as 0. Send a number.");
}

bool api_keep_rest(lot_arena *arena, api_field *field, size_t index, int64_t rest) {
    if (!field->rests) {
        field->rests = lot_new(arena, field->count, sizeof *field->rests);
        if (!field->rests) {
            return false;
        }
        memset(field->rests, 0, field->count * sizeof *field->rests);
    }
    field->rests[index] = rest;
    return true;
}

static bool read_quantity(const value *v) {
    const api_type type = v->field->row->type;
    lot_quantity *quantity = &v->field->quantities[v->index];
    if (v->json.kind == API_NULL &&
        (type == API_LIMIT || v->field->row == &api_keys[API_KEY_HISTORY])) {
        *quantity = LOT_NO_LIMIT;
        return true;
    }
    api_decimal decimal;
    int64_t rest = 0;
    if (!read_decimal(v, &decimal)) {
        return false;
    }
    if (!api_decimal_to_quantity(&decimal, quantity, &rest)) {
        return refuse(v, API_OUT_OF_RANGE,
                      type == API_LIMIT
                          ? "A quantity may be at most 10^12. For no limit, send null."
                          : "A quantity may be at most 10^12 in size. Use a larger unit.");
    }
    if (type != API_QUANTITY && *quantity < 0) {
        return refuse(v, API_OUT_OF_RANGE, "It must be 0 or more.");
    }
    if (type == API_LIMIT && *quantity == 0 && !v->field->is_array) {
        return refuse(
            v, API_OUT_OF_RANGE,
            "That is ambiguous, because ERPs store 0 for \"not set\". For no limit, leave "
            "the key out. For a limit of 0, send an array with one value per period.");
    }
    return rest == 0 || api_keep_rest(v->reader->arena, v->field, v->index, rest);
}

static bool read_number(const value *v) {
    api_decimal decimal;
    if (!read_decimal(v, &decimal)) {
        return false;
    }
    const double number = api_decimal_to_double(&decimal);
    v->field->numbers[v->index] = number;
    if (v->field->row->field == LOT_FIELD_FILL_RATE) {
        return (number >= LOT_LEAST_FILL_RATE && number <= LOT_MOST_FILL_RATE) ||
               refuse(v, API_OUT_OF_RANGE, "It must be from 0.5 to 0.9999, as 0.95 is for 95 %.");
    }
    if (v->field->row->type == API_COST) {
        return (number >= 0 && number <= LOT_MAX_COST) ||
               refuse(v, API_OUT_OF_RANGE,
                      number < 0 ? "It must be 0 or more." : "It may be at most 10^15.");
    }
    if (number > 1) {
        return refuse(v, API_NOT_CONCAVE,
                      "Above 1 the cost is not concave, and the method would not find the best "
                      "plan. Send a value above 0 and at most 1.");
    }
    return number > 0 || refuse(v, API_OUT_OF_RANGE, "It must be above 0 and at most 1.");
}

static bool read_whole(const value *v) {
    api_decimal decimal = {0};
    uint64_t size = 0;
    if (!read_decimal(v, &decimal)) {
        return false;
    }
    if (!api_decimal_to_whole(&decimal, &size)) {
        return refuse(v, API_WRONG_TYPE,
                      v->field->row->needs_calendar
                          ? "It must be a whole number of days. Round it up."
                          : "It must be a whole number of periods. Round it up.");
    }
    v->field->choices[v->index] = size;
    return (!decimal.negative && size <= LOT_MAX_QUANTITY / LOT_UNIT) ||
           refuse(v, API_OUT_OF_RANGE, "It must be from 0 to 10^12.");
}

static bool read_date(const value *v) {
    const bool is_text = v->json.kind == API_STRING || v->json.kind == API_NUMBER;
    return (is_text && api_read_moment(v->json.text.text, v->json.text.length,
                                       &v->field->moments[v->index])) ||
           refuse(v, API_WRONG_TYPE,
                  "It must be a date that exists, such as 2027-03-09, 20270309 or "
                  "2027-03-09T14:30:00Z.");
}

static bool read_flag(const value *v) {
    const bool is_text = v->json.kind == API_STRING;
    const bool on = is_text ? strcasecmp(v->json.text.text, "true") == 0 : v->json.count > 0;
    v->field->choices[v->index] = on;
    return v->json.kind == API_BOOLEAN ||
           (is_text && (on || strcasecmp(v->json.text.text, "false") == 0)) ||
           refuse(v, API_WRONG_TYPE, "It must be true or false.");
}

static bool read_word(const value *v) {
    const char *const *words = v->field->row->words;
    for (size_t i = 0; v->json.kind == API_STRING && words[i]; i++) {
        if (api_spells(v->json.text.text, words[i])) {
            v->field->choices[v->index] = i;
            return true;
        }
    }
    char cure[160] = "It must be";
    for (size_t i = 0; words[i]; i++) {
        const size_t used = strlen(cure);
        snprintf(cure + used, sizeof cure - used, "%s\"%s\"%s",
                 i == 0         ? " "
                 : words[i + 1] ? ", "
                                : " or ",
                 words[i], words[i + 1] ? "" : ".");
    }
    return refuse(v,
                  v->json.kind == API_STRING && v->json.text.length > 0 ? API_OUT_OF_RANGE
                                                                        : API_WRONG_TYPE,
                  cure);
}

static bool keep_string(const value *v) {
    v->field->names[v->index] = (api_name){api_quote(v->reader->arena, v->json.text.text),
                                           api_copy_text(v->reader->arena, v->json.text)};
    return !v->reader->arena->failed;
}

static bool read_text(const value *v) {
    return v->json.kind == API_STRING ? keep_string(v)
                                      : refuse(v, API_WRONG_TYPE, "It must be a string.");
}

/* Plain digits are echoed as they came, however many, because a double would change them. */
static bool read_id(const value *v) {
    if (v->json.kind == API_STRING) {
        return keep_string(v);
    }
    const api_text sent = v->json.text;
    api_decimal decimal;
    uint64_t size = 0;
    if (v->json.kind != API_NUMBER || !api_read_decimal(sent.text, &decimal) ||
        !api_decimal_to_whole(&decimal, &size)) {
        return refuse(v, API_WRONG_TYPE, "It must be a string or a whole number.");
    }
    if (size == UINT64_MAX && strspn(sent.text, "-0123456789") < sent.length) {
        return refuse(v, API_OUT_OF_RANGE, "Write it in plain digits, or as a string.");
    }
    char *const text = lot_new(v->reader->arena, sent.length + API_NUMBER_SIZE, 1);
    if (!text) {
        return false;
    }
    memcpy(text, sent.text, sent.length);
    char *end =
        size == UINT64_MAX ? text + sent.length : api_format_count(text + decimal.negative, size);
    *end = '\0';
    v->field->names[v->index] = (api_name){{text, (size_t)(end - text)}, text};
    return true;
}

static bool read_label(const value *v) {
    return v->json.kind == API_NUMBER || (v->json.kind == API_STRING && v->json.text.length > 0)
               ? read_id(v)
               : refuse(v, API_WRONG_TYPE,
                        "It must be a whole number, or a string with some text.");
}

bool api_read_value(const api_reader *reader, api_field *field, size_t index, api_json json) {
    static bool (*const readers[])(const value *) = {
        [API_QUANTITY] = read_quantity, [API_AMOUNT] = read_quantity,
        [API_LIMIT] = read_quantity,    [API_COST] = read_number,
        [API_EXPONENT] = read_number,   [API_WHOLE] = read_whole,
        [API_FLAG] = read_flag,         [API_WORD] = read_word,
        [API_LABEL] = read_label,       [API_ID] = read_id,
        [API_TEXT] = read_text,         [API_DATE] = read_date,
    };
    return readers[field->row->type](&(value){reader, field, index, json});
}

static inline const char *take_digits(const char *at, uint64_t *digits) {
    for (; api_is_digit(*at); at++) {
        *digits = *digits * 10 + (uint64_t)(*at - '0');
    }
    return at;
}

size_t api_read_plain_numbers(const api_field *field, size_t index, size_t until, const char **at) {
    static const int64_t powers[] = {1, 10, 100, 1000, 10000, 100000, 1000000};
    const api_type type = field->row->type;
    const size_t count = type <= API_COST ? until : index;
    const char *separator = *at;
    for (; index < count; index++) {
        const char *const start = api_skip_space(separator + 1);
        uint64_t digits = 0;
        const char *const point = take_digits(start, &digits);
        const char *const end = *point == '.' ? take_digits(point + 1, &digits) : point;
        const ptrdiff_t places = end > point ? end - point - 1 : 0;
        /* Fifteen digits are exact in a double, and within every limit. */
        if (point == start || point - start > 9 || places > 6 || (*end | 0x20) == 'e') {
            break;
        }
        if (type == API_COST) {
            field->numbers[index] = (double)(int64_t)digits / (double)powers[places];
        } else {
            field->quantities[index] = (int64_t)digits * powers[6 - places];
        }
        separator = api_skip_space(end);
    }
    *at = separator;
    return index;
}

bool api_is_plain_value(const api_field *field, api_text element, api_json *json) {
    const char first = element.text[0];
    if (field->row->type > API_EXPONENT) {
        return false;
    }
    if (first == '"') {
        *json = (api_json){.kind = API_STRING, .text = {element.text + 1, element.length - 2}};
        return !memchr(element.text, '\\', element.length);
    }
    *json = (api_json){.kind = first == 'n' ? API_NULL : API_NUMBER, .text = element};
    return first == 'n' || first == '-' || api_is_digit(first);
}
