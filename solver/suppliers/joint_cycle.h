/* demand_continues for a supplier's items: how far they look ahead, and each one's part in the
 * supplier's terms in the long run.
 *
 * The cost of a delivery is divided so that all items that take part in each delivery have the same
 * economic order cycle, as in the joint replenishment problem with steady demand. */
#pragma once

#include "solver/suppliers/joint_problem.h"

/* The periods between a supplier's deliveries: the best, and the fewest that reach its minimum.
 * The items' stocks run out at different times, so the best is that which the supplier's own cost
 * pays for, and no longer than if they all kept in step. */
typedef struct {
    double economic, least;
} lot_joint_cycle;

/* Gives one for each supplier. False if memory ran out. */
bool lot_find_joint_cycles(const lot_group *group, const lot_host *host, lot_joint_cycle *cycles);

/* One for each item, of which only those count whose demand continues. Sets the group's periods.
 * NULL sets its status. */
const lot_extension *lot_extend_group(lot_joint_problem *joint, const lot_group *group);
