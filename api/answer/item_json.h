/* Writes an item's plan as JSON. */
#ifndef API_ITEM_ANSWER_H
#define API_ITEM_ANSWER_H

#include "api/request/measure.h"
#include "api/text/writer.h"

/* What the items of a batch share. */
typedef struct {
    const api_place *items_place;
    const api_object *defaults; /* may be NULL */
    const api_field *labels;    /* may be NULL */
    lot_rule rules[API_RULE_COUNT];
    size_t rule_count;
    bool brief;
} api_batch_terms;

/* An item with its plan, in the solver's count. */
typedef struct {
    const api_batch_terms *terms;
    api_object object;
    api_measure measure;
    lot_tier tiers[LOT_MAX_TIERS];
    lot_item rules;
    lot_item_plan best;
    lot_baseline baselines[API_RULE_COUNT];
} api_item;

/* Writes everything from `status` on. */
void api_write_item_plan(api_writer *out, api_item *item);

#endif
