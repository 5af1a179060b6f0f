/* A period's demand as a distribution with a given mean and variance. */
#pragma once

#include "solver/lotsize.h"

typedef struct {
    double mean, variance; /* the mean is above 0 */
    bool is_whole;
    double sale_size; /* the mean of the periods that have a sale, or 0 */
} lot_demand_moments;

/* Its quantiles in rising order, one for each of `count` equal shares. It is negative binomial,
 * Poisson or binomial, and a period that seldom has a sale has none or one of such a size. */
void lot_find_quantiles(lot_demand_moments demand, size_t count, float *quantiles);

/* The demand of so many periods, or of a part of one. */
lot_demand_moments lot_demand_over(lot_demand_moments demand, double periods);
