/* Seasonal indexes: a group's, pooled over its items, and each item's own departure from it.
 *
 * Each is shrunk towards none, as far as it has failed to repeat from one year to the next. */
#pragma once

#include "solver/forecast/sales.h"

enum { LOT_WEEKS_A_YEAR = 52, LOT_MONTHS_A_YEAR = 12 };

/* For each period of the past, over a group's items. Zeros are none. */
typedef struct {
    int64_t sales[LOT_MAX_HISTORY], usual[LOT_MAX_HISTORY];
    int64_t noise[LOT_MAX_HISTORY]; /* the squares of each item's difference between the two */
    size_t sale_count;
} lot_season_sums;

typedef struct {
    float
        index[LOT_WEEKS_A_YEAR]; /* by place in the year, where 0 is the first period to forecast */
} lot_season;

/* `t` may lie after the past. */
size_t lot_place_in_year(const lot_time_axis *axis, size_t t);

void lot_add_to_season(const lot_time_axis *axis, const lot_sales *sales, lot_season_sums *sums);
lot_season lot_pooled_season(const lot_time_axis *axis, const lot_season_sums *sums);

/* An item's sales as a share of what the pooled season expects, less 1. */
typedef struct {
    float past[LOT_MAX_HISTORY]; /* each from the other years alone */
    lot_season ahead;
    float agreement, size; /* their ratio is the weight that would have foretold the sales best */
} lot_departure;

/* `places` has each past period's place in the year. */
void lot_find_departure(const lot_time_axis *axis, const uint8_t *places, const lot_sales *sales,
                        const lot_season *pooled, lot_departure *departure);
