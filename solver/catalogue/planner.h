/* The steps before planning, in their order. */
#pragma once

#include "solver/catalogue/prepared.h"

/* With its forecast. NULL if it fails, which the result then explains. */
lot_prepared_item *lot_prepare_item(const lot_calendar *calendar, const lot_catalogue_item *stated,
                                    lot_arena *arena, lot_item_result *result);

/* Once it has its safety stock: the days and the limits. False if memory ran out. */
bool lot_finish_preparing(lot_arena *arena, lot_prepared_item *item);

/* Both steps without a safety stock, and then its rules are checked. */
lot_prepared_item *lot_prepare_checked_item(const lot_calendar *calendar,
                                            const lot_catalogue_item *stated, lot_arena *arena,
                                            lot_item_result *result);
