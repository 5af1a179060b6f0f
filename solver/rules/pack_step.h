/* Adds any number of equal steps to the points of a value function: packs of a source whose pack is
 * larger than the search's, or further orders of the largest size. */
#pragma once

#include "solver/rules/value_function.h"

/* From 0 to `times` steps of `stride` packs, each at `cost`. */
typedef struct {
    int64_t stride, times;
    lot_wide cost;
} lot_pack_step;

/* Changes `values`, up to the point `top`, and adds the work done to `steps`. `spare` is
 * two value functions to work in. LOT_TOO_COMPLEX if a value function would have more than
 * `most_pieces`. */
lot_status lot_add_pack_steps(lot_value_function *values, lot_pack_step pack_step, int64_t top,
                              size_t most_pieces, lot_value_function spare[static 2],
                              const lot_host *host, uint64_t *steps);
