/* The best plan for one item on its own. */
#pragma once

#include "solver/rules/net_requirements.h"

/* Adds the work done to `steps`. LOT_TOO_MANY if no plan's orders could be listed. A search for a
 * supplier's items sets its effort by those steps, and so does without `bounds_reorders`. */
lot_status lot_plan_requirements(const lot_net_requirements *net, bool bounds_reorders,
                                 const lot_host *host, lot_quantity *plan, uint64_t *steps);
