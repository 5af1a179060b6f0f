/* A run that is repeated after its orders were entered.
 *
 * A supplier's plan is seldom proven best, so a second search may find another, and order again to
 * save next to nothing. Where demand is forecast, no such saving is sure. */
#pragma once

#include "solver/catalogue/prepared.h"

/* Takes a group's items once they are prepared. If this run may have placed some of their open
 * orders, and none of them needs another, it leaves all new orders to later runs. False if memory
 * ran out. */
bool lot_leave_orders_to_next_run(lot_prepared_item *const *items, size_t count,
                                  const lot_host *host);
