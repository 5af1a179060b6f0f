#include "solver/catalogue/prepared.h"

#include <string.h>

#include "solver/rules/net_requirements.h"

static void *copy_of(lot_arena *arena, const void *values, size_t count, size_t size) {
    void *copy = lot_new(arena, count, size);
    return copy && count > 0 ? memcpy(copy, values, count * size) : copy;
}

/* The quantities of each period, as lines add up to them. */
typedef struct {
    lot_quantity *values;
    int64_t *rests; /* NULL if the lines have none */
} period_totals;

static void add_line(lot_amounts lines, size_t index, bool is_demand, period_totals totals,
                     size_t j) {
    totals.values[j] += lines.values[index];
    if (lines.rests) {
        totals.rests[j] += lines.rests[index];
    }
    /* Open orders also go to the solver one by one, so their totals must stay plain sums. */
    if (lines.rests && is_demand) {
        totals.values[j] += totals.rests[j] / LOT_RESTS_PER_MILLIONTH;
        totals.rests[j] %= LOT_RESTS_PER_MILLIONTH;
    }
}

/* Of the demand or of the open orders. An array by period stays as it is. */
static bool total_lines(lot_arena *arena, lot_prepared_item *item, lot_field field,
                        lot_amounts *amounts, lot_item_result *result) {
    const lot_amounts lines = *amounts;
    if (!lines.lines) {
        return true;
    }
    const size_t n = item->rules.periods;
    const bool is_demand = field == LOT_FIELD_DEMAND;
    const period_totals totals = {lot_new_zeros(arena, n, sizeof(lot_quantity)),
                                  lines.rests ? lot_new_zeros(arena, n, sizeof(int64_t)) : NULL};
    for (size_t i = 0; !arena->failed && i < lines.count; i++) {
        const size_t period = lot_period_of_line(item, lines.lines[i]);
        if ((period == 0 || period > n) && lines.values[i] != 0) {
            lot_note *note = period == 0 ? &item->overdue : &item->after_end;
            lot_line_total *outside = is_demand ? &note->demand : &note->open_orders;
            outside->count++;
            outside->total += (double)lines.values[i];
            const lot_day day = lines.lines[i].date;
            if (period == 0 && (!note->days.first || day < note->days.first)) {
                note->days.first = day;
                note->oldest = (lot_line_index){!is_demand, i};
            }
        }
        const size_t j = period - (period > 0);
        if (j >= n) {
            continue;
        }
        add_line(lines, i, is_demand, totals, j);
        if (!lot_in_range(totals.values[j])) {
            result->status = LOT_TOTAL_OUT_OF_RANGE;
            result->fault = (lot_fault){.field = field, .period = j + 1};
            result->faulty_line = i + 1;
            return false;
        }
    }
    *amounts = (lot_amounts){totals.values, totals.rests, NULL, (uint32_t)n, true};
    return !arena->failed;
}

static void list_open_orders(lot_arena *arena, lot_prepared_item *item) {
    const lot_amounts orders = item->stated.open_orders;
    lot_item *rules = &item->rules;
    rules->open_orders = item->open_orders = lot_new(arena, orders.count, sizeof(lot_parcel));
    item->open_lines = lot_new(arena, orders.count, sizeof *item->open_lines);
    for (size_t i = 0; !arena->failed && i < orders.count; i++) {
        const uint32_t period = lot_period_of_line(item, orders.lines[i]);
        if (period <= rules->periods) {
            item->open_lines[rules->open_order_count] =
                (lot_open_line){{period, orders.lines[i].date}, i};
            item->open_orders[rules->open_order_count++] =
                (lot_parcel){period ? period : 1, orders.values[i]};
        }
    }
}

static void list_expiring_lots(lot_arena *arena, lot_prepared_item *item) {
    lot_amounts *lots = &item->stated.expiring_stock;
    lot_quantity *sizes = copy_of(arena, lots->values, lots->count, sizeof *sizes);
    lot_parcel *parcels = lot_new(arena, lots->count, sizeof *parcels);
    lot_quantity left = item->rules.initial_inventory;
    for (size_t i = 0; !arena->failed && i < lots->count; i++) {
        /* Lots that were each rounded up may come to a few millionths more than the stock. */
        if (lots->rests && left >= 0) {
            sizes[i] = sizes[i] > left && sizes[i] - left <= (lot_quantity)i ? left : sizes[i];
            left -= sizes[i];
        }
        /* One that outlasts the horizon outlasts any periods that demand_continues adds too. */
        const size_t period = lot_period_of_line(item, lots->lines[i]);
        parcels[i] = (lot_parcel){period <= item->rules.periods ? period : SIZE_MAX, sizes[i]};
    }
    lots->values = sizes;
    item->rules.expiring_stock = parcels;
    item->rules.expiring_count = lots->count;
}

static bool place_flows(lot_arena *arena, lot_prepared_item *item, lot_item_result *result) {
    const lot_catalogue_item *stated = &item->stated;
    lot_amounts demand = stated->demand;
    lot_amounts receipts = stated->open_orders;
    if (stated->expiring_stock.values) {
        list_expiring_lots(arena, item);
    }
    if (receipts.lines) {
        list_open_orders(arena, item);
    } else {
        item->rules.scheduled_receipts = receipts.values;
    }
    item->demand_lines = demand.lines ? demand : (lot_amounts){0};
    if (!total_lines(arena, item, LOT_FIELD_DEMAND, &demand, result) ||
        !total_lines(arena, item, LOT_FIELD_SCHEDULED_RECEIPTS, &receipts, result)) {
        return false;
    }
    item->rules.demand =
        lot_settle_balance(arena, item->scaling, stated->initial_inventory, demand, receipts);
    return !arena->failed;
}

static lot_costs costs_of(lot_arena *arena, const lot_catalogue_item *stated,
                          const lot_buying_terms *terms) {
    lot_tier *tiers =
        terms->breaks.tiers ? lot_new(arena, terms->breaks.count, sizeof *tiers) : NULL;
    for (size_t i = 0; tiers && i < terms->breaks.count; i++) {
        tiers[i] = (lot_tier){lot_levels_of(terms->breaks.tiers[i].from).every,
                              lot_series_of(terms->breaks.tiers[i].unit_cost)};
    }
    return (lot_costs){.fixed_cost = lot_series_of(terms->fixed_cost),
                       .unit_cost = lot_series_of(terms->unit_cost),
                       .carrying_rate = lot_series_of(stated->carrying_rate),
                       .holding_cost = lot_series_of(stated->holding_cost),
                       .break_kind = terms->breaks.kind,
                       .tier_count = terms->breaks.count,
                       .tiers = tiers};
}

static void charge_by_days(lot_arena *arena, lot_prepared_item *item) {
    const lot_calendar *calendar = item->calendar;
    const lot_series annual = lot_series_of(item->stated.annual_carrying_rate);
    const bool varies =
        annual.each || calendar->length == LOT_MONTH ||
        (calendar->length == LOT_WEEK && calendar->starts[1] - calendar->starts[0] < 7);
    const size_t count = varies ? calendar->periods : 1;
    double *rates = lot_new(arena, count, sizeof *rates);
    for (size_t j = 0; rates && j < count; j++) {
        rates[j] = lot_at(annual, j + 1) * (calendar->starts[j + 1] - calendar->starts[j]) /
                   LOT_DAYS_A_YEAR;
        item->rules.costs.carrying_rate = (lot_series){rates[0], varies ? rates : NULL};
    }
}

static lot_amounts or_else(lot_amounts own, lot_amounts other) { return own.values ? own : other; }

lot_buying_terms lot_full_terms(const lot_catalogue_item *item, size_t way) {
    const lot_buying_terms *others = &item->terms;
    lot_buying_terms own = *lot_way_to_buy(item, way);
    own.lead_time = own.lead_time.unit ? own.lead_time : others->lead_time;
    own.lead_time_sd_days =
        own.lead_time_sd_days.values ? own.lead_time_sd_days : others->lead_time_sd_days;
    own.fixed_cost = own.fixed_cost.values ? own.fixed_cost : others->fixed_cost;
    own.unit_cost = own.unit_cost.values ? own.unit_cost : others->unit_cost;
    own.min_order = or_else(own.min_order, others->min_order);
    own.order_multiple = or_else(own.order_multiple, others->order_multiple);
    own.max_order = or_else(own.max_order, others->max_order);
    own.capacity = or_else(own.capacity, others->capacity);
    own.breaks = own.breaks.tiers ? own.breaks : others->breaks;
    return own;
}

static lot_source rules_of(const lot_calendar *calendar, const lot_buying_terms *terms,
                           lot_costs costs) {
    return (lot_source){.costs = costs,
                        .lead_time = lot_periods_out_of_reach(calendar, terms->lead_time),
                        .min_order = lot_levels_of(terms->min_order).every,
                        .order_multiple = lot_levels_of(terms->order_multiple).every,
                        .max_order = lot_levels_of(terms->max_order).every,
                        .capacity = lot_levels_of(terms->capacity)};
}

/* `sources` are the item's own, which it may change. */
static void list_sources(lot_arena *arena, lot_prepared_item *item, lot_buying_terms *sources) {
    const lot_catalogue_item *stated = &item->stated;
    lot_item *rules = &item->rules;
    item->source_count = lot_ways_to_buy(stated);
    item->source_rules = lot_new(arena, item->source_count, sizeof *item->source_rules);
    item->sources = lot_new(arena, item->source_count, sizeof *item->sources);
    if (arena->failed) {
        return;
    }
    if (stated->source_count == 0) {
        const lot_source own = rules_of(item->calendar, &stated->terms, rules->costs);
        item->sources[0] = (lot_prepared_source){.terms = &stated->terms};
        item->source_rules[0] = own;
        rules->lead_time = own.lead_time;
        rules->min_order = own.min_order;
        rules->order_multiple = own.order_multiple;
        rules->max_order = own.max_order;
        rules->capacity = own.capacity;
        return;
    }
    for (size_t i = 0; i < stated->source_count; i++) {
        sources[i] = lot_full_terms(stated, i);
        item->sources[i] = (lot_prepared_source){.terms = &sources[i]};
        item->source_rules[i] =
            rules_of(item->calendar, &sources[i], costs_of(arena, stated, &sources[i]));
    }
    rules->sources = item->source_rules;
    rules->source_count = stated->source_count;
    rules->costs.tier_count = 0;
}

lot_prepared_item *lot_state_rules(const lot_calendar *calendar, const lot_catalogue_item *stated,
                                   lot_arena *arena, lot_item_result *result) {
    static const lot_quantity nothing;
    static const lot_line no_line;
    *result = (lot_item_result){.status = LOT_NO_MEMORY, .periods = stated->periods};
    lot_prepared_item *item = lot_new(arena, 1, sizeof *item);
    lot_buying_terms *sources =
        copy_of(arena, stated->sources, stated->source_count, sizeof *sources);
    if (!item || !sources) {
        return NULL;
    }
    *item = (lot_prepared_item){.calendar = calendar, .stated = *stated};
    lot_catalogue_item *own = &item->stated;
    own->sources = sources;
    own->demand = or_else(own->demand, (lot_amounts){&nothing, NULL, &no_line, 0, true});
    if (!lot_restate(arena, own, sources, &item->scaling)) {
        return NULL;
    }
    item->rules = (lot_item){.periods = own->periods,
                             .closed = calendar ? calendar->closed : NULL,
                             .initial_inventory = lot_levels_of(own->initial_inventory).every,
                             .costs = costs_of(arena, own, &own->terms),
                             .safety_stock = lot_levels_of(own->safety_stock),
                             .max_inventory = lot_levels_of(own->max_inventory),
                             .expedite_within = own->expedite_within,
                             .lost_sales = own->lost_sales == LOT_YES,
                             .demand_continues = own->demand_continues == LOT_YES};
    if (!place_flows(arena, item, result)) {
        return NULL;
    }
    if (own->annual_carrying_rate.values) {
        charge_by_days(arena, item);
    }
    list_sources(arena, item, sources);
    return arena->failed ? NULL : item;
}

bool lot_has_dated_demand(const lot_prepared_item *item) {
    const lot_amounts lines = item->demand_lines;
    bool is_dated = lines.lines && lines.count == 0;
    for (size_t i = 0; lines.lines && !is_dated && i < lines.count; i++) {
        is_dated = lines.lines[i].date > 0;
    }
    return is_dated;
}

lot_quantity *lot_total_receipts(lot_arena *arena, const lot_item *rules) {
    lot_quantity *totals = lot_new_zeros(arena, rules->periods, sizeof *totals);
    for (size_t i = 0; totals && i < lot_count_open_orders(rules); i++) {
        const lot_parcel order = lot_open_order(rules, i);
        lot_quantity *total = &totals[lot_earliest_arrival(rules, order.period) - 1];
        *total = lot_add_within_range(*total, order.quantity);
    }
    return totals;
}

lot_quantity lot_stock_and_open_orders(const lot_prepared_item *item) {
    const lot_amounts orders = item->stated.open_orders;
    lot_quantity total = item->rules.initial_inventory;
    for (size_t i = 0; i < orders.count; i++) {
        total = lot_add_within_range(total, orders.values[i]);
    }
    return total;
}
