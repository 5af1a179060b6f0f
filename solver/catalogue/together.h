/* Plans one group of items, and puts their answers among the results. */
#pragma once

#include "solver/catalogue/groups.h"

/* False if memory ran out or the task has halted. */
bool api_plan_group(api_task *task, api_results *results, const api_groups *groups,
                    api_group *group, const lot_host *host);
