/* Beam search: a quick, good plan for an item when only some slots are open. It obeys every rule,
 * but is not proven best: it tries only the sizes that usually matter, and keeps few plans at each
 * stage. */
#pragma once

#include "solver/suppliers/solution.h"

typedef struct {
    const bool *is_open;     /* for each slot; NULL if all are */
    const lot_load *loads;   /* NULL to ignore the suppliers' terms */
    const lot_quantity *own; /* for each cell, what the item has among the loads */
    double penalty;          /* for each unit of value that a delivery lacks, up to its fee */
} lot_beam_terms;

static inline double lot_penalty(const lot_slot *slot, double penalty, double missing) {
    return missing <= 0 ? 0 : penalty * missing < slot->fee ? penalty * missing : slot->fee;
}

/* Leaves the plan in the workspace's lines. False if it found none. */
bool lot_beam_search(const lot_joint_problem *joint, const lot_joint_item *item,
                     const lot_beam_terms *terms, lot_workspace *workspace);
