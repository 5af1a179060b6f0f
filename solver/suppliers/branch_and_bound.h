/* Branch and bound: each slot is closed, full or small. The open branch with the lowest bound is
 * split first, so the bound of the whole rises even if the work runs out. */
#ifndef SOLVER_SUPPLIERS_BRANCH_AND_BOUND_H
#define SOLVER_SUPPLIERS_BRANCH_AND_BOUND_H

#include "solver/suppliers/lagrangian.h"
#include "solver/suppliers/repair.h"

/* Improves the fitter's best schedule until the steps reach `limit`. Takes the bound so far, and
 * returns the new one. `searches` says that the relaxation alone is too weak for these members. */
double lot_branch(lot_bound *bound, lot_fitter *fitter, double lowest, bool searches,
                  uint64_t limit);

#endif
