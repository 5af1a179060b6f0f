/* Errors as RFC 9457 problems. They need no allocation, so they can always be reported. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    API_NO_PROBLEM,
    API_INVALID_JSON,
    API_INVALID_ENCODING,
    API_UNAUTHORIZED,
    API_NOT_FOUND,
    API_METHOD_NOT_ALLOWED,
    API_BODY_TOO_LARGE,
    API_UNSUPPORTED_ENCODING,
    API_MISSING_FIELD,
    API_UNKNOWN_FIELD,
    API_DUPLICATE_FIELD,
    API_CONFLICTING_FIELDS,
    API_WRONG_TYPE,
    API_OUT_OF_RANGE,
    API_LENGTH_MISMATCH,
    API_LIMIT_EXCEEDED,
    API_FIRST_DEMAND_NOT_POSITIVE,
    API_CUMULATIVE_DEMAND_DECREASES,
    API_NOT_CONCAVE,
    API_COST_OVERFLOW,
    API_TOO_COMPLEX,
    API_INVALID_TABLE,
    API_AMBIGUOUS_TABLE,
    API_INTERNAL_ERROR,
    API_OVERLOADED,
    API_DEADLINE_EXCEEDED,
    /* Warnings, which stop nothing. */
    API_UNUSED_COLUMN,
    API_DOUBTFUL_VALUE,
    API_UNMATCHED_ID,
    API_SKIPPED_ROWS,
    API_PAST_DEMAND,
    API_LOCATIONS_POOLED,
    API_CODE_COUNT,
} api_code;

const char *api_code_name(api_code code);
const char *api_code_title(api_code code);
unsigned api_code_status(api_code code);

/* Where a value from a form stood. With no table, `column` is the field's name, or is empty for the
 * form as a whole. A value from JSON has zeros. */
typedef struct {
    const char *table, *column;
    size_t row; /* as a spreadsheet counts */
} api_origin;

/* A place in the request: a key as it was spelt, or an index if `key` is NULL. */
typedef struct api_place {
    const struct api_place *parent; /* NULL for the request itself */
    const char *key;
    size_t index;
    api_origin origin;
} api_place;

extern const api_place api_root;

enum {
    API_DETAIL_SIZE = 400,
    API_POINTER_SIZE = 400,
    API_COLUMN_SIZE = 128,
    API_CHOICES_SIZE = 800,
    API_PROBLEM_TEXT_SIZE =
        6 * (API_DETAIL_SIZE + API_POINTER_SIZE + API_COLUMN_SIZE + API_CHOICES_SIZE) + 500,
    API_PROBLEM_LINE_SIZE = API_DETAIL_SIZE + API_POINTER_SIZE + API_COLUMN_SIZE + 200,
    API_EXCERPT_SIZE = 48,
};

typedef struct {
    api_code code;
    bool has_pointer;
    char detail[API_DETAIL_SIZE];
    char pointer[API_POINTER_SIZE];
    /* For tables. Each is NULL, 0 or empty where it does not apply. */
    const char *table;
    size_t row;
    char column[API_COLUMN_SIZE];
    const char *field;              /* the one at fault, or the one that settles the question */
    char choices[API_CHOICES_SIZE]; /* values for that field, each with a NUL, and then an empty one
                                     */
} api_problem;

/* Sets the problem. `place` may be NULL. Client text goes in through api_excerpt. */
__attribute__((format(printf, 4, 5))) void
api_describe(api_problem *problem, api_code code, const api_place *place, const char *format, ...);

/* Gives the problem that table, row and column, or that field, in place of a pointer. */
void api_locate(api_problem *problem, api_origin origin);

/* The same, as an expression that is false. */
#define API_FAIL(...) (api_describe(__VA_ARGS__), false)

/* Adds "<prefix><value>" to the choices, if there is room. */
void api_offer(api_problem *problem, const char *prefix, const char *value);

/* For people: the code, the place and the detail. Returns `out`. */
const char *api_problem_line(const api_problem *problem, char out[static API_PROBLEM_LINE_SIZE]);

/* Copies UTF-8 text. If it does not fit, it is cut between characters and ends in dots. */
const char *api_shorten(const char *text, size_t length, char *out, size_t room);

/* api_shorten, for a message. Returns `out`. */
const char *api_excerpt(const char *text, size_t length, char out[static API_EXCERPT_SIZE]);

/* For a message, and only as long as the block that holds it. */
#define API_SHORT(text) api_excerpt(text, strlen(text), (char[API_EXCERPT_SIZE]){0})
