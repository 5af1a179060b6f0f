/* The usual ERP rule, as the replay's baseline.
 *
 * With m and s the mean and deviation of the last 13 periods, it orders when stock and open orders
 * are below m·(L + 1) + z·s·√(L + 1): up to that level, or the economic order quantity if that is
 * more. */
#pragma once

#include "solver/replay/books.h"

/* Takes the books after lotsize has been through `periods`, and writes them anew, at the least z
 * that serves as much. False if memory ran out or the task has halted. */
bool api_replay_reorder_point(lot_arena *arena, const lot_host *host, api_books *books,
                              size_t count, api_replay_result *result);
