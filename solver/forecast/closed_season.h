/* The part of each year in which an item never sells. It says nothing about the item's level. */
#pragma once

#include "solver/forecast/sales.h"

/* Marks its places. Its periods then count as known, since a shelf that is empty out of season
 * hides no sales. */
void lot_find_closed_season(const lot_time_axis *axis, lot_sales *sales);
