/* A quick, good plan for a member when only some slots are open. It obeys every rule, but is not
 * proven best: it tries only the sizes that usually matter, and keeps few plans at each stop. */
#ifndef SOLVER_SUPPLIERS_BEAM_SEARCH_H
#define SOLVER_SUPPLIERS_BEAM_SEARCH_H

#include "solver/suppliers/solution.h"

typedef struct {
    const bool *is_open;     /* for each slot; NULL if all are */
    const lot_load *loads;   /* NULL to ignore the suppliers' terms */
    const lot_quantity *own; /* for each cell, what the member has among the loads */
    double penalty;          /* for each unit of value that a delivery lacks, up to its fee */
} lot_sketch_terms;

static inline double lot_penalty(const lot_slot *slot, double penalty, double missing) {
    return missing <= 0 ? 0 : penalty * missing < slot->fee ? penalty * missing : slot->fee;
}

/* Leaves the plan in the lane's lines. False if it found none. */
bool lot_sketch(const lot_team *team, const lot_member *member, const lot_sketch_terms *terms,
                lot_lane *lane);

#endif
