/* An item's rate of sales without its season, and the error of that rate as a forecast.
 *
 * The rate is a blend of four exponential means. Each past period is forecast from those before it,
 * and the errors are summed by class of item, to correct all of that class. */
#pragma once

#include "solver/forecast/sales.h"

/* By the chance of a sale, its size, and the item's own dispersion. */
enum { LOT_CHANCE_CLASSES = 6, LOT_SIZE_CLASSES = 4, LOT_DISPERSION_CLASSES = 4 };
enum { LOT_CLASSES = LOT_CHANCE_CLASSES * LOT_SIZE_CLASSES * LOT_DISPERSION_CLASSES };

/* The errors are squared: those of one period, and of a run of LOT_ERROR_RUN. */
enum {
    LOT_CLASS_WEIGHT,
    LOT_CLASS_SALES,
    LOT_CLASS_FORECAST,
    LOT_CLASS_ERROR,
    LOT_CLASS_VARIANCE,
    LOT_CLASS_RUN_ERROR,
    LOT_CLASS_RUN_VARIANCE,
    LOT_CLASS_SUMS
};
enum { LOT_ERROR_RUN = 3 };

typedef struct {
    float rate, sale_size, dispersion;
    uint8_t class;
    bool has_stopped;
} lot_level;

/* Between proportional to the forecast, as for rare sales, and to its square, as for steady ones.
 */
static inline double lot_error_variance(const lot_level *level, double forecast) {
    return level->dispersion * forecast * (level->sale_size + forecast);
}

/* The item has sold. `expected` is its exposure times its seasonal index. Adds to `sums`. */
lot_level lot_find_level(const lot_time_axis *axis, const lot_sales *sales, const float *expected,
                         int64_t sums[static LOT_CLASSES * LOT_CLASS_SUMS]);
