/* What planning would have done over the last periods of the history, beside a reorder-point rule.
 */
#pragma once

#include "solver/catalogue/catalogue.h"
#include "solver/replay/result.h"

enum { LOT_MAX_REPLAY_PERIODS = 1100 }; /* three years of days */

/* Sets `skipped`, `days` and `runs`. LOT_TOO_MANY for too many periods or runs, LOT_MISSING if no
 * item has ever sold, and LOT_OUT_OF_RANGE if none has before the replay would begin. */
lot_status lot_open_replay(const lot_calendar *calendar, lot_catalogue_item *const *items,
                           size_t count, lot_replay *replay);

/* Takes the items that have a history, and leaves nothing in the arena. False if memory ran out, or
 * the host said to stop. */
bool lot_run_replay(const lot_planning_terms *terms, lot_catalogue_item *const *items, size_t count,
                    const lot_arena *arena, const lot_host *host, lot_replay *replay);
