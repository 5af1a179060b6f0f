/* What may be ordered from one source in one period, and what it costs, as ranges for the value
 * functions. */
#pragma once

#include "solver/rules/net_requirements.h"
#include "solver/rules/pack_step.h"

/* How planning with other items changes the terms of one source in one period. */
typedef struct {
    lot_span total; /* what may arrive; a low end above 0 forces an order */
    double charge;  /* paid if anything arrives; at least 0 */
    double reward;  /* earned for each unit of the goods' value, up to `enough` */
    double bonus;   /* earned if the value is `enough` */
    double enough;
} lot_adjustment;

typedef struct {
    const lot_net_requirements *net;
    const lot_adjustment *adjustments; /* laid out as a plan is; may be NULL */
    lot_quantity grid;                 /* the search counts in these, and calls them packs */
    /* The one for carrying, then one for each source. */
    lot_fixed_point scalings[1 + LOT_MAX_SOURCES];
} lot_order_options;

/* The totals of one range, plus any of each pack step's. */
typedef struct {
    lot_order_range first;
    lot_pack_step pack_steps[2];
} lot_family;

/* False ends the listing. */
typedef bool lot_family_visitor(void *context, const lot_family *family);

void lot_open_options(lot_order_options *options, const lot_net_requirements *net,
                      const lot_adjustment *adjustments);

/* Sets the fixed-point scalings, for plans that buy `top` packs at most. */
void lot_price_options(lot_order_options *options, int64_t top, lot_caps caps);

static inline const lot_adjustment *lot_adjustment_at(const lot_order_options *options,
                                                      size_t source, size_t period) {
    return options->adjustments ? &options->adjustments[source * options->net->periods + period - 1]
                                : NULL;
}

static inline bool lot_rewards(const lot_adjustment *adjustment) {
    return adjustment && (adjustment->reward > 0 || adjustment->bonus > 0);
}

/* A value that misses its mark by a double's noise has reached it. */
static const double lot_value_noise = 1e-13;
static inline bool lot_is_enough(double value, double enough) {
    return value >= enough * (1 - lot_value_noise);
}

/* In packs; vast if there is no limit. */
int64_t lot_most_packs(const lot_order_options *options, size_t source, size_t period);

/* Lists the totals of up to `most` packs, but for ordering nothing. False if the visitor said
 * so. */
bool lot_list_orders(const lot_order_options *options, size_t source, size_t period, int64_t most,
                     lot_family_visitor *visit, void *context);

/* No total costs less than this a pack, unless the period has a reward. */
lot_wide lot_least_rate(const lot_order_options *options, size_t source, size_t period);
