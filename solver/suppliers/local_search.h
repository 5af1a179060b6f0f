/* Local search over the delivery periods, with simulated annealing: it shifts, adds and drops
 * deliveries, and repairs the items' plans. At first it also accepts slightly worse solutions, so
 * as to leave local optima. */
#pragma once

#include "solver/suppliers/repair.h"

typedef struct {
    lot_repair *repair;
    double *worth;   /* for each slot, the value of what its supplier's items need before it */
    size_t *periods; /* room for one supplier's deliveries */
} lot_local_search;

bool lot_open_local_search(lot_repair *repair, lot_local_search *search);

/* Tries deliveries of even value, as many as each supplier's minimum allows or fewer. */
void lot_spread_deliveries(const lot_local_search *search, uint64_t limit);

/* Moves from the best solution until the steps reach `limit`, or for `most_moves`. */
void lot_move_deliveries(const lot_local_search *search, uint64_t limit, size_t most_moves);

/* Tries deliveries where `usage`, from 0 to 1 for each slot, adds up to about one. */
void lot_follow_usage(lot_repair *f, const double *usage);
