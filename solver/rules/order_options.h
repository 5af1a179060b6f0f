/* What may be ordered one way in one period, and what it costs, as ranges for the curves. */
#ifndef SOLVER_RULES_ORDER_OPTIONS_H
#define SOLVER_RULES_ORDER_OPTIONS_H

#include "solver/rules/net_requirements.h"
#include "solver/rules/pack_step.h"

/* How planning with other items changes the terms of one way in one period. */
typedef struct {
    lot_span total; /* what may arrive; a low end above 0 forces an order */
    double charge;  /* paid if anything arrives; at least 0 */
    double reward;  /* earned for each unit of the goods' value, up to `enough` */
    double bonus;   /* earned if the value is `enough` */
    double enough;
} lot_nudge;

typedef struct {
    const lot_needs *needs;
    const lot_nudge *nudges; /* laid out as a plan is; may be NULL */
    lot_quantity grid;       /* the search counts in these, and calls them packs */
    /* The one for carrying, then one for each source. */
    lot_ledger ledgers[1 + LOT_MAX_SOURCES];
} lot_menu;

/* The totals of one range, plus any of each comb's. */
typedef struct {
    lot_order_range first;
    lot_comb combs[2];
} lot_family;

/* False ends the listing. */
typedef bool lot_family_visitor(void *context, const lot_family *family);

void lot_open_menu(lot_menu *menu, const lot_needs *needs, const lot_nudge *nudges);

/* Sets the ledgers, for plans that buy `top` packs at most. */
void lot_price_menu(lot_menu *menu, int64_t top, lot_caps caps);

static inline const lot_nudge *lot_nudge_at(const lot_menu *menu, size_t way, size_t period) {
    return menu->nudges ? &menu->nudges[way * menu->needs->periods + period - 1] : NULL;
}

static inline bool lot_rewards(const lot_nudge *nudge) {
    return nudge && (nudge->reward > 0 || nudge->bonus > 0);
}

/* A value that misses its mark by a double's noise has reached it. */
static inline bool lot_is_enough(double value, double enough) {
    return value >= enough * (1 - 1e-13);
}

/* In packs; vast if there is no limit. */
int64_t lot_most_packs(const lot_menu *menu, size_t way, size_t period);

/* Lists the totals of up to `most` packs, but for ordering nothing. False if the visitor said
 * so. */
bool lot_list_orders(const lot_menu *menu, size_t way, size_t period, int64_t most,
                     lot_family_visitor *visit, void *context);

/* No total costs less than this a pack, unless the period has a reward. */
lot_wide lot_least_rate(const lot_menu *menu, size_t way, size_t period);

#endif
