/* Runs of periods without a sale that an empty shelf explains better than chance does. */
#pragma once

#include "solver/lotsize.h"

/* Periods count from 0, and `end` is the one after the run. */
typedef struct {
    size_t first, end;
} lot_silence;

/* The first such run that begins at `from` or later; empty if there is none. One that lasts until
 * now counts only if the item `is_out_of_stock`. `year` is in periods. */
lot_silence lot_find_silence(const lot_history *history, size_t year, bool is_out_of_stock,
                             size_t from);
