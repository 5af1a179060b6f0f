/* An item's own unit of count, for quantities that six decimal places cannot hold.
 *
 * Three packs of 33.333333333 are meant to be 100. A tolerance would have to loosen every rule, and
 * the search would spend the slack. Instead the item is restated in a unit in which its quantities
 * are whole, here thirds of a millionth. It is planned exactly, and only the answer is rounded. */
#pragma once

#include "solver/catalogue/item.h"

typedef struct {
    double factor;      /* the solver's millionths to a stated one; usually 1 */
    lot_quantity grain; /* in the solver's count, the long quantities are multiples of this */
} lot_unit_scaling;

/* Replaces the item's quantities and prices by restated copies, if it needs that. `sources` are the
 * item's own. False if memory ran out. */
bool lot_restate(lot_arena *arena, lot_catalogue_item *item, lot_buying_terms *sources,
                 lot_unit_scaling *scaling);

/* The demand of each period, rounded so that it is the running balance that is rounded. */
const lot_quantity *lot_settle_balance(lot_arena *arena, lot_unit_scaling scaling,
                                       lot_amounts stock, lot_amounts demand, lot_amounts receipts);

static inline lot_quantity lot_as_stated(lot_unit_scaling scaling, lot_quantity quantity) {
    return scaling.factor == 1
               ? quantity
               : (lot_quantity)__builtin_floor((double)quantity / scaling.factor + 0.5);
}
