/* Forecasts all the items of a batch that have a history. */
#pragma once

#include "solver/catalogue/groups.h"

/* `kept` has `count` entries, which may be NULL. The grid needs only its calendar and `hidden`. The
 * forecasts are in the arena. `later_lines` counts those dated from the start on. False if memory
 * ran out or the task has halted. */
bool api_forecast_items(lot_arena *arena, const lot_host *host, api_kept_item *const *kept,
                        size_t count, api_forecast_grid *grid, size_t *later_lines);

/* For a JSON body, whose lines are all known only now. False if memory ran out. */
bool api_leave_out_stray_lines(api_warnings *warnings, const lot_calendar *calendar,
                               api_kept_item *const *kept, size_t count);
