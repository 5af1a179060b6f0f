/* Plans one item of a batch. */
#ifndef API_ROUTES_ITEM_H
#define API_ROUTES_ITEM_H

#include "api/routes/batch_reader.h"

/* Sets `best` as if no supplier had terms. Returns false as readers do, or if the task has
 * halted. */
bool api_plan_alone(api_worker *worker, api_outcome *outcome, api_problem *problem);

/* Compares `best` with the rules that were asked for, and drafts the answer in the worker's arena.
 * The draft has no text if memory ran out or the task has halted. */
api_draft api_draft_entry(api_worker *worker, const api_intake *intake, api_entry *entry);

#endif
