/* What is doubtful about a request that can still be planned. A warning has the form of a problem.
 */
#pragma once

#include "api/text/text.h"

enum { API_MAX_WARNINGS = 100 };

/* Zeros, with the arena set, are none. */
typedef struct {
    lot_arena *arena;
    api_problem *list[API_MAX_WARNINGS];
    size_t count;
    api_problem spare;
} api_warnings;

/* A new warning, for api_describe. One too many is dropped, and so is one that finds no memory,
 * which marks the arena. */
static inline api_problem *api_new_warning(api_warnings *warnings) {
    api_problem *warning =
        warnings->count < API_MAX_WARNINGS ? lot_new(warnings->arena, 1, sizeof *warning) : NULL;
    return warning ? (warnings->list[warnings->count++] = warning) : &warnings->spare;
}

/* Under `strict`, the first warning is the request's problem. */
static inline bool api_check_no_warning(const api_warnings *warnings, api_problem *problem) {
    if (warnings->count > 0) {
        *problem = *warnings->list[0];
        problem->code = API_AMBIGUOUS_TABLE;
    }
    return warnings->count == 0;
}
