#include "solver/rules/stages.h"

#include <string.h>

#include "solver/core/host.h"

enum {
    SHORT_HORIZON = 64,
    MOST_PIECES = 1500000, /* 120 MB */
};

static size_t curve_count(const lot_stages *s) { return s->block + s->count / s->block + 1; }

bool lot_open_stages(lot_stages *s) {
    const lot_needs *needs = s->menu.needs;
    s->count = needs->periods * needs->way_count;
    s->block = s->count <= SHORT_HORIZON ? s->count + 1 : (size_t)sqrt((double)s->count);
    s->corridor = lot_allocate(s->host, needs->periods + 1, sizeof *s->corridor);
    s->curves = lot_allocate(s->host, curve_count(s), sizeof *s->curves);
    if (s->curves) {
        memset(s->curves, 0, curve_count(s) * sizeof *s->curves);
    }
    if (!s->corridor || !s->curves || !lot_curve_reset(s->curves, 1, s->host)) {
        return false;
    }
    s->curves->pieces[s->curves->count++] = (lot_piece){0};
    return true;
}

void lot_close_stages(const lot_stages *s) {
    for (size_t i = 0; s->curves && i < curve_count(s); i++) {
        lot_release(s->host, s->curves[i].pieces);
    }
    void *const blocks[] = {s->corridor,       s->curves,        s->best.pieces,
                            s->option.pieces,  s->combed.pieces, s->spare[0].pieces,
                            s->spare[1].pieces};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++) {
        lot_release(s->host, blocks[i]);
    }
}

/* Folds `option` into `into`, and empties it. */
static bool take_option(lot_stages *s, lot_curve *option, lot_curve *into) {
    s->steps += option->count;
    lot_curve_sift(option, into);
    const size_t count = into->count + option->count;
    lot_curve *result = into->count == 0 ? option : &s->spare[0];
    if (option->count == 0) {
        return true;
    }
    if (into->count > 0) {
        if (!lot_curve_reset(result, 3 * count, s->host)) {
            return false;
        }
        lot_curve_minimum(into, option, result);
        s->steps += count;
    }
    const lot_curve old = *into;
    *into = *result;
    *result = old;
    option->count = 0;
    return true;
}

typedef struct {
    lot_stages *stages;
    const lot_curve *before;
    lot_span window;
    lot_status status;
} stage_step;

static bool try_range(const stage_step *step, const lot_order_range *order, lot_span window,
                      lot_curve *into) {
    lot_stages *s = step->stages;
    const size_t count = step->before->count;
    if (!lot_curve_reset(&s->option, 2 * count, s->host) ||
        !lot_curve_reset(&s->spare[1], 2 * count, s->host)) {
        return false;
    }
    s->steps += count;
    lot_curve_order_between(step->before, order, window, &s->spare[1], &s->option);
    if (!take_option(s, &s->option, into) || !lot_curve_reset(&s->option, count, s->host)) {
        return false;
    }
    lot_curve_order_least(step->before, order, window, &s->option);
    if (!take_option(s, &s->option, into) || !lot_curve_reset(&s->option, count, s->host)) {
        return false;
    }
    lot_curve_order_most(step->before, order, window, &s->option);
    return take_option(s, &s->option, into);
}

static lot_status try_combs(const stage_step *step, const lot_family *family) {
    lot_stages *s = step->stages;
    s->combed.count = 0;
    lot_status status =
        try_range(step, &family->first, (lot_span){0, step->window.high}, &s->combed)
            ? LOT_OK
            : LOT_NO_MEMORY;
    for (size_t i = 0; status == LOT_OK && i < 2; i++) {
        status = lot_curve_comb(&s->combed, family->combs[i], step->window.high, MOST_PIECES / 8,
                                s->spare, s->host, &s->steps);
    }
    if (status != LOT_OK || !lot_curve_reset(&s->option, s->combed.count, s->host)) {
        return status == LOT_OK ? LOT_NO_MEMORY : status;
    }
    lot_curve_clip(&s->combed, step->window, &s->option);
    return take_option(s, &s->option, &s->best) ? LOT_OK : LOT_NO_MEMORY;
}

static bool try_family(void *context, const lot_family *family) {
    stage_step *step = context;
    lot_stages *s = step->stages;
    const uint64_t steps_before = s->steps;
    step->status = family->combs[0].times > 0 || family->combs[1].times > 0
                       ? try_combs(step, family)
                   : try_range(step, &family->first, step->window, &s->best) ? LOT_OK
                                                                             : LOT_NO_MEMORY;
    const size_t room = s->kept_room + s->best.room + s->option.room + s->combed.room +
                        s->spare[0].room + s->spare[1].room;
    if (step->status == LOT_OK && (s->steps > s->most_steps || room > MOST_PIECES)) {
        step->status = LOT_TOO_COMPLEX;
    } else if (step->status == LOT_OK && !lot_keep_going(s->host, s->steps - steps_before)) {
        step->status = LOT_STOPPED;
    }
    return step->status == LOT_OK;
}

/* Whoever reaches x after this stage had some x' ≤ x before it, and paid at least the least rate
 * for each pack between. So the lowest line of that slope under the curve before is a bound. The
 * slope may be any lower one too: that of the last tail, if buying earlier was cheaper. */
static lot_piece tail_of(const lot_stages *s, size_t stage, lot_span span) {
    const lot_curve *before = lot_curve_of(s, stage - 1);
    const lot_piece *last = &before->pieces[before->count - 1];
    const size_t period = lot_period_of(s, stage);
    const bool is_open = lot_most_packs(&s->menu, lot_way_of(s, stage), period) > 0;
    const bool has_tail = last->high > lot_last_exact(s, stage - 1);
    if (!is_open && !has_tail) {
        span.high = span.low - 1;
    }
    lot_wide rate =
        is_open ? lot_least_rate(&s->menu, lot_way_of(s, stage), period) : last->cost.slope;
    rate = has_tail && last->cost.slope < rate ? last->cost.slope : rate;
    lot_score lowest = {0};
    for (const lot_piece *piece = before->pieces; piece <= last; piece++) {
        const int64_t x = lot_is_cheaper_than(piece, rate) ? piece->high : piece->low;
        lot_score score = lot_score_at(piece, x);
        score.cost -= rate * x;
        lowest = piece == before->pieces || lot_score_less(score, lowest) ? score : lowest;
    }
    return (lot_piece){span.low, span.high, {lowest.excess, 0}, {lowest.cost, rate}};
}

/* Stock is negative only where a single plan is possible, so carrying has no kink. */
static void add_carrying_and_excess(const lot_stages *s, size_t period, lot_curve *curve,
                                    size_t first_over) {
    const lot_needs *needs = s->menu.needs;
    const lot_ledger *ledger = s->menu.ledgers;
    const lot_wide carrying = lot_holding_rate(ledger, period) * lot_count(ledger, s->menu.grid);
    const lot_wide unheld = carrying * s->corridor[period].low;
    for (size_t i = 0; i < curve->count; i++) {
        curve->pieces[i].cost.slope += carrying;
        curve->pieces[i].cost.at_zero -= unheld;
        if (i >= first_over) {
            curve->pieces[i].excess.at_zero -=
                needs->net_demand[period] + lot_limit_at(needs->item->max_inventory, period);
            curve->pieces[i].excess.slope += s->menu.grid;
        }
    }
}

/* Keeps `best` and the tail as the stage's curve, split where excess begins. */
static bool keep_curve(lot_stages *s, size_t stage, bool ends_period) {
    const size_t period = lot_period_of(s, stage);
    const lot_span beyond = {lot_last_exact(s, stage) + 1, s->corridor[period].high};
    lot_piece line = beyond.low <= beyond.high ? tail_of(s, stage, beyond) : (lot_piece){.low = 1};
    const lot_curve tail = {&line, line.low <= line.high, 1};
    lot_curve *kept = lot_curve_of(s, stage);
    s->kept_room -= kept->room;
    const bool has_room = lot_curve_reset(kept, s->best.count + 2, s->host);
    s->kept_room += kept->room;
    if (!has_room) {
        return false;
    }
    const int64_t fits = s->weighs_excess && ends_period
                             ? lot_packs_with_same_excess(&s->menu, period, -1)
                             : INT64_MAX;
    lot_curve_clip(&s->best, (lot_span){0, fits}, kept);
    lot_curve_clip(&tail, (lot_span){0, fits}, kept);
    const size_t first_over = kept->count;
    if (fits < INT64_MAX) {
        lot_curve_clip(&s->best, (lot_span){fits + 1, INT64_MAX}, kept);
        lot_curve_clip(&tail, (lot_span){fits + 1, INT64_MAX}, kept);
    }
    if (ends_period) {
        add_carrying_and_excess(s, period, kept, first_over);
    }
    s->steps += kept->count;
    return true;
}

lot_status lot_advance(lot_stages *s, size_t stage) {
    const size_t period = lot_period_of(s, stage);
    const size_t way = lot_way_of(s, stage);
    const bool ends_period = way + 1 == s->menu.needs->way_count;
    const lot_curve *before = lot_curve_of(s, stage - 1);
    stage_step step = {
        s, before, {ends_period ? s->corridor[period].low : 0, lot_last_exact(s, stage)}, LOT_OK};
    if (!lot_curve_reset(&s->best, before->count, s->host)) {
        return LOT_NO_MEMORY;
    }
    const lot_nudge *nudge = lot_nudge_at(&s->menu, way, period);
    if (!nudge || nudge->total.low == 0) {
        lot_curve_clip(before, step.window, &s->best);
    }
    if (!lot_list_orders(&s->menu, way, period, step.window.high - before->pieces[0].low,
                         try_family, &step)) {
        return step.status;
    }
    return keep_curve(s, stage, ends_period) ? LOT_OK : LOT_NO_MEMORY;
}
