/* The steps before planning, in their order. */
#pragma once

#include "solver/catalogue/prepared.h"

/* With its forecast and its days. NULL if it fails, which the result then explains. */
lot_prepared_item *lot_prepare_item(const lot_calendar *calendar, const lot_catalogue_item *stated,
                                    lot_arena *arena, lot_item_result *result);

/* The same, and its rules are checked. */
lot_prepared_item *lot_prepare_checked_item(const lot_calendar *calendar,
                                            const lot_catalogue_item *stated, lot_arena *arena,
                                            lot_item_result *result);
