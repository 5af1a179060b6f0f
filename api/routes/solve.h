/* POST /solve */
#pragma once

#include "api/routes/worker.h"

/* Returns false as readers do, or if the task has halted. */
bool api_solve(api_task *task);
