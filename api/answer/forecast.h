/* What the answer says of an item whose demand is uncertain. */
#pragma once

#include "api/text/writer.h"
#include "solver/catalogue/uncertainty.h"

/* Takes back advice that does not pay, and a cost that is not the client's. */
void api_settle_forecast_plan(const api_item *item, lot_item_plan *plan, lot_baseline *baselines);

/* Whether the plan drops more than the forecast's error, beside what its safety stock means it to.
 */
bool api_loses_much(const api_item *item, const lot_item_plan *plan);

/* The member `forecast`, after a comma. */
void api_write_forecast(api_writer *out, const api_item *item);

/* Why the first order has its size. */
void api_explain_order(api_writer *out, const api_item *item, size_t period);
