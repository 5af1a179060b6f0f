/* The days that a replay goes through, and the days of its runs. */
#pragma once

#include "solver/catalogue/calendar.h"

enum { LOT_RULE_PERIODS = 13 }; /* a quarter of weeks, as ERPs look back */

typedef struct {
    const lot_calendar *present;
    lot_calendar past; /* the rule's periods before the replay, and then the replay's own */
    lot_day first, end;
    size_t runs;
    lot_period_length line_span; /* what one line of a history covers */
} lot_replay_span;

/* Counted from 0. The one after the last is not before the end. */
static inline lot_day lot_replay_run_day(const lot_replay_span *span, size_t run) {
    const lot_calendar from_first = {.division = {span->first, span->present->length, 0},
                                     .review_days = span->present->review_days};
    return lot_run_day(&from_first, run);
}

/* The day after the last that belongs to the run. */
static inline lot_day lot_replay_run_end(const lot_replay_span *span, size_t run) {
    return run + 1 < span->runs ? lot_replay_run_day(span, run + 1) : span->end;
}

/* Outside the past periods, only the day of the week counts. */
static inline bool lot_was_working_day(const lot_replay_span *span, lot_day day) {
    const lot_calendar *past = &span->past;
    return day >= past->starts[0] && day < span->end
               ? lot_working_days_before(past, day + 1) > lot_working_days_before(past, day)
               : past->weekdays >> lot_weekday(day) & 1;
}
