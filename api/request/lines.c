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
    const lot_calendar *calendar;
    const int *offset;
    size_t periods;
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
    if (!l->calendar || !take_word(&next, "{") || !take_word(&next, "\"date\":") ||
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
    l->field->lines[index] = (api_line){lot_period_on(l->calendar, moment.day), moment.day, NULL};
    *at = next;
    return true;
}

static bool place_line(const line_reader *l, const api_object *object, api_line *line) {
    const api_field *date = object->fields[API_KEY_DATE];
    const api_field *period = object->fields[API_KEY_PERIOD];
    api_problem *problem = l->reader->problem;
    if (!date && !period) {
        return API_FAIL(problem, API_MISSING_FIELD, &object->place,
                        "This line of %s has no date or period. Add one.", l->field->row->name);
    }
    if (!date) {
        *line =
            (api_line){.period = (uint32_t)(period->choices[0] > l->periods ? l->periods + 1
                                                                            : period->choices[0])};
        return line->period > 0 || API_FAIL(problem, API_OUT_OF_RANGE, &period->place,
                                            "period is 0, but periods count from 1.");
    }
    if (!l->calendar) {
        return api_refuse_without_calendar(date, problem);
    }
    const lot_day day = api_day_in_zone(date->moments[0], l->offset);
    *line = (api_line){lot_period_on(l->calendar, day), day, NULL};
    return api_check_not_both(object, API_KEY_DATE, API_KEY_PERIOD, problem);
}

static bool keep_id(lot_arena *arena, const api_field *id, api_line *line) {
    api_name *name = lot_new(arena, 1, sizeof *name + api_name_size(id->names));
    if (name) {
        *name = api_copy_name(id->names, &(char *){(char *)(name + 1)});
    }
    line->id = name;
    return name != NULL;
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
    const api_reader reader = {scratch, l->reader->problem, 0};
    api_object object;
    object.place = api_element_place(field, index);
    api_json json;
    if (!api_parse(scratch, text, &json, reader.problem) ||
        !api_read_object(&reader, json, API_IN_LINE, &object) ||
        !place_line(l, &object, &field->lines[index])) {
        return false;
    }
    const api_field *id = object.fields[API_KEY_ID];
    return api_set_line_quantity(l->reader, field, index, object.fields[API_KEY_QUANTITY]) &&
           (!id || keep_id(l->reader->arena, id, &field->lines[index]));
}

const api_field *api_read_lines(const api_reader *reader, const api_field *sent,
                                const lot_calendar *calendar, const int *offset, size_t periods) {
    if (sent->row->type == API_AMOUNT && sent->count > API_MAX_OPEN_LINES) {
        api_describe(reader->problem, API_LIMIT_EXCEEDED, &sent->place,
                     "%s has %zu lines, and the limit is %d. Add up those of one day.",
                     sent->row->name, sent->count, API_MAX_OPEN_LINES);
        return NULL;
    }
    for (api_line *line = sent->lines; line && line < sent->lines + sent->count; line++) {
        line->period = line->date ? lot_period_on(calendar, line->date)
                                  : (uint32_t)lot_min(line->period, (int64_t)periods + 1);
    }
    api_field *field = sent->lines ? NULL : lot_new(reader->arena, 1, sizeof *field);
    if (!field) {
        return sent->lines ? sent : NULL;
    }
    *field = *sent;
    field->has_lines = true;
    field->quantities = lot_new(reader->arena, sent->count, sizeof *field->quantities);
    field->lines = lot_new(reader->arena, sent->count, sizeof *field->lines);
    const line_reader l = {reader, calendar, offset, periods, field};
    alignas(max_align_t) char first[4096];
    lot_arena scratch;
    api_open_arena(&scratch, reader->arena->account, first, sizeof first);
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

static void add_line(const api_field *lines, size_t index, const api_field *totals, size_t j) {
    totals->quantities[j] += lines->quantities[index];
    if (lines->rests) {
        totals->rests[j] += lines->rests[index];
    }
    /* Open orders also go to the solver one by one, so their totals must stay plain sums. */
    if (lines->rests && lines->row->type == API_QUANTITY) {
        totals->quantities[j] += totals->rests[j] / API_RESTS_PER_MILLIONTH;
        totals->rests[j] %= API_RESTS_PER_MILLIONTH;
    }
}

const api_field *api_total_lines(const api_reader *reader, const api_field *lines, size_t periods,
                                 api_out_of_horizon out_of_horizon[static 2]) {
    api_field *totals = lot_new(reader->arena, 1, sizeof *totals);
    if (!totals) {
        return NULL;
    }
    *totals = *lines;
    totals->count = periods;
    totals->lines = NULL;
    totals->quantities = lot_new_zeros(reader->arena, periods, sizeof(lot_quantity));
    totals->rests = lines->rests ? lot_new_zeros(reader->arena, periods, sizeof(int64_t)) : NULL;
    for (size_t i = 0; !reader->arena->failed && i < lines->count; i++) {
        const size_t period = lines->lines[i].period;
        if ((period == 0 || period > periods) && lines->quantities[i] != 0) {
            out_of_horizon[period > 0].count++;
            out_of_horizon[period > 0].total += (double)lines->quantities[i];
        }
        const size_t j = period - (period > 0);
        if (j >= periods) {
            continue;
        }
        add_line(lines, i, totals, j);
        if (!lot_in_range(totals->quantities[j])) {
            const api_place place = api_element_place(lines, i);
            api_describe(reader->problem, API_OUT_OF_RANGE, &place,
                         "With this line, %s in period %zu passes 10^12. Use a larger unit.",
                         lines->row->name, j + 1);
            return NULL;
        }
    }
    return reader->arena->failed ? NULL : totals;
}
