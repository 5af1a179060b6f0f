/* Plans the last periods of the history one by one, with the code that plans any request, and
 * follows the orders. */
#pragma once

#include "api/answer/replay.h"
#include "solver/catalogue/groups.h"

typedef struct {
    api_replay_result result;
    size_t skipped;        /* the last periods before the start, which no item knows */
    atomic_size_t planned; /* items, over all periods so far */
} api_replay;

/* Sets the periods, if the request asks for a replay. `kept` has the items as they were read.
 * Returns false as readers do. */
bool api_open_replay(api_problem *problem, const api_batch_request *request,
                     api_kept_item *const *kept, api_replay *replay);

/* False if memory ran out or the task has halted. */
bool api_run_replay(api_task *task, const lot_host *host, const api_batch_request *request,
                    api_kept_item *const *kept, api_replay *replay);
