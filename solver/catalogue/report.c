#include "solver/catalogue/report.h"

#include <math.h>
#include <stdlib.h>

#include "solver/catalogue/days.h"
#include "solver/catalogue/history.h"
#include "solver/catalogue/notes.h"
#include "solver/catalogue/reorder_level.h"
#include "solver/catalogue/supply_limits.h"
#include "solver/catalogue/uncertainty.h"
#include "solver/core/host.h"
#include "solver/rules/net_requirements.h"

bool lot_open_result(const lot_planning_terms *terms, const lot_prepared_item *item,
                     lot_arena *arena, lot_item_result *result) {
    const size_t n = item->rules.periods;
    lot_quantity *room =
        lot_new(arena, (6 + terms->rule_count + item->source_count) * n, sizeof *room);
    const bool may_have_price = item->source_count > 1 || item->sources->terms->unit_cost.values;
    double *values = may_have_price ? lot_new(arena, item->source_count * n, sizeof *values) : NULL;
    size_t *needed_in = lot_new(arena, lot_count_open_orders(&item->rules), sizeof *needed_in);
    result->baselines = lot_new(arena, terms->rule_count, sizeof *result->baselines);
    if (arena->failed) {
        return false;
    }
    result->best = (lot_item_plan){.plan = room,
                                   .inventory = room + n,
                                   .shortfall = room + 2 * n,
                                   .excess = room + 3 * n,
                                   .lost = room + 4 * n,
                                   .expired = room + 5 * n,
                                   .by_source = room + (6 + terms->rule_count) * n,
                                   .values = values,
                                   .needed_in = needed_in};
    for (size_t i = 0; i < terms->rule_count; i++) {
        result->baselines[i] = (lot_baseline){.rule = terms->rules[i], .plan = room + (6 + i) * n};
    }
    return true;
}

static size_t most_orders(const lot_prepared_item *item, const lot_item_plan *best) {
    size_t count = 0;
    for (size_t k = 0; k < item->source_count; k++) {
        const lot_source *source = &item->source_rules[k];
        const lot_quantity pack = source->order_multiple > 0 ? source->order_multiple : 1;
        const lot_quantity *totals = best->by_source + k * item->rules.periods;
        for (size_t j = 0; j < item->rules.periods; j++) {
            count += totals[j] > 0;
        }
        for (size_t j = 0; source->max_order > 0 && j < item->rules.periods; j++) {
            count += (size_t)(totals[j] / (source->max_order / pack * pack));
        }
    }
    return count;
}

/* `ordered` is the running total, which is what is rounded. */
static void list_orders_of(const lot_prepared_item *item, size_t period, size_t index,
                           lot_quantity *ordered, lot_item_result *result) {
    const lot_prepared_source *source = &item->sources[index];
    const lot_source *rules = &item->source_rules[index];
    const size_t at = index * item->rules.periods + period - 1;
    const lot_quantity total = result->best.by_source[at];
    const lot_day date = lot_order_day(item, source, period);
    for (lot_quantity left = total; left > 0;) {
        const lot_quantity size = lot_next_order(rules, left);
        const lot_quantity before = lot_as_stated(item->scaling, *ordered);
        left -= size;
        *ordered += size;
        result->orders[result->order_count++] = (lot_order){
            .period = period,
            .source = index,
            .date = date,
            .release = source->releases ? source->releases[period - 1]
                                        : lot_find_release(item->calendar, source->terms->lead_time,
                                                           period, date),
            .quantity = lot_as_stated(item->scaling, *ordered) - before,
            .packs = lot_levels_of(source->terms->order_multiple).every > 0
                         ? (uint64_t)(size / rules->order_multiple)
                         : 0,
            .value = source->terms->unit_cost.values
                         ? result->best.values[at] * ((double)size / (double)total)
                         : NAN};
    }
}

/* Whether a plan may have an order before any of it is needed. */
static bool may_buy_ahead(const lot_prepared_item *item) {
    bool may = item->source_count > 1 || lot_limit_is_set(item->rules.max_inventory);
    for (const lot_source *source = item->source_rules;
         source < item->source_rules + item->source_count; source++) {
        may |= source->supplier > 0 || lot_limit_is_set(source->capacity) ||
               source->costs.unit_cost.each || source->costs.fixed_cost.each;
    }
    return may;
}

static void advise_on(const lot_prepared_item *item, size_t index, lot_day needed_on,
                      lot_item_result *result) {
    const lot_open_line open =
        item->open_lines ? item->open_lines[index] : (lot_open_line){.index = index};
    const lot_parcel order = lot_open_order(&item->rules, index);
    const size_t needed = result->best.needed_in[index];
    result->has_open_orders |= order.quantity > 0;
    const bool is_early = needed == 0 || needed > order.period;
    if (order.quantity > 0 && (needed != order.period || needed_on) &&
        !(is_early && may_buy_ahead(item) && lot_may_be_just_placed(item, index)) &&
        (needed > 0 || !item->rules.demand_continues)) {
        result->advice[result->advice_count++] = (lot_advice){
            .action = needed == 0              ? LOT_CANCEL
                      : needed <= order.period ? LOT_EXPEDITE
                                               : LOT_POSTPONE,
            .period = order.period,
            .to_period = needed,
            .date = open.line.date ? open.line.date : lot_arrival_day(item->calendar, order.period),
            .quantity = lot_as_stated(item->scaling, order.quantity),
            .to_date =
                needed_on || needed == 0 ? needed_on : lot_arrival_day(item->calendar, needed),
            .line = open.index};
    }
}

/* By period, and within one in the order of the item's lines. */
static int compare_advice(const void *first, const void *second) {
    const lot_advice *a = first;
    const lot_advice *b = second;
    return a->period != b->period ? lot_order_of(a->period, b->period)
                                  : lot_order_of(a->line, b->line);
}

/* Advice must be acted on as early as a new order for its earlier day would have to be placed. */
static bool can_wait(const lot_prepared_item *item, const lot_advice *advice) {
    const bool is_sooner = advice->action == LOT_EXPEDITE;
    for (size_t source = 0; source < item->source_count; source++) {
        if (lot_is_due(item->calendar,
                       lot_find_release(item->calendar, item->sources[source].terms->lead_time,
                                        is_sooner ? advice->to_period : advice->period,
                                        is_sooner ? advice->to_date : advice->date))) {
            return false;
        }
    }
    return true;
}

static void keep_what_is_due(const lot_prepared_item *item, lot_item_result *result) {
    const size_t orders = result->order_count;
    const size_t advice = result->advice_count;
    result->order_count = result->advice_count = 0;
    for (size_t i = 0; i < orders; i++) {
        result->orders[result->order_count] = result->orders[i];
        result->order_count += lot_is_due(item->calendar, result->orders[i].release);
    }
    for (size_t i = 0; i < advice; i++) {
        result->advice[result->advice_count] = result->advice[i];
        result->advice_count += !can_wait(item, &result->advice[i]);
    }
}

/* Returns whether any is not 0. */
static bool restate_levels(lot_unit_scaling scaling, lot_quantity *values, size_t periods) {
    for (size_t j = 0; scaling.factor != 1 && j < periods; j++) {
        values[j] = lot_as_stated(scaling, values[j]);
    }
    lot_quantity bits = 0;
    for (size_t j = 0; j < periods; j++) {
        bits |= values[j];
    }
    return bits != 0;
}

/* It is the running total that is rounded, so that the orders add up. */
static void restate_plan(lot_unit_scaling scaling, lot_quantity *plan, size_t periods) {
    lot_quantity ordered = 0;
    for (size_t j = 0; j < periods; j++) {
        const lot_quantity before = lot_as_stated(scaling, ordered);
        ordered += plan[j];
        plan[j] = lot_as_stated(scaling, ordered) - before;
    }
}

static void restate_result(const lot_prepared_item *item, size_t rule_count,
                           lot_item_result *result) {
    const lot_unit_scaling scaling = item->scaling;
    const lot_item_plan *best = &result->best;
    const size_t n = item->rules.periods;
    result->warns = restate_levels(scaling, best->shortfall, n);
    result->warns |= restate_levels(scaling, best->excess, n);
    result->may_lose = item->rules.lost_sales || item->uncertainty;
    result->warns_of_loss = !item->uncertainty || lot_loses_much(item, best);
    result->warns |=
        result->may_lose && restate_levels(scaling, best->lost, n) && result->warns_of_loss;
    if (scaling.factor != 1) {
        restate_levels(scaling, best->expired, n);
        restate_levels(scaling, best->inventory, n);
        restate_plan(scaling, best->plan, n);
        for (size_t i = 0; i < rule_count; i++) {
            restate_plan(scaling, result->baselines[i].plan, n);
        }
    }
}

static void describe_forecast(const lot_prepared_item *item, lot_arena *arena,
                              lot_item_result *result) {
    const lot_uncertain_demand *u = item->uncertainty;
    const lot_item *rules = &item->rules;
    const double factor = item->scaling.factor;
    lot_planned_forecast *forecast = lot_new(arena, 1, sizeof *forecast);
    lot_quantity *levels = lot_new(arena, 2 * rules->periods, sizeof *levels);
    if (!forecast || !levels) {
        return;
    }
    for (size_t j = 0; j < rules->periods; j++) {
        levels[j] = lot_as_stated(item->scaling,
                                  (u->given.forecast ? u->given.forecast : rules->demand)[j]);
        levels[rules->periods + j] = lot_as_stated(item->scaling, u->safety.levels[j]);
    }
    const double needed = u->safety.mean * u->rhythm.protection;
    const double held = rules->order_limit && needed > 0
                            ? item->stated.forecast->smallest_of_few * factor / needed
                            : 1;
    *forecast = (lot_planned_forecast){.demand = levels,
                                       .safety_stock = levels + rules->periods,
                                       .mean = u->safety.mean / factor,
                                       .sd = u->safety.sd / factor,
                                       .rate = u->safety.mean / factor,
                                       .trend = !item->stated.forecast ? NAN
                                                : item->stated.discontinued == LOT_YES
                                                    ? 0
                                                    : item->stated.forecast->by_bucket.trend,
                                       .fill_rate = fmin(u->safety.fill_rate, held)};
    if (item->calendar && item->calendar->length == LOT_DAY) {
        double total = 0;
        for (size_t j = 0; j < u->rhythm.window; j++) {
            total += lot_units(levels[j]);
        }
        forecast->rate = total / (double)u->rhythm.window * lot_days_a_period(LOT_WEEK);
    }
    result->forecast = lot_find_reorder_level(arena, item, result, forecast) ? forecast : NULL;
}

lot_status lot_complete_result(const lot_planning_terms *terms, const lot_prepared_item *item,
                               lot_arena *arena, const lot_host *host, lot_item_result *result) {
    const lot_item *rules = &item->rules;
    const size_t rule_count = terms->rule_count;
    const lot_status status =
        rule_count > 0 ? lot_compare(rules, &result->best, host, result->baselines, rule_count)
                       : LOT_OK;
    if (status != LOT_OK || !lot_keep_going(host, rules->periods * (2 + rule_count))) {
        return status == LOT_OK ? LOT_STOPPED : status;
    }
    const size_t open_count = lot_count_open_orders(rules);
    result->has_open_orders = item->after_end.open_orders.count > 0;
    result->orders = lot_new(arena, most_orders(item, &result->best), sizeof *result->orders);
    result->advice = lot_new(arena, open_count, sizeof *result->advice);
    lot_day *needed_on = lot_new_zeros(arena, open_count, sizeof *needed_on);
    if (arena->failed || !lot_follow_days(arena, item, &result->best, needed_on)) {
        return LOT_NO_MEMORY;
    }
    lot_quantity ordered = 0;
    for (size_t j = 1; j <= rules->periods; j++) {
        for (size_t source = 0; result->best.plan[j - 1] > 0 && source < item->source_count;
             source++) {
            list_orders_of(item, j, source, &ordered, result);
        }
    }
    if (item->uncertainty) {
        lot_settle_forecast_plan(item, &result->best, result->baselines, rule_count);
        describe_forecast(item, arena, result);
    }
    for (size_t i = 0; i < open_count; i++) {
        advise_on(item, i, needed_on[i], result);
    }
    qsort(result->advice, result->advice_count, sizeof *result->advice, compare_advice);
    restate_result(item, rule_count, result);
    lot_add_notes(terms, item, arena, result);
    if (terms->due_only) {
        keep_what_is_due(item, result);
    }
    return arena->failed ? LOT_NO_MEMORY : LOT_OK;
}
