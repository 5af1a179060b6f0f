/* Repairs the items' plans for a choice of open slots, by best responses under a penalty method.
 *
 * Once the deliveries are chosen, their fixed costs are paid anyway, and each item can be planned
 * on its own. Where that leaves a delivery below its minimum, the items answer one at a time to a
 * penalty on the missing value. It rises round by round, so those that help most cheaply act
 * first. */
#pragma once

#include "solver/suppliers/solution.h"

typedef struct {
    const uint32_t *items;
    size_t count;
} lot_item_list;

typedef struct {
    lot_joint_problem *joint;
    lot_joint_solution *best;
    lot_joint_solution now, trial; /* the same, but between lot_repair_solution and its verdict */
    lot_joint_solution offers;     /* plans that items would rather have */
    bool *is_open;             /* for each slot; the caller changes it before lot_repair_solution */
    double score;              /* of `now`: its cost, with a vast fee for each breach */
    lot_item_list *item_lists; /* for each supplier those that can buy from it, and then everyone */
    double interest;           /* what a unit of value costs to hold for a period */
    uint64_t rng;
} lot_repair;

bool lot_open_repair(lot_joint_problem *joint, lot_joint_solution *best, lot_repair *f);

/* Goes on from the best solution. */
void lot_return_to_best(lot_repair *f);

/* Plans the listed items again, and keeps the outcome if its score is below `limit`. Either
 * way the slots in use are then the open ones. Returns the score, or infinity if it gave up. */
double lot_repair_solution(lot_repair *f, lot_item_list item_list, double limit);

/* Gives each item whose rules the beam search may misjudge its exact best answer to the others. */
void lot_reoptimise_items(lot_repair *f, uint64_t limit);

/* From 0 up to 1, and the same on every run: the top 53 bits of Knuth's MMIX generator. */
static inline double lot_random(lot_repair *f) {
    f->rng = f->rng * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (double)(f->rng >> 11) * 0x1p-53;
}

static inline size_t lot_random_index(lot_repair *f, size_t count) {
    return (size_t)(lot_random(f) * (double)count);
}
