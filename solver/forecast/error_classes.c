#include "solver/forecast/error_classes.h"

#include <math.h>

/* Chosen on the five sales files of docs/performance.md together, over many starting periods. The
 * first three are where the classes part. */
static const float chance_bounds[LOT_CHANCE_CLASSES - 1] = {0.05F, 0.12F, 0.25F, 0.5F, 0.8F};
static const float size_bounds[LOT_SIZE_CLASSES - 1] = {1.5F, 3, 8};
static const float dispersion_bounds[LOT_DISPERSION_CLASSES - 1] = {0.25F, 0.5F, 1};

static const float most_error = 8, most_run_error = 6; /* in sales: the rest is an outlier */
/* The evidence that counts as much as the assumption that nothing needs correcting. */
static const float variance_prior_periods = 100, bias_prior_sales = 170;
static const float correlation_prior = 0.08F;
static const float chance_bias_squared = 0.028F; /* a bias of a sixth is half believed */
/* One odd item must not carry its class away. */
static const double most_bias = 3, most_added_variance = 10, most_correlation = 0.5;
static const double least_class_sum = 1e-3; /* gives an empty class ratios of 1 */

static size_t rank_of(float value, const float *bounds, size_t classes) {
    size_t rank = 0;
    for (size_t i = 0; i + 1 < classes; i++) {
        rank += value > bounds[i];
    }
    return rank;
}

uint8_t lot_class_of(const lot_level *level, float unit) {
    const size_t by_chance =
        rank_of(level->rate / level->sale_size, chance_bounds, LOT_CHANCE_CLASSES);
    const size_t by_size = rank_of(level->sale_size * unit, size_bounds, LOT_SIZE_CLASSES);
    return (uint8_t)((by_chance * LOT_SIZE_CLASSES + by_size) * LOT_DISPERSION_CLASSES +
                     rank_of(level->dispersion, dispersion_bounds, LOT_DISPERSION_CLASSES));
}

void lot_add_errors(const lot_level *level, const float *sales, const float *expected, float weight,
                    float sums[static LOT_CLASS_SUMS]) {
    float sold = 0;
    float forecast = 0;
    float variance = 0;
    for (size_t i = 0; i < LOT_ERROR_RUN; i++) {
        sold += sales[i];
        forecast += level->rate * expected[i];
        variance += lot_error_variance(level, level->rate * expected[i]);
    }
    const float scale = lot_larger(level->sale_size, forecast / LOT_ERROR_RUN);
    const float first = lot_smaller(*sales - level->rate * *expected, most_error * scale);
    const float run = lot_smaller(sold - forecast, most_run_error * scale);
    sums[LOT_CLASS_WEIGHT] += weight * *expected;
    weight /= scale;
    sums[LOT_CLASS_SALES] += weight * (forecast + run);
    sums[LOT_CLASS_FORECAST] += weight * forecast;
    weight /= scale;
    sums[LOT_CLASS_ERROR] += weight * first * first;
    sums[LOT_CLASS_VARIANCE] += weight * lot_error_variance(level, level->rate * *expected);
    sums[LOT_CLASS_RUN_ERROR] += weight * run * run;
    sums[LOT_CLASS_RUN_VARIANCE] += weight * variance;
}

/* The credibility weight of a class grows with its observed periods. A small bias is more likely to
 * be chance than to last. */
lot_correction lot_correction_of(const double sums[static LOT_CLASS_SUMS]) {
    const double seen = sums[LOT_CLASS_WEIGHT];
    const double credibility = seen / (seen + variance_prior_periods);
    double ratios[LOT_CLASS_SUMS];
    for (size_t i = LOT_CLASS_SALES; i < LOT_CLASS_SUMS; i += 2) {
        ratios[i] = (sums[i] + least_class_sum) / (sums[i + 1] + least_class_sum);
    }
    const double sales = sums[LOT_CLASS_SALES] + sums[LOT_CLASS_FORECAST];
    const double bias =
        fmin(sales / (sales + bias_prior_sales) * (ratios[LOT_CLASS_SALES] - 1), most_bias);
    const double rate = 1 + bias * bias * bias / (bias * bias + chance_bias_squared);
    const double correlation =
        (ratios[LOT_CLASS_RUN_ERROR] / ratios[LOT_CLASS_ERROR] - 1) / (LOT_ERROR_RUN - 1);
    return (lot_correction){
        rate,
        rate * (1 + credibility * fmin(ratios[LOT_CLASS_ERROR] / ratios[LOT_CLASS_SALES] - 1,
                                       most_added_variance)),
        fmin(fmax(credibility * correlation + (1 - credibility) * correlation_prior, 0),
             most_correlation)};
}
