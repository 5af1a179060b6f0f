/* From the solver's totals by period to orders and advice, in the item's own units. */
#pragma once

#include "solver/catalogue/prepared.h"

/* Gives `best` and the baselines their room. False if memory ran out. */
bool lot_open_result(const lot_planning_terms *terms, const lot_prepared_item *item,
                     lot_arena *arena, lot_item_result *result);

/* Once `best` has its plan. */
lot_status lot_complete_result(const lot_planning_terms *terms, const lot_prepared_item *item,
                               lot_arena *arena, const lot_host *host, lot_item_result *result);
