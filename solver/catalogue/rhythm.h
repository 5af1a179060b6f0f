/* The runs at which an item with uncertain demand is ordered.
 *
 * A run must provide until the first day on which an order of the next run can arrive: the next
 * arrival. The solver looks only at the ends of periods. So where the runs' first arrivals fall
 * inside periods, each period must close with the forecast until the next of them, and an order
 * is dated on the last of them that is in time. The rule is then the same at any grain. */
#pragma once

#include "solver/catalogue/prepared.h"

/* Takes a checked item. Sets the rhythm and the first arrivals. False if memory ran out. */
bool lot_find_rhythm(lot_arena *arena, lot_prepared_item *item);

/* Turns the safety stocks into the closing stocks that the solver is to keep. */
void lot_set_closing_stocks(const lot_prepared_item *item);

/* After planning. Sets `needed_from`, if the item has it. */
void lot_date_orders(const lot_prepared_item *item, const lot_item_plan *plan);
