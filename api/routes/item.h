/* One item of POST /plan. */
#ifndef API_ROUTES_ITEM_H
#define API_ROUTES_ITEM_H

#include "api/answer/item_json.h"
#include "api/routes/worker.h"

/* Returns the item's part of the answer, in the worker's arena, and sets `cost`: NaN if the item is
 * an error. The text is NULL if memory ran out or the task has halted. */
api_text api_plan_item(api_worker *worker, const api_batch_terms *terms, size_t index,
                       api_text json, double *cost);

#endif
