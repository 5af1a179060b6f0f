/* A forecast by week or month, spread over the periods of the plan and over their days. */
#pragma once

#include "solver/catalogue/prepared.h"

/* Gives each period's forecast, and its error as if errors did not go together. */
void lot_spread_forecast(const lot_prepared_item *item, lot_quantity *forecast, double *sd);

/* Sets the demand lines, where days count: known orders keep theirs, and the rest of the forecast
 * gets some. False if memory ran out. */
bool lot_list_forecast_days(lot_arena *arena, lot_prepared_item *item);
