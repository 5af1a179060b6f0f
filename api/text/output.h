/* Builds answers as cJSON trees in an arena. Numbers go in as raw text that is formatted here,
 * because cJSON's own printing is slow and does not round as the API promises.
 *
 * Keys and texts are referred to, not copied. A failed allocation marks the arena and makes later
 * calls do nothing, so only api_print needs checking. */
#ifndef API_OUTPUT_H
#define API_OUTPUT_H

#include <cJSON.h>

#include "api/memory/arena.h"
#include "api/text/problem.h"
#include "solver/lotsize.h"

typedef struct {
    const char *text;
    size_t length;
} api_text;

/* With no parent this starts a tree. */
cJSON *api_add_object(api_arena *arena, cJSON *parent, const char *key);

void api_add_string(api_arena *arena, cJSON *parent, const char *key, const char *text);

/* JSON text, with a NUL after it. */
void api_add_raw(api_arena *arena, cJSON *parent, const char *key, api_text json);

void api_add_cost(api_arena *arena, cJSON *parent, const char *key, double cost);
void api_add_breakdown(api_arena *arena, cJSON *parent, lot_cost cost);

void api_add_quantities(api_arena *arena, cJSON *parent, const char *key,
                        const lot_quantity *values, size_t count);
void api_add_periods(api_arena *arena, cJSON *parent, const char *key, const uint32_t *periods,
                     size_t count);
void api_add_costs(api_arena *arena, cJSON *parent, const char *key, const double *costs,
                   size_t count);

/* Prints a tree from `arena` into `destination`, with `suffix` after it and then a NUL. The text is
 * NULL if memory ran out, now or while the tree was built. */
api_text api_print(const api_arena *arena, cJSON *tree, char suffix, api_arena *destination);

/* A string as JSON text, with a NUL after it. */
api_text api_quote(api_arena *arena, const char *text);

#endif
