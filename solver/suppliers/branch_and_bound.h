/* Branch and bound: each slot is closed, full or small. The open branch with the lowest bound is
 * split first, so the bound of the whole rises even if the work runs out. */
#pragma once

#include "solver/suppliers/lagrangian.h"
#include "solver/suppliers/repair.h"

/* Improves the repair's best solution until the steps reach `limit`. Takes the bound so far, and
 * returns the new one. `searches` says that the relaxation alone is too weak for these items. */
double lot_branch(lot_lagrangian *bound, lot_repair *repair, double lowest, bool searches,
                  uint64_t limit);
