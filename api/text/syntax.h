/* A strict check of JSON text, for all that cJSON lets through: 01, 1., invalid UTF-8, \u0000, deep
 * nesting and text after the value. */
#pragma once

#include "api/text/text.h"

enum { API_MAX_DEPTH = 32 };

/* Told of each number and array that is not inside an array. `count` is an array's length. */
typedef void api_span_handler(void *user, api_text span, size_t count);

static inline const char *api_skip_space(const char *at) {
    while (*at <= ' ' && (*at == ' ' || *at == '\n' || *at == '\r' || *at == '\t')) {
        at++;
    }
    return at;
}

/* `json` is one value: a whole body with a NUL after it, or a part of a body that has passed. */
bool api_check_syntax(api_text json, api_span_handler *handler, void *user, api_problem *problem);

/* The end of the value at `at`, in a body that has passed. */
const char *api_skip_value(const char *at);
