/* What a plan comes to in the given periods: stock, cost, warnings and advice on open orders. */
#pragma once

#include "solver/rules/net_requirements.h"

/* Fills `result` but for its steps. LOT_TOO_MANY if the plan has too many orders to list. */
lot_status lot_report(const lot_net_requirements *net, const lot_quantity *plan,
                      const lot_host *host, lot_item_plan *result);
