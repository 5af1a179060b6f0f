/* What a buyer should know of an item beside its plan. */
#pragma once

#include "solver/catalogue/prepared.h"

/* Also sets `has_cost`. If memory runs out, it marks the arena. */
void lot_add_notes(const lot_planning_terms *terms, const lot_prepared_item *item, lot_arena *arena,
                   lot_item_result *result);
