/* What promotions and moving feasts did to an item's sales, and will do.
 *
 * A kind's factor is its periods' sales over those that the periods around them foretell. A period
 * that an event covers in part gets that share of its effect, and events of several kinds multiply.
 */
#pragma once

#include "solver/forecast/sales.h"

/* Of one kind, for one item. */
typedef struct {
    float factor;
    float variance; /* of that estimate; infinite if the item has seen no such event */
} lot_event_effect;

typedef struct {
    float error; /* as `event_error` in lot_item_forecast */
    size_t work; /* in periods */
} lot_event_findings;

/* Gives each of the item's events the effect of its kind, and each past period the lift by which
 * its events raised it. */
lot_event_findings lot_learn_events(const lot_time_axis *axis, const lot_history *history,
                                    lot_event_effect *effects, float *lift);

/* Of one kind, over a group's items. Zeros are none. */
typedef struct {
    int64_t factors, weight;
} lot_kind_sums;

/* `sums` has one for each kind. */
void lot_pool_effects(const lot_history *history, const lot_event_effect *effects,
                      lot_kind_sums *sums);

/* Moves the item's factors towards its group's, by the evidence for each. A stated factor stands,
 * and one that cannot be learnt is NaN. */
void lot_settle_factors(const lot_history *history, const lot_kind_sums *sums,
                        lot_event_effect *effects);

/* Multiplies the forecast of the periods ahead by their events' settled factors. */
void lot_apply_events(const lot_history *history, const lot_event_effect *effects, size_t periods,
                      lot_item_forecast *forecast);
