/* The planner's rule under random demand, for several safety stocks at once.
 *
 * Time runs in steps, each with one chance for a delivery. At each run the rule projects the stock,
 * at the mean demand, through the steps that its orders can reach and the next run's cannot. Where
 * such a step would end below the safety stock, it orders a lot. */
#pragma once

#include "solver/forecast/distribution.h"

/* The second is for the lead time and the time between runs together. */
enum { LOT_TRIALS = 8, LOT_MOST_SIMULATED_STEPS = 16 };

/* Times are in steps. */
typedef struct {
    lot_demand_moments demand;
    double lead_time, lead_time_sd;
    size_t review;
    double period;            /* at least 1; a lot lasts to the end of one */
    double pack, least, most; /* the pack may be 0, and the most that a step can bring infinite */
    /* Between its supplier's deliveries, as they are planned, and as other items bring them about.
     * Zeros if it is bought alone. */
    double planned_interval, delivery_interval;
    bool backorders;
} lot_ordering_rule;

typedef struct {
    /* Set by the caller. The cover is what a lot holds beyond the need of its first period. */
    double safety_stock, cover;
    double unserved;      /* as a share of the demand */
    double stock, orders; /* of a step, on average */
    double prompted;      /* the share of its supplier's deliveries that come early for its sake */
} lot_trial;

/* Returns the number of steps that it simulated. */
size_t lot_simulate(const lot_ordering_rule *rule, bool is_rough,
                    lot_trial trials[static LOT_TRIALS]);
