/* The baseline "deliver every k periods", counted from the first in which a supplier can deliver.
 * Each item has its best plan within those periods, and ignores the supplier's terms. */
#pragma once

#include "solver/suppliers/solution.h"

/* Returns the best k, with its solution in `cycle`, or 0 if each has a breach. It tries the cycles
 * from short to long until the steps reach `limit`. Each is also proposed to `best`. */
size_t lot_find_cycle(lot_joint_problem *joint, const lot_joint_solution *alone, uint64_t limit,
                      lot_joint_solution *cycle, lot_joint_solution *best);
