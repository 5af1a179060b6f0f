/* Checks a group, plans each of its items alone, and makes a team of them. */
#ifndef SOLVER_SUPPLIERS_SETUP_H
#define SOLVER_SUPPLIERS_SETUP_H

#include "solver/suppliers/solution.h"

lot_status lot_check_group(const lot_group *group, lot_fault *fault);

/* Takes a checked group, and a team of zeros with its host. Whatever the team's status then is, the
 * caller ends with lot_close_team. */
void lot_muster(const lot_group *group, lot_team *team, lot_schedule *alone, lot_item_plan *results,
                lot_fault *fault);

#endif
