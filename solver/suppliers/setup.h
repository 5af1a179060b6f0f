/* Checks a group, plans each of its items alone, and sets up the joint problem. */
#pragma once

#include "solver/suppliers/solution.h"

lot_status lot_check_group(const lot_group *group, lot_fault *fault);

/* Takes a checked group, and a joint problem of zeros with its host. Whatever its status then is,
 * the caller ends with lot_close_joint_problem. */
void lot_set_up(const lot_group *group, lot_joint_problem *joint, lot_joint_solution *alone,
                lot_item_plan *results, lot_fault *fault);
