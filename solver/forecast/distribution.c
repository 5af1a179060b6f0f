#include "solver/forecast/distribution.h"

#include <math.h>

/* A wide distribution is counted in steps, of which its standard deviation has this many. */
enum { STEPS_A_DEVIATION = 12 };

/* These only keep the recursion finite. */
static const double least_variance = 1e-12; /* as a share of the squared mean */
static const double nearly_zero = 1e-6, most_steps = 1e5;
/* Lumpy demand is drawn in two parts: whether a period sells, and how much. */
static const double lumpy_share = 0.5, lumpy_size = 2; /* of periods with a sale; in whole units */
static const double least_size_variance = 0.1; /* of the squared size, as sales are never alike */

/* By Panjer's recursion, p(k) = (a + b / k) · p(k − 1), which all three distributions obey. */
static void fill_quantiles(double least, double mean, double variance, bool is_whole, size_t count,
                           float *quantiles) {
    variance = fmax(variance, least_variance * mean * mean);
    const double step = is_whole && variance < STEPS_A_DEVIATION * STEPS_A_DEVIATION
                            ? 1
                            : sqrt(variance) / STEPS_A_DEVIATION;
    mean /= step;
    variance /= step * step;
    const double shift = fmax(floor(mean - variance), 0);
    mean -= shift;
    /* No whole numbers vary less than the two on either side of their mean. */
    variance = fmax(variance, (mean - floor(mean)) * (ceil(mean) - mean) + nearly_zero);
    const double a = mean > 0 ? 1 - mean / variance : 0;
    const double b = mean * (1 - a) - a;
    double chance = fabs(a) < nearly_zero ? exp(-mean) : pow(1 - a, (a + b) / a);
    double below = chance;
    double k = 0;
    for (size_t i = 0; i < count; i++) {
        while (below * (double)count < (double)i + 0.5 && chance > 0 && k < most_steps) {
            k++;
            chance *= a + b / k;
            below += chance;
        }
        quantiles[i] = (float)(least + (shift + k) * step);
    }
}

void lot_find_quantiles(lot_demand_moments demand, size_t count, float *quantiles) {
    const double size = demand.sale_size;
    const double share = size > 0 ? demand.mean / size : 1;
    const size_t zeros = share < lumpy_share && (size > lumpy_size || !demand.is_whole)
                             ? (size_t)((1 - share) * (double)count)
                             : 0;
    if (zeros == 0) {
        fill_quantiles(0, demand.mean, demand.variance, demand.is_whole, count, quantiles);
        return;
    }
    for (size_t i = 0; i < zeros; i++) {
        quantiles[i] = 0;
    }
    const double variance = (demand.variance + demand.mean * demand.mean) / share - size * size;
    fill_quantiles(demand.is_whole, size - demand.is_whole,
                   fmax(variance, least_size_variance * size * size), demand.is_whole,
                   count - zeros, quantiles + zeros);
}

lot_demand_moments lot_demand_over(lot_demand_moments demand, double periods) {
    const double share = demand.sale_size > 0 ? demand.mean / demand.sale_size : 1;
    const double mean = demand.mean * periods;
    /* Where most periods have a sale, their size says nothing of a shorter time. */
    const double size = periods == 1          ? demand.sale_size
                        : share < lumpy_share ? mean / -expm1(periods * log1p(-share))
                                              : 0;
    return (lot_demand_moments){mean, demand.variance * periods, demand.is_whole, size};
}
