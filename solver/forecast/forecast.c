/* lot_forecast: pools the seasons, then finds each item's level, and then corrects it by its class.
 */
#include <math.h>
#include <stdatomic.h>
#include <string.h>

#include "solver/core/fault.h"
#include "solver/core/host.h"
#include "solver/forecast/level.h"
#include "solver/forecast/season.h"

enum { FORECAST_SUMS = LOT_CLASSES * LOT_CLASS_SUMS, ITEMS_A_JOB = 32, JOBS_A_LOOP = 32 };

/* A prior is what is assumed before any evidence, and its weight is the evidence that counts as
 * much. They were chosen on the three files of docs/performance.md. */
static const double own_season_prior = 0.15, own_season_prior_weight = 2;
static const double variance_prior_periods = 100, bias_prior_sales = 60, correlation_prior = 0.08;
static const double chance_bias_squared = 0.01; /* a bias of a tenth is half believed */
/* One odd item must not carry its class away. */
static const double most_bias = 3, most_added_variance = 10, most_correlation = 0.5;
static const double least_class_sum = 1e-3; /* gives an empty class ratios of 1 */
static const float most_sale = 1e20F;       /* leaves a float room for sums of them */

typedef struct forecaster {
    const lot_catalogue *catalogue;
    lot_item_forecast *results;
    lot_time_axis axis;
    uint8_t places[LOT_MAX_HISTORY];
    lot_season *seasons; /* for each group */
    lot_level *levels;
    float own_season; /* the weight of an item's departure from its group's */
    /* The pass over the items that is running. */
    void (*pass)(const struct forecaster *f, size_t item, const lot_sales *sales, int64_t *sums);
    _Atomic int64_t sums[FORECAST_SUMS];
} forecaster;

/* The period, from 1, of the first sale or exposure that is out of range; 0 if there is none. */
static size_t first_invalid_period(const lot_history *item) {
    for (size_t t = 0; t < item->periods; t++) {
        const float exposure = item->exposure ? item->exposure[t] : 1;
        if (!(exposure >= 0 && exposure <= 1 &&
              (exposure == 0 || fabsf(item->sales[t]) <= most_sale))) {
            return t + 1;
        }
    }
    return 0;
}

static lot_status check_catalogue(const lot_catalogue *catalogue, const lot_item_forecast *results,
                                  lot_fault *fault) {
    if (!catalogue || (catalogue->item_count > 0 && (!catalogue->items || !results))) {
        return lot_refuse_at(fault, LOT_MISSING, LOT_FIELD_HISTORY, 0);
    }
    for (size_t i = 0; i < catalogue->item_count; i++) {
        const lot_history *item = &catalogue->items[i];
        const lot_status status =
            (item->periods > 0 && !item->sales) || !results[i].demand || !results[i].sd
                ? LOT_MISSING
            : item->periods > LOT_MAX_HISTORY || catalogue->periods > LOT_MAX_PERIODS ? LOT_TOO_MANY
            : item->group >= catalogue->item_count ? LOT_OUT_OF_RANGE
                                                   : LOT_OK;
        const size_t t = status == LOT_OK ? first_invalid_period(item) : 0;
        if (status != LOT_OK || t > 0) {
            return lot_refuse(fault, t > 0 ? LOT_OUT_OF_RANGE : status,
                              (lot_fault){.field = LOT_FIELD_HISTORY, .period = t, .item = i + 1});
        }
    }
    return lot_refuse_at(fault, LOT_OK, LOT_FIELD_NONE, 0);
}

/* `links` has room for two numbers an item. */
static bool pool_seasons(forecaster *f, const lot_host *host, size_t *links) {
    const size_t count = f->catalogue->item_count;
    size_t *last_of_group =
        memset(links, 0, count * sizeof *links); /* both hold 1 + an index, or 0 */
    size_t *before = links + count;
    for (size_t i = 0; i < count; i++) {
        before[i] = last_of_group[f->catalogue->items[i].group];
        last_of_group[f->catalogue->items[i].group] = i + 1;
    }
    for (size_t group = 0; group < count; group++) {
        if (!last_of_group[group]) {
            continue;
        }
        lot_season_sums sums = {0};
        for (size_t link = last_of_group[group]; link > 0; link = before[link - 1]) {
            lot_sales sales;
            lot_prepare_sales(&f->axis, &f->catalogue->items[link - 1], &sales);
            lot_add_to_season(&f->axis, &sales, &sums);
            if (!lot_keep_going(host, f->axis.past)) {
                return false;
            }
        }
        f->seasons[group] = lot_pooled_season(&f->axis, &sums);
    }
    return true;
}

static void weigh_departure(const forecaster *f, size_t item, const lot_sales *sales,
                            int64_t *sums) {
    lot_departure departure;
    lot_find_departure(&f->axis, f->places, sales, &f->seasons[f->catalogue->items[item].group],
                       &departure);
    sums[0] += lot_summand(departure.agreement);
    sums[1] += lot_summand(departure.size);
}

/* Leaves the seasonal indexes in the result's demand. */
static void find_item_level(const forecaster *f, size_t item, const lot_sales *sales,
                            int64_t *sums) {
    const lot_season *pooled = &f->seasons[f->catalogue->items[item].group];
    lot_departure departure;
    lot_find_departure(&f->axis, f->places, sales, pooled, &departure);
    float expected[LOT_MAX_HISTORY];
    for (size_t t = 0; t < f->axis.past; t++) {
        expected[t] = sales->exposure[t] * pooled->index[f->places[t]] *
                      (1 + f->own_season * departure.past[t]);
    }
    f->levels[item] = lot_find_level(&f->axis, sales, expected, sums);
    f->results[item].one_off = sales->one_off;
    for (size_t j = 0; j < f->catalogue->periods; j++) {
        const size_t place = lot_place_in_year(&f->axis, f->axis.past + j);
        f->results[item].demand[j] =
            pooled->index[place] * (1 + f->own_season * departure.ahead.index[place]);
    }
}

static void run_pass_job(void *context, size_t index, const lot_host *host) {
    (void)host;
    forecaster *f = context;
    const size_t first = index * ITEMS_A_JOB;
    int64_t sums[FORECAST_SUMS] = {0};
    for (size_t i = first; i < first + ITEMS_A_JOB && i < f->catalogue->item_count; i++) {
        lot_sales sales;
        lot_prepare_sales(&f->axis, &f->catalogue->items[i], &sales);
        if (sales.sale_count > 0) {
            f->pass(f, i, &sales, sums);
        }
    }
    for (size_t i = 0; i < FORECAST_SUMS; i++) {
        f->sums[i] += sums[i];
    }
}

static bool run_pass(forecaster *f, const lot_host *host) {
    const size_t count = f->catalogue->item_count;
    for (size_t i = 0; i < FORECAST_SUMS; i++) {
        f->sums[i] = 0;
    }
    return lot_for_each_in_loops(host, (count + ITEMS_A_JOB - 1) / ITEMS_A_JOB, JOBS_A_LOOP,
                                 ITEMS_A_JOB * (f->axis.past + f->catalogue->periods), run_pass_job,
                                 f);
}

typedef struct {
    double rate, variance, correlation;
} correction;

/* The credibility weight of a class grows with its observed periods. A small bias is more likely to
 * be chance than to last. */
static correction correction_of(const _Atomic int64_t *sums) {
    const double seen = lot_summed(sums[LOT_CLASS_WEIGHT]);
    const double credibility = seen / (seen + variance_prior_periods);
    double ratios[LOT_CLASS_SUMS];
    for (size_t i = LOT_CLASS_SALES; i < LOT_CLASS_SUMS; i += 2) {
        ratios[i] =
            (lot_summed(sums[i]) + least_class_sum) / (lot_summed(sums[i + 1]) + least_class_sum);
    }
    const double sales = lot_summed(sums[LOT_CLASS_SALES] + sums[LOT_CLASS_FORECAST]);
    const double bias =
        fmin(sales / (sales + bias_prior_sales) * (ratios[LOT_CLASS_SALES] - 1), most_bias);
    const double rate = 1 + bias * bias * bias / (bias * bias + chance_bias_squared);
    const double correlation =
        (ratios[LOT_CLASS_RUN_ERROR] / ratios[LOT_CLASS_ERROR] - 1) / (LOT_ERROR_RUN - 1);
    return (correction){
        rate,
        rate * (1 + credibility * fmin(ratios[LOT_CLASS_ERROR] / ratios[LOT_CLASS_SALES] - 1,
                                       most_added_variance)),
        fmin(fmax(credibility * correlation + (1 - credibility) * correlation_prior, 0),
             most_correlation)};
}

static void finish_forecast(const lot_level *level, const correction *by, size_t periods,
                            lot_item_forecast *result) {
    for (size_t j = 0; j < periods; j++) {
        const float forecast = level->rate > 0 ? level->rate * result->demand[j] : 0;
        result->demand[j] = (float)(forecast * by->rate);
        result->sd[j] = (float)sqrt(by->variance * lot_error_variance(level, forecast));
    }
    result->correlation = by->correlation;
    result->sale_size = level->sale_size;
    result->has_stopped = level->has_stopped;
    result->one_off = level->sale_size > 0 ? result->one_off : 0;
}

static bool forecast_all(forecaster *f, const lot_host *host, size_t *links) {
    for (size_t t = 0; t < f->axis.past; t++) {
        f->places[t] = (uint8_t)lot_place_in_year(&f->axis, t);
    }
    f->pass = weigh_departure;
    if (!pool_seasons(f, host, links) || !run_pass(f, host)) {
        return false;
    }
    const double agreement = lot_summed(f->sums[0]) + own_season_prior * own_season_prior_weight;
    f->own_season =
        (float)fmin(fmax(agreement / (lot_summed(f->sums[1]) + own_season_prior_weight), 0), 1);
    f->pass = find_item_level;
    if (!run_pass(f, host)) {
        return false;
    }
    correction corrections[LOT_CLASSES];
    for (size_t class = 0; class < LOT_CLASSES; class ++) {
        corrections[class] = correction_of(f->sums + class * LOT_CLASS_SUMS);
    }
    for (size_t i = 0; i < f->catalogue->item_count; i++) {
        finish_forecast(&f->levels[i], &corrections[f->levels[i].class], f->catalogue->periods,
                        &f->results[i]);
    }
    return true;
}

lot_status lot_forecast(const lot_catalogue *catalogue, const lot_host *host,
                        lot_item_forecast *results, lot_fault *fault) {
    const lot_status status = check_catalogue(catalogue, results, fault);
    if (status != LOT_OK) {
        return status;
    }
    const size_t count = catalogue->item_count;
    forecaster f = {.catalogue = catalogue,
                    .results = results,
                    .axis = {.year = catalogue->is_monthly ? LOT_MONTHS_A_YEAR : LOT_WEEKS_A_YEAR,
                             .is_monthly = catalogue->is_monthly}};
    size_t groups = 0;
    for (const lot_history *item = catalogue->items; count > 0 && item < catalogue->items + count;
         item++) {
        f.axis.past = item->periods > f.axis.past ? item->periods : f.axis.past;
        groups = item->group >= groups ? item->group + 1 : groups;
    }
    for (const lot_history *item = catalogue->items; count > 0 && item < catalogue->items + count;
         item++) {
        size_t known = item->periods;
        while (known > 0 && item->exposure && item->exposure[known - 1] == 0) {
            known--;
        }
        known += known > 0 ? f.axis.past - item->periods : 0;
        f.axis.known = known > f.axis.known ? known : f.axis.known;
    }
    size_t *links = lot_allocate(
        host, 1, count * (2 * sizeof *links + sizeof *f.levels) + groups * sizeof *f.seasons + 1);
    if (!links) {
        return LOT_NO_MEMORY;
    }
    f.levels = memset(links + 2 * count, 0, count * sizeof *f.levels);
    f.seasons = (void *)(f.levels + count);
    const bool is_done = forecast_all(&f, host, links);
    lot_release(host, links);
    return is_done ? LOT_OK : LOT_STOPPED;
}
