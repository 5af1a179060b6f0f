#include "solver/rules/stages.h"

#include <string.h>

#include "solver/core/host.h"

enum {
    SHORT_HORIZON = 64,
    MOST_PIECES = 1500000, /* 120 MB */
};

static size_t values_count(const lot_stages *s) { return s->block + s->count / s->block + 1; }

bool lot_open_stages(lot_stages *s) {
    const lot_net_requirements *net = s->options.net;
    s->count = net->periods * net->source_count;
    s->block = s->count <= SHORT_HORIZON ? s->count + 1 : (size_t)sqrt((double)s->count);
    s->state_bounds = lot_allocate(s->host, net->periods + 1,
                                   sizeof *s->state_bounds + sizeof *s->reorder_bounds);
    s->functions = lot_allocate(s->host, values_count(s), sizeof *s->functions);
    if (s->functions) {
        memset(s->functions, 0, values_count(s) * sizeof *s->functions);
    }
    if (!s->state_bounds || !s->functions || !lot_values_reset(s->functions, 1, s->host)) {
        return false;
    }
    s->reorder_bounds = (void *)(s->state_bounds + net->periods + 1);
    s->functions->pieces[s->functions->count++] = (lot_piece){0};
    return true;
}

void lot_close_stages(const lot_stages *s) {
    for (size_t i = 0; s->functions && i < values_count(s); i++) {
        lot_release(s->host, s->functions[i].pieces);
    }
    void *const blocks[] = {s->state_bounds,   s->functions,      s->best.pieces,
                            s->option.pieces,  s->stepped.pieces, s->spare[0].pieces,
                            s->spare[1].pieces};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++) {
        lot_release(s->host, blocks[i]);
    }
}

/* Folds `option` into `into`, and empties it. */
static bool take_option(lot_stages *s, lot_value_function *option, lot_value_function *into) {
    s->steps += option->count;
    lot_drop_dominated(option, into);
    const size_t count = into->count + option->count;
    lot_value_function *result = into->count == 0 ? option : &s->spare[0];
    if (option->count == 0) {
        return true;
    }
    if (into->count > 0) {
        if (!lot_values_reset(result, 3 * count, s->host)) {
            return false;
        }
        lot_values_minimum(into, option, result);
        s->steps += count;
    }
    const lot_value_function old = *into;
    *into = *result;
    *result = old;
    option->count = 0;
    return true;
}

typedef struct {
    lot_stages *stages;
    const lot_value_function *before;
    lot_span window;
    lot_status status;
} stage_step;

static bool try_range(const stage_step *step, const lot_order_range *order, lot_span window,
                      lot_value_function *into) {
    lot_stages *s = step->stages;
    const size_t count = step->before->count;
    if (!lot_values_reset(&s->option, 2 * count, s->host) ||
        !lot_values_reset(&s->spare[1], 2 * count, s->host)) {
        return false;
    }
    s->steps += count;
    lot_values_order_between(step->before, order, window, &s->spare[1], &s->option);
    if (!take_option(s, &s->option, into) || !lot_values_reset(&s->option, count, s->host)) {
        return false;
    }
    lot_values_order_least(step->before, order, window, &s->option);
    if (!take_option(s, &s->option, into) || !lot_values_reset(&s->option, count, s->host)) {
        return false;
    }
    lot_values_order_most(step->before, order, window, &s->option);
    return take_option(s, &s->option, into);
}

static lot_status try_pack_steps(const stage_step *step, const lot_family *family) {
    lot_stages *s = step->stages;
    s->stepped.count = 0;
    lot_status status =
        try_range(step, &family->first, (lot_span){0, step->window.high}, &s->stepped)
            ? LOT_OK
            : LOT_NO_MEMORY;
    for (size_t i = 0; status == LOT_OK && i < 2; i++) {
        status = lot_add_pack_steps(&s->stepped, family->pack_steps[i], step->window.high,
                                    MOST_PIECES / 8, s->spare, s->host, &s->steps);
    }
    if (status != LOT_OK || !lot_values_reset(&s->option, s->stepped.count, s->host)) {
        return status == LOT_OK ? LOT_NO_MEMORY : status;
    }
    lot_values_clip(&s->stepped, step->window, &s->option);
    return take_option(s, &s->option, &s->best) ? LOT_OK : LOT_NO_MEMORY;
}

static bool try_family(void *context, const lot_family *family) {
    stage_step *step = context;
    lot_stages *s = step->stages;
    const uint64_t steps_before = s->steps;
    step->status = family->pack_steps[0].times > 0 || family->pack_steps[1].times > 0
                       ? try_pack_steps(step, family)
                   : try_range(step, &family->first, step->window, &s->best) ? LOT_OK
                                                                             : LOT_NO_MEMORY;
    const size_t room = s->kept_room + s->best.room + s->option.room + s->stepped.room +
                        s->spare[0].room + s->spare[1].room;
    if (step->status == LOT_OK && (s->steps > s->most_steps || room > MOST_PIECES)) {
        step->status = LOT_TOO_COMPLEX;
    } else if (step->status == LOT_OK && !lot_keep_going(s->host, s->steps - steps_before)) {
        step->status = LOT_STOPPED;
    }
    return step->status == LOT_OK;
}

/* Whoever reaches x after this stage had some x' ≤ x before it, and paid at least the least rate
 * for each pack between. So the lowest line of that slope under the value function before is a
 * bound. The slope may be any lower one too: that of the last tail, if buying earlier was cheaper.
 */
static lot_piece tail_of(const lot_stages *s, size_t stage, lot_span span) {
    const lot_value_function *before = lot_values_of(s, stage - 1);
    const lot_piece *last = &before->pieces[before->count - 1];
    const size_t period = lot_period_of(s, stage);
    const bool is_open = lot_most_packs(&s->options, lot_stage_source(s, stage), period) > 0;
    const bool has_tail = last->high > lot_last_exact(s, stage - 1);
    if (!is_open && !has_tail) {
        span.high = span.low - 1;
    }
    lot_wide rate = is_open ? lot_least_rate(&s->options, lot_stage_source(s, stage), period)
                            : last->cost.slope;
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
static void add_carrying_and_excess(const lot_stages *s, size_t period, lot_value_function *values,
                                    size_t first_over) {
    const lot_net_requirements *net = s->options.net;
    const lot_fixed_point *scaling = s->options.scalings;
    const lot_wide carrying =
        lot_holding_rate(scaling, period) * lot_count(scaling, s->options.grid);
    const lot_wide unheld = carrying * s->state_bounds[period].low;
    for (size_t i = 0; i < values->count; i++) {
        values->pieces[i].cost.slope += carrying;
        values->pieces[i].cost.at_zero -= unheld;
        if (i >= first_over) {
            values->pieces[i].excess.at_zero -=
                net->net_demand[period] + lot_limit_at(net->item->max_inventory, period);
            values->pieces[i].excess.slope += s->options.grid;
        }
    }
}

/* Keeps `best` and the tail as the stage's value function, split where excess begins. */
static bool keep_values(lot_stages *s, size_t stage, bool ends_period) {
    const size_t period = lot_period_of(s, stage);
    const lot_span beyond = {lot_last_exact(s, stage) + 1, s->state_bounds[period].high};
    lot_piece line = beyond.low <= beyond.high ? tail_of(s, stage, beyond) : (lot_piece){.low = 1};
    const lot_value_function tail = {&line, line.low <= line.high, 1};
    lot_value_function *kept = lot_values_of(s, stage);
    s->kept_room -= kept->room;
    const bool has_room = lot_values_reset(kept, s->best.count + 2, s->host);
    s->kept_room += kept->room;
    if (!has_room) {
        return false;
    }
    const int64_t fits = s->weighs_excess && ends_period
                             ? lot_packs_with_same_excess(&s->options, period, -1)
                             : INT64_MAX;
    lot_values_clip(&s->best, (lot_span){0, fits}, kept);
    lot_values_clip(&tail, (lot_span){0, fits}, kept);
    const size_t first_over = kept->count;
    if (fits < INT64_MAX) {
        lot_values_clip(&s->best, (lot_span){fits + 1, INT64_MAX}, kept);
        lot_values_clip(&tail, (lot_span){fits + 1, INT64_MAX}, kept);
    }
    if (ends_period) {
        add_carrying_and_excess(s, period, kept, first_over);
    }
    s->steps += kept->count;
    return true;
}

lot_status lot_advance(lot_stages *s, size_t stage) {
    const size_t period = lot_period_of(s, stage);
    const size_t source = lot_stage_source(s, stage);
    const bool ends_period = source + 1 == s->options.net->source_count;
    const lot_value_function *before = lot_values_of(s, stage - 1);
    lot_value_function starts = *before;
    while (s->has_reorder_bounds && starts.count > 0 &&
           starts.pieces[starts.count - 1].low >= s->reorder_bounds[period]) {
        starts.count--;
    }
    stage_step step = {s,
                       &starts,
                       {ends_period ? s->state_bounds[period].low : 0, lot_last_exact(s, stage)},
                       LOT_OK};
    if (!lot_values_reset(&s->best, before->count, s->host)) {
        return LOT_NO_MEMORY;
    }
    const lot_adjustment *adjustment = lot_adjustment_at(&s->options, source, period);
    if (!adjustment || adjustment->total.low == 0) {
        lot_values_clip(before, step.window, &s->best);
    }
    if (starts.count > 0 &&
        !lot_list_orders(&s->options, source, period, step.window.high - before->pieces[0].low,
                         try_family, &step)) {
        return step.status;
    }
    return keep_values(s, stage, ends_period) ? LOT_OK : LOT_NO_MEMORY;
}
