/* POST /plan and /plan/tables. Each item has its own part
 * of the answer, so the bytes do not depend on which thread planned what. */
#pragma once

#include "api/routes/worker.h"

/* These return false as readers do, or if the task has halted. */
bool api_start_batch(api_task *task);
bool api_finish_batch(api_task *task);

bool api_batch_has_work(const api_task *task);
void api_work_on_batch(api_task *task);
