/* The best lot for demand that stays at one rate for ever: the economic order quantity, in whole
 * periods or packs, and within the source's order rules and price breaks. */
#pragma once

#include "solver/rules/source.h"

typedef struct {
    double demand;      /* units a period; above 0 */
    double holding;     /* for a unit and a period */
    lot_quantity step;  /* each period's demand is a multiple of this */
    double shared_cost; /* paid with each order, beside the source's fixed cost */
    double least_cycle; /* the periods that an order must cover for its supplier's minimum value */
} lot_steady_demand;

typedef struct {
    double cycle; /* the periods that a lot covers */
    double price; /* of a unit in such a lot */
    /* A unit's ordering and carrying cost, less the carrying that packs cause in any plan. */
    double overhead;
} lot_steady_lot;

/* Harris's formula, without any rule. */
static inline double lot_economic_lot(double fixed_cost, double demand, double holding) {
    return sqrt(2 * fixed_cost * demand / holding);
}

/* No lot is taken to cover more periods than this. */
enum { LOT_LONGEST_CYCLE = 300 };

/* At the costs of `period`. The cycle is 0 if nothing can arrive then. */
lot_steady_lot lot_find_steady_lot(const lot_source_rules *source, size_t period,
                                   const lot_steady_demand *steady);
