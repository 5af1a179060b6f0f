/* Safety stocks for items that share a supplier's deliveries.
 *
 * Deliveries are planned at the joint economic cycle, but the first item to run low brings the next
 * one forward, and others then join it with stock to spare. So the real interval is searched: it is
 * the one in which the items together prompt about one delivery. */
#pragma once

#include "solver/catalogue/prepared.h"

/* `group` has the items' rules, and suppliers that their sources refer to. False if memory ran out,
 * or the host said to stop. */
bool lot_set_joint_safety_stocks(lot_prepared_item *const *items, const lot_group *group,
                                 lot_arena *arena, const lot_host *host);
