/* The best plan for one item on its own. */
#pragma once

#include "solver/rules/net_requirements.h"

/* Adds the work done to `steps`. LOT_TOO_MANY if no plan's orders could be listed. */
lot_status lot_plan_requirements(const lot_net_requirements *net, const lot_host *host,
                                 lot_quantity *plan, uint64_t *steps);
