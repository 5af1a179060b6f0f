/* Limits on an item's new orders that follow from its state, and not from its rules. */
#pragma once

#include "solver/catalogue/prepared.h"

/* The source's capacity as an array that may be changed. NULL if memory ran out. */
lot_quantity *lot_own_capacity(lot_arena *arena, lot_prepared_item *item, size_t source);

/* Each of these is false if memory ran out. */

/* A source whose extra cost a unit is above the shortage cost may bring only the known orders. */
bool lot_limit_dear_sources(lot_arena *arena, lot_prepared_item *item);

/* The open orders that this run or the last may have placed use up their period's capacity. */
bool lot_reserve_capacity(lot_arena *arena, lot_prepared_item *item);

/* After the days are counted. No dearer source is to refill a computed safety stock, and an item
 * with few sales is to hold no more than the smallest of them. */
bool lot_limit_forecast_orders(lot_arena *arena, lot_prepared_item *item);

/* Whether the open order is due on a day for which this run would order. */
bool lot_may_be_just_placed(const lot_prepared_item *item, size_t open_order);
