/* The Lagrangian subproblem: an item's best plan when the suppliers' terms are turned into terms of
 * its own. */
#pragma once

#include "solver/suppliers/shortest_path.h"

/* Searches under the workspace's adjustments, and leaves the plan in its lines. The cost is a lower
 * bound, and is not exact if the search was too long. */
lot_estimate lot_search_item(const lot_joint_problem *joint, const lot_joint_item *item,
                             lot_workspace *workspace);

/* Sets the workspace's adjustments from slot prices, whose rewards may have any size here. */
void lot_adjust_by_prices(const lot_joint_problem *joint, const lot_joint_item *item,
                          const lot_slot_prices *slot_prices, const double *shares,
                          lot_workspace *workspace);

/* lot_relax, and then the search unless that was exact. */
lot_estimate lot_solve_subproblem(const lot_joint_problem *joint, const lot_joint_item *item,
                                  const lot_slot_prices *slot_prices, const double *shares,
                                  lot_workspace *workspace);
