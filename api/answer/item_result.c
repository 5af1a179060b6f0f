#include "api/answer/item_result.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "api/request/days.h"
#include "api/request/suppliers.h"
#include "api/text/writer.h"

static size_t open_order_count(const lot_item *rules) {
    return rules->scheduled_receipts ? rules->periods : rules->open_order_count;
}

bool api_open_outcome(api_arena *arena, const api_item *item, bool is_csv, api_outcome *outcome) {
    outcome->item = item;
    const api_batch_terms *terms = item->terms;
    const size_t n = item->rules.periods;
    lot_quantity *room =
        api_allocate(arena, (6 + terms->rule_count + item->way_count) * n, sizeof *room);
    double *values = api_allocate(arena, item->way_count * n, sizeof *values);
    size_t *needed_in = api_allocate(arena, open_order_count(&item->rules), sizeof *needed_in);
    if (!room || !values || !needed_in) {
        return false;
    }
    memset(outcome->releases, 0, sizeof outcome->releases);
    outcome->best =
        (lot_item_plan){.plan = room,
                        .inventory = room + n,
                        .shortfall = room + 2 * n,
                        .excess = room + 3 * n,
                        .lost = room + 4 * n,
                        .expired = room + 5 * n,
                        .by_source = room + (6 + terms->rule_count) * n,
                        .values = is_csv || terms->calendar || item->ways->supplier ? values : NULL,
                        .needed_in = needed_in};
    for (size_t i = 0; i < terms->rule_count; i++) {
        outcome->baselines[i] = (lot_baseline){.rule = terms->rules[i], .plan = room + (6 + i) * n};
    }
    return true;
}

static bool restate_levels(api_measure measure, lot_quantity *values, size_t periods) {
    for (size_t j = 0; measure.factor != 1 && j < periods; j++) {
        values[j] = api_as_sent(measure, values[j]);
    }
    lot_quantity bits = 0;
    for (size_t j = 0; j < periods; j++) {
        bits |= values[j];
    }
    return bits != 0;
}

/* It is the running total that is rounded, so that the orders add up. */
static void restate_plan(api_measure measure, lot_quantity *plan, size_t periods) {
    lot_quantity ordered = 0;
    for (size_t j = 0; j < periods; j++) {
        const lot_quantity before = api_as_sent(measure, ordered);
        ordered += plan[j];
        plan[j] = api_as_sent(measure, ordered) - before;
    }
}

static size_t most_orders(const api_outcome *outcome) {
    const api_item *item = outcome->item;
    size_t count = 0;
    for (size_t way = 0; way < item->way_count; way++) {
        const lot_source *source = &item->sources[way];
        const lot_quantity pack = source->order_multiple > 0 ? source->order_multiple : 1;
        const lot_quantity *totals = outcome->best.by_source + way * item->rules.periods;
        count += item->rules.periods;
        for (size_t j = 0; source->max_order > 0 && j < item->rules.periods; j++) {
            count += (size_t)(totals[j] / (source->max_order / pack * pack));
        }
    }
    return count;
}

/* `ordered` is the running total, which is what is rounded. */
static void list_orders_of(api_outcome *outcome, size_t period, size_t index,
                           lot_quantity *ordered) {
    const api_item *item = outcome->item;
    const api_way *way = &item->ways[index];
    const lot_source *source = &item->sources[index];
    const size_t at = index * item->rules.periods + period - 1;
    const lot_quantity total = outcome->best.by_source[at];
    const api_day date = api_order_day(item, way, period);
    for (lot_quantity left = total; left > 0;) {
        const lot_quantity size = lot_next_order(source, left);
        const lot_quantity before = api_as_sent(item->measure, *ordered);
        left -= size;
        *ordered += size;
        outcome->orders[outcome->order_count++] = (api_order){
            .period = period,
            .date = date,
            .release = outcome->releases[index]
                           ? outcome->releases[index][period - 1]
                           : api_find_release(item->terms->calendar, way->lead, period, date),
            .way = way,
            .quantity = api_as_sent(item->measure, *ordered) - before,
            .packs = source->order_multiple > 0 ? (uint64_t)(size / source->order_multiple) : 0,
            .value = outcome->best.values && way->object->fields[API_KEY_UNIT_COST]
                         ? outcome->best.values[at] * ((double)size / (double)total)
                         : NAN};
    }
}

static void advise_on(api_outcome *outcome, size_t index, api_day needed_on) {
    const api_item *item = outcome->item;
    const lot_item *rules = &item->rules;
    const api_line *line = rules->scheduled_receipts ? &(api_line){0} : item->open_lines[index];
    const lot_parcel order = rules->scheduled_receipts
                                 ? (lot_parcel){index + 1, rules->scheduled_receipts[index]}
                                 : rules->open_orders[index];
    const size_t needed = outcome->best.needed_in[index];
    outcome->has_open_orders |= order.quantity > 0;
    if (order.quantity > 0 && (needed != order.period || needed_on) &&
        (needed > 0 || !rules->demand_continues)) {
        outcome->advice[outcome->advice_count++] = (api_advice){
            .action = needed == 0              ? "cancel"
                      : needed <= order.period ? "expedite"
                                               : "postpone",
            .period = order.period,
            .to_period = needed,
            .date = line->date ? line->date : api_arrival_day(item->terms->calendar, order.period),
            .quantity = api_as_sent(item->measure, order.quantity),
            .to_date = needed_on || needed == 0 ? needed_on
                                                : api_arrival_day(item->terms->calendar, needed),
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

static void note_free_stock(api_outcome *outcome) {
    const api_item *item = outcome->item;
    const api_field *const *fields = item->object.fields;
    if (fields[API_KEY_HOLDING_COST] || fields[API_KEY_CARRYING_RATE] ||
        fields[API_KEY_ANNUAL_CARRYING_RATE]) {
        return;
    }
    bool pays = false;
    for (size_t way = 0; way < item->way_count; way++) {
        pays |= api_has_terms(item->ways[way].listed) ||
                pays_to_gather(&item->sources[way].costs, item->rules.periods);
    }
    if (pays) {
        outcome->notes[outcome->note_count++] = (api_note){
            .code = "no_carrying_cost",
            .detail = "No carrying cost is set, so stock is free and the plan buys early. Set "
                      "holding_cost or a carrying rate; send 0 if stock really is free."};
    }
}

static void note_strays(api_arena *arena, api_outcome *outcome, bool late) {
    const api_item *item = outcome->item;
    const size_t count = item->strays[0][late].count + item->strays[1][late].count;
    if (count == 0) {
        return;
    }
    api_writer out = api_open_writer(arena, 200);
    for (size_t kind = 0; kind < 2; kind++) {
        const api_strays strays = item->strays[kind][late];
        if (strays.count > 0) {
            api_write_count(&out, out.end > out.start ? " and " : "", strays.count);
            api_write_plain(&out, kind ? " open order" : " demand line");
            api_write_plain(&out, strays.count > 1 ? "s" : "");
            api_write_cost(&out, " with a total of ",
                           round(strays.total / item->measure.factor) / LOT_UNIT);
        }
    }
    api_write_plain(&out, late ? " lay after the last period, and did not count."
                               : " lay before the start, and counted in period 1.");
    outcome->notes[outcome->note_count++] =
        (api_note){late ? "after_end" : "overdue", api_written(&out).text, 0};
}

static void note_unlisted(api_arena *arena, api_outcome *outcome) {
    const api_way *way = outcome->item->ways;
    const api_way *const end = way + outcome->item->way_count;
    while (way < end && !way->is_unlisted) {
        way++;
    }
    if (way == end) {
        return;
    }
    char id[API_EXCERPT_SIZE];
    api_writer out = api_open_writer(arena, 200);
    api_write_plain(&out, "The supplier \"");
    api_write_plain(&out, api_excerpt(way->supplier->plain, strlen(way->supplier->plain), id));
    api_write_plain(&out, "\" is not among the suppliers, so it has no shared cost or minimum. Add "
                          "it, or check the spelling.");
    outcome->notes[outcome->note_count++] =
        (api_note){"unlisted_supplier", api_written(&out).text, 0};
}

static void note_raised(api_arena *arena, api_outcome *outcome) {
    const lot_quantity raised = api_as_sent(outcome->item->measure, outcome->best.raised);
    bool has_minimum = false;
    for (size_t way = 0; way < outcome->item->way_count; way++) {
        const api_supplier *supplier = outcome->item->ways[way].listed;
        has_minimum |= supplier && supplier->terms.min_value > 0;
    }
    if (has_minimum && raised > 0) {
        api_writer out = api_open_writer(arena, 200);
        api_write_quantity(&out, "In all, ", raised);
        api_write_plain(
            &out,
            " more is bought than the item would buy alone, as its supplier has a minimum value.");
        outcome->notes[outcome->note_count++] =
            (api_note){"raised_for_minimum", api_written(&out).text, raised};
    }
}

static void restate_outcome(api_outcome *outcome) {
    const api_measure measure = outcome->item->measure;
    const lot_item_plan *best = &outcome->best;
    const size_t n = outcome->item->rules.periods;
    outcome->warns = restate_levels(measure, best->shortfall, n);
    outcome->warns |= restate_levels(measure, best->excess, n);
    outcome->warns |= outcome->item->rules.lost_sales && restate_levels(measure, best->lost, n);
    if (measure.factor != 1) {
        restate_levels(measure, best->expired, n);
        restate_levels(measure, best->inventory, n);
        restate_plan(measure, best->plan, n);
        for (size_t i = 0; i < outcome->item->terms->rule_count; i++) {
            restate_plan(measure, outcome->baselines[i].plan, n);
        }
    }
}

bool api_conclude(api_arena *arena, api_outcome *outcome) {
    const api_item *item = outcome->item;
    const size_t open_count = open_order_count(&item->rules);
    outcome->order_count = outcome->advice_count = outcome->note_count = 0;
    outcome->has_open_orders = item->strays[1][true].count > 0;
    outcome->orders = api_allocate(arena, most_orders(outcome), sizeof *outcome->orders);
    outcome->advice = api_allocate(arena, open_count, sizeof *outcome->advice);
    api_day *needed_on = api_allocate_zeros(arena, open_count, sizeof *needed_on);
    if (arena->failed || !api_follow_days(arena, item, &outcome->best, needed_on)) {
        return false;
    }
    lot_quantity ordered = 0;
    for (size_t j = 1; j <= item->rules.periods; j++) {
        for (size_t way = 0; outcome->best.plan[j - 1] > 0 && way < item->way_count; way++) {
            list_orders_of(outcome, j, way, &ordered);
        }
    }
    for (size_t i = 0; i < open_count; i++) {
        advise_on(outcome, i, needed_on[i]);
    }
    qsort(outcome->advice, outcome->advice_count, sizeof *outcome->advice, compare_advice);
    restate_outcome(outcome);
    note_free_stock(outcome);
    note_strays(arena, outcome, false);
    note_strays(arena, outcome, true);
    note_unlisted(arena, outcome);
    note_raised(arena, outcome);
    return !arena->failed;
}
