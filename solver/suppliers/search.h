/* Shares the work between finding better schedules and proving how good they are. */
#ifndef SOLVER_SUPPLIERS_SEARCH_H
#define SOLVER_SUPPLIERS_SEARCH_H

#include "solver/suppliers/solution.h"

/* The steps that a team gets at the default effort. */
uint64_t lot_usual_steps(const lot_team *team);

/* Improves `best`, and returns a bound on the cost of all schedules with no more breaches. */
double lot_improve(lot_team *team, double effort, lot_schedule *best);

#endif
