/* Dated events: from their days to the forecast's periods, and from their factors back to days. */
#pragma once

#include "solver/catalogue/history.h"

/* An item's own events and those that it shares, in the forecast's order. */
typedef struct {
    size_t count;
    lot_event *events; /* their past parts; what is to come is applied by day */
    const lot_dated_event **dated;
} lot_event_list;

/* One list for each item; kinds are numbered by name. NULL if memory ran out. */
lot_event_list *lot_list_events(lot_arena *arena, const lot_forecast_grid *grid,
                                lot_catalogue_item *const *items, size_t count, size_t *kinds);

/* Takes a factor for each event, and sets the forecast's lifts and its unknown event. False if
 * memory ran out. */
bool lot_lift_days(lot_arena *arena, const lot_event_list *list, const float *factors,
                   lot_sales_forecast *forecast);
