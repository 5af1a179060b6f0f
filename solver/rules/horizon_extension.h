/* demand_continues: a copy of the item with more periods, in which demand goes on at its mean.
 *
 * A plan that knows of nothing after its last period runs the stock down to it. Planned again each
 * week, that makes every order too small. Added periods alone do not mend that: unless they end
 * with a whole order cycle, some lot has an odd size, and it may be the first.
 *
 * So the last added periods are terminal ones, which stand for the cost-to-go. They have no fixed
 * cost and no minimum order, and a unit costs what it does in the long run under the best steady
 * lot. It then makes no difference in which of them the last real lot runs out. */
#pragma once

#include "solver/rules/steady_lot.h"

typedef struct {
    size_t ordinary, terminal;       /* periods, in that order */
    double shared_cost, least_cycle; /* as in lot_steady_demand */
} lot_extension;

enum { LOT_MOST_ORDINARY = 200 };

/* The weight of ordering and carrying costs, so many periods after the last given one. It falls
 * just enough to move any odd lot to the end, where it costs the least. */
static const double lot_discount_a_period = 1e-4;
static inline double lot_discount(size_t periods_after) {
    return 1 - lot_discount_a_period * (double)periods_after;
}

/* The item's mean demand, with the holding cost of its last period. The demand may be 0. */
lot_steady_demand lot_mean_demand(const lot_item *item);

/* For a checked item, with its part in its supplier's terms. */
lot_extension lot_choose_extension(const lot_item *item, double shared_cost, double least_cycle);

/* The copy is one block, for lot_release. NULL if memory ran out. */
lot_item *lot_extend_horizon(const lot_item *item, const lot_extension *extension,
                             const lot_host *host);
