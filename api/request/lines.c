#include "api/request/lines.h"

#include <stdalign.h>
#include <string.h>

#include "api/request/bind.h"
#include "api/request/fields.h"
#include "api/request/values.h"
#include "api/text/decimal.h"
#include "api/text/syntax.h"
#include "solver/core/quantity.h"

typedef struct {
    const api_reader *reader;
    bool has_calendar;
    const int *offset;
    api_field *field;
} line_reader;

/* Moves past `word` and any space around it. */
static bool take_word(const char **at, const char *word) {
    const char *text = api_skip_space(*at);
    for (; *word; word++) {
        if (*text++ != *word) {
            return false;
        }
    }
    *at = api_skip_space(text);
    return true;
}

/* The fast path, for {"date": "2027-03-09", "quantity": 40}. `at` is as for api_next_element. */
static bool read_plain_line(const line_reader *l, size_t index, const char **at) {
    const char *next = *at + 1;
    api_moment moment;
    if (!l->has_calendar || !take_word(&next, "{") || !take_word(&next, "\"date\":") ||
        *next++ != '"' || !api_read_moment(next, API_DATE_LENGTH, &moment)) {
        return false;
    }
    next += API_DATE_LENGTH;
    if (!take_word(&next, "\",") || !take_word(&next, "\"quantity\":")) {
        return false;
    }
    next--;
    if (api_read_plain_numbers(l->field, index, index + 1, &next) == index ||
        !take_word(&next, "}")) {
        return false;
    }
    l->field->lines[index] = (lot_line){.date = moment.day};
    *at = next;
    return true;
}

static bool place_line(const line_reader *l, const api_object *object, lot_line *line) {
    const api_field *date = object->fields[API_KEY_DATE];
    const api_field *period = object->fields[API_KEY_PERIOD];
    api_problem *problem = l->reader->problem;
    if (!date && !period) {
        return API_FAIL(problem, API_MISSING_FIELD, &object->place,
                        "This line of %s has no date or period. Add one.", l->field->row->name);
    }
    if (!date) {
        *line = (lot_line){.period = (uint32_t)lot_min((int64_t)period->choices[0], UINT32_MAX)};
        return line->period > 0 || API_FAIL(problem, API_OUT_OF_RANGE, &period->place,
                                            "period is 0, but periods count from 1.");
    }
    if (!l->has_calendar) {
        return api_refuse_without_calendar(date, problem);
    }
    *line = (lot_line){.date = api_day_in_zone(date->moments[0], l->offset)};
    return api_check_not_both(object, API_KEY_DATE, API_KEY_PERIOD, problem);
}

bool api_set_line_id(lot_arena *arena, api_field *lines, size_t index, const char *id,
                     api_text json) {
    if (!lines->line_ids) {
        lines->line_ids = lot_new_zeros(arena, lines->count, sizeof(const api_name *));
    }
    api_name *name = lines->line_ids ? lot_new(arena, 1, sizeof *name) : NULL;
    if (name) {
        *name = (api_name){json, id};
        lines->line_ids[index] = name;
    }
    return !arena->failed;
}

bool api_set_line_quantity(const api_reader *reader, api_field *lines, size_t index,
                           const api_field *quantity) {
    lines->quantities[index] = quantity->quantities[0];
    if (lines->row->type == API_AMOUNT && quantity->quantities[0] < 0) {
        return API_FAIL(reader->problem, API_OUT_OF_RANGE, &quantity->place,
                        "A quantity in %s is below 0. It must be 0 or more.", lines->row->name);
    }
    return !quantity->rests || api_keep_rest(reader->arena, lines, index, quantity->rests[0]);
}

static bool read_line(const line_reader *l, lot_arena *scratch, size_t index, api_text text) {
    api_field *field = l->field;
    const api_reader reader = {scratch, l->reader->problem, 0, NULL};
    api_object object;
    object.place = api_element_place(field, index);
    api_json json;
    if (!api_parse(scratch, text, &json, reader.problem) ||
        !api_read_object(&reader, json, API_IN_LINE, &object) ||
        !place_line(l, &object, &field->lines[index])) {
        return false;
    }
    lot_arena *arena = l->reader->arena;
    const api_name *id = api_name_of(&object, API_KEY_ID);
    return api_set_line_quantity(l->reader, field, index, object.fields[API_KEY_QUANTITY]) &&
           (!id ||
            api_set_line_id(arena, field, index, api_copy_text(arena, api_text_of(id->plain)),
                            (api_text){api_copy_text(arena, id->json), id->json.length}));
}

const api_field *api_read_lines(const api_reader *reader, const api_field *sent, bool has_calendar,
                                const int *offset) {
    if (sent->row->type == API_AMOUNT && sent->count > API_MAX_OPEN_LINES) {
        api_describe(reader->problem, API_LIMIT_EXCEEDED, &sent->place,
                     "%s has %zu lines, and the limit is %d. Add up those of one day.",
                     sent->row->name, sent->count, API_MAX_OPEN_LINES);
        return NULL;
    }
    api_field *field = sent->lines ? NULL : lot_new(reader->arena, 1, sizeof *field);
    if (!field) {
        return sent->lines ? sent : NULL;
    }
    *field = *sent;
    field->has_lines = true;
    field->quantities = lot_new(reader->arena, sent->count, sizeof *field->quantities);
    field->lines = lot_new(reader->arena, sent->count, sizeof *field->lines);
    const line_reader l = {reader, has_calendar, offset, field};
    alignas(max_align_t) char first[4096];
    lot_arena scratch = lot_arena_like(reader->arena, first, sizeof first);
    bool read = field->quantities && field->lines;
    const char *at = sent->text.text;
    for (size_t i = 0; read && i < sent->count; i++) {
        if (!read_plain_line(&l, i, &at)) {
            read = read_line(&l, &scratch, i, api_next_element(&at));
            lot_clear_arena(&scratch);
        }
    }
    return read ? field : NULL;
}
