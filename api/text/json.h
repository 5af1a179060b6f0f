/* Reads JSON values.
 *
 * cJSON parses the objects and strings. Numbers and arrays are lifted out before it sees them and
 * are read from the body's own text: a cJSON node would take up to 40 times the room of a number's
 * text, and a double cannot hold every quantity. An array's elements are parsed one at a time. */
#pragma once

#include <cJSON.h>

#include "api/text/text.h"

typedef enum { API_NULL, API_BOOLEAN, API_NUMBER, API_STRING, API_ARRAY, API_OBJECT } api_kind;

typedef struct {
    api_kind kind;
    api_text text;        /* of a number or an array; a string's contents, with a NUL after them */
    size_t count;         /* an array's length; 1 for true */
    const cJSON *members; /* of an object, linked by `next`, each with its key in `string` */
} api_json;

/* Takes what api_check_syntax takes. False with no problem set means no memory. */
bool api_parse(lot_arena *arena, api_text json, api_json *value, api_problem *problem);

api_json api_member_value(const cJSON *member);

/* Steps through an array. `*at` starts at the array's text, and stays on a `[`, `,` or `]`. */
api_text api_next_element(const char **at);
