/* Bounds on the packs ordered through each period, which keep the search small. */
#pragma once

#include "solver/rules/order_options.h"

/* Writes spans 0 … n. Some best plan stays within them. False if the adjustments leave no plan. */
bool lot_find_state_bounds(const lot_order_options *options, lot_span *state_bounds);

/* The most packs that period j can hold with no more excess than `packs` would give it. */
int64_t lot_packs_with_same_excess(const lot_order_options *options, size_t period, int64_t packs);

/* Keeps only plans that have in no period more excess than the lower state bound has. */
void lot_narrow_to_least_excess(const lot_order_options *options, lot_span *state_bounds);

/* A guess at how many packs above the floor are worth a close look. Nothing depends on it but
 * time. */
int64_t lot_guess_width(const lot_order_options *options);
