/* A lasting rise or fall in the last few periods, which smoothing would follow too slowly. */
#pragma once

#include "solver/forecast/error_classes.h"

enum { LOT_CHANGE_PERIODS = 10 };

/* A period, with the level that was forecast for it. */
typedef struct {
    lot_level level;
    float sales, expected;
} lot_recent_period;

/* Moves the level to the mean since a change, as far as one explains the periods better than their
 * forecasts did. They are given oldest first. */
void lot_follow_change(const lot_recent_period *periods, size_t count, bool is_monthly,
                       lot_level *level);
