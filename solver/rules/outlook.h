/* demand_continues: a copy of the item with more periods, in which demand goes on at its mean.
 *
 * A plan that knows of nothing after its last period runs the stock down to it. Planned again each
 * week, that makes every order too small. */
#ifndef LOT_OUTLOOK_H
#define LOT_OUTLOOK_H

#include "solver/lotsize.h"

enum { LOT_MOST_ADDED = 400 };

/* How many periods to add for a checked item. `shared_cost` is paid beside its own fixed cost. */
size_t lot_periods_ahead(const lot_item *item, double shared_cost);

/* The copy is one block, for lot_release. NULL if memory ran out. */
lot_item *lot_look_ahead(const lot_item *item, size_t added, const lot_host *host);

#endif
