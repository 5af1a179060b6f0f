/* What the histories of a catalogue share: their periods, and how sums over items are kept. */
#pragma once

#include "solver/lotsize.h"

enum { LOT_WEEKS_A_YEAR = 52, LOT_MONTHS_A_YEAR = 12 };

/* Time counts from the oldest period that any history has. */
typedef struct {
    size_t past, year; /* in periods */
    size_t known;      /* those up to the last that any item knows */
    bool is_monthly;
    uint8_t places[LOT_MAX_HISTORY]; /* of each past period */
} lot_time_axis;

/* By place in the year, where 0 is the first period to forecast. */
typedef struct {
    float index[LOT_WEEKS_A_YEAR];
} lot_season;

/* `t` may lie after the past. */
static inline size_t lot_place_in_year(const lot_time_axis *axis, size_t t) {
    const double periods_a_year = axis->is_monthly ? LOT_MONTHS_A_YEAR : 365.2425 / 7;
    const double later = ((double)t - (double)axis->past) * (double)axis->year / periods_a_year;
    return (size_t)(later + 0.5 + (double)(axis->year * LOT_MAX_HISTORY)) % axis->year;
}

static inline lot_time_axis lot_time_axis_of(bool is_monthly, size_t past, size_t known) {
    lot_time_axis axis = {past, is_monthly ? LOT_MONTHS_A_YEAR : LOT_WEEKS_A_YEAR, known,
                          .is_monthly = is_monthly};
    for (size_t t = 0; t < past; t++) {
        axis.places[t] = (uint8_t)lot_place_in_year(&axis, t);
    }
    return axis;
}

/* Sums over items are kept as whole numbers, so that the order of adding does not count. */
enum { LOT_SUM_SCALE = 1 << 16 };

static inline int64_t lot_summand(float value) {
    const float most = 1e7F; /* so that the sums over millions of items fit 64 bits */
    return (int64_t)((value > most ? most : value > -most ? value : -most) * LOT_SUM_SCALE);
}

static inline double lot_summed(int64_t sum) { return (double)sum / LOT_SUM_SCALE; }

static inline float lot_larger(float a, float b) { return a > b ? a : b; }
static inline float lot_smaller(float a, float b) { return a < b ? a : b; }
