/* An item's own unit of count, for quantities that six decimal places cannot hold.
 *
 * Three packs of 33.333333333 are meant to be 100. A tolerance would have to loosen every rule, and
 * the search would spend the slack. Instead the item is restated in a unit in which its quantities
 * are whole, here thirds of a millionth. It is planned exactly, and only the answer is rounded. */
#pragma once

#include "api/request/object.h"

typedef struct {
    double factor;      /* the solver's millionths to one of the client's; usually 1 */
    lot_quantity grain; /* in the solver's count, the long quantities are multiples of this */
} api_unit_scaling;

/* Replaces the item's quantities and prices by restated copies, if it needs that. False if memory
 * ran out. */
bool api_restate(lot_arena *arena, api_object *item, api_unit_scaling *scaling);

/* Moves a quantity to a multiple of the grain, if it is within half a client's millionth of one. */
lot_quantity api_snap(api_unit_scaling scaling, lot_quantity quantity);

static inline lot_quantity api_as_sent(api_unit_scaling scaling, lot_quantity quantity) {
    return scaling.factor == 1
               ? quantity
               : (lot_quantity)__builtin_floor((double)quantity / scaling.factor + 0.5);
}
