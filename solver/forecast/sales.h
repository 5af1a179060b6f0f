/* One item's history, made ready for the forecast. */
#pragma once

#include "solver/lotsize.h"

/* What the histories of a catalogue share. Time counts from the oldest period that any has. */
typedef struct {
    size_t past, year; /* in periods */
    size_t known;      /* those up to the last that any item knows */
    bool is_monthly;
} lot_time_axis;

typedef struct {
    float sales[LOT_MAX_HISTORY], exposure[LOT_MAX_HISTORY];
    size_t begin, first_sale; /* both are `past` if it has never sold */
    size_t sale_count;
    float mean, sale_size; /* from the first sale on */
    float one_off;
} lot_sales;

/* Returns are 0, and a one-off sale is cut to the size of the next largest. */
void lot_prepare_sales(const lot_time_axis *axis, const lot_history *history, lot_sales *sales);

/* Sums over items are kept as whole numbers, so that the order of adding does not count. */
enum { LOT_SUM_SCALE = 1 << 16 };

static inline int64_t lot_summand(float value) {
    const float most = 1e7F; /* so that the sums over millions of items fit 64 bits */
    return (int64_t)((value > most ? most : value > -most ? value : -most) * LOT_SUM_SCALE);
}

static inline double lot_summed(int64_t sum) { return (double)sum / LOT_SUM_SCALE; }

static inline float lot_larger(float a, float b) { return a > b ? a : b; }
static inline float lot_smaller(float a, float b) { return a < b ? a : b; }
