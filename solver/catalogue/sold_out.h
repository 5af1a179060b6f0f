/* The day on which an item sold out shows only the least that its customers wanted. A forecast that
 * took it for all would sink with each stockout, and so bring about the next. */
#pragma once

#include "solver/catalogue/history.h"

/* Takes a history of single days, and a mark for each past day of the grid that began without
 * stock. Adds to each bucket what its sold-out days should have missed. */
void lot_add_missed_sales(const lot_forecast_grid *grid, lot_amounts history, const bool *is_out,
                          double *buckets);
