/* Makes an item plan for its forecast, with a safety stock that is computed from the error. */
#pragma once

#include "solver/catalogue/history.h"

/* Quantities are in the solver's count. */
typedef struct api_uncertainty {
    lot_uncertainty given;
    lot_safety_levels safety;
    bool has_known_orders;
    bool has_token_holding; /* a cost that is not the client's keeps a plan without costs from
                               buying all at once */
} api_uncertainty;

/* For an item with a history, before api_prepare_item: it need have no `demand`. False if memory
 * ran out. */
bool api_stand_in_for_demand(lot_arena *arena, api_item *item);

/* After api_prepare_item, and before the days are counted. Does nothing if demand is certain. False
 * if memory ran out. */
bool api_apply_forecast(lot_arena *arena, api_item *item);

/* Just before it is planned. `least_cycle` is as in lot_uncertainty. */
lot_status api_set_safety_stock(api_item *item, double least_cycle, const lot_host *host,
                                lot_fault *fault);
