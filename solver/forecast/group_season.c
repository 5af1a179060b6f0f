#include "solver/forecast/group_season.h"

#include <math.h>

#include "solver/forecast/yearly_mean.h"

/* Chosen on the five sales files of docs/performance.md together, over many starting periods. */
static const float most_item_weight = 1.2F; /* so that no best seller sets a group's season */
static const float most_belief = 0.5F;   /* the share that repeats, before two years can show it */
static const float belief_pairs = 8;     /* the pairs of years that this belief is worth */
static const float half_evidence = 0.4F; /* sales a period of one year, that halve a season */
static const float least_index = 0.02F;  /* no period is ruled out */

static const double most_share = 0.999; /* keeps a divisor above 0 */

void lot_add_to_season(const lot_time_axis *axis, const lot_sales *s, lot_season_sums *sums) {
    float usual[LOT_MAX_HISTORY];
    lot_find_usual_sales(axis, s, usual);
    sums->sale_count += s->sale_count;
    for (size_t t = s->begin; t < axis->past; t++) {
        if (usual[t] > 0) {
            /* An item's weight grows with the root of its sales, up to a limit. */
            const float weight =
                lot_trust_in(s, t) * lot_smaller(sqrtf(usual[t]), most_item_weight) / usual[t];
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
        totals[axis->places[t]] += part[t];
        counts[axis->places[t]] += usual[t] > 0;
        if (t >= axis->year && usual[t] > 0 && usual[t - axis->year] > 0) {
            product += part[t] * part[t - axis->year];
            squares += (part[t] * part[t] + part[t - axis->year] * part[t - axis->year]) / 2;
            pairs += 1.0 / (double)width;
        }
    }
    const double seen = squares > 0 ? product / squares : 0;
    /* Less one standard error, which the items' agreement makes up for. */
    const double doubt = (1 - belief) * (1 - seen * seen) / sqrt(pairs + 1);
    /* Years that agree closely leave less to belief. */
    const double weight = belief_pairs * (1 - most_share * fmax(seen, 0) * seen);
    const double share =
        fmin(fmax((pairs * (seen - doubt) + weight * belief) / (pairs + weight), 0), most_share);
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
    const size_t reach = lot_smoothing_reach(axis);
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
