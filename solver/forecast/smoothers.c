#include "solver/forecast/smoothers.h"

#include <math.h>

/* Chosen on the five sales files of docs/performance.md together, over many starting periods, and
 * on planted steps, growth and fades. Each pair is for weeks and for months. */
static const float half_lives[2][LOT_SMOOTHERS] = {{1, 2, 4, 10, 25, 70, 4, 32},
                                                   {0.6F, 1.5F, 3, 6, 14, 30, 5, 72}};
/* What each line allows for: the variance of a period's growth, as a share of the level. */
static const float slope_variances[2][LOT_LINES] = {{1e-2F, 1.5e-5F}, {1.5e-4F, 3e-2F}};
static const float prior_weights[2][LOT_SMOOTHERS] = {
    {0.12F, 0.45F, 0.1F, 0.03F, 0.03F, 0.1F, 0.11F, 0.1F},
    {0.12F, 0.45F, 0.1F, 0.05F, 0.05F, 0.1F, 0.1F, 0.1F}};
/* An item has a lasting and a recent loss, in variances. A weight falls by so much for each. */
static const float lasting_half_lives[] = {60, 16}, recent_half_lives[] = {1, 1};
static const float lasting_penalty = 0.065F, recent_penalty = 0.13F;
static const float most_loss = 50;   /* of one period */
static const float blend_prior = 85; /* a smoother on 9 sales, its root, has half its weight */
static const float catalogue_penalty = 10, catalogue_prior = 40; /* the second is in items */
static const float least_of_mean = 0.3F;                         /* that a falling line keeps */

/* They keep an item that has long been silent clear of 0 / 0. */
static const float least_exposure = 1e-12F, least_seen = 1e-3F;

float lot_forgetting_of(float half_life) { return exp2f(1 / half_life) - 1; }

lot_smoothers lot_open_smoothers(bool is_monthly, const lot_by_smoother *merits) {
    lot_smoothers s = {.lasting_forgetting = lot_forgetting_of(lasting_half_lives[is_monthly]),
                       .recent_forgetting = lot_forgetting_of(recent_half_lives[is_monthly])};
    for (size_t k = 0; k < LOT_SMOOTHERS; k++) {
        s.forgetting.of[k] = lot_forgetting_of(half_lives[is_monthly][k]);
        s.slope_variance.of[k] = k < LOT_MEANS ? 0 : slope_variances[is_monthly][k - LOT_MEANS];
        s.prior.of[k] = prior_weights[is_monthly][k] * (merits ? merits->of[k] : 1);
    }
    return s;
}

static float least_among(const lot_by_smoother *values) {
    const float *v = values->of;
    return lot_smaller(lot_smaller(lot_smaller(v[0], v[4]), lot_smaller(v[1], v[5])),
                       lot_smaller(lot_smaller(v[2], v[6]), lot_smaller(v[3], v[7])));
}

static float sum_of(const lot_by_smoother *values) {
    const float *v = values->of;
    return ((v[0] + v[4]) + (v[1] + v[5])) + ((v[2] + v[6]) + (v[3] + v[7]));
}

void lot_blend_smoothers(const lot_smoothers *restrict s, float noise, float sale_share,
                         lot_estimates *restrict e) {
    lot_by_smoother losses;
    for (size_t k = 0; k < LOT_SMOOTHERS; k++) {
        const float per_exposure = 1 / s->exposure.of[k];
        const float mean = s->sales.of[k] * per_exposure;
        const float age = s->age.of[k] * per_exposure;
        const float spread = lot_larger(s->squared_age.of[k] - s->age.of[k] * age, 0);
        const float slope = (mean * s->age.of[k] - s->aged_sales.of[k]) * s->slope_variance.of[k] /
                            (spread * s->slope_variance.of[k] + noise);
        e->slopes.of[k] = slope;
        e->rates.of[k] = lot_larger(mean + slope * (age + 1), least_of_mean * mean);
        losses.of[k] =
            lasting_penalty * s->lasting_loss.of[k] + recent_penalty * s->recent_loss.of[k];
    }
    const float least = least_among(&losses);
    lot_by_smoother weights;
    lot_by_smoother rates;
    for (size_t k = 0; k < LOT_SMOOTHERS; k++) {
        /* The fourth power of this is close to the exponential of the loss, and quicker. */
        const float root = 1 + (losses.of[k] - least) / 4;
        const float seen = s->exposure.of[k] * sale_share + least_seen;
        weights.of[k] = s->prior.of[k] * seen * seen /
                        ((seen * seen + blend_prior) * (root * root) * (root * root));
        rates.of[k] = weights.of[k] * e->rates.of[k];
    }
    const float total = sum_of(&weights);
    e->rate = sum_of(&rates) / total;
    for (size_t k = LOT_MEANS; k < LOT_SMOOTHERS; k++) {
        e->line_slopes[k - LOT_MEANS] = weights.of[k] * e->slopes.of[k] / total;
    }
}

void lot_score_smoothers(lot_smoothers *restrict s, const lot_estimates *restrict e, float sales,
                         float expected, float variance) {
    const float lasting = 1 / (1 + expected * s->lasting_forgetting);
    const float recent = 1 / (1 + expected * s->recent_forgetting);
    for (size_t k = 0; k < LOT_SMOOTHERS; k++) {
        const float error = sales - e->rates.of[k] * expected;
        const float loss = error * error / (variance + error * error / most_loss);
        s->lasting_loss.of[k] = s->lasting_loss.of[k] * lasting + loss;
        s->recent_loss.of[k] = s->recent_loss.of[k] * recent + loss;
    }
}

void lot_observe(lot_smoothers *s, float season, float sales, float expected) {
    for (size_t k = 0; k < LOT_SMOOTHERS; k++) {
        const float kept = 1 / (1 + season * s->forgetting.of[k]);
        const float older = s->age.of[k] + season * s->exposure.of[k];
        s->squared_age.of[k] = (s->squared_age.of[k] + season * (s->age.of[k] + older)) * kept;
        s->age.of[k] = older * kept;
        s->aged_sales.of[k] = (s->aged_sales.of[k] + season * s->sales.of[k]) * kept;
        s->sales.of[k] = s->sales.of[k] * kept + (sales + least_exposure * least_exposure);
        s->exposure.of[k] = s->exposure.of[k] * kept + (expected + least_exposure);
    }
}

lot_by_smoother lot_merits_of(const double losses[static LOT_SMOOTHERS]) {
    double items = 0;
    double least = INFINITY;
    for (size_t k = 0; k < LOT_SMOOTHERS; k++) {
        items += losses[k] / LOT_SMOOTHERS;
        least = fmin(least, losses[k]);
    }
    lot_by_smoother merits;
    for (size_t k = 0; k < LOT_SMOOTHERS; k++) {
        const double root =
            1 + catalogue_penalty * (losses[k] - least) / (items + catalogue_prior) / 4;
        merits.of[k] = (float)(1 / (root * root * root * root));
    }
    return merits;
}
