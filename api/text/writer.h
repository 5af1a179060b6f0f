/* Text that grows in an arena. A failed allocation marks the arena and makes later calls do
 * nothing, so only api_written needs checking. */
#pragma once

#include "api/text/date.h"
#include "api/text/format.h"
#include "api/text/text.h"

typedef struct {
    lot_arena *arena;
    char *start, *end, *limit;
} api_writer;

/* `room` is a guess at the length. */
api_writer api_open_writer(lot_arena *arena, size_t room);

bool api_grow(api_writer *out, size_t more);

/* Makes room for `more` bytes at `end`, and a NUL after them. */
static inline bool api_reserve(api_writer *out, size_t more) {
    return (size_t)(out->limit - out->end) > more || api_grow(out, more);
}

static inline void api_write(api_writer *out, api_text text) {
    if (api_reserve(out, text.length)) {
        out->end = (char *)memcpy(out->end, text.text, text.length) + text.length;
    }
}

static inline void api_write_plain(api_writer *out, const char *text) {
    api_write(out, api_text_of(text));
}

static inline size_t api_bytes_in(const api_writer *out) { return (size_t)(out->end - out->start); }

/* A writer can also hold an array that grows. */
#define API_APPEND(out, type, value)                                                               \
    api_write(out, (api_text){(const char *)(__typeof__(type)[]){value}, sizeof(type)})
#define API_COUNT_IN(out, type) (api_bytes_in(out) / sizeof(type))

/* These write `before`, as it is, and then the value. */

static inline void api_write_count(api_writer *out, const char *before, uint64_t count) {
    api_write_plain(out, before);
    if (api_reserve(out, API_NUMBER_SIZE)) {
        out->end = api_format_count(out->end, count);
    }
}

static inline void api_write_quantity(api_writer *out, const char *before, lot_quantity quantity) {
    api_write_plain(out, before);
    if (api_reserve(out, API_NUMBER_SIZE)) {
        out->end = api_format_quantity(out->end, quantity);
    }
}

/* With its noun, in the plural unless it is 1. */
void api_write_count_of(api_writer *out, const char *before, size_t count, const char *noun);

/* In quotes. Writes nothing at all for day 0. */
void api_write_date(api_writer *out, const char *before, lot_day day);

void api_write_cost(api_writer *out, const char *before, double cost);
void api_write_quantities(api_writer *out, const char *before, const lot_quantity *values,
                          size_t count);

/* The room that api_write_quantities needs. */
size_t api_room_for_quantities(const lot_quantity *values, size_t count);

/* The members `cost` and, if it is wanted, `cost_breakdown`, after a comma. */
void api_write_costs(api_writer *out, lot_cost cost, bool with_breakdown);

/* In quotes, with JSON's escapes. */
void api_write_string(api_writer *out, const char *before, const char *text);

/* With a space for each line end. */
void api_write_on_one_line(api_writer *out, const char *text);

/* A JSON string as a text of its own, with a NUL after it. */
api_text api_quote(lot_arena *arena, const char *text);

/* Ends an array or an object whose members were each written with a comma after them. */
void api_close_with(api_writer *out, char bracket);

/* The members from `code` on, without braces. */
void api_write_problem_members(api_writer *out, const api_problem *problem);

/* The whole body, with a NUL after it. Returns its length. */
size_t api_write_problem(const api_problem *problem, char text[static API_PROBLEM_TEXT_SIZE]);

/* With a NUL after it. The text is NULL if memory ran out. */
api_text api_written(api_writer *out);
