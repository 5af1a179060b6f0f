/* An item's sales without their season, against which the season is measured. */
#pragma once

#include "solver/forecast/sales.h"

/* What each past period would have sold at the mean of the year around it. That is 0 where too
 * little of that year is known, and just after a launch, whose sales are no season. */
void lot_find_usual_sales(const lot_time_axis *axis, const lot_sales *sales, float *usual);
