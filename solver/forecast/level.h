/* An item's rate of sales without its season, its trend, and their error as a forecast.
 *
 * Each past period is forecast from those before it. */
#pragma once

#include "solver/forecast/error_classes.h"
#include "solver/forecast/sales.h"
#include "solver/forecast/smoothers.h"

/* What an item's past forecasts tell the catalogue. */
typedef struct {
    float classes[LOT_CLASSES][LOT_CLASS_SUMS];
    lot_by_smoother losses; /* as for lot_merits_of */
} lot_past_errors;

/* The item has sold. `seasons` has each past period's index. With the catalogue's `merits` it finds
 * the errors by class, and without them the smoothers' losses. */
lot_level lot_find_level(const lot_time_axis *axis, const lot_sales *sales, const float *seasons,
                         const lot_by_smoother *merits, lot_past_errors *errors);

/* The rate after a time, in periods of the season. The trend is damped, and never reaches 0. */
float lot_rate_after(const lot_level *level, bool is_monthly, float time);
