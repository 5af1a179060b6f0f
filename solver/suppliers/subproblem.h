/* A member's best plan when the suppliers' terms are turned into terms of its own. */
#ifndef SOLVER_SUPPLIERS_SUBPROBLEM_H
#define SOLVER_SUPPLIERS_SUBPROBLEM_H

#include "solver/suppliers/shortest_path.h"

/* Searches under the lane's nudges, and leaves the plan in its lines. The cost is a lower bound,
 * and is not exact if the search was too long. */
lot_estimate lot_search_member(const lot_team *team, const lot_member *member, lot_lane *lane);

/* Sets the lane's nudges from lures, whose rewards may have any size here. */
void lot_nudge_by_lures(const lot_team *team, const lot_member *member, const lot_lure *lures,
                        const double *shares, lot_lane *lane);

/* lot_relax, and then the search unless that was exact. */
lot_estimate lot_plan_member(const lot_team *team, const lot_member *member, const lot_lure *lures,
                             const double *shares, lot_lane *lane);

#endif
