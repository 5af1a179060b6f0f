/* An item's season: its group's, as far as it follows that, and then what is its own.
 *
 * The own part is added, so that a season can open where the group's is low. Its smooth and its
 * sharp part each count as far as they repeat from one year to the next. */
#pragma once

#include "solver/forecast/sales.h"

/* `past` gets each past period's index as the other years alone would have foretold it. */
lot_season lot_find_item_season(const lot_time_axis *axis, const lot_sales *sales,
                                const lot_season *pooled, float *past);

/* Of the index at a place: a peak may come a period sooner or later, and be higher or lower. */
float lot_season_variance(const lot_time_axis *axis, const lot_season *season, size_t place);
