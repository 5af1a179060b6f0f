/* Algorithm 1 for linear prices, in O(n) time if they are steady and O(n log n) at worst: the lower
 * envelope of Wagelmans, van Hoesel and Kolen.
 *
 * F_ik = P_{i−1} + A_i + C_i·(d_k − d_{i−1}) is a line in d_k, so P_k is a lower envelope's value.
 * C_i = c_i + h_i + … + h_n: the sum starts at i, not at i + 1 as printed. Each incremental price
 * break adds a line to each period. */
#include <assert.h>

#include "solver/paper/hull.h"
#include "solver/paper/line_tree.h"

enum { PERIODS_PER_REPORT = 4096 };

static lot_status sweep(const lot_recursion *r, const lot_fixed_point *scaling, lot_hull *hull,
                        lot_line_tree *tree) {
    const size_t tiers = r->model->tier_count;
    const bool offers_vary = lot_offers_vary(r->model);
    const bool holding_varies = lot_holding_varies(r->model);
    lot_offer offers[LOT_MAX_TIERS + 1];
    lot_offers(scaling, 1, offers);
    const lot_wide steady_holding = lot_holding_rate(scaling, 1);
    lot_wide holding_to_end = lot_total_holding_rate(scaling);
    lot_wide least = 0; /* P_{k−1}, then P_k */
    lot_wide overcharge = 0;
    int64_t before = 0; /* d_{k−1} */
    uint32_t argmin = 0;
    for (size_t k = 1; k <= r->periods; k++) {
        const int64_t d_k = lot_count(scaling, lot_need(r, k));
        lot_hull_advance(hull, d_k);
        if (offers_vary) {
            lot_offers(scaling, k, offers);
        }
        for (size_t tier = 0; lot_takes_order(r, k) && tier < tiers; tier++) {
            const lot_wide slope = offers[tier].rate + holding_to_end;
            const lot_line line = {.slope = slope,
                                   .intercept = least + offers[tier].charge - slope * before,
                                   .period = (uint32_t)k};
            if (!lot_hull_reserve(hull, r->host) ||
                !(lot_hull_add(hull, &line) || lot_line_tree_add(tree, line))) {
                return LOT_NO_MEMORY;
            }
        }
        /* A period with no demand repeats P and j. */
        if (d_k > before) {
            assert(hull->first < hull->end); /* nothing is due within the lead time */
            const lot_line *best = &hull->lines[hull->first];
            best = tree->nodes ? lot_line_tree_best(tree, k, best) : best;
            least = lot_line_at(best, d_k);
            argmin = best->period;
        }
        r->last_order[k - 1] = argmin;
        if (r->stage_costs) {
            /* P_k is too high by the carrying that the C_i count for units already used. */
            overcharge += holding_to_end * (d_k - before);
            r->stage_costs[k - 1] = lot_money(scaling, least - overcharge);
        }
        holding_to_end -= holding_varies ? lot_holding_rate(scaling, k) : steady_holding;
        before = d_k;
        if (k % PERIODS_PER_REPORT == 0 && !lot_keep_going(r->host, PERIODS_PER_REPORT * tiers)) {
            return LOT_STOPPED;
        }
    }
    return LOT_OK;
}

lot_status lot_envelope(const lot_recursion *recursion, const lot_fixed_point *scaling) {
    if (lot_steady_envelope(recursion, scaling)) {
        return lot_keep_going(recursion->host, recursion->periods) ? LOT_OK : LOT_STOPPED;
    }
    lot_hull hull;
    lot_hull_open(&hull, lot_count(scaling, lot_need(recursion, recursion->periods)));
    lot_line_tree tree = {recursion, scaling, NULL};
    const lot_status status = sweep(recursion, scaling, &hull, &tree);
    lot_release(recursion->host, tree.nodes);
    lot_hull_close(&hull, recursion->host);
    return status;
}
