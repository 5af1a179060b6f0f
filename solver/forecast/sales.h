/* One item's history, made ready for the forecast. */
#pragma once

#include "solver/forecast/axis.h"

typedef struct {
    float sales[LOT_MAX_HISTORY], exposure[LOT_MAX_HISTORY];
    const float *lift;        /* by which events raised each period; NULL if there were none */
    size_t begin, first_sale; /* the second is `past` if it has never sold */
    size_t sale_count;
    float mean, sale_size; /* from the first sale on */
    float one_off;
    bool is_closed[LOT_WEEKS_A_YEAR]; /* by place; set by lot_find_closed_season */
} lot_sales;

/* Returns are 0, sales are divided by their `lift`, and a one-off sale is cut to the size of the
 * next largest. A period with a lift of 0 is not known. */
void lot_prepare_sales(const lot_time_axis *axis, const lot_history *history, const float *lift,
                       lot_sales *sales);

/* How much a period counts, beside one without events. No two promotions are alike, so one with a
 * large lift says little of the level. The least was chosen on the juice sales. */
static inline float lot_trust_in(const lot_sales *s, size_t t) {
    const float least = 0.2F;
    const float lift = s->lift && s->lift[t] > 0 ? lot_smaller(s->lift[t], 1 / s->lift[t]) : 1;
    return least + (1 - least) * lift * lift;
}
