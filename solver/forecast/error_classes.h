/* Items fall into classes by how often, how much and how evenly they sell. A class's past errors
 * correct the bias and the variance of all its items, and say how errors go together. */
#pragma once

#include "solver/forecast/smoothers.h"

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

/* An item's forecast without its season. */
typedef struct {
    float rate, slopes[LOT_LINES]; /* of the next period */
    float sale_size, dispersion;
    uint8_t class;
    bool has_stopped;
} lot_level;

/* It grows with the forecast for rare sales, and with its square for steady ones. */
static inline float lot_error_variance(const lot_level *level, float forecast) {
    return level->dispersion * forecast * (level->sale_size + forecast);
}

/* The level counts in `unit`s. */
uint8_t lot_class_of(const lot_level *level, float unit);

/* Adds the level's errors over the next LOT_ERROR_RUN periods to the sums of its class. */
void lot_add_errors(const lot_level *level, const float *sales, const float *expected, float weight,
                    float sums[static LOT_CLASS_SUMS]);

typedef struct {
    double rate, variance; /* factors */
    double correlation;
} lot_correction;

lot_correction lot_correction_of(const double sums[static LOT_CLASS_SUMS]);
