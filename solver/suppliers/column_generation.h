/* Settles the quantities of a small group once every slot is decided, by branch and price.
 *
 * This is column generation. The master problem mixes the plans found so far, and its dual prices
 * are the rewards under which the exact search finds new ones. Any rewards give a bound. While an
 * item's plans in the mix differ in some cell, that cell's range of totals is split. */
#pragma once

#include "solver/suppliers/lagrangian.h"

typedef struct lot_column_generation lot_column_generation;

/* NULL if the group is too large for this, or if its status says why. */
lot_column_generation *lot_open_column_generation(lot_lagrangian *bound, lot_joint_solution *best);

/* Improves the best solution as far as the decisions allow. Takes a bound for them, and returns a
 * better one. */
double lot_solve_leaf(lot_column_generation *leaf, double lowest, size_t breaches, uint64_t limit);
