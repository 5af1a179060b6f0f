/* The usual ERP rule, as the replay's baseline.
 *
 * With m and s the mean and deviation of the last 13 periods, it orders when stock and open orders
 * are below m·(L + 1) + z·s·√(L + 1): up to that level, or the economic order quantity if that is
 * more. */
#pragma once

#include "solver/replay/books.h"

/* Takes the books after lotsize has been through the periods, and writes them anew, at the least z
 * that serves as much. False if memory ran out, or the host said to stop. */
bool lot_replay_reorder_point(const lot_planning_terms *terms, lot_books *books, size_t count,
                              lot_arena *arena, const lot_host *host, lot_replay *replay);
