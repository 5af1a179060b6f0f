/* Runs the stages, and reads the plan backwards from their value functions.
 *
 * The first try stays where excess stock is at its floor and compares costs alone. Only if no plan
 * fits there does a second try weigh excess. Either starts again with twice the width whenever
 * backtracking enters a tail. */
#include "solver/rules/dynamic_program.h"

#include "solver/rules/reorder_bounds.h"
#include "solver/rules/stages.h"

/* LOT_CONFLICT if no plan stays within the state bounds. */
static lot_status run_forward(lot_stages *s) {
    lot_status status = LOT_OK;
    for (size_t stage = 1; status == LOT_OK && stage <= s->count; stage++) {
        status = lot_advance(s, stage);
        status = status == LOT_OK && lot_values_of(s, stage)->count == 0 ? LOT_CONFLICT : status;
    }
    return status;
}

typedef struct {
    int64_t packs;
    lot_score score;
    bool found;
} choice;

/* The first of the best points of the last value function, which is the one that buys least. Costs
 * that were rounded may miss a tie in their last digits. */
static int64_t best_end(const lot_stages *s) {
    enum { TRUSTED_BITS = 44 }; /* about 13 digits */
    const lot_value_function *values = lot_values_of(s, s->count);
    const bool rounded = s->options.scalings->has_long_costs && !s->options.adjustments;
    choice best = {0};
    for (size_t i = 0; i < 2 * values->count; i++) {
        const lot_piece *piece = &values->pieces[i / 2];
        const int64_t packs = i % 2 ? piece->high : piece->low;
        lot_score score = lot_score_at(piece, packs);
        score.cost += rounded ? score.cost >> TRUSTED_BITS : 0;
        if (!best.found || lot_score_less(score, best.score)) {
            best = (choice){packs, lot_score_at(piece, packs), true};
        }
    }
    return best.packs;
}

/* Looks for the packs ordered before a stage, on a best way to have `packs` after it. */
typedef struct {
    const lot_value_function *before;
    int64_t packs;
    choice best;
    /* Of equal ways, to order nothing wins, and then the last family listed: the lowest tier. */
    bool yields_ties, is_order;
    uint64_t steps;
} backtrack;

static void backtrack_order(backtrack *back, const lot_order_range *order) {
    const lot_value_function *before = back->before;
    const lot_span starts = {back->packs - order->packs.high, back->packs - order->packs.low};
    size_t first = 0;
    for (size_t end = before->count; first < end;) {
        const size_t middle = (first + end) / 2;
        if (before->pieces[middle].high < starts.low) {
            first = middle + 1;
        } else {
            end = middle;
        }
    }
    for (size_t i = first; i < before->count && before->pieces[i].low <= starts.high; i++) {
        const lot_piece *piece = &before->pieces[i];
        const int64_t start = lot_is_cheaper_than(piece, order->price.rate)
                                  ? lot_min(piece->high, starts.high)
                                  : lot_max(piece->low, starts.low);
        lot_score score = lot_score_at(piece, start);
        score.cost += order->price.charge + order->price.rate * (back->packs - start);
        if (!back->best.found || lot_score_less(score, back->best.score) ||
            (back->yields_ties && !lot_score_less(back->best.score, score))) {
            back->best = (choice){start, score, true};
            back->yields_ties = false;
            back->is_order = order->packs.high > 0;
        }
    }
    back->steps++;
}

static bool backtrack_family(void *context, const lot_family *family) {
    backtrack *back = context;
    const lot_pack_step *pack_steps = family->pack_steps;
    back->yields_ties = back->is_order;
    for (int64_t i = 0; i <= pack_steps[0].times; i++) {
        for (int64_t k = 0; k <= pack_steps[1].times; k++) {
            lot_order_range order = family->first;
            const int64_t more = i * pack_steps[0].stride + k * pack_steps[1].stride;
            order.packs = (lot_span){order.packs.low + more, order.packs.high + more};
            order.price.charge +=
                i * pack_steps[0].cost + k * pack_steps[1].cost - order.price.rate * more;
            backtrack_order(back, &order);
        }
    }
    return true;
}

static choice choice_at(const lot_value_function *values, int64_t packs) {
    backtrack back = {.before = values, .packs = packs};
    backtrack_order(&back, &(lot_order_range){0});
    return back.best;
}

/* Works out the value functions of the block that ends at `stage` again, up to `packs`. Tails can
 * come out higher for that. If the score at `packs` does too, its way led through one:
 * LOT_CONFLICT. */
static lot_status restore_block(lot_stages *s, size_t stage, int64_t packs) {
    const choice first = choice_at(lot_values_of(s, stage), packs);
    for (size_t at = stage - s->block + 1; at <= stage; at++) {
        lot_span *bounds = &s->state_bounds[lot_period_of(s, at)];
        bounds->high = lot_min(bounds->high, packs);
        const lot_status status = lot_advance(s, at);
        if (status != LOT_OK || lot_values_of(s, at)->count == 0) {
            return status == LOT_OK ? LOT_CONFLICT : status;
        }
    }
    const choice again = choice_at(lot_values_of(s, stage), packs);
    return again.found && !lot_score_less(first.score, again.score) ? LOT_OK : LOT_CONFLICT;
}

/* LOT_CONFLICT if backtracking enters a tail. */
static lot_status run_backward(lot_stages *s, lot_quantity *plan) {
    int64_t packs = best_end(s);
    for (size_t stage = s->count; stage > 0; stage--) {
        if (packs > lot_last_exact(s, stage)) {
            return LOT_CONFLICT;
        }
        const lot_status status = stage % s->block ? LOT_OK : restore_block(s, stage, packs);
        if (status != LOT_OK) {
            return status;
        }
        const size_t period = lot_period_of(s, stage);
        const size_t source = lot_stage_source(s, stage);
        const lot_adjustment *adjustment = lot_adjustment_at(&s->options, source, period);
        backtrack back = {.before = lot_values_of(s, stage - 1), .packs = packs};
        if (!adjustment || adjustment->total.low == 0) {
            backtrack_order(&back, &(lot_order_range){0});
        }
        lot_list_orders(&s->options, source, period, packs - back.before->pieces[0].low,
                        backtrack_family, &back);
        s->steps += back.steps;
        if (!back.best.found) {
            return LOT_CONFLICT;
        }
        plan[source * s->options.net->periods + period - 1] =
            (packs - back.best.packs) * s->options.grid;
        packs = back.best.packs;
    }
    return LOT_OK;
}

static lot_status run_tries(lot_stages *s, lot_caps caps, lot_quantity *plan) {
    for (s->weighs_excess = false;;) {
        if (!lot_find_state_bounds(&s->options, s->state_bounds)) {
            return LOT_CONFLICT;
        }
        const int64_t top = s->state_bounds[s->options.net->periods].high;
        lot_price_options(&s->options, top, caps);
        s->has_reorder_bounds =
            s->has_reorder_bounds &&
            lot_find_reorder_bounds(&s->options, s->state_bounds, s->reorder_bounds);
        if (!s->weighs_excess) {
            lot_narrow_to_least_excess(&s->options, s->state_bounds);
        }
        lot_status status = run_forward(s);
        if (status == LOT_CONFLICT && !s->weighs_excess &&
            lot_limit_is_set(s->options.net->item->max_inventory)) {
            s->weighs_excess = true;
            continue;
        }
        if (status != LOT_OK) {
            return status;
        }
        status = run_backward(s, plan);
        if (status != LOT_CONFLICT || s->width >= top) {
            return status;
        }
        s->width = lot_add_limits(s->width, s->width);
    }
}

/* Prohibitive costs can crowd the small ones out of the fixed-point scaling. A first plan shows how
 * far they may be lowered: a plan that pays a lowered cost even on a millionth is still dearer than
 * that one. */
static lot_status run_until_proven(lot_stages *s, lot_quantity *plan) {
    const lot_net_requirements *net = s->options.net;
    const lot_fixed_point *scaling = s->options.scalings;
    for (lot_caps caps = LOT_NO_CAPS;;) {
        const lot_status status = run_tries(s, caps, plan);
        if (status != LOT_OK || s->options.adjustments ||
            (scaling->slack == 0 && isinf(caps.fixed))) {
            return status;
        }
        const double cost = lot_cost_of_orders(net, plan, net->periods, net->net_demand).total;
        if (lot_fixed_point_proves(scaling, cost) && cost < caps.fixed) {
            return LOT_OK;
        }
        if (cost >= caps.fixed / 4) {
            return LOT_COSTS_TOO_FAR_APART;
        }
        lot_quantity least = LOT_NO_LIMIT;
        for (const lot_source_rules *source = net->sources;
             source < net->sources + net->source_count; source++) {
            least = lot_min(least, source->model.break_kind == LOT_ALL_UNITS ||
                                           source->model.tier_count == 1
                                       ? lot_least_order(source, net->periods)
                                       : 1);
        }
        caps = (lot_caps){2 * cost, 2 * cost / lot_units(least), 2 * cost * LOT_UNIT};
    }
}

lot_status lot_search(const lot_net_requirements *net, lot_search_terms *terms,
                      const lot_host *host, lot_quantity *plan, uint64_t *steps) {
    lot_stages s = {.host = host,
                    .most_steps = terms->most_steps,
                    .has_reorder_bounds = terms->bounds_reorders};
    lot_open_options(&s.options, net, terms->adjustments);
    s.width = terms->width > 0 ? terms->width : lot_guess_width(&s.options);
    const lot_status status = lot_open_stages(&s) ? run_until_proven(&s, plan) : LOT_NO_MEMORY;
    lot_close_stages(&s);
    const lot_fixed_point *scaling = s.options.scalings;
    const double adjusted =
        scaling->range.other_money > 0 ? lot_units(scaling->range.most) + (double)s.count : 0;
    terms->slack = scaling->slack + (adjusted > 0 ? 2 * adjusted / scaling->scale : 0);
    *steps += s.steps;
    return status;
}
