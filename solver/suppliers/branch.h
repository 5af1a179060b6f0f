/* Branch and bound: each slot is closed, full or small. The open branch with the lowest bound is
 * split first, so the bound of the whole rises even if the work runs out. */
#ifndef SOLVER_SUPPLIERS_BRANCH_H
#define SOLVER_SUPPLIERS_BRANCH_H

#include "solver/suppliers/bound.h"
#include "solver/suppliers/fit.h"

typedef struct {
    uint64_t limit; /* in steps */
    /* While the gap is wider than this, the work goes on to a later limit. */
    double fair_gap;
    uint64_t last_limit;
    bool searches; /* the relaxation alone is too weak for these members */
} lot_branch_terms;

/* Improves the fitter's best schedule. Takes the bound so far, and returns the new one. */
double lot_branch(lot_bound *bound, lot_fitter *fitter, double lowest,
                  const lot_branch_terms *terms);

#endif
