/* The planner's rule under random demand, for several safety stocks at once.
 *
 * In each period it projects the stock, at the mean demand, to the first period that an order can
 * reach. If that period would end below the safety stock, it orders a lot. */
#pragma once

#include "solver/forecast/distribution.h"

enum { LOT_TRIALS = 8, LOT_LONGEST_SIMULATED_LEAD = 7 };

typedef struct {
    lot_demand_moments demand;
    size_t lead_time;
    double pack, least; /* the pack may be 0 */
    double cover;       /* what a lot holds beyond the need of its first period */
    bool backorders;
} lot_ordering_rule;

/* Each for a period, on average. */
typedef struct {
    double safety_stock; /* set by the caller */
    double unserved;     /* as a share of the demand */
    double stock, orders;
} lot_trial;

/* Returns the number of periods that it simulated. */
size_t lot_simulate(const lot_ordering_rule *rule, bool is_rough,
                    lot_trial trials[static LOT_TRIALS]);
