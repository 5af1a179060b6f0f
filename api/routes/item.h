/* Plans one item of a batch, and puts its part into the answer. */
#pragma once

#include "api/routes/batch_reader.h"

/* Each returns false if memory ran out or the task has halted. They work in the worker's arena. */

/* As if no supplier had terms. */
bool api_plan_alone(api_worker *worker, api_results *results, api_item *item);

/* For a result that has its plan. Compares it with the rules that were asked for. */
bool api_answer_item(api_worker *worker, api_results *results, api_item_result *result);

bool api_fail_item(lot_arena *arena, api_results *results, const api_item *item,
                   api_problem *problem);

/* The same, for what the solver has refused. */
bool api_fail_plan(lot_arena *arena, api_results *results, const api_item *item, lot_status status,
                   const lot_fault *fault);
