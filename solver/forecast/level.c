#include "solver/forecast/level.h"

#include <math.h>

typedef float four_means __attribute__((vector_size(4 * sizeof(float))));
enum { SLOWEST = 3 };

/* The decays are for half-lives of 1, 4, 16 and 64 weeks, or of 1, 3, 9 and 27 months. */
typedef struct {
    four_means decay;
    float merit_decay, error_decay; /* half a year and a year; a year and two for months */
    float surest_sale; /* no item is surer to sell in a period, as any may have a pause */
} smoothing;

static const smoothing smoothings[] = {
    {{0.5F, 0.8409F, 0.9576F, 0.98923F}, 0.9737F, 0.98676F, 0.6F},
    {{0.5F, 0.7937F, 0.9259F, 0.97465F}, 0.9439F, 0.9715F, 0.9F}};

/* These, like the decays, were chosen on the three files of docs/performance.md. */
static const four_means prior_weights = {0.15F, 0.35F, 0.3F, 0.2F};
static const float blend_prior = 50;      /* a mean on 7 sales, its root, has half its weight */
static const float stopping = 0.002F;     /* the chance that any one sale is an item's last */
static const float least_alive = 0.1F;    /* an item less likely to sell on has stopped */
static const float silent_years = 2;      /* and so has any after this long */
static const float steady_relief = 0.95F; /* of a new item's dispersion, if it sells every period */
static const float doubt_decay = 0.95F, steady_doubt_decay = 0.35F; /* a sale; less, if steady */
static const float share_prior = 0.5F, chance_prior = 3; /* periods assumed without a sale */
static const float most_error = 6, most_run_error = 8;   /* in sales: the rest is an outlier */
static const float least_error_weight = 0.2F;            /* older errors correct nothing */
/* Where the classes part. */
static const float chance_bounds[LOT_CHANCE_CLASSES - 1] = {0.05F, 0.12F, 0.25F, 0.5F, 0.8F};
static const float size_bounds[LOT_SIZE_CLASSES - 1] = {1.5F, 3, 8};
static const float dispersion_bounds[LOT_DISPERSION_CLASSES - 1] = {0.25F, 0.5F, 1};

/* They keep an item that has long been silent, or free of error, clear of 0 / 0. */
static const float least_weight = 1e-12F, least_seen = 1e-3F;

typedef struct {
    four_means sales, exposure, squared_errors;
    float occurrences; /* smoothed as the slowest mean is */
    float error,
        variance;   /* the blend's squared errors, and their variances at a dispersion of 1 */
    float doubt;    /* the weight of the dispersion that is assumed of a new item */
    float silence;  /* periods since the last sale, by their season */
    float surprise; /* the chance of that silence, if it still sells */
    /* At the last sale: the share of periods that had one, and a cautious chance of another. */
    float sale_share, sale_chance;
} smoother;

static float sum_of(four_means v) { return (v[0] + v[1]) + (v[2] + v[3]); }

/* A mean counts for less if it rests on few sales, and for more if it has foretold this item better
 * than the others. */
static float blend_means(const smoother *s, four_means means) {
    const four_means errors = s->squared_errors;
    const four_means merit =
        lot_smaller(lot_smaller(errors[0], errors[1]), lot_smaller(errors[2], errors[3])) / errors;
    const four_means seen =
        s->exposure * lot_smaller(s->occurrences / s->exposure[SLOWEST], 1) + least_seen;
    const four_means weights =
        prior_weights * merit * merit * seen * seen / (seen * seen + blend_prior);
    return sum_of(weights * means) / sum_of(weights);
}

static size_t rank_of(float value, const float *bounds, size_t classes) {
    size_t rank = 0;
    for (size_t i = 0; i + 1 < classes; i++) {
        rank += value > bounds[i];
    }
    return rank;
}

static lot_level level_of(const lot_time_axis *axis, const smoother *s, four_means means,
                          float unit) {
    const float alive = s->surprise / (s->surprise + stopping * (1 - s->surprise));
    lot_level level = {.sale_size = s->sales[SLOWEST] / s->occurrences,
                       .has_stopped =
                           alive < least_alive || s->silence >= silent_years * (float)axis->year};
    level.rate = level.has_stopped ? 0 : alive * blend_means(s, means);
    level.dispersion =
        s->doubt * (1 - steady_relief * s->sale_share) + (1 - s->doubt) * s->error / s->variance;
    const size_t by_chance =
        rank_of(level.rate / level.sale_size, chance_bounds, LOT_CHANCE_CLASSES);
    const size_t by_size = rank_of(level.sale_size * unit, size_bounds, LOT_SIZE_CLASSES);
    level.class = (uint8_t)((by_chance * LOT_SIZE_CLASSES + by_size) * LOT_DISPERSION_CLASSES +
                            rank_of(level.dispersion, dispersion_bounds, LOT_DISPERSION_CLASSES));
    return level;
}

static void observe(const smoothing *by, float sales, float expected, smoother *s) {
    s->sales = s->sales * by->decay + (sales + least_weight * least_weight);
    s->exposure = s->exposure * by->decay + (expected + least_weight);
    s->occurrences = s->occurrences * by->decay[SLOWEST] + (float)(sales > 0);
    if (sales > 0) {
        s->doubt *= s->sale_chance > 0
                        ? doubt_decay - steady_doubt_decay * s->sale_share * s->sale_share
                        : 1;
        s->sale_share = lot_smaller(s->occurrences / (s->exposure[SLOWEST] + share_prior), 1);
        s->sale_chance = lot_smaller(s->occurrences / (s->exposure[SLOWEST] + chance_prior), 1);
        s->surprise = 1;
        s->silence = 0;
    } else {
        s->surprise = lot_larger(s->surprise * (1 - lot_smaller(s->sale_chance, by->surest_sale) *
                                                        lot_smaller(expected, 1)),
                                 least_weight);
        s->silence += expected;
    }
}

static void add_errors(const lot_level *level, const float *sales, const float *expected,
                       float unit, float weight, float *sums) {
    float sold = 0;
    float forecast = 0;
    float variance = 0;
    for (size_t i = 0; i < LOT_ERROR_RUN; i++) {
        sold += sales[i] / unit;
        forecast += level->rate * expected[i];
        variance += (float)lot_error_variance(level, level->rate * expected[i]);
    }
    const float scale = lot_larger(level->sale_size, forecast / LOT_ERROR_RUN);
    const float first = lot_smaller(*sales / unit - level->rate * *expected, most_error * scale);
    const float run = lot_smaller(sold - forecast, most_run_error * scale);
    sums[LOT_CLASS_WEIGHT] += weight * *expected;
    weight /= scale;
    sums[LOT_CLASS_SALES] += weight * (forecast + run);
    sums[LOT_CLASS_FORECAST] += weight * forecast;
    weight /= scale;
    sums[LOT_CLASS_ERROR] += weight * first * first;
    sums[LOT_CLASS_VARIANCE] += weight * (float)lot_error_variance(level, level->rate * *expected);
    sums[LOT_CLASS_RUN_ERROR] += weight * run * run;
    sums[LOT_CLASS_RUN_VARIANCE] += weight * variance;
}

lot_level lot_find_level(const lot_time_axis *axis, const lot_sales *sales, const float *expected,
                         int64_t sums[static LOT_CLASSES * LOT_CLASS_SUMS]) {
    const smoothing *by = &smoothings[axis->is_monthly];
    const float unit = sales->sale_size; /* in which it counts, to stay within a float's range */
    float own_sums[LOT_CLASSES * LOT_CLASS_SUMS] = {0};
    smoother s = {
        .squared_errors = (four_means){0} + least_weight, .variance = least_weight, .doubt = 1};
    observe(by, sales->sales[sales->first_sale] / unit, expected[sales->first_sale], &s);
    size_t end = axis->past;
    while (sales->exposure[end - 1] == 0) {
        end--;
    }
    float weight = powf(by->error_decay, (float)(axis->known - sales->first_sale));
    for (size_t t = sales->first_sale + 1; t < end; t++) {
        const float sold = sales->sales[t] / unit;
        weight /= by->error_decay;
        if (expected[t] > 0) {
            const four_means means = s.sales / s.exposure;
            const lot_level level = level_of(axis, &s, means, unit);
            const float forecast = level.rate * expected[t];
            if (t + LOT_ERROR_RUN <= axis->past && weight > least_error_weight &&
                !level.has_stopped) {
                add_errors(&level, sales->sales + t, expected + t, unit, weight,
                           own_sums + (size_t)LOT_CLASS_SUMS * level.class);
            }
            const four_means errors = sold - means * expected[t];
            /* A sale after a long silence says more of the rate than of the dispersion. */
            const float usual = lot_larger(forecast, sold / 2);
            s.squared_errors = s.squared_errors * by->merit_decay + errors * errors + least_weight;
            s.error = s.error * by->error_decay + (sold - forecast) * (sold - forecast);
            s.variance =
                s.variance * by->error_decay + usual * (level.sale_size + usual) + least_weight;
        }
        observe(by, sold, expected[t], &s);
    }
    for (size_t i = 0; i < (size_t)LOT_CLASSES * LOT_CLASS_SUMS; i++) {
        sums[i] += lot_summand(own_sums[i]);
    }
    lot_level level = level_of(axis, &s, s.sales / s.exposure, unit);
    level.has_stopped |= end + axis->year <= axis->known;
    level.rate *= level.has_stopped ? 0 : unit;
    level.sale_size *= unit;
    return level;
}
