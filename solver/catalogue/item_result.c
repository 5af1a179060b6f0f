#include "solver/catalogue/item_result.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "api/answer/forecast.h"
#include "api/request/bind.h"
#include "api/request/suppliers.h"
#include "api/text/writer.h"
#include "solver/catalogue/days.h"

static size_t open_order_count(const lot_item *rules) {
    return rules->scheduled_receipts ? rules->periods : rules->open_order_count;
}

bool api_open_result(lot_arena *arena, const api_item *item, bool is_csv, api_item_result *result) {
    result->item = item;
    const api_batch_terms *terms = item->terms;
    const size_t n = item->rules.periods;
    lot_quantity *room =
        lot_new(arena, (6 + terms->rule_count + item->source_count) * n, sizeof *room);
    double *values = lot_new(arena, item->source_count * n, sizeof *values);
    size_t *needed_in = lot_new(arena, open_order_count(&item->rules), sizeof *needed_in);
    if (!room || !values || !needed_in) {
        return false;
    }
    memset(result->releases, 0, sizeof result->releases);
    result->best = (lot_item_plan){
        .plan = room,
        .inventory = room + n,
        .shortfall = room + 2 * n,
        .excess = room + 3 * n,
        .lost = room + 4 * n,
        .expired = room + 5 * n,
        .by_source = room + (6 + terms->rule_count) * n,
        .values = is_csv || terms->calendar || item->sources->supplier ? values : NULL,
        .needed_in = needed_in};
    for (size_t i = 0; i < terms->rule_count; i++) {
        result->baselines[i] = (lot_baseline){.rule = terms->rules[i], .plan = room + (6 + i) * n};
    }
    return true;
}

static bool restate_levels(api_unit_scaling scaling, lot_quantity *values, size_t periods) {
    for (size_t j = 0; scaling.factor != 1 && j < periods; j++) {
        values[j] = api_as_sent(scaling, values[j]);
    }
    lot_quantity bits = 0;
    for (size_t j = 0; j < periods; j++) {
        bits |= values[j];
    }
    return bits != 0;
}

/* It is the running total that is rounded, so that the orders add up. */
static void restate_plan(api_unit_scaling scaling, lot_quantity *plan, size_t periods) {
    lot_quantity ordered = 0;
    for (size_t j = 0; j < periods; j++) {
        const lot_quantity before = api_as_sent(scaling, ordered);
        ordered += plan[j];
        plan[j] = api_as_sent(scaling, ordered) - before;
    }
}

static size_t most_orders(const api_item_result *result) {
    const api_item *item = result->item;
    size_t count = 0;
    for (size_t k = 0; k < item->source_count; k++) {
        const lot_source *source = &item->source_rules[k];
        const lot_quantity pack = source->order_multiple > 0 ? source->order_multiple : 1;
        const lot_quantity *totals = result->best.by_source + k * item->rules.periods;
        count += item->rules.periods;
        for (size_t j = 0; source->max_order > 0 && j < item->rules.periods; j++) {
            count += (size_t)(totals[j] / (source->max_order / pack * pack));
        }
    }
    return count;
}

/* `ordered` is the running total, which is what is rounded. */
static void list_orders_of(api_item_result *result, size_t period, size_t index,
                           lot_quantity *ordered) {
    const api_item *item = result->item;
    const api_source *rules = &item->sources[index];
    const lot_source *source = &item->source_rules[index];
    const size_t at = index * item->rules.periods + period - 1;
    const lot_quantity total = result->best.by_source[at];
    const lot_day date = api_order_day(item, rules, period);
    for (lot_quantity left = total; left > 0;) {
        const lot_quantity size = lot_next_order(source, left);
        const lot_quantity before = api_as_sent(item->scaling, *ordered);
        left -= size;
        *ordered += size;
        result->orders[result->order_count++] = (api_order){
            .period = period,
            .date = date,
            .release = result->releases[index]
                           ? result->releases[index][period - 1]
                           : lot_find_release(item->terms->calendar, rules->lead, period, date),
            .source = rules,
            .quantity = api_as_sent(item->scaling, *ordered) - before,
            .packs = api_levels(rules->object, API_KEY_ORDER_MULTIPLE).every > 0
                         ? (uint64_t)(size / source->order_multiple)
                         : 0,
            .value = result->best.values && rules->object->fields[API_KEY_UNIT_COST]
                         ? result->best.values[at] * ((double)size / (double)total)
                         : NAN};
    }
}

static void advise_on(api_item_result *result, size_t index, lot_day needed_on) {
    const api_item *item = result->item;
    const lot_item *rules = &item->rules;
    const api_line *line = rules->scheduled_receipts ? &(api_line){0} : item->open_lines[index];
    const lot_parcel order = rules->scheduled_receipts
                                 ? (lot_parcel){index + 1, rules->scheduled_receipts[index]}
                                 : rules->open_orders[index];
    const size_t needed = result->best.needed_in[index];
    result->has_open_orders |= order.quantity > 0;
    if (order.quantity > 0 && (needed != order.period || needed_on) &&
        (needed > 0 || !rules->demand_continues)) {
        result->advice[result->advice_count++] = (api_advice){
            .action = needed == 0              ? "cancel"
                      : needed <= order.period ? "expedite"
                                               : "postpone",
            .period = order.period,
            .to_period = needed,
            .date = line->date ? line->date : lot_arrival_day(item->terms->calendar, order.period),
            .quantity = api_as_sent(item->scaling, order.quantity),
            .to_date = needed_on || needed == 0 ? needed_on
                                                : lot_arrival_day(item->terms->calendar, needed),
            .position =
                rules->scheduled_receipts ? index : (size_t)(line - item->receipt_lines->lines),
            .id = line->id};
    }
}

/* By period, and within one in the order in which they were sent. */
static int compare_advice(const void *first, const void *second) {
    const api_advice *a = first;
    const api_advice *b = second;
    return a->period != b->period ? (a->period < b->period ? -1 : 1)
                                  : (a->position > b->position) - (a->position < b->position);
}

static bool pays_to_gather(const lot_costs *costs, size_t periods) {
    bool pays = costs->tier_count > 0 || costs->fixed_cost.every > 0;
    for (size_t j = 0; costs->fixed_cost.each && j < periods; j++) {
        pays |= costs->fixed_cost.each[j] > 0;
    }
    return pays;
}

static void note_free_stock(api_item_result *result) {
    const api_item *item = result->item;
    const api_field *const *fields = item->object.fields;
    const bool carries = fields[API_KEY_HOLDING_COST] || fields[API_KEY_CARRYING_RATE] ||
                         fields[API_KEY_ANNUAL_CARRYING_RATE];
    result->has_cost = carries || item->rules.periods == 1;
    if (carries) {
        return;
    }
    bool pays = false;
    for (size_t source = 0; source < item->source_count; source++) {
        pays |= api_has_terms(item->sources[source].listed) ||
                pays_to_gather(&item->source_rules[source].costs, item->rules.periods);
    }
    result->has_cost |= pays;
    if (pays) {
        result->notes[result->note_count++] = (api_note){
            .code = "no_carrying_cost",
            .detail = "No carrying cost is set, so stock is free and the plan buys early. Set "
                      "holding_cost or a carrying rate; send 0 if stock really is free."};
    }
}

static void note_out_of_horizon(lot_arena *arena, api_item_result *result, bool late) {
    const api_item *item = result->item;
    const size_t count = item->out_of_horizon[0][late].count + item->out_of_horizon[1][late].count;
    if (count == 0) {
        return;
    }
    api_writer out = api_open_writer(arena, 200);
    for (size_t kind = 0; kind < 2; kind++) {
        const api_out_of_horizon out_of_horizon = item->out_of_horizon[kind][late];
        if (out_of_horizon.count > 0) {
            api_write_count(&out, out.end > out.start ? " and " : "", out_of_horizon.count);
            api_write_plain(&out, kind ? " open order" : " demand line");
            api_write_plain(&out, out_of_horizon.count > 1 ? "s" : "");
            api_write_cost(&out, " with a total of ",
                           round(out_of_horizon.total / item->scaling.factor) / LOT_UNIT);
        }
    }
    api_write_plain(&out, late ? " lay after the last period, and did not count."
                               : " lay before the start, and counted in period 1.");
    result->notes[result->note_count++] =
        (api_note){late ? "after_end" : "overdue", api_written(&out).text, 0};
}

static void note_unlisted(lot_arena *arena, api_item_result *result) {
    const api_source *source = result->item->sources;
    const api_source *const end = source + result->item->source_count;
    while (source < end && !source->is_unlisted) {
        source++;
    }
    if (source == end) {
        return;
    }
    char id[API_EXCERPT_SIZE];
    api_writer out = api_open_writer(arena, 200);
    api_write_plain(&out, "The supplier \"");
    api_write_plain(&out,
                    api_excerpt(source->supplier->plain, strlen(source->supplier->plain), id));
    api_write_plain(&out, "\" is not among the suppliers, so it has no shared cost or minimum. Add "
                          "it, or check the spelling.");
    result->notes[result->note_count++] =
        (api_note){"unlisted_supplier", api_written(&out).text, 0};
}

static void note_raised(lot_arena *arena, api_item_result *result) {
    const lot_quantity raised = api_as_sent(result->item->scaling, result->best.raised);
    bool has_minimum = false;
    for (size_t source = 0; source < result->item->source_count; source++) {
        const api_supplier *supplier = result->item->sources[source].listed;
        has_minimum |= supplier && supplier->terms.min_value > 0;
    }
    if (has_minimum && raised > 0) {
        api_writer out = api_open_writer(arena, 200);
        api_write_quantity(&out, "In all, ", raised);
        api_write_plain(
            &out,
            " more is bought than the item would buy alone, as its supplier has a minimum value.");
        result->notes[result->note_count++] =
            (api_note){"raised_for_minimum", api_written(&out).text, raised};
    }
}

static void note_history(lot_arena *arena, api_item_result *result) {
    const lot_item_forecast *forecast = &result->item->history->forecast;
    if (forecast->sale_size == 0 || forecast->has_stopped) {
        result->notes[result->note_count++] =
            forecast->has_stopped
                ? (api_note){"stopped_selling",
                             "It has not sold for so long that its forecast is 0. If it was only "
                             "out of stock, send those days as stockouts.",
                             0}
                : (api_note){"no_history",
                             "It has never sold, so its forecast is 0. Send what you expect as "
                             "demand, or set a safety_stock.",
                             0};
    }
    if (forecast->one_off > 0) {
        api_writer out = api_open_writer(arena, 200);
        api_write_cost(&out, "One period's sales of ", round(forecast->one_off * 100) / 100);
        api_write_plain(&out, " were taken for a one-off, and counted as usual ones. If such an "
                              "order will come again, send it as demand.");
        result->notes[result->note_count++] = (api_note){"one_off_sale", api_written(&out).text, 0};
    }
}

static void restate_result(api_item_result *result) {
    const api_unit_scaling scaling = result->item->scaling;
    const lot_item_plan *best = &result->best;
    const size_t n = result->item->rules.periods;
    result->warns = restate_levels(scaling, best->shortfall, n);
    result->warns |= restate_levels(scaling, best->excess, n);
    const bool may_lose = result->item->rules.lost_sales || result->item->uncertainty;
    result->warns_of_loss = (!result->item->uncertainty || api_loses_much(result->item, best));
    result->warns |= may_lose && restate_levels(scaling, best->lost, n) && result->warns_of_loss;
    if (scaling.factor != 1) {
        restate_levels(scaling, best->expired, n);
        restate_levels(scaling, best->inventory, n);
        restate_plan(scaling, best->plan, n);
        for (size_t i = 0; i < result->item->terms->rule_count; i++) {
            restate_plan(scaling, result->baselines[i].plan, n);
        }
    }
}

bool api_complete_result(lot_arena *arena, api_item_result *result) {
    const api_item *item = result->item;
    const size_t open_count = open_order_count(&item->rules);
    result->order_count = result->advice_count = result->note_count = 0;
    result->has_open_orders = item->out_of_horizon[1][true].count > 0;
    result->orders = lot_new(arena, most_orders(result), sizeof *result->orders);
    result->advice = lot_new(arena, open_count, sizeof *result->advice);
    lot_day *needed_on = lot_new_zeros(arena, open_count, sizeof *needed_on);
    if (arena->failed || !api_follow_days(arena, item, &result->best, needed_on)) {
        return false;
    }
    if (item->uncertainty) {
        api_settle_forecast_plan(item, &result->best, result->baselines);
    }
    lot_quantity ordered = 0;
    for (size_t j = 1; j <= item->rules.periods; j++) {
        for (size_t source = 0; result->best.plan[j - 1] > 0 && source < item->source_count;
             source++) {
            list_orders_of(result, j, source, &ordered);
        }
    }
    for (size_t i = 0; i < open_count; i++) {
        advise_on(result, i, needed_on[i]);
    }
    qsort(result->advice, result->advice_count, sizeof *result->advice, compare_advice);
    restate_result(result);
    note_free_stock(result);
    note_out_of_horizon(arena, result, false);
    note_out_of_horizon(arena, result, true);
    note_unlisted(arena, result);
    note_raised(arena, result);
    if (item->history) {
        note_history(arena, result);
    }
    return !arena->failed;
}
