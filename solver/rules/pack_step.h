/* Adds any number of equal steps to the points of a curve: packs of a source whose pack is larger
 * than the search's, or further orders of the largest size. */
#ifndef SOLVER_RULES_PACK_STEP_H
#define SOLVER_RULES_PACK_STEP_H

#include "solver/rules/value_function.h"

/* From 0 to `times` steps of `stride` packs, each at `cost`. */
typedef struct {
    int64_t stride, times;
    lot_wide cost;
} lot_comb;

/* Changes `curve`, up to the point `top`, and adds the work done to `steps`. `spare` is two curves
 * to work in. LOT_TOO_COMPLEX if a curve would have more than `most_pieces`. */
lot_status lot_curve_comb(lot_curve *curve, lot_comb comb, int64_t top, size_t most_pieces,
                          lot_curve spare[static 2], const lot_host *host, uint64_t *steps);

#endif
