/* The day on which an item sold out shows only the least that its customers wanted. A forecast that
 * took it for all would sink with each stockout, and so bring about the next. */
#pragma once

#include "solver/catalogue/weekdays.h"

enum { LOT_MOST_PAST_DAYS = 7 * LOT_MAX_HISTORY };

/* Takes a history of single days, and a mark for each of the `days` of `past` that began without
 * stock. Adds to each of those periods what its sold-out days should have missed. */
void lot_add_missed_sales(const lot_calendar *calendar, lot_amounts history, lot_periods past,
                          lot_day days, const bool *is_out, double *totals);
