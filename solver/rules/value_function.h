/* The best (excess, cost) as a function of the packs ordered so far.
 *
 * A value function is a sorted list of linear pieces over whole numbers, with gaps where no plan
 * ends. Its size follows the number of kinks, not the size of the quantities. */
#pragma once

#include "solver/core/fixed_point.h"

typedef struct {
    lot_wide at_zero, slope;
} lot_linear;

typedef struct {
    int64_t low, high;
    lot_linear excess; /* its slope is never negative */
    lot_linear cost;
} lot_piece;

typedef struct {
    lot_piece *pieces;
    size_t count, room;
} lot_value_function;

typedef struct {
    lot_wide excess, cost;
} lot_score;

typedef struct {
    int64_t low, high;
} lot_span;

/* Ordering x packs, for x in `packs`, costs charge + rate·x. */
typedef struct {
    lot_span packs;
    lot_offer price;
    bool runs_on; /* another range has its largest order at no higher cost */
} lot_order_range;

static inline lot_score lot_score_at(const lot_piece *piece, int64_t x) {
    return (lot_score){piece->excess.at_zero + piece->excess.slope * x,
                       piece->cost.at_zero + piece->cost.slope * x};
}

static inline bool lot_score_less(lot_score a, lot_score b) {
    return a.excess != b.excess ? a.excess < b.excess : a.cost < b.cost;
}

/* Whether it is better to start from the high end of a piece than to buy the way there. */
static inline bool lot_is_cheaper_than(const lot_piece *piece, lot_wide rate) {
    return piece->excess.slope == 0 && piece->cost.slope < rate;
}

/* Empties the value function and makes room for `count` pieces; false if memory ran out. */
bool lot_values_reset(lot_value_function *values, size_t count, const lot_host *host);

/* Drops the pieces of `option` that are nowhere better than `best`. */
void lot_drop_dominated(lot_value_function *option, const lot_value_function *best);

/* Each of the rest writes to an empty value function, which needs the room stated. */

/* The part within `window`. Room: as many as `from`. */
void lot_values_clip(const lot_value_function *from, lot_span window, lot_value_function *out);

/* The better of two value functions at each point. Room: three times as many as both. */
void lot_values_minimum(const lot_value_function *a, const lot_value_function *b,
                        lot_value_function *out);

/* The best way to reach a point by one order is to order the least, to order the most, or to start
 * from the better end of some piece. These give the three value functions, within `window`.
 * Room: as many as `from` for the first two; twice as many for the last, and for its `queue`. */
void lot_values_order_least(const lot_value_function *from, const lot_order_range *order,
                            lot_span window, lot_value_function *out);
void lot_values_order_most(const lot_value_function *from, const lot_order_range *order,
                           lot_span window, lot_value_function *out);
void lot_values_order_between(const lot_value_function *from, const lot_order_range *order,
                              lot_span window, lot_value_function *queue, lot_value_function *out);
