/* Fits the members' plans to a choice of open slots.
 *
 * Once the deliveries are chosen, their fixed costs are paid anyway, and each item can be planned
 * on its own. Where that leaves a delivery below its minimum, the items answer one at a time to a
 * penalty on the missing value. It rises round by round, so those that help most cheaply act
 * first. */
#ifndef SOLVER_SUPPLIERS_REPAIR_H
#define SOLVER_SUPPLIERS_REPAIR_H

#include "solver/suppliers/solution.h"

typedef struct {
    const uint32_t *members;
    size_t count;
} lot_roster;

typedef struct {
    lot_team *team;
    lot_schedule *best;
    lot_schedule now, trial; /* the same, but between lot_fit and its verdict */
    lot_schedule offers;     /* plans that members would rather have */
    bool *is_open;           /* for each slot; the caller changes it before lot_fit */
    double score;            /* of `now`: its cost, with a vast fee for each breach */
    lot_roster *rosters;     /* for each supplier those that can buy from it, and then everyone */
    double interest;         /* what a unit of value costs to hold for a period */
    uint64_t dice;
} lot_fitter;

bool lot_open_fitter(lot_team *team, lot_schedule *best, lot_fitter *f);

/* Goes on from the best schedule. */
void lot_return_to_best(lot_fitter *f);

/* Plans the roster's members again, and keeps the outcome if its score is below `limit`. Either way
 * the slots in use are then the open ones. Returns the score, or infinity if it gave up. */
double lot_fit(lot_fitter *f, lot_roster roster, double limit);

/* Gives each member whose rules a sketch may misjudge its exact best answer to the others. */
void lot_polish(lot_fitter *f, uint64_t limit);

/* From 0 up to 1, and the same on every run. */
static inline double lot_roll(lot_fitter *f) {
    f->dice = f->dice * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (double)(f->dice >> 11) * 0x1p-53;
}

static inline size_t lot_pick(lot_fitter *f, size_t count) {
    return (size_t)(lot_roll(f) * (double)count);
}

#endif
