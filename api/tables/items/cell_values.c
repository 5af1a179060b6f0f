#include "api/tables/items/cell_values.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "api/request/lines.h"
#include "api/request/values.h"
#include "api/text/decimal.h"
#include "api/text/writer.h"
#include "solver/core/quantity.h"

bool api_refuse_cell(const api_filler *f, api_cell_ref cell, api_code code, const char *cure) {
    const char *text = api_text_at(cell);
    char sent[API_EXCERPT_SIZE];
    return API_FAIL(f->problem, *text ? code : API_MISSING_FIELD,
                    &(api_place){.origin = api_origin_of(cell)},
                    *text ? "%s is \"%s\". %s" : "%s is empty.%s %s",
                    api_role_name(cell.column->role), api_excerpt(text, strlen(text), sent), cure);
}

/* One that leaves the first fault in place. */
static api_reader reader_of(const api_filler *f, api_problem *spare) {
    api_reader reader = f->reader;
    reader.problem = reader.problem->code ? spare : reader.problem;
    return reader;
}

api_field *api_open_field(const api_filler *f, api_object *object, api_key key, api_origin origin,
                          size_t count, bool is_array) {
    lot_arena *arena = f->reader.arena;
    api_field *field =
        api_add_field(arena, object, key,
                      (api_place){&object->place, api_keys[key].name, 0, origin}, count, is_array);
    if (field) {
        field->origins =
            is_array && origin.table ? lot_new(arena, count, sizeof *field->origins) : NULL;
        field->written = f->is_printed ? lot_new(arena, count, sizeof *field->written) : NULL;
        field->values = field->row->type == API_UNREAD ? lot_new(arena, count, sizeof(api_object))
                                                       : field->values;
    }
    if (field && !field->row->takes_lines && !f->reader.problem->code) {
        api_check_count(&f->reader, field);
    }
    return arena->failed ? NULL : field;
}

api_object *api_open_element(api_field *field, size_t index, api_origin origin) {
    if (field->origins) {
        field->origins[index] = origin;
    }
    field->objects[index] = (api_object){.place = api_element_place(field, index)};
    return &field->objects[index];
}

void api_close_object(const api_filler *f, const api_object *object, api_scope scope) {
    if (!f->reader.problem->code) {
        api_check_required(object, scope, f->reader.problem);
    }
}

static bool set_json(const api_filler *f, api_field *field, size_t index, api_json json) {
    api_problem spare;
    const api_reader reader = reader_of(f, &spare);
    if (f->is_printed) {
        field->written[index] = json.kind == API_STRING
                                    ? api_quote(reader.arena, json.text.text).text
                                : json.kind == API_NUMBER ? api_copy_text(reader.arena, json.text)
                                : json.count              ? "true"
                                                          : "false";
    }
    if (field->has_lines) {
        api_field quantity = {.row = &api_keys[API_KEY_QUANTITY],
                              .place = api_element_place(field, index),
                              .count = 1,
                              .quantities = &(lot_quantity){0}};
        if (api_read_value(&reader, &quantity, 0, json)) {
            api_set_line_quantity(&reader, field, index, &quantity);
        }
    } else {
        api_read_value(&reader, field, index, json);
    }
    return !reader.arena->failed;
}

static api_json json_number(const char *text) {
    return (api_json){.kind = API_NUMBER, .text = api_text_of(text)};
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
           (!is_percent || api_keys[key].field == LOT_FIELD_CARRYING_RATE ||
            key == API_KEY_FILL_RATE);
}

static bool refuse_number(const api_filler *f, api_cell_ref cell) {
    return api_refuse_cell(f, cell, API_WRONG_TYPE,
                           cell.column->is_percent || strchr(api_text_at(cell), '%')
                               ? "Only a carrying rate or a fill rate may be a percentage."
                           : cell.column->reading == API_SAYS_SECOND
                               ? "It must be a number, such as 12 or 12,5."
                               : "It must be a number, such as 12 or 12.5.");
}

/* Applies the header's unit, the row's price unit, or what the row has delivered. */
static bool compute(const api_filler *f, api_cell_ref cell,
                    char number[static API_CELL_NUMBER_SIZE]) {
    const api_role role = cell.column->role;
    const api_cell_ref other = api_cell_of(
        cell.table, cell.row, role == API_KEY_QUANTITY ? API_ROLE_DELIVERED : API_ROLE_PRICE_UNIT);
    const bool has_other =
        (role == API_KEY_QUANTITY || role == API_KEY_UNIT_COST) && *api_text_at(other);
    char text[API_CELL_NUMBER_SIZE] = "0";
    if (has_other && !read_number(API_KEY_QUANTITY, api_text_at(other), other.column, text)) {
        return refuse_number(f, other);
    }
    const long double amount =
        strtold(text, NULL) *
        (has_other && other.column->meaning.factor > 0 ? other.column->meaning.factor : 1);
    long double value =
        strtold(number, NULL) * (cell.column->meaning.factor > 0 ? cell.column->meaning.factor : 1);
    if (amount != 0) {
        value = role == API_KEY_UNIT_COST ? value / amount
                : value < 0               ? fminl(value - amount, 0)
                                          : fmaxl(value - amount, 0);
    }
    value = api_keys[role].type == API_WHOLE ? ceill(value - 1e-6L) : value;
    snprintf(number, API_CELL_NUMBER_SIZE, "%.14Lg", value == 0 ? 0 : value);
    return isfinite(value) || refuse_number(f, cell);
}

static bool read_cell(const api_filler *f, api_cell_ref cell, api_key key, const char *text,
                      char number[static API_CELL_NUMBER_SIZE]) {
    return read_number(key, text, cell.column, number)
               ? !cell.column->is_computed || compute(f, cell, number)
               : refuse_number(f, cell);
}

bool api_number_at(const api_filler *f, api_cell_ref cell,
                   char number[static API_CELL_NUMBER_SIZE]) {
    const char *text = api_text_at(cell);
    const bool is_read =
        read_cell(f, cell, API_KEY_QUANTITY,
                  !*text && cell.column->role == API_KEY_DEMAND ? "0" : text, number);
    /* More has come than was ordered. */
    if (is_read && *number == '-' && cell.table->kind == API_RECEIPTS_TABLE) {
        stpcpy(number, "0");
    }
    return is_read;
}

bool api_set_quantity(const api_filler *f, api_field *field, size_t index, api_cell_ref cell) {
    char number[API_CELL_NUMBER_SIZE];
    if (field->origins) {
        field->origins[index] = api_origin_of(cell);
    }
    return (!f->is_printed &&
            api_read_plain_cell(api_text_at(cell), cell.column, &field->quantities[index])) ||
           (api_number_at(f, cell, number) && set_json(f, field, index, json_number(number)));
}

bool api_read_flag(const char *text, bool *is_true) {
    *is_true = api_spells_one_of(text, "true yes y on 1 x wahr ja");
    return *is_true || api_spells_one_of(text, "false no n off 0 falsch nein");
}

bool api_set_value(const api_filler *f, api_field *field, size_t index, const char *text,
                   const api_column *column) {
    const api_type type = field->row->type;
    char number[API_CELL_NUMBER_SIZE];
    if (type <= API_WHOLE && read_number((api_key)(field->row - api_keys), text, column, number)) {
        return set_json(f, field, index, json_number(number));
    }
    bool is_true = false;
    if (type == API_FLAG && api_read_flag(text, &is_true)) {
        return set_json(f, field, index, (api_json){.kind = API_BOOLEAN, .count = is_true});
    }
    char *word = type == API_WORD ? api_copy_text(f->reader.arena, api_text_of(text)) : NULL;
    for (char *space = word; space && (space = strchr(space, ' '));) {
        *space = '_';
    }
    return set_json(f, field, index,
                    (api_json){.kind = API_STRING, .text = api_text_of(word ? word : text)});
}

bool api_set_day(const api_filler *f, api_field *field, size_t index, lot_day day) {
    char text[API_DATE_LENGTH + 1];
    return day > 0 && api_set_value(f, field, index, api_date_text(day, text), NULL);
}

bool api_fill_key(const api_filler *f, api_object *object, api_key key, api_cell_ref cell) {
    const char *text = api_text_at(cell);
    char number[API_CELL_NUMBER_SIZE];
    const bool is_numeric = api_keys[key].type <= API_WHOLE;
    if (*text && is_numeric && !read_cell(f, cell, key, text, number)) {
        return false;
    }
    if (!*text || ((api_keys[key].type == API_LIMIT || key == API_KEY_MAX_ORDER) &&
                   strtod(number, NULL) == 0)) {
        return true;
    }
    api_field *field = api_open_field(f, object, key, api_origin_of(cell), 1, false);
    return field && (is_numeric ? set_json(f, field, 0, json_number(number))
                                : api_set_value(f, field, 0, text, cell.column));
}

bool api_add_cell(const api_filler *f, api_cell_ref ref, api_cell_sum *sum) {
    char number[API_CELL_NUMBER_SIZE];
    api_decimal decimal;
    api_cell_sum cell;
    if (!api_number_at(f, ref, number) || !api_read_decimal(number, &decimal)) {
        return false;
    }
    if (!api_decimal_to_quantity(&decimal, &cell.millionths, &cell.rest) ||
        !lot_in_range(sum->millionths + cell.millionths)) {
        return api_refuse_cell(f, ref, API_OUT_OF_RANGE,
                               "With it the total passes 10^12. Use a larger unit.");
    }
    sum->rest += cell.rest;
    sum->millionths += cell.millionths + sum->rest / LOT_RESTS_PER_MILLIONTH;
    sum->rest %= LOT_RESTS_PER_MILLIONTH;
    return true;
}

bool api_set_sum(const api_filler *f, api_field *field, size_t index, api_cell_sum sum) {
    if (sum.rest == 0 && !f->is_printed) {
        field->quantities[index] = sum.millionths;
        return true;
    }
    const lot_wide parts = (lot_wide)sum.millionths * LOT_RESTS_PER_MILLIONTH + sum.rest;
    const lot_wide size = parts < 0 ? -parts : parts;
    const int64_t unit = LOT_UNIT * LOT_RESTS_PER_MILLIONTH;
    char text[API_CELL_NUMBER_SIZE];
    int length = snprintf(text, sizeof text, "%s%" PRId64 ".%018" PRId64, parts < 0 ? "-" : "",
                          (int64_t)(size / unit), (int64_t)(size % unit));
    while (text[length - 1] == '0') {
        length--;
    }
    text[length - (text[length - 1] == '.')] = '\0';
    return set_json(f, field, index, json_number(text));
}
