/* Finds which items must be planned together: those whose suppliers are linked by shared items. */
#pragma once

#include "api/routes/batch_reader.h"
#include "solver/catalogue/history.h"

/* An item that waits until all have been read. The members after the first are set here. */
typedef struct {
    api_item item;
    bool joins;                            /* a supplier of its has terms */
    const api_supplier_result *mismatched; /* one whose first item has another number of periods */
    uint32_t numbers[LOT_MAX_SOURCES];     /* of its suppliers */
} api_kept_item;

typedef struct {
    api_group_result result;
    api_kept_item **items; /* those that join */
    uint32_t *suppliers;   /* those with terms */
    size_t item_count, supplier_count;
} api_group;

typedef struct {
    api_kept_item *const *kept; /* for each item; NULL if it has no supplier, or is an error */
    double effort;
    api_supplier_results supplier_results;
    api_group **group_of; /* for each supplier */
    api_group **jobs;     /* the groups that have items to plan together */
    size_t job_count;
} api_groups;

/* Also gives each source of those items its supplier's place in the group. False if memory ran out.
 */
bool api_form_groups(lot_arena *arena, const api_batch_request *request, api_kept_item *const *kept,
                     api_groups *groups);

/* Once every item has its answer. */
void api_total_groups(const api_results *results, api_groups *groups);
