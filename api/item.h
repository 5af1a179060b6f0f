/* One item of POST /plan. */
#ifndef API_ITEM_H
#define API_ITEM_H

#include "api/routes.h"

/* What the items of a batch share. */
typedef struct {
    const api_place *items_place;
    const api_object *defaults; /* may be NULL */
    const api_field *labels;    /* may be NULL */
    lot_rule rules[API_RULE_COUNT];
    size_t rule_count;
} api_batch_terms;

/* Returns the item's part of the answer, in the worker's arena, and sets `cost`: NaN if the item is
 * an error. The text is NULL if memory ran out or the task has halted. */
api_text api_plan_item(api_worker *worker, const api_batch_terms *terms, size_t index,
                       api_text json, double *cost);

/* Adds everything from `status` on. */
void api_add_item_plan(api_arena *arena, cJSON *answer, const api_batch_terms *terms,
                       const lot_item *item, const lot_item_plan *best,
                       const lot_baseline *baselines);

#endif
