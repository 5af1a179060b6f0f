#include "solver/forecast/yearly_mean.h"

#include <string.h>

/* Chosen on the five sales files of docs/performance.md together, over many starting periods. */
enum { LAUNCH_PART = 6 };                    /* a launch takes a sixth of a year */
static const float launch_sales = 3;         /* missed before the first, if that was a launch */
static const float least_known_share = 0.7F; /* of a year, for its mean to count */

enum { OPEN_BEFORE = 2 }; /* periods between a closed season and the first sale after it */

/* This keeps a rounding error from counting as sales. */
static const double least_sales = 1e-3;

/* The periods from which its sales count for a year's mean, and for a season. */
static void find_start(const lot_time_axis *axis, const lot_sales *s, size_t *known_from,
                       size_t *used_from) {
    /* A first sale that opens a season is no launch, and the closed periods before it count. */
    size_t t = s->first_sale;
    for (size_t open = 0; open < OPEN_BEFORE && t > s->begin && !s->is_closed[axis->places[t - 1]];
         open++) {
        t--;
    }
    const bool opens = t > s->begin && s->is_closed[axis->places[t - 1]];
    while (t > s->begin && s->is_closed[axis->places[t - 1]]) {
        t--;
    }
    const bool is_launch =
        (float)(s->first_sale - s->begin) * s->mean > launch_sales * s->sale_size;
    *known_from = opens ? t : is_launch ? s->first_sale : s->begin;
    *used_from = *known_from + (is_launch && !opens ? axis->year / LAUNCH_PART : 0);
}

void lot_find_usual_sales(const lot_time_axis *axis, const lot_sales *s, float *usual) {
    const size_t year = axis->year;
    size_t known_from = 0;
    size_t used_from = 0;
    find_start(axis, s, &known_from, &used_from);
    memset(usual, 0, axis->past * sizeof *usual);
    if (known_from + year > axis->known) {
        return;
    }
    double sales = 0;
    float exposure = 0;
    for (size_t t = used_from, low = known_from, high = known_from; t < axis->known; t++) {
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
