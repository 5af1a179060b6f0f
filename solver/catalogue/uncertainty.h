/* Makes an item plan for its forecast, with a safety stock that is computed from the error. */
#pragma once

#include "solver/catalogue/prepared.h"

/* These are taken in their order, and do nothing if demand is certain. */

/* False if memory ran out. */
bool lot_apply_forecast(lot_arena *arena, lot_prepared_item *item);

/* Checks the item, and finds its rhythm and the days of its forecast. */
lot_status lot_fit_forecast_to_runs(lot_arena *arena, lot_prepared_item *item, lot_fault *fault);

/* It may be done again, for another interval between the supplier's deliveries. */
lot_status lot_set_safety_stock(lot_prepared_item *item, const lot_host *host, lot_fault *fault);

/* After planning. Takes back advice that does not pay, and a cost that is not the buyer's. */
void lot_settle_forecast_plan(const lot_prepared_item *item, lot_item_plan *plan,
                              lot_baseline *baselines, size_t rule_count);

/* Whether the plan drops more than the forecast's error, beside what its safety stock means to. */
bool lot_loses_much(const lot_prepared_item *item, const lot_item_plan *plan);
