#include "solver/forecast/level_change.h"

#include <math.h>

/* Chosen on the five sales files of docs/performance.md together, over many starting periods, and
 * on planted steps and single peaks. */
enum { SHORTEST_CHANGE = 2 };                     /* one period is never a new level */
static const double change_odds[] = {8e-4, 1e-4}; /* in any one week, and month */
static const double error_freedom = 2.3;          /* of Student's t, which errors follow */
static const double independence = 0.8;           /* the share of the evidence that counts */
static const float least_change = 0.5F; /* of the rate; to stop selling is another rule's matter */
static const float least_expected = 0.3F; /* a period with less says nothing */

/* Over the squared sale, for an item without error. */
static const float least_error_variance = 1e-4F;

/* But for a constant. */
static double log_likelihood(const lot_level *noise, float rate, const lot_recent_period *period) {
    const float forecast = rate * period->expected;
    const double error = period->sales - forecast;
    const double variance = lot_error_variance(noise, forecast) +
                            least_error_variance * noise->sale_size * noise->sale_size;
    return -log(variance) / 2 -
           (error_freedom + 1) / 2 * log1p(error * error / variance / error_freedom);
}

/* For a new rate from `first` on, against the forecasts that were made. */
static double evidence_for(float rate, const lot_recent_period *first,
                           const lot_recent_period *end) {
    double evidence = 0;
    for (const lot_recent_period *period = first; period < end; period++) {
        if (period->expected >= least_expected) {
            evidence += log_likelihood(&first->level, rate, period) -
                        log_likelihood(&first->level, period->level.rate, period);
        }
    }
    return evidence;
}

void lot_follow_change(const lot_recent_period *periods, size_t count, bool is_monthly,
                       lot_level *level) {
    double weights = 1;
    double rates = level->rate;
    float sales = 0;
    float expected = 0;
    for (size_t length = 1; length <= count; length++) {
        const lot_recent_period *first = &periods[count - length];
        sales += first->sales;
        expected += first->expected;
        if (length >= SHORTEST_CHANGE) {
            const float rate = lot_larger(sales / expected, least_change * first->level.rate);
            const double weight = change_odds[is_monthly] *
                                  exp(independence * evidence_for(rate, first, periods + count));
            weights += weight;
            rates += weight * rate;
        }
    }
    level->rate = (float)(rates / weights);
    for (size_t line = 0; line < LOT_LINES; line++) {
        level->slopes[line] = (float)(level->slopes[line] / weights);
    }
}
