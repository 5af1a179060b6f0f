/* Why an order is due: the position, and the level below which this run must order. */
#pragma once

#include "solver/catalogue/prepared.h"

/* Takes a result with its orders, and sets both in the item's own unit. False if memory ran out. */
bool lot_find_reorder_level(lot_arena *arena, const lot_prepared_item *item,
                            const lot_item_result *result, lot_planned_forecast *forecast);
