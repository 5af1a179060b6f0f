#include "solver/forecast/season.h"

#include <math.h>
#include <string.h>

static const double weeks_a_year = 365.2425 / 7; /* of the Gregorian calendar */

/* These were chosen on the three files of docs/performance.md. */
enum { LAUNCH_PART = 6 };                         /* a launch takes a sixth of a year */
enum { SMOOTHED_WEEKS = 4, SMOOTHED_MONTHS = 1 }; /* on each side of a period */
static const float launch_sales = 3;         /* missed before the first, if that was a launch */
static const float least_known_share = 0.7F; /* of a year, for its mean to count */
static const float most_item_weight = 100;   /* so that no best seller sets a group's season */
static const double most_belief = 0.7,
                    belief_pairs = 2;    /* and the pairs of years that it is worth */
static const float half_evidence = 0.4F; /* sales a period of one year, that halve a season */
static const float least_index = 0.02F;  /* no period is ruled out */
/* An item's prior is so many periods' sales, and so many single sales where those are lumpy. */
static const float prior_periods = 5, prior_sales = 20;
/* A departure's variance is (expected + a·prior)·(b·expected + a·prior), for these a and b. */
static const float prior_noise = 0.05F, relative_noise = 0.1F;

/* These keep a rounding error from counting as sales, and a divisor above 0. */
static const double least_sales = 1e-3, most_share = 0.999;

size_t lot_place_in_year(const lot_time_axis *axis, size_t t) {
    const double periods_a_year = axis->is_monthly ? LOT_MONTHS_A_YEAR : weeks_a_year;
    const double later = ((double)t - (double)axis->past) * (double)axis->year / periods_a_year;
    return (size_t)(later + 0.5 + (double)(axis->year * LOT_MAX_HISTORY)) % axis->year;
}

/* What each period would have sold at the mean of the year around it. It is 0 where too little of
 * that year is known, and just after a launch, whose sales are no season. */
static void find_usual(const lot_time_axis *axis, const lot_sales *s, float *usual) {
    const size_t year = axis->year;
    const bool is_launch =
        (float)(s->first_sale - s->begin) * s->mean > launch_sales * s->sale_size;
    const size_t known_from = is_launch ? s->first_sale : s->begin;
    const size_t used_from = known_from + (is_launch ? year / LAUNCH_PART : 0);
    memset(usual, 0, axis->past * sizeof *usual);
    double sales = 0;
    float exposure = 0;
    for (size_t t = used_from, low = known_from, high = known_from;
         known_from + year <= axis->known && t < axis->known; t++) {
        for (; high < axis->known && (high < low + year || high < t + year / 2); high++) {
            const bool is_full = high == low + year;
            sales += (double)s->sales[high] - (is_full ? (double)s->sales[low] : 0);
            exposure += s->exposure[high] - (is_full ? s->exposure[low] : 0);
            low += is_full;
        }
        usual[t] = exposure > least_known_share * (float)year && sales > least_sales * s->sale_size
                       ? (float)sales / exposure * s->exposure[t]
                       : 0;
    }
}

void lot_add_to_season(const lot_time_axis *axis, const lot_sales *s, lot_season_sums *sums) {
    float usual[LOT_MAX_HISTORY];
    find_usual(axis, s, usual);
    sums->sale_count += s->sale_count;
    for (size_t t = s->begin; t < axis->past; t++) {
        if (usual[t] > 0) {
            /* An item's weight grows with the root of its sales, up to a limit. */
            const float weight = lot_smaller(sqrtf(usual[t]), most_item_weight) / usual[t];
            const float difference = weight * (s->sales[t] - usual[t]);
            sums->sales[t] += lot_summand(weight * s->sales[t]);
            sums->usual[t] += lot_summand(weight * usual[t]);
            sums->noise[t] += lot_summand(difference * difference);
        }
    }
}

/* Adds a part of the season, as far as it repeats. `width` periods of it are one observation.
 * `belief` is the share that is taken to repeat before two years can show it. */
static void add_part(const lot_time_axis *axis, const int64_t *usual, const double *part,
                     size_t width, double belief, lot_season *season) {
    double product = 0;
    double squares = 0;
    double pairs = 0;
    double totals[LOT_WEEKS_A_YEAR] = {0};
    double counts[LOT_WEEKS_A_YEAR] = {0};
    for (size_t t = 0; t < axis->past; t++) {
        totals[lot_place_in_year(axis, t)] += part[t];
        counts[lot_place_in_year(axis, t)] += usual[t] > 0;
        if (t >= axis->year && usual[t] > 0 && usual[t - axis->year] > 0) {
            product += part[t] * part[t - axis->year];
            squares += (part[t] * part[t] + part[t - axis->year] * part[t - axis->year]) / 2;
            pairs += 1.0 / (double)width;
        }
    }
    const double seen = squares > 0 ? product / squares : 0;
    /* Less one standard error, which the items' agreement makes up for. */
    const double doubt = (1 - belief) * (1 - seen * seen) / sqrt(pairs + 1);
    const double share =
        fmin(fmax((pairs * (seen - doubt) + belief_pairs * belief) / (pairs + belief_pairs), 0),
             most_share);
    for (size_t place = 0; place < axis->year; place++) {
        season->index[place] +=
            (float)(totals[place] * share / (1 - share + share * counts[place]));
    }
}

lot_season lot_pooled_season(const lot_time_axis *axis, const lot_season_sums *sums) {
    double smooth[LOT_MAX_HISTORY];
    double sharp[LOT_MAX_HISTORY];
    double squares = 0;
    double noise = 0;
    for (size_t t = 0; t < axis->past; t++) {
        const double usual = lot_summed(sums->usual[t]);
        sharp[t] = usual > 0 ? lot_summed(sums->sales[t]) / usual - 1 : 0;
        squares += sharp[t] * sharp[t] * usual * usual;
        noise += lot_summed(sums->noise[t]);
    }
    const size_t reach = axis->is_monthly ? SMOOTHED_MONTHS : SMOOTHED_WEEKS;
    for (size_t t = 0; t < axis->past; t++) {
        double total = 0;
        double count = 0;
        for (size_t near = t > reach ? t - reach : 0; near <= t + reach && near < axis->past;
             near++) {
            total += sharp[near];
            count += sums->usual[near] > 0;
        }
        smooth[t] = sums->usual[t] > 0 ? total / count : 0;
    }
    for (size_t t = 0; t < axis->past; t++) {
        sharp[t] -= smooth[t];
    }
    /* What many items do at once is no noise, though a trend or a campaign may not come again. */
    const double belief = squares > noise ? most_belief * (1 - noise / squares) : 0;
    lot_season season = {0};
    add_part(axis, sums->usual, smooth, 2 * reach + 1, belief, &season);
    add_part(axis, sums->usual, sharp, 1, belief, &season);
    /* A few sales may fall in the same week of two years by chance. */
    const float evidence = (float)sums->sale_count / (half_evidence * (float)axis->year);
    for (size_t place = 0; place < axis->year; place++) {
        season.index[place] = lot_larger(
            1 + season.index[place] * (1 - 1 / (1 + evidence * evidence * evidence * evidence)),
            least_index);
    }
    return season;
}

void lot_find_departure(const lot_time_axis *axis, const uint8_t *places, const lot_sales *s,
                        const lot_season *pooled, lot_departure *departure) {
    /* Both begin and end with a 0, so that each period has two neighbours. */
    float expected[LOT_MAX_HISTORY + 2];
    float sales[LOT_MAX_HISTORY + 2];
    find_usual(axis, s, expected + 1);
    expected[0] = sales[0] = expected[axis->past + 1] = sales[axis->past + 1] = 0;
    for (size_t t = 0; t < axis->past; t++) {
        expected[t + 1] *= pooled->index[places[t]];
        sales[t + 1] = expected[t + 1] > 0 ? s->sales[t] : 0;
    }
    const float side = axis->is_monthly ? 0 : 1;
    /* As if the pooled season had been seen on this many units. */
    const float prior =
        prior_periods * s->mean +
        prior_sales * lot_larger(s->sale_size - s->mean, lot_smaller(s->sale_size, 1));
    float sold[LOT_WEEKS_A_YEAR] = {0};
    float due[LOT_WEEKS_A_YEAR] = {0};
    for (size_t t = 0; t < axis->past; t++) {
        sold[places[t]] += sales[t + 1] + side * (sales[t] + sales[t + 2]);
        due[places[t]] += expected[t + 1] + side * (expected[t] + expected[t + 2]);
    }
    for (size_t place = 0; place < axis->year; place++) {
        departure->ahead.index[place] = (sold[place] + prior) / (due[place] + prior) - 1;
    }
    departure->agreement = departure->size = 0;
    for (size_t t = 0; t < axis->past; t++) {
        const float own_sales = sales[t + 1] + side * (sales[t] + sales[t + 2]);
        const float own_due = expected[t + 1] + side * (expected[t] + expected[t + 2]);
        departure->past[t] =
            (sold[places[t]] - own_sales + prior) / (due[places[t]] - own_due + prior) - 1;
        const float shift = departure->past[t] * expected[t + 1];
        const float weight = shift / ((expected[t + 1] + prior_noise * prior) *
                                      (relative_noise * expected[t + 1] + prior_noise * prior));
        departure->agreement += weight * (sales[t + 1] - expected[t + 1]);
        departure->size += weight * shift;
    }
}
