/* POST /solve */
#ifndef API_ROUTES_SOLVE_H
#define API_ROUTES_SOLVE_H

#include "api/routes/worker.h"

/* Returns false as readers do, or if the task has halted. */
bool api_solve(api_task *task);

#endif
