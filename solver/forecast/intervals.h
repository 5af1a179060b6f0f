/* When an item is ordered and delivered. */
#pragma once

#include <stddef.h>

/* Times are in whole periods of demand. */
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
