/* Bounds on the packs ordered through each period, which keep the search small. */
#ifndef LOT_CORRIDOR_H
#define LOT_CORRIDOR_H

#include "solver/rules/curve.h"
#include "solver/rules/needs.h"

/* Writes spans 0 … n. Some best plan stays within them. */
void lot_find_corridor(const lot_needs *needs, lot_span *corridor);

/* The most packs that period j can hold with no more excess than `packs` would give it. */
int64_t lot_packs_with_same_excess(const lot_needs *needs, size_t period, int64_t packs);

/* Keeps only plans that have in no period more excess than the corridor's floor has. */
void lot_narrow_to_least_excess(const lot_needs *needs, lot_span *corridor);

#endif
