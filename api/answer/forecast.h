/* What the answer says of an item whose demand is uncertain. */
#pragma once

#include "api/request/item.h"
#include "api/text/writer.h"

/* The member `forecast`, after a comma. */
void api_write_forecast(api_writer *out, const api_batch_terms *terms,
                        const lot_item_result *result);

/* Why the first order has its size. `calendar` may be NULL. */
void api_explain_order(api_writer *out, const lot_calendar *calendar,
                       const lot_planned_forecast *forecast);
