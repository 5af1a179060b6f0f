/* The joint search: a Lagrangian bound, then local search, then branch and bound, each with its
 * share of the steps. */
#pragma once

#include "solver/suppliers/solution.h"

/* The steps that a group gets at the default effort. */
uint64_t lot_usual_steps(const lot_joint_problem *joint);

/* Improves `best`, and returns a bound on the cost of all solutions with no more breaches. */
double lot_search_jointly(lot_joint_problem *joint, double effort, lot_joint_solution *best);
