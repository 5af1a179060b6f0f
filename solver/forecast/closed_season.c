#include "solver/forecast/closed_season.h"

#include <math.h>

/* The chance that the sales missed it by luck may be this high. A month of many units is seldom a
 * single sale, and so proves more. */
static const double most_chance = 1e-3, most_chance_of_busy_months = 0.03;
static const float busy_month = 10;

/* Places in a row, which may run on into the next year. */
typedef struct {
    size_t first, length;
} place_run;

static bool run_holds(const lot_time_axis *axis, place_run run, size_t t) {
    return (axis->places[t] + axis->year - run.first) % axis->year < run.length;
}

/* The busiest season says where the run is, so only the others are evidence for it. */
static double chance_of_run(const lot_time_axis *axis, const lot_sales *s, place_run run) {
    size_t inside = 0;
    size_t known = 0; /* of those */
    size_t selling = 0;
    size_t busiest = 0;
    for (size_t t = s->first_sale; t < axis->past; t++) {
        const bool is_inside = run_holds(axis, run, t);
        selling = is_inside ? 0 : selling + (s->sales[t] > 0);
        busiest = selling > busiest ? selling : busiest;
        inside += is_inside;
        known += is_inside && s->exposure[t] > 0;
    }
    const double share = (double)run.length / (double)axis->year * (double)known / (double)inside;
    return known > 0 ? pow(1 - share, (double)(s->sale_count - busiest)) : 1;
}

void lot_find_closed_season(const lot_time_axis *axis, lot_sales *s) {
    const size_t year = axis->year;
    if (s->first_sale + year / 2 >= axis->past) {
        return;
    }
    bool sells[LOT_WEEKS_A_YEAR] = {0};
    for (size_t t = s->first_sale; t < axis->past; t++) {
        sells[axis->places[t]] |= s->sales[t] > 0;
    }
    /* Weeks shift from year to year, so the one next to a season stays open. */
    const size_t margin = !axis->is_monthly;
    const double most =
        axis->is_monthly && s->sale_size >= busy_month ? most_chance_of_busy_months : most_chance;
    for (size_t place = 0; place < year; place++) {
        place_run run = {(place + 1) % year, 0};
        while (sells[place] && !sells[(run.first + run.length) % year]) {
            run.length++;
        }
        if (run.length > 2 * margin && chance_of_run(axis, s, run) < most) {
            for (size_t i = margin; i + margin < run.length; i++) {
                s->is_closed[(run.first + i) % year] = true;
            }
        }
    }
    for (size_t t = s->begin; t < axis->known; t++) {
        s->exposure[t] = s->is_closed[axis->places[t]] ? 1 : s->exposure[t];
    }
}
