/* The safety stock for any rhythm of runs. lot_safety_stock is the case of a run in each period. */
#pragma once

#include "solver/lotsize.h"

/* When an item is ordered and delivered. Times are in whole periods of demand. */
typedef struct {
    size_t source;     /* from which steady demand is bought */
    double protection; /* from this run until an order of the next can arrive */
    double review;     /* from one run to the next */
    double lead_time_sd;
    double past_period;  /* by which a lot usually outlasts its last period, to the next delivery */
    double first_length; /* of the first period, which may be a short one */
    size_t last_due;     /* the last period that this run orders for */
    size_t window;       /* the periods whose forecast stands for the protection interval */
    /* As in lot_ordering_rule. */
    double planned_interval, delivery_interval;
} lot_rhythm;

/* Both take a checked item. This is the rhythm of a run in each period. */
lot_rhythm lot_plain_rhythm(const lot_item *item, const lot_uncertainty *uncertainty);

/* `prompted` is as in lot_trial. */
lot_status lot_find_safety_stock(const lot_item *item, const lot_uncertainty *uncertainty,
                                 const lot_rhythm *rhythm, const lot_host *host,
                                 lot_safety_levels *result, double *prompted, lot_fault *fault);
