/* An item with steady demand, brought to a rule that is quick to simulate. */
#pragma once

#include "solver/forecast/intervals.h"
#include "solver/forecast/simulation.h"
#include "solver/rules/steady_lot.h"

/* Quantities are in the demand's whole units, or else in its mean. */
typedef struct {
    lot_ordering_rule rule;
    double unit;            /* in the item's units */
    double step;            /* in the item's periods */
    double lot;             /* the usual one */
    double room;            /* for the safety stock and a lot's later periods; may be infinite */
    double shift;           /* what the real safety stock has more, as its steps are shorter */
    double lowest, highest; /* of the safety stocks that it can keep */
    double holding, fixed_cost;
    double added_to_lot; /* by a higher safety stock after the periods that this run orders for */
    uint64_t steps;      /* simulated so far */
} lot_steady_item;

/* For lot_find_steady_lot, with a period's mean demand. */
lot_steady_demand lot_steady_demand_of(const lot_item *item, const lot_uncertainty *uncertainty,
                                       double mean);

/* The mean and the variance are those of a period, and the terms those of `period`. */
lot_steady_item lot_make_steady_item(const lot_item *item, const lot_uncertainty *uncertainty,
                                     const lot_rhythm *rhythm, lot_demand_moments demand,
                                     size_t period);

/* For the safety stocks from `low` on. */
void lot_run_trials(lot_steady_item *item, bool is_rough, double low, double step,
                    lot_trial trials[static LOT_TRIALS]);

/* The periods from one chance for a delivery to the next, on average. */
double lot_open_period_spacing(const lot_item *item);
