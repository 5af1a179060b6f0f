/* Dynamic programming over curves.
 *
 * Curve j gives the best (excess, cost) of periods 1 … j for each number of packs ordered so far.
 * It is the minimum of curve j − 1, which is to order nothing, and of one order in each price tier,
 * plus the period's carrying. What all plans pay alike is left out. The plan is then read backwards
 * from the curves. A long horizon keeps only one curve in each block of periods, and the others are
 * worked out again on the way back, which is quick because by then their upper end is known.
 *
 * The first try stays where excess stock is at its floor and compares costs alone. Only if no plan
 * fits there does a second try weigh excess. */
#include "solver/rules/search.h"

#include <string.h>

#include "solver/core/host.h"
#include "solver/rules/corridor.h"

enum {
    SHORT_HORIZON = 64,
    BLOCK = 20,
    MOST_PIECES = 1500000, /* 120 MB */
};

typedef struct {
    const lot_needs *needs;
    const lot_host *host;
    lot_ledger ledger;
    lot_span *corridor;
    bool weighs_excess;
    size_t block;
    lot_curve *curves; /* one for each place in a block, then the first of each block */
    size_t kept_room;  /* in all of them */
    lot_curve best, option, queue, merged;
    uint64_t steps;
} search;

static lot_curve *curve_of(const search *s, size_t period) {
    return &s->curves[period % s->block ? period % s->block : s->block + period / s->block];
}

/* Lists what may be ordered in a period. A tier's range runs on past the next break, where it
 * merely overstates the price. */
static size_t list_orders(const search *s, size_t period, lot_order_range *orders) {
    const lot_needs *needs = s->needs;
    const int64_t most =
        lot_min(lot_largest_order(needs, period) / needs->pack, s->corridor[period].high);
    lot_offer offers[LOT_MAX_TIERS + 1];
    lot_offers(&s->ledger, period, offers);
    size_t count = 0;
    for (size_t tier = 0; most > 0 && tier < needs->tariff.tier_count; tier++) {
        const lot_quantity from = needs->tariff.tiers[tier].from;
        const lot_quantity least = needs->tariff.break_kind == LOT_ALL_UNITS
                                       ? lot_max(needs->item->min_order, from)
                                       : needs->item->min_order;
        const lot_span packs = {lot_divide_up(least, needs->pack), most};
        if (packs.low <= most && from <= most * needs->pack) {
            const lot_wide rate = offers[tier].rate * lot_count(&s->ledger, needs->pack);
            orders[count++] = (lot_order_range){packs, {offers[tier].charge, rate}};
        }
    }
    return count;
}

/* Folds `option` into `best`, and empties it. */
static bool take_option(search *s) {
    if (s->option.count == 0) {
        return true;
    }
    const size_t count = s->best.count + s->option.count;
    if (!lot_curve_reset(&s->merged, 3 * count, s->host)) {
        return false;
    }
    lot_curve_minimum(&s->best, &s->option, &s->merged);
    const lot_curve spare = s->best;
    s->best = s->merged;
    s->merged = spare;
    s->option.count = 0;
    s->steps += count;
    return true;
}

static bool try_order(search *s, const lot_curve *before, const lot_order_range *order,
                      lot_span window) {
    s->queue.count = 0;
    s->steps += 3 * before->count;
    lot_curve_order_between(before, order, window, &s->queue, &s->option);
    if (!take_option(s)) {
        return false;
    }
    lot_curve_order_least(before, order, window, &s->option);
    if (!take_option(s)) {
        return false;
    }
    lot_curve_order_most(before, order, window, &s->option);
    return take_option(s);
}

/* Adds the period's carrying and excess to `best`, and keeps the result. Stock is negative only
 * where a single plan is possible, so carrying has no kink. */
static bool keep_curve(search *s, size_t period) {
    const lot_needs *needs = s->needs;
    lot_curve *kept = curve_of(s, period);
    s->kept_room -= kept->room;
    if (!lot_curve_reset(kept, s->best.count + 1, s->host)) {
        return false;
    }
    s->kept_room += kept->room;
    const int64_t fits =
        s->weighs_excess ? lot_packs_with_same_excess(needs, period, -1) : INT64_MAX;
    lot_curve_clip(&s->best, (lot_span){0, fits}, kept);
    const size_t first_over = kept->count;
    if (fits < INT64_MAX) {
        lot_curve_clip(&s->best, (lot_span){fits + 1, INT64_MAX}, kept);
    }
    const lot_wide carrying =
        lot_holding_rate(&s->ledger, period) * lot_count(&s->ledger, needs->pack);
    const int64_t used = lot_max(lot_divide_up(needs->net_demand[period], needs->pack), 0);
    for (size_t i = 0; i < kept->count; i++) {
        kept->pieces[i].cost.at_zero -= carrying * lot_min(used, s->corridor[period].low);
        kept->pieces[i].cost.slope += carrying;
        if (i >= first_over) {
            kept->pieces[i].excess.at_zero -=
                needs->net_demand[period] + lot_limit_at(needs->item->max_inventory, period);
            kept->pieces[i].excess.slope += needs->pack;
        }
    }
    s->steps += kept->count;
    return true;
}

static lot_status advance(search *s, size_t period) {
    const uint64_t steps_before = s->steps;
    const lot_curve *before = curve_of(s, period - 1);
    if (!lot_curve_reset(&s->best, before->count, s->host) ||
        !lot_curve_reset(&s->option, 2 * before->count, s->host) ||
        !lot_curve_reset(&s->queue, 2 * before->count, s->host)) {
        return LOT_NO_MEMORY;
    }
    lot_curve_clip(before, s->corridor[period], &s->best);
    lot_order_range orders[LOT_MAX_TIERS + 1];
    const size_t count = list_orders(s, period, orders);
    for (size_t i = 0; i < count; i++) {
        if (!try_order(s, before, &orders[i], s->corridor[period])) {
            return LOT_NO_MEMORY;
        }
    }
    const size_t room =
        s->kept_room + s->best.room + s->merged.room + s->option.room + s->queue.room;
    if (s->steps > LOT_WORK_BUDGET || room > MOST_PIECES) {
        return LOT_TOO_COMPLEX;
    }
    if (!keep_curve(s, period)) {
        return LOT_NO_MEMORY;
    }
    return lot_keep_going(s->host, s->steps - steps_before) ? LOT_OK : LOT_STOPPED;
}

/* Sets `found` if some plan stays within the corridor. */
static lot_status run_forward(search *s, bool *found) {
    lot_status status = LOT_OK;
    *found = true;
    for (size_t j = 1; status == LOT_OK && *found && j <= s->needs->item->periods; j++) {
        status = advance(s, j);
        *found = curve_of(s, j)->count > 0;
    }
    return status;
}

typedef struct {
    int64_t packs;
    lot_score score;
    bool found;
} choice;

static void consider(choice *best, int64_t packs, lot_score score) {
    if (!best->found || lot_score_less(score, best->score)) {
        *best = (choice){packs, score, true};
    }
}

/* The first of the best points of the last curve, which is the one that buys least. Costs that were
 * rounded may miss a tie in their last digits. */
static int64_t best_end(const search *s) {
    const lot_curve *curve = curve_of(s, s->needs->item->periods);
    const bool rounded = s->ledger.has_long_costs;
    choice best = {0};
    for (size_t i = 0; i < 2 * curve->count; i++) {
        const lot_piece *piece = &curve->pieces[i / 2];
        const int64_t packs = i % 2 ? piece->high : piece->low;
        lot_score score = lot_score_at(piece, packs);
        score.cost += rounded && best.found ? score.cost >> 44 : 0;
        if (!best.found || lot_score_less(score, best.score)) {
            best = (choice){packs, lot_score_at(piece, packs), true};
        }
    }
    return best.packs;
}

/* The packs ordered before a period, on a best way to have `packs` after it. */
static int64_t step_back(const search *s, size_t period, int64_t packs) {
    lot_order_range orders[LOT_MAX_TIERS + 2] = {{{0, 0}, {0, 0}}};
    const size_t count = 1 + list_orders(s, period, orders + 1);
    const lot_curve *before = curve_of(s, period - 1);
    choice best = {0};
    for (const lot_order_range *order = orders; order < orders + count; order++) {
        for (size_t i = 0; i < before->count && before->pieces[i].low <= packs; i++) {
            const lot_piece *piece = &before->pieces[i];
            const int64_t low = lot_max(piece->low, packs - order->packs.high);
            const int64_t high = lot_min(piece->high, packs - order->packs.low);
            if (low <= high) {
                const int64_t start = lot_is_cheaper_than(piece, order->price.rate) ? high : low;
                lot_score score = lot_score_at(piece, start);
                score.cost += order->price.charge + order->price.rate * (packs - start);
                consider(&best, start, score);
            }
        }
    }
    return best.packs;
}

/* Works out the curves of the block before `period` again, up to `packs`. */
static lot_status restore_block(search *s, size_t period, int64_t packs) {
    lot_status status = LOT_OK;
    for (size_t j = period - s->block + 1; status == LOT_OK && j < period; j++) {
        s->corridor[j].high = lot_min(s->corridor[j].high, packs);
        status = advance(s, j);
    }
    return status;
}

static lot_status run_backward(search *s, lot_quantity *plan) {
    const size_t periods = s->needs->item->periods;
    int64_t packs = best_end(s);
    for (size_t j = periods; j > 0; j--) {
        const lot_status status = j % s->block ? LOT_OK : restore_block(s, j, packs);
        if (status != LOT_OK) {
            return status;
        }
        const int64_t before = step_back(s, j, packs);
        plan[j - 1] = (packs - before) * s->needs->pack;
        packs = before;
    }
    return LOT_OK;
}

static lot_ledger open_search_ledger(const lot_needs *needs, int64_t top, lot_caps caps) {
    const lot_tariff *tariff = &needs->tariff;
    lot_ledger_range range = {.periods = needs->item->periods,
                              .most = top * needs->pack,
                              .whole = needs->pack % LOT_UNIT == 0,
                              .caps = caps};
    for (size_t tier = 0; tier < tariff->tier_count; tier++) {
        range.whole &= tariff->tiers[tier].from % LOT_UNIT == 0;
    }
    return lot_open_ledger(tariff, range);
}

static lot_status run_both_ways(search *s, lot_caps caps, lot_quantity *plan) {
    const lot_needs *needs = s->needs;
    const size_t periods = needs->item->periods;
    lot_find_corridor(needs, s->corridor);
    s->ledger = open_search_ledger(needs, s->corridor[periods].high, caps);
    s->weighs_excess = false;
    lot_narrow_to_least_excess(needs, s->corridor);
    bool found = false;
    lot_status status = run_forward(s, &found);
    if (status == LOT_OK && !found) {
        lot_find_corridor(needs, s->corridor);
        s->weighs_excess = true;
        status = run_forward(s, &found);
    }
    return status == LOT_OK ? run_backward(s, plan) : status;
}

/* Prohibitive costs can crowd the small ones out of the ledger. A first plan shows how far they may
 * be lowered: a plan that pays a lowered cost even on a millionth is still dearer than that one. */
static lot_status find_plan(search *s, lot_quantity *plan) {
    const lot_needs *needs = s->needs;
    for (lot_caps caps = LOT_NO_CAPS;;) {
        const lot_status status = run_both_ways(s, caps, plan);
        if (status != LOT_OK || (s->ledger.slack == 0 && isinf(caps.fixed))) {
            return status;
        }
        const double cost =
            lot_cost_of_plan(&needs->tariff, needs->item->periods, plan, needs->net_demand).total;
        if (lot_ledger_proves(&s->ledger, cost) && cost < caps.fixed) {
            return LOT_OK;
        }
        if (cost >= caps.fixed / 4) {
            return LOT_COSTS_TOO_FAR_APART;
        }
        const bool whole_orders =
            needs->tariff.break_kind == LOT_ALL_UNITS || needs->tariff.tier_count == 1;
        caps = (lot_caps){2 * cost, 2 * cost / lot_units(whole_orders ? needs->least_order : 1),
                          2 * cost * LOT_UNIT};
    }
}

lot_status lot_search(const lot_needs *needs, const lot_host *host, lot_quantity *plan,
                      uint64_t *steps) {
    const size_t periods = needs->item->periods;
    const size_t block = periods <= SHORT_HORIZON ? periods + 1 : BLOCK;
    const size_t curve_count = block + periods / block + 1;
    search s = {.needs = needs,
                .host = host,
                .block = block,
                .corridor = lot_allocate(host, periods + 1, sizeof *s.corridor),
                .curves = lot_allocate(host, curve_count, sizeof *s.curves)};
    lot_status status = LOT_NO_MEMORY;
    if (s.corridor && s.curves) {
        memset(s.curves, 0, curve_count * sizeof *s.curves);
        lot_curve *nothing_ordered = curve_of(&s, 0);
        if (lot_curve_reset(nothing_ordered, 1, host)) {
            nothing_ordered->pieces[nothing_ordered->count++] = (lot_piece){0};
            status = find_plan(&s, plan);
        }
        for (size_t i = 0; i < curve_count; i++) {
            lot_release(host, s.curves[i].pieces);
        }
    }
    void *const blocks[] = {s.corridor,      s.curves,       s.best.pieces,
                            s.option.pieces, s.queue.pieces, s.merged.pieces};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++) {
        lot_release(host, blocks[i]);
    }
    *steps += s.steps;
    return status;
}
