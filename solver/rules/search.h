/* The exact search for an item whose rules break the zero-stock property. */
#ifndef LOT_SEARCH_H
#define LOT_SEARCH_H

#include "solver/rules/needs.h"

/* Needs L_n > 0. Writes the best plan, and adds the work done to `steps`. */
lot_status lot_search(const lot_needs *needs, const lot_host *host, lot_quantity *plan,
                      uint64_t *steps);

#endif
