/* Finds the few lines of a history that are dated far from all others, as a mistyped year is. */
#pragma once

#include "api/request/item.h"
#include "api/text/warnings.h"

static inline bool api_is_stray(lot_day_range usual, lot_day day) {
    return day > 0 && (day < usual.first || day > usual.last);
}

/* The range of all the other days. `days` has one for each line, or 0. `start` is the calendar's,
 * or 0 if the history is to give it. If memory runs out, no day is stray. */
lot_day_range api_find_usual_days(lot_arena *arena, const lot_day *days, size_t count,
                                  lot_day start);

/* `place` is that of the first such line, which is dated `day`. */
void api_warn_of_stray_dates(api_warnings *warnings, const api_place *place, lot_day day,
                             size_t count, lot_day_range usual);

/* For the items of a JSON body, once all are read. Any may be NULL. False if memory ran out. */
bool api_leave_out_stray_lines(api_warnings *warnings, const lot_calendar *calendar,
                               lot_catalogue_item *const *items, size_t count);
