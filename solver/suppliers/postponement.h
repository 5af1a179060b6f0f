/* Keeps only the advice to postpone that pays under the suppliers' terms.
 *
 * A supplier's open orders that are due in one period are one delivery. Lines move to a later
 * period together, if the carrying that this saves is more than the fixed costs and fees that it
 * adds. Planned orders may change from run to run, so no line counts on sharing their delivery. */
#pragma once

#include "solver/suppliers/solution.h"

/* Changes `needed_in` of the items' results, which are those of `plans`. */
void lot_check_postponements(lot_joint_problem *joint, const lot_group *group,
                             const lot_joint_solution *plans, const lot_item_plan *results);
