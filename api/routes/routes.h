/* What the two routes share with the task that runs them. */
#ifndef API_ROUTES_H
#define API_ROUTES_H

#include "api/request/fields.h"
#include "api/routes/task.h"

/* Links the solver to one thread's arena and to the task's state. */
typedef struct {
    api_task *task;
    api_arena *arena;
    uint64_t steps;
} api_worker;

lot_host api_host(api_worker *worker);

/* Only the first reason to halt counts. */
void api_halt(api_task *task, api_state state);

/* Decodes and parses the body, and reads its top level. */
bool api_read_request(api_task *task, const api_reader *reader, api_scope scope,
                      api_object *object);

/* These return false as readers do, or if the task has halted. */
bool api_solve(api_task *task);
bool api_start_batch(api_task *task);
bool api_finish_batch(api_task *task);

bool api_batch_has_work(const api_batch *batch);

#endif
