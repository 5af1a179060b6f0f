/* The safety stock for any rhythm of runs. lot_safety_stock is the case of a run in each period. */
#pragma once

#include "solver/forecast/intervals.h"
#include "solver/lotsize.h"

/* Both take a checked item. This is the rhythm of a run in each period. */
lot_rhythm lot_plain_rhythm(const lot_item *item, const lot_uncertainty *uncertainty);

/* `prompted` is as in lot_trial. */
lot_status lot_find_safety_stock(const lot_item *item, const lot_uncertainty *uncertainty,
                                 const lot_rhythm *rhythm, const lot_host *host,
                                 lot_safety_levels *result, double *prompted, lot_fault *fault);
