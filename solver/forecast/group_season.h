/* A group's season, pooled over its items. It is shrunk towards none, as far as it has failed to
 * repeat from one year to the next. */
#pragma once

#include "solver/forecast/sales.h"

/* A season's smooth part is the mean of a period and of so many on each side. */
static inline size_t lot_smoothing_reach(const lot_time_axis *axis) {
    return axis->is_monthly ? 1 : 4;
}

/* For each period of the past, over a group's items. Zeros are none. */
typedef struct {
    int64_t sales[LOT_MAX_HISTORY], usual[LOT_MAX_HISTORY];
    int64_t noise[LOT_MAX_HISTORY]; /* the squares of each item's difference between the two */
    size_t sale_count;
} lot_season_sums;

void lot_add_to_season(const lot_time_axis *axis, const lot_sales *sales, lot_season_sums *sums);
lot_season lot_pooled_season(const lot_time_axis *axis, const lot_season_sums *sums);
