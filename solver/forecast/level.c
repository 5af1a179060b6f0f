#include "solver/forecast/level.h"

#include <math.h>

#include "solver/forecast/level_change.h"

/* Chosen on the five sales files of docs/performance.md together, over many starting periods. Each
 * pair is for weeks and for months. */
static const float size_half_lives[] = {64, 27}, error_half_lives[] = {40, 22};
/* The periods of growth that each line's trend adds up to. */
static const float trend_spans[2][LOT_LINES] = {{13, 100}, {18, 40}};
static const float surest_sales[] = {0.6F, 0.9F}; /* as any item may have a pause */
static const float stopping = 0.001F;     /* the chance that any one sale is an item's last */
static const float least_alive = 0.1F;    /* an item less likely to sell on has stopped */
static const float silent_years = 2;      /* and so has any after this long */
static const float steady_relief = 0.95F; /* of a new item's dispersion, if it sells every period */
static const float doubt_decay = 0.94F, steady_doubt_decay = 0.3F; /* a sale; less, if steady */
static const float share_prior = 0.5F, chance_prior = 3; /* periods assumed without a sale */
static const float least_error_weight = 0.1F;            /* older errors correct nothing */
static const float loss_prior = 10; /* the sales at which an item's losses count half */

/* It keeps an item that has long been silent, or free of error, clear of 0 / 0. */
static const float least_weight = 1e-12F;

/* Sales count in the item's mean sale, to stay within a float's range. */
typedef struct {
    const lot_time_axis *axis;
    lot_smoothers smoothers;
    lot_estimates estimates;
    float size_forgetting, error_forgetting;
    float sales, occurrences, open_periods; /* discounted */
    /* The blend's squared errors, and their variances at a dispersion of 1. */
    float error, variance;
    float doubt;          /* the weight of the dispersion that is assumed of a new item */
    float silence;        /* periods since the last sale, by their season */
    float silence_chance; /* if it still sells */
    /* At the last sale: the share of periods that had one, and a cautious chance of another. */
    float sale_share, sale_chance;
    lot_recent_period recent[LOT_CHANGE_PERIODS];
    size_t recent_count;
} item_state;

static lot_level level_of(item_state *s) {
    const float alive =
        s->silence_chance / (s->silence_chance + stopping * (1 - s->silence_chance));
    lot_level level = {.sale_size = s->sales / s->occurrences,
                       .dispersion = s->doubt * (1 - steady_relief * s->sale_share) +
                                     (1 - s->doubt) * s->error / s->variance,
                       .has_stopped = alive < least_alive ||
                                      s->silence >= silent_years * (float)s->axis->year};
    const float sale_share = lot_smaller(s->occurrences / s->open_periods, 1);
    lot_blend_smoothers(&s->smoothers, level.dispersion * (1 + 1 / sale_share) + least_weight,
                        sale_share, &s->estimates);
    level.rate = level.has_stopped ? 0 : alive * s->estimates.rate;
    return level;
}

static void count_sale(item_state *s, float season, float sales, float expected) {
    const float kept = 1 / (1 + season * s->size_forgetting);
    s->sales = s->sales * kept + sales;
    s->occurrences = s->occurrences * kept + (float)(sales > 0);
    s->open_periods = s->open_periods * kept + lot_smaller(expected, 1) + least_weight;
    if (sales > 0) {
        s->doubt *= s->sale_chance > 0
                        ? doubt_decay - steady_doubt_decay * s->sale_share * s->sale_share
                        : 1;
        s->sale_share = lot_smaller(s->occurrences / (s->open_periods + share_prior), 1);
        s->sale_chance = lot_smaller(s->occurrences / (s->open_periods + chance_prior), 1);
        s->silence_chance = 1;
        s->silence = 0;
    } else {
        const float chance = lot_smaller(s->sale_chance, surest_sales[s->axis->is_monthly]);
        s->silence_chance =
            lot_larger(s->silence_chance * (1 - chance * lot_smaller(expected, 1)), least_weight);
        s->silence += expected;
    }
}

static void score_period(item_state *s, const lot_level *level, float sales, float expected,
                         float trust) {
    const float forecast = level->rate * expected;
    /* A sale after a long silence says more of the rate than of the dispersion. */
    const float usual = lot_larger(forecast, sales / 2);
    const float variance = lot_error_variance(level, usual) + least_weight;
    const float kept = 1 / (1 + expected * s->error_forgetting);
    lot_score_smoothers(&s->smoothers, &s->estimates, sales, expected, variance / trust);
    s->error = s->error * kept + trust * (sales - forecast) * (sales - forecast);
    s->variance = s->variance * kept + trust * usual * (level->sale_size + usual) + least_weight;
}

/* Of each smoother's forecast for the next run of periods. */
static void add_losses(const lot_estimates *estimates, const lot_level *level, const float *sales,
                       const float *expected, float weight, lot_by_smoother *losses) {
    float sold = 0;
    float due = 0;
    float due_later = 0;
    for (size_t i = 0; i < LOT_ERROR_RUN; i++) {
        sold += sales[i];
        due += expected[i];
        due_later += (float)i * expected[i];
    }
    weight /= level->sale_size + level->rate * due;
    for (size_t k = 0; k < LOT_SMOOTHERS; k++) {
        const float error =
            sold - estimates->rates.of[k] * due - estimates->slopes.of[k] * due_later;
        losses->of[k] += weight * error * error;
    }
}

static void share_out_losses(size_t sale_count, lot_by_smoother *losses) {
    float mean = least_weight;
    for (size_t k = 0; k < LOT_SMOOTHERS; k++) {
        mean += losses->of[k] / LOT_SMOOTHERS;
    }
    for (size_t k = 0; k < LOT_SMOOTHERS; k++) {
        losses->of[k] *= (float)sale_count / ((float)sale_count + loss_prior) / mean;
    }
}

static float mean_open_season(const float *seasons, size_t count) {
    float total = least_weight;
    float open = least_weight;
    for (size_t t = 0; t < count; t++) {
        total += seasons[t];
        open += (float)(seasons[t] > 0);
    }
    return total / open;
}

/* In the item's own unit, and with any recent change. */
static lot_level last_level(item_state *s, float unit) {
    lot_level level = level_of(s);
    for (size_t line = 0; line < LOT_LINES; line++) {
        level.slopes[line] = s->estimates.line_slopes[line];
    }
    if (!level.has_stopped) {
        lot_follow_change(s->recent, s->recent_count, s->axis->is_monthly, &level);
    }
    level.class = lot_class_of(&level, unit);
    level.rate *= unit;
    level.sale_size *= unit;
    for (size_t line = 0; line < LOT_LINES; line++) {
        level.slopes[line] *= unit;
    }
    return level;
}

lot_level lot_find_level(const lot_time_axis *axis, const lot_sales *item, const float *seasons,
                         const lot_by_smoother *merits, lot_past_errors *errors) {
    const float unit = item->sale_size;
    float sales[LOT_MAX_HISTORY];
    float expected[LOT_MAX_HISTORY];
    size_t end = 0;
    for (size_t t = item->first_sale; t < axis->past; t++) {
        sales[t] = item->sales[t] / unit;
        expected[t] = item->exposure[t] * seasons[t];
        end = item->exposure[t] > 0 ? t + 1 : end;
    }
    const float usual_season = mean_open_season(seasons, axis->past);
    item_state s = {.axis = axis,
                    .smoothers = lot_open_smoothers(axis->is_monthly, merits),
                    .size_forgetting = lot_forgetting_of(size_half_lives[axis->is_monthly]),
                    .error_forgetting = lot_forgetting_of(error_half_lives[axis->is_monthly]),
                    .variance = least_weight,
                    .doubt = 1};
    const float growth = 1 + s.error_forgetting;
    float weight = powf(growth, (float)item->first_sale - (float)axis->known);
    for (size_t t = item->first_sale; t < end; t++) {
        /* A peak varies in height, so it counts as one usual period in the level. */
        const float trust = lot_trust_in(item, t) / lot_larger(seasons[t] / usual_season, 1);
        if (t > item->first_sale && expected[t] > 0) {
            const lot_level level = level_of(&s);
            const bool counts = t + LOT_ERROR_RUN <= axis->past && weight > least_error_weight &&
                                !level.has_stopped;
            if (counts && merits) {
                lot_add_errors(&level, sales + t, expected + t, weight,
                               errors->classes[lot_class_of(&level, unit)]);
            } else if (counts) {
                add_losses(&s.estimates, &level, sales + t, expected + t, weight, &errors->losses);
            }
            if (merits && t + LOT_CHANGE_PERIODS >= end) {
                s.recent[s.recent_count++] = (lot_recent_period){level, sales[t], expected[t]};
            }
            score_period(&s, &level, sales[t], expected[t], trust);
        }
        lot_observe(&s.smoothers, seasons[t], trust * sales[t], trust * expected[t]);
        count_sale(&s, seasons[t], sales[t], expected[t]);
        weight *= growth;
    }
    share_out_losses(item->sale_count, &errors->losses);
    /* An item that has not been on offer for a year has stopped too. */
    s.silence_chance = end + axis->year <= axis->known ? 0 : s.silence_chance;
    return last_level(&s, unit);
}

float lot_rate_after(const lot_level *level, bool is_monthly, float time) {
    float change = 0;
    for (size_t line = 0; line < LOT_LINES; line++) {
        const float span = trend_spans[is_monthly][line];
        change += level->slopes[line] * span * time / (span + time);
    }
    return change >= 0 ? level->rate + change : level->rate / (1 - change / level->rate);
}
