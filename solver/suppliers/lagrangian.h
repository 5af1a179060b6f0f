/* A proven lower bound on the cost, by Lagrangian relaxation.
 *
 * A delivery that reaches its minimum V loses nothing if it is charged μ·V and its goods earn μ for
 * each unit of value. One that does not pays the fee, so μ·V may be as high as that. Split this
 * charge and the fixed cost into shares that add up to 1, and let each item pay its share when it
 * orders. Then no solution costs more than it did, and the items are independent again: their
 * best costs add up to a bound. Each round moves shares towards the items that ordered, and μ
 * towards the slots that got too little. */
#pragma once

#include "solver/suppliers/shortest_path.h"
#include "solver/suppliers/solution.h"

typedef enum {
    LOT_UNDECIDED,
    LOT_CLOSED,
    LOT_FULL,  /* it is paid for, and reaches its minimum */
    LOT_SMALL, /* it is paid for, and so is its fee */
} lot_decision;

typedef struct {
    double *shares;  /* for each cell, up to its slot's sum */
    double *sums;    /* for each slot */
    double *rewards; /* μ, for each slot */
} lot_multipliers;

typedef struct {
    lot_joint_problem *joint;
    lot_decision *decisions; /* for each slot; the bound is for the solutions that obey them */
    bool allows_breach;      /* in an undecided slot */
    bool searches;           /* for items whose relaxation is not exact */
    double interest;
    lot_multipliers now, best;
    lot_slot_prices *slot_prices;
    lot_joint_solution plans; /* the items', in the last round */
    lot_estimate *estimates;
    bool is_exact;  /* all of those plans are */
    double *demand; /* for each slot, the shares that were paid in the last round */
    double *usage;  /* the same, on average: nearly 1 where a delivery is called for */
} lot_lagrangian;

bool lot_open_lagrangian(lot_joint_problem *joint, double interest, lot_lagrangian *bound);

/* Plans the items under the present multipliers, and returns the bound that they give. */
double lot_try_multipliers(lot_lagrangian *bound);

/* Goes on from the last try. `step_size` is from 0 to about 1. */
void lot_adjust_multipliers(lot_lagrangian *bound, double step_size);

void lot_open_multipliers(lot_joint_problem *joint, lot_multipliers *multipliers);
void lot_copy_multipliers(lot_joint_problem *joint, const lot_multipliers *from,
                          lot_multipliers *to);
