#include "api/text/problem.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#define UNPROCESSABLE 422, "Unprocessable Content"

static const struct {
    const char *name;
    unsigned status;
    const char *title;
} codes[API_CODE_COUNT] = {
    [API_NO_PROBLEM] = {"", 200, "OK"},
    [API_INVALID_JSON] = {"invalid_json", 400, "Bad Request"},
    [API_INVALID_ENCODING] = {"invalid_encoding", 400, "Bad Request"},
    [API_UNAUTHORIZED] = {"unauthorized", 401, "Unauthorized"},
    [API_NOT_FOUND] = {"not_found", 404, "Not Found"},
    [API_METHOD_NOT_ALLOWED] = {"method_not_allowed", 405, "Method Not Allowed"},
    [API_BODY_TOO_LARGE] = {"body_too_large", 413, "Content Too Large"},
    [API_UNSUPPORTED_ENCODING] = {"unsupported_encoding", 415, "Unsupported Media Type"},
    [API_MISSING_FIELD] = {"missing_field", UNPROCESSABLE},
    [API_UNKNOWN_FIELD] = {"unknown_field", UNPROCESSABLE},
    [API_DUPLICATE_FIELD] = {"duplicate_field", UNPROCESSABLE},
    [API_CONFLICTING_FIELDS] = {"conflicting_fields", UNPROCESSABLE},
    [API_WRONG_TYPE] = {"wrong_type", UNPROCESSABLE},
    [API_OUT_OF_RANGE] = {"out_of_range", UNPROCESSABLE},
    [API_LENGTH_MISMATCH] = {"length_mismatch", UNPROCESSABLE},
    [API_LIMIT_EXCEEDED] = {"limit_exceeded", UNPROCESSABLE},
    [API_FIRST_DEMAND_NOT_POSITIVE] = {"first_demand_not_positive", UNPROCESSABLE},
    [API_CUMULATIVE_DEMAND_DECREASES] = {"cumulative_demand_decreases", UNPROCESSABLE},
    [API_NOT_CONCAVE] = {"not_concave", UNPROCESSABLE},
    [API_COST_OVERFLOW] = {"cost_overflow", UNPROCESSABLE},
    [API_TOO_COMPLEX] = {"too_complex", UNPROCESSABLE},
    [API_INVALID_TABLE] = {"invalid_table", UNPROCESSABLE},
    [API_AMBIGUOUS_TABLE] = {"ambiguous_table", UNPROCESSABLE},
    [API_INTERNAL_ERROR] = {"internal_error", 500, "Internal Server Error"},
    [API_OVERLOADED] = {"overloaded", 503, "Service Unavailable"},
    [API_DEADLINE_EXCEEDED] = {"deadline_exceeded", 504, "Gateway Timeout"},
    [API_UNUSED_COLUMN] = {"unused_column", 200, "OK"},
    [API_DOUBTFUL_VALUE] = {"doubtful_value", 200, "OK"},
    [API_UNMATCHED_ID] = {"unmatched_id", 200, "OK"},
    [API_SKIPPED_ROWS] = {"skipped_rows", 200, "OK"},
    [API_PAST_DEMAND] = {"past_demand", 200, "OK"},
    [API_LOCATIONS_POOLED] = {"locations_pooled", 200, "OK"},
};

const api_place api_root = {0};

const char *api_code_name(api_code code) { return codes[code].name; }

const char *api_code_title(api_code code) { return codes[code].title; }

unsigned api_code_status(api_code code) { return codes[code].status; }

/* Returns the new length. A step too long to fit is left out, so that the pointer names what holds
 * it. Only the last step, an unknown key, can be that long. */
static size_t append_step(const api_place *place, char *out, size_t length) {
    char index[24];
    const char *step = place->key;
    if (!step) {
        snprintf(index, sizeof index, "%zu", place->index);
        step = index;
    }
    if (length + 2 * strlen(step) + 2 > API_POINTER_SIZE) {
        return length;
    }
    out[length++] = '/';
    for (; *step; step++) {
        if (*step == '~' || *step == '/') {
            out[length++] = '~';
            out[length++] = *step == '~' ? '0' : '1';
        } else {
            out[length++] = *step;
        }
    }
    return length;
}

static size_t write_pointer(const api_place *place, char *out) {
    return place->parent ? append_step(place, out, write_pointer(place->parent, out)) : 0;
}

void api_locate(api_problem *problem, api_origin origin) {
    problem->has_pointer = false;
    if (!origin.table) {
        problem->field = *origin.column ? origin.column : NULL;
        return;
    }
    problem->table = origin.table;
    problem->row = origin.row;
    const char *column = origin.column ? origin.column : "";
    api_shorten(column, strlen(column), problem->column, sizeof problem->column);
}

void api_describe(api_problem *problem, api_code code, const api_place *place, const char *format,
                  ...) {
    problem->code = code;
    problem->has_pointer = place != NULL;
    problem->pointer[place ? write_pointer(place, problem->pointer) : 0] = '\0';
    problem->table = problem->field = NULL;
    problem->row = 0;
    problem->column[0] = problem->choices[0] = '\0';
    if (place && (place->origin.table || place->origin.column)) {
        api_locate(problem, place->origin);
    }
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem->detail, sizeof problem->detail, format, arguments);
    va_end(arguments);
}

void api_offer(api_problem *problem, const char *prefix, const char *value) {
    size_t used = 0;
    while (problem->choices[used]) {
        used += strlen(problem->choices + used) + 1;
    }
    if (used + strlen(prefix) + strlen(value) + 2 <= API_CHOICES_SIZE) {
        stpcpy(stpcpy(problem->choices + used, prefix), value)[1] = '\0';
    }
}

const char *api_problem_line(const api_problem *problem, char out[static API_PROBLEM_LINE_SIZE]) {
    char *end = stpcpy(out, api_code_name(problem->code));
    if (problem->table) {
        end += sprintf(end, " in the %s table", problem->table);
    } else if (problem->has_pointer && *problem->pointer) {
        end += sprintf(end, " at %s", problem->pointer);
    }
    if (problem->row > 0) {
        end += sprintf(end, ", row %zu", problem->row);
    }
    if (*problem->column) {
        end += sprintf(end, ", column %s", problem->column);
    }
    sprintf(end, ": %s", problem->detail);
    return out;
}

const char *api_shorten(const char *text, size_t length, char *out, size_t room) {
    const bool cut = length >= room;
    if (cut) {
        length = room - sizeof "...";
        while (length > 0 && (text[length] & 0xC0) == 0x80) {
            length--;
        }
    }
    snprintf(out, room, "%.*s%s", (int)length, text, cut ? "..." : "");
    return out;
}

const char *api_excerpt(const char *text, size_t length, char out[static API_EXCERPT_SIZE]) {
    return api_shorten(text, length, out, API_EXCERPT_SIZE);
}
