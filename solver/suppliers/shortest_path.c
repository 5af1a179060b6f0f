#include "solver/suppliers/shortest_path.h"

enum { STEPS_A_PATH = 8, STEPS_A_PATH_OFFER = 2, PATH_CELLS_A_STEP = 4, PATH_TRIES_A_STEP = 5 };
/* A sum of n terms in doubles is off by less than n parts in 10^15 of their size. A path counts as
 * exact while that is well within the tolerance of a proof. */
static const double least_noise = 1e-14, noise_a_term = 1e-15, most_noise = 1e-10;

/* Quantities are in units here. */
typedef struct {
    double before, least; /* what is due before its period; its minimum */
    double charge, rate, to_go;
    uint32_t cell, tier, period;
    uint32_t next;    /* the offer that follows it on its best path */
    uint32_t reach;   /* the best to follow it among those for which its minimum does not bind */
    uint32_t cheaper; /* a later one that is no dearer */
} path_offer;

_Static_assert(sizeof(path_offer) <= LOT_SCRATCH_PER_TIER, "a workspace has no room for it");

static lot_quantity least_of(const lot_source_rules *source, size_t period, size_t tier) {
    return tier == 0 || source->model.break_kind == LOT_INCREMENTAL
               ? lot_least_order(source, period)
               : lot_round_up(source, period, lot_max(source->model.tiers[tier].from, 1));
}

/* Whether any order of the first could as well wait for the second. */
static bool is_outdone(const path_offer *first, const path_offer *second) {
    return (first->before == second->before) & (first->least >= second->least) &
           (first->rate >= second->rate) &
           (first->charge + (first->rate - second->rate) * first->least >= second->charge);
}

/* In the order of their periods. Returns their number; an end that costs nothing follows them. */
static uint32_t list_offers(const lot_joint_item *item, const lot_slot_prices *slot_prices,
                            const double *shares, path_offer *offers) {
    const size_t n = item->net.periods;
    uint32_t count = 0;
    for (size_t j = 1; j <= n; j++) {
        for (size_t index = 0, cell = j - 1; cell < item->cells; index++, cell += n) {
            const lot_source_rules *source = &item->net.sources[index];
            const lot_slot_prices *prices = &slot_prices[item->rows[index] + j - 1];
            for (size_t tier = 0; !prices->is_closed && tier < source->model.tier_count; tier++) {
                const lot_quantity least = least_of(source, j, tier);
                if (least > item->largest[cell]) {
                    continue;
                }
                const path_offer offer = {
                    .before = (double)item->floor[j - 1] * lot_millionth,
                    .least = (double)least * lot_millionth,
                    .charge = lot_at(source->model.fixed_cost, j) +
                              (shares ? shares[cell] * prices->charge : 0) +
                              (1 - prices->reward) * lot_tier_intercept(&source->model, tier, j),
                    .rate =
                        (1 - prices->reward) * lot_price(&source->model, tier, j) + item->carry[j],
                    .cell = (uint32_t)cell,
                    .tier = (uint32_t)tier,
                    .period = (uint32_t)j};
                while (count > 0 && is_outdone(&offers[count - 1], &offer)) {
                    count--;
                }
                offers[count++] = offer;
            }
        }
    }
    offers[count] = (path_offer){.before = (double)item->floor[n] * lot_millionth,
                                 .period = (uint32_t)n + 1,
                                 .reach = count};
    return count;
}

/* Whatever lies beyond the reach of a later and cheaper offer is worse for that one, and the more
 * so for this. Returns the number of offers that were tried. */
static uint32_t find_next(path_offer *offers, uint32_t count, uint32_t at, uint32_t later) {
    path_offer *offer = &offers[at];
    offer->cheaper = later;
    while (offers[offer->cheaper].rate > offer->rate) {
        offer->cheaper = offers[offer->cheaper].cheaper;
    }
    const uint32_t reach = offers[offer->cheaper].reach;
    const uint32_t last = offers[reach].before - offer->before >= offer->least ? reach : count;
    double best = INFINITY;
    uint32_t next = later;
    uint32_t k = later;
    for (; k <= last && offers[k].before - offer->before < offer->least; k++) {
        const double covered = offers[k].before - offer->before;
        const double saved = offer->rate - offers[k].rate;
        const double cost = offer->rate * covered +
                            (offer->least - covered) * (saved > 0 ? saved : 0) + offers[k].to_go;
        next = cost < best ? k : next;
        best = cost < best ? cost : best;
    }
    double best_free = INFINITY;
    uint32_t next_free = count;
    for (; k <= last; k++) {
        const double cost = offer->rate * (offers[k].before - offer->before) + offers[k].to_go;
        next_free = cost < best_free ? k : next_free;
        best_free = cost < best_free ? cost : best_free;
    }
    offer->reach = next_free;
    offer->next = best_free <= best ? next_free : next;
    offer->to_go = offer->charge + (best_free <= best ? best_free : best);
    return k - later;
}

/* Writes the path's lines. Returns their true cost, or infinity if they break a rule. */
static double follow_path(const lot_joint_item *item, const lot_slot_prices *slot_prices,
                          const double *shares, const path_offer *offers, uint32_t first,
                          lot_workspace *workspace) {
    double cost = 0;
    lot_quantity ordered = 0;
    for (const path_offer *offer = &offers[first]; offer->period <= item->net.periods;
         offer = &offers[offer->next]) {
        const size_t index = lot_source_at(item, offer->cell);
        const lot_source_rules *source = &item->net.sources[index];
        const size_t slot = item->rows[index] + offer->period - 1;
        const lot_quantity wanted = item->floor[offers[offer->next].period - 1] - ordered;
        const lot_quantity least = least_of(source, offer->period, offer->tier);
        const lot_quantity total = wanted <= least ? least
                                   : item->net.source_count == 1 && wanted <= source->most
                                       ? wanted
                                       : lot_round_up(source, offer->period, wanted);
        const double value = lot_purchase(&source->model, offer->period, total);
        ordered = lot_add_limits(ordered, total);
        workspace->lines[workspace->line_count++] =
            (lot_item_line){offer->cell, (uint32_t)slot, total, value};
        cost += total > item->largest[offer->cell] || ordered > item->ceiling[offer->period]
                    ? INFINITY
                    : lot_fixed_cost(source, offer->period, total) +
                          (shares ? shares[offer->cell] * slot_prices[slot].charge : 0) +
                          (1 - slot_prices[slot].reward) * value +
                          item->carry[offer->period] * lot_units(total);
    }
    return cost;
}

lot_estimate lot_relax(const lot_joint_item *item, const lot_slot_prices *slot_prices,
                       const double *shares, lot_workspace *workspace) {
    path_offer *offers = (path_offer *)(void *)workspace->scratch;
    const uint32_t count = list_offers(item, slot_prices, shares, offers);
    uint64_t tried = 0;
    uint32_t first = count;
    double best = item->floor[item->net.periods] > 0 ? INFINITY : 0;
    for (uint32_t at = count, later = count; at-- > 0;) {
        later = offers[at + 1].period > offers[at].period ? at + 1 : later;
        tried += find_next(offers, count, at, later);
        if (offers[at].before == 0 && offers[at].to_go < best) {
            best = offers[at].to_go;
            first = at;
        }
    }
    workspace->line_count = 0;
    workspace->steps += STEPS_A_PATH + item->cells / PATH_CELLS_A_STEP +
                        STEPS_A_PATH_OFFER * (uint64_t)count + tried / PATH_TRIES_A_STEP;
    if (isinf(best)) {
        return (lot_estimate){INFINITY, true};
    }
    const double noise = (least_noise + noise_a_term * (double)item->net.periods) *
                         (best + fabs(item->constant) + offers[first].rate * offers[count].before);
    const double cost = follow_path(item, slot_prices, shares, offers, first, workspace);
    return (lot_estimate){item->constant + best - noise,
                          cost <= best + noise &&
                              noise <= most_noise * (item->alone_cost + item->constant + best)};
}
