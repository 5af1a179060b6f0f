/* How much stock a best plan can have when it orders, for an item with one source.
 *
 * While the terms stay the same, two orders in neighbouring periods come to more than some S, or it
 * would pay to merge them. So a run of such orders has brought at least ⌊m / 2⌋·S after m periods.
 * If that and the stock before it meet every need, the whole run could come a period later, for
 * less carrying. No best plan has such a run. */
#pragma once

#include "solver/rules/order_options.h"

/* Gives each period the number of packs from which on no best plan orders in it, and lowers the
 * state bounds to match. False, with nothing changed, if the item's rules allow no such bound. */
bool lot_find_reorder_bounds(const lot_order_options *options, lot_span *state_bounds,
                             int64_t *reorder_bounds);
