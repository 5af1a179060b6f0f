/* The usual ERP rule, as the replay's baseline.
 *
 * With m and s the mean and deviation of its own sales in the last 13 periods, and P the periods
 * until the next run's order can come, it orders when stock and open orders are below
 * m·P + z·s·√P: up to that level, or the economic order quantity if that is more. */
#pragma once

#include "solver/replay/books.h"

/* Takes the books after lotsize has been through the runs, and the terms of the last run. It writes
 * the books anew, at the least z that serves as much. False if memory ran out, or the host said to
 * stop. */
bool lot_replay_reorder_point(const lot_replay_span *span, const lot_planning_terms *terms,
                              lot_books *books, size_t count, lot_arena *arena,
                              const lot_host *host, lot_replay *replay);
