/* The span of a replay that ends on MONDAY. */
#pragma once

#include "solver/replay/span.h"
#include "tests/solver/catalogue/examples.h"

static inline lot_replay_span span_of(const lot_calendar *present, size_t periods,
                                      lot_period_length line_span) {
    const lot_day first = lot_earlier_period_start(present->division, periods);
    const lot_day end = lot_earlier_period_start(present->division, 0);
    const size_t review = present->review_days;
    return (lot_replay_span){
        present,
        *calendar_of(lot_earlier_period_start(present->division, periods + LOT_RULE_PERIODS),
                     present->length, periods + LOT_RULE_PERIODS, present->weekdays),
        first,
        end,
        review ? ((size_t)(end - first) + review - 1) / review : periods,
        line_span};
}
