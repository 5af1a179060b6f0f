/* Discounted means and straight lines through an item's sales without their season, and their
 * blend.
 *
 * Each counts for more if it has foretold the catalogue, and this item, better than the others:
 * after a step the short means win, and under growth the lines do. Time runs by the season, so a
 * closed season forgets nothing and a peak outdates most. */
#pragma once

#include "solver/forecast/axis.h"

enum { LOT_MEANS = 6, LOT_LINES = 2, LOT_SMOOTHERS = LOT_MEANS + LOT_LINES };

typedef struct {
    float of[LOT_SMOOTHERS];
} lot_by_smoother;

typedef struct {
    lot_by_smoother forgetting, slope_variance, prior;
    /* Discounted sums, also of each period's age and of its square. */
    lot_by_smoother sales, exposure, aged_sales, age, squared_age;
    lot_by_smoother lasting_loss, recent_loss;
    float lasting_forgetting, recent_forgetting;
} lot_smoothers;

/* Both are for the next period. */
typedef struct {
    lot_by_smoother rates, slopes;
    float rate, line_slopes[LOT_LINES]; /* of the blend; each slope times its weight */
} lot_estimates;

/* Over a time t, a discounted sum is divided by 1 + t times this. */
float lot_forgetting_of(float half_life);

/* `merits` are the catalogue's weights, or NULL. */
lot_smoothers lot_open_smoothers(bool is_monthly, const lot_by_smoother *merits);

/* `noise` is a period's variance over its squared mean, and `sale_share` the share of periods that
 * have a sale. */
void lot_blend_smoothers(const lot_smoothers *smoothers, float noise, float sale_share,
                         lot_estimates *estimates);

/* Scores the estimates by the period that they were for, whose sales have this variance. */
void lot_score_smoothers(lot_smoothers *smoothers, const lot_estimates *estimates, float sales,
                         float expected, float variance);

/* `season` is the time that the period takes, and `expected` that times its exposure. */
void lot_observe(lot_smoothers *smoothers, float season, float sales, float expected);

/* The weights, from the sums of the items' losses, each as a share of the item's mean loss. */
lot_by_smoother lot_merits_of(const double losses[static LOT_SMOOTHERS]);
