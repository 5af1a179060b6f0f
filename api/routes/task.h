/* The answer to one request.
 *
 * api_start does the whole of a /solve. For a batch it reads the request; then api_work plans some
 * items each time it is called, from any number of threads. When no call is left running,
 * api_finish gives the answer. */
#pragma once

#include "api/routes/worker.h"

void api_open(api_task *task, const api_request *request);
void api_start(api_task *task);
bool api_has_work(const api_task *task);
void api_work(api_task *task);

/* After api_finish. If memory ran out, it makes the task ready for api_start again, and is true. */
bool api_reopen_if_out_of_memory(api_task *task);

/* NULL if a quick task gave up. The answer lasts until api_close. */
const api_answer *api_finish(api_task *task);

/* api_start to api_finish on this thread. */
const api_answer *api_run(api_task *task);

void api_close(api_task *task);

/* `code` is what to report if the request could never fit. */
void api_describe_shortage(api_problem *problem, const api_account *account, api_shortage shortage,
                           api_code code);
