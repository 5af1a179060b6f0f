#include "solver/forecast/sales.h"

#include <string.h>

/* A one-off is so many times the next largest sale, and more where few sales show what is usual.
 * Two can be told among many sales, unless they are near in the year. */
static const float one_off_times = 5, one_off_times_if_few = 10;
enum { LARGEST_KEPT = 3, FEW_SALES = 8, MANY_SALES = 20, NEAR = 2 };

static void rank_sale(const lot_sales *s, size_t t, size_t largest[static LARGEST_KEPT]) {
    for (size_t rank = 0; rank < LARGEST_KEPT && rank < s->sale_count; rank++) {
        if (rank + 1 == s->sale_count || s->sales[t] > s->sales[largest[rank]]) {
            memmove(largest + rank + 1, largest + rank,
                    (LARGEST_KEPT - 1 - rank) * sizeof *largest);
            largest[rank] = t;
            return;
        }
    }
}

/* A large sale that comes again next period, or next year, is a new level or a season. */
static void cut_one_offs(const lot_time_axis *axis, const size_t largest[static LARGEST_KEPT],
                         lot_sales *s) {
    if (s->sale_count < LARGEST_KEPT) {
        return;
    }
    const size_t apart =
        (largest[0] > largest[1] ? largest[0] - largest[1] : largest[1] - largest[0]) % axis->year;
    const float times = s->sale_count < FEW_SALES ? one_off_times_if_few : one_off_times;
    const bool are_two = s->sale_count >= MANY_SALES && apart > NEAR && apart + NEAR < axis->year &&
                         s->sales[largest[1]] > 2 * times * s->sales[largest[2]];
    const float usual = s->sales[largest[1 + are_two]];
    if (s->sales[largest[0]] > times * usual) {
        s->one_off = s->sales[largest[0]];
        s->sales[largest[0]] = s->sales[largest[1]] = usual;
    }
}

void lot_prepare_sales(const lot_time_axis *axis, const lot_history *history, const float *lift,
                       lot_sales *s) {
    size_t largest[LARGEST_KEPT] = {0};
    s->lift = lift;
    memset(s->is_closed, 0, sizeof s->is_closed);
    s->begin = axis->past - history->periods;
    s->first_sale = axis->past;
    s->sale_count = 0;
    s->one_off = 0;
    memset(s->sales, 0, s->begin * sizeof *s->sales);
    memset(s->exposure, 0, s->begin * sizeof *s->exposure);
    for (size_t t = s->begin; t < axis->past; t++) {
        s->exposure[t] = history->exposure ? history->exposure[t - s->begin] : 1;
        s->sales[t] = s->exposure[t] > 0 ? lot_larger(history->sales[t - s->begin], 0) : 0;
        if (lift) {
            s->exposure[t] = lift[t] > 0 ? s->exposure[t] : 0;
            s->sales[t] = lift[t] > 0 ? s->sales[t] / lift[t] : 0;
        }
        if (s->sales[t] > 0) {
            s->first_sale = s->sale_count++ == 0 ? t : s->first_sale;
            rank_sale(s, t, largest);
        }
    }
    cut_one_offs(axis, largest, s);
    float total = 0;
    float exposure = 0;
    for (size_t t = s->first_sale; t < axis->past; t++) {
        total += s->sales[t];
        exposure += s->exposure[t];
    }
    s->mean = total > 0 ? total / exposure : 0;
    s->sale_size = total > 0 ? total / (float)s->sale_count : 0;
}
