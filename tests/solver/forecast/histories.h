/* Short ways to state a weekly or monthly history. */
#pragma once

#include "solver/forecast/closed_season.h"
#include "tests/support/suites.h"

#define EXPECT_NEAR(actual, expected, tolerance)                                                   \
    EXPECT(fabs((double)(actual) - (double)(expected)) <= (tolerance), "%s is %.7g, and not %.7g", \
           #actual, (double)(actual), (double)(expected))

typedef struct {
    lot_time_axis axis;
    float sales[LOT_MAX_HISTORY], exposure[LOT_MAX_HISTORY];
    size_t begin;
} test_history;

/* It sells `units` in each period. */
static inline test_history flat_history(bool is_monthly, size_t periods, float units) {
    test_history h = {.axis = lot_time_axis_of(is_monthly, periods, periods)};
    for (size_t t = 0; t < periods; t++) {
        h.sales[t] = units;
        h.exposure[t] = 1;
    }
    return h;
}

static inline lot_history history_of(const test_history *h) {
    return (lot_history){.periods = h->axis.past - h->begin,
                         .sales = h->sales + h->begin,
                         .exposure = h->exposure + h->begin};
}

static inline lot_sales sales_of(const test_history *h) {
    const lot_history history = history_of(h);
    lot_sales sales;
    lot_prepare_sales(&h->axis, &history, NULL, &sales);
    lot_find_closed_season(&h->axis, &sales);
    return sales;
}

static inline float normal(rng *d) {
    return (float)(sqrt(-2 * log(1 - roll_fraction(d))) * cos(2 * M_PI * roll_fraction(d)));
}
