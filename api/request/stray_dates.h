/* Finds the few lines of a history that are dated far from all others, as a mistyped year is. */
#pragma once

#include "api/text/date.h"
#include "api/text/warnings.h"

/* With both ends. */
typedef struct {
    lot_day first, last;
} api_day_range;

static inline bool api_is_stray(api_day_range usual, lot_day day) {
    return day > 0 && (day < usual.first || day > usual.last);
}

/* The range of all the other days. `days` has one for each line, or 0. `start` is the calendar's,
 * or 0 if the history is to give it. If memory runs out, no day is stray. */
api_day_range api_find_usual_days(lot_arena *arena, const lot_day *days, size_t count,
                                  lot_day start);

/* `place` is that of the first such line, which is dated `day`. */
void api_warn_of_stray_dates(api_warnings *warnings, const api_place *place, lot_day day,
                             size_t count, api_day_range usual);
