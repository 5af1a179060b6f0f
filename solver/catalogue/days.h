/* The days within a period.
 *
 * The solver counts in periods: an order arrives at a period's start, and stock is checked at its
 * end. With dated demand in weeks or months, that misses needs that fall before an arrival, stock
 * that expires first, and lead times that end inside a period. This file turns those days into
 * terms for the solver, and then follows its plan day by day. */
#pragma once

#include "solver/catalogue/prepared.h"

/* Before planning. False if memory ran out. */
bool lot_prepare_days(lot_arena *arena, lot_prepared_item *item);

/* Whether the source may deliver in the period inside which its lead time ends. */
static inline bool lot_uses_partial_period(const lot_prepared_item *item, size_t source) {
    return item->source_rules[source].lead_time < item->sources[source].partial_period;
}

void lot_open_partial_period(lot_prepared_item *item, size_t source);

/* The day on which a new order arrives. 0 without a calendar. */
static inline lot_day lot_order_day(const lot_prepared_item *item,
                                    const lot_prepared_source *source, size_t period) {
    const lot_day first = period == source->partial_period
                              ? source->first_arrival
                              : lot_arrival_day(item->calendar, period);
    return item->needed_from ? (lot_day)lot_max(first, item->needed_from[period - 1]) : first;
}

/* After planning. Adds the needs that are served late to the plan's shortfalls. `needed_on` has a 0
 * for each open order; one that must come sooner than it would gets that day, and the day's period
 * in `needed_in`. False if memory ran out. */
bool lot_follow_days(lot_arena *arena, const lot_prepared_item *item, const lot_item_plan *plan,
                     lot_day *needed_on);
