#include "solver/catalogue/days.h"

#include <math.h>
#include <stdlib.h>

#include "solver/catalogue/supply_limits.h"
#include "solver/rules/net_requirements.h"

/* Lines of more than six decimal places add up to their period's total only within this. */
static lot_quantity rounding_of(const lot_prepared_item *item) {
    return item->demand_lines.rests
               ? (lot_quantity)ceil(item->scaling.factor) * (lot_quantity)item->demand_lines.count
               : 0;
}

static int compare_outflows(const void *a, const void *b) {
    return ((const lot_outflow *)a)->day - ((const lot_outflow *)b)->day;
}

/* Demand that names a period counts on its first working day, as overdue demand does, and a lot on
 * its last day. A lot that has expired already is left out. */
static lot_day day_of_outflow(const lot_calendar *calendar, lot_line line, bool expires) {
    return line.period == 0 ? lot_arrival_day(calendar, 1)
           : line.date      ? line.date
           : expires        ? calendar->starts[line.period] - 1
                            : lot_arrival_day(calendar, line.period);
}

static void add_outflows(lot_prepared_item *item, lot_amounts lines, bool expires,
                         lot_within_period *within) {
    const lot_calendar *calendar = item->calendar;
    for (size_t i = 0; i < lines.count; i++) {
        const lot_line line = {lot_period_of_line(item, lines.lines[i]), lines.lines[i].date};
        if (expires && line.period == 0) {
            within->expired += lot_min(lines.values[i], LOT_MAX_QUANTITY - within->expired);
        } else if (line.period <= calendar->periods) {
            const lot_day day = day_of_outflow(calendar, line, expires);
            const lot_quantity quantity = lines.values[i];
            const bool is_firm = !expires && item->rules.firm_demand && i < item->firm_lines &&
                                 item->rules.firm_demand[line.period - (line.period > 0)] > 0;
            item->outflows[item->outflow_count++] =
                (lot_outflow){day, expires ? 0 : quantity, expires ? quantity : 0,
                              is_firm ? lot_max(quantity, 0) : 0};
        }
    }
}

static void merge_outflows(lot_prepared_item *item) {
    lot_outflow *flows = item->outflows;
    bool is_sorted = true;
    for (size_t i = 1; i < item->outflow_count; i++) {
        is_sorted &= flows[i - 1].day <= flows[i].day;
    }
    if (!is_sorted) {
        qsort(flows, item->outflow_count, sizeof *flows, compare_outflows);
    }
    size_t count = 0;
    for (size_t i = 0; i < item->outflow_count; i++) {
        if (count > 0 && flows[count - 1].day == flows[i].day) {
            flows[count - 1].demand =
                lot_add_within_range(flows[count - 1].demand, flows[i].demand);
            flows[count - 1].firm = lot_add_within_range(flows[count - 1].firm, flows[i].firm);
            flows[count - 1].expired =
                lot_add_within_range(flows[count - 1].expired, flows[i].expired);
        } else {
            flows[count++] = flows[i];
        }
    }
    item->outflow_count = count;
}

/* Demand takes what expires first, and only the rest of a lot is written off. */
static void write_off_lots(const lot_prepared_item *item, lot_within_period *within) {
    if (item->rules.expiring_count == 0) {
        return;
    }
    lot_quantity unserved = 0;
    for (lot_outflow *flow = item->outflows; flow < item->outflows + item->outflow_count; flow++) {
        unserved = lot_add_within_range(unserved, lot_max(flow->demand, 0));
        const lot_quantity used = lot_min(unserved, flow->expired);
        unserved -= used;
        flow->expired -= used;
        lot_quantity *total = &within[lot_period_on(item->calendar, flow->day) - 1].expired;
        *total = lot_add_within_range(*total, flow->expired);
    }
}

/* The stock without new orders. */
typedef struct {
    lot_prepared_item *item;
    const lot_calendar *calendar;
    lot_within_period *within;
    lot_quantity *receipts; /* for each period, as early as they can come */
    lot_quantity *deficits; /* for each period, what new orders must have brought by then */
    lot_day first_arrival, first_short; /* from any source; of the first day without stock */
    lot_day forecast_arrival;           /* the first from a source that may serve the forecast */
    lot_day *first_shorts;              /* in each period */
    lot_outflow *next;
    size_t next_open;
    lot_quantity stock;
} projection;

static void require_stock(const projection *p, size_t period, lot_quantity stock) {
    lot_quantity *least = &p->within[period - 1].least_stock;
    *least = lot_min(lot_max(*least, stock - rounding_of(p->item)), LOT_MAX_QUANTITY);
}

/* No forecast is a reason to expedite, and an order that was just placed can come no sooner. */
static bool counts_from_its_day(const lot_prepared_item *item, size_t index) {
    return item->rules.expedite_within == 0 &&
           (item->uncertainty || lot_may_be_just_placed(item, index));
}

/* Of such open orders: takes those that are due in the period from `first` on, up to a day. */
static lot_quantity take_due(const projection *p, size_t *first, size_t period, lot_day day) {
    const lot_prepared_item *item = p->item;
    lot_quantity total = 0;
    for (;
         *first < item->rules.open_order_count && item->open_lines[*first].line.period <= period &&
         item->open_lines[*first].line.date <= day;
         ++*first) {
        const lot_parcel order = item->open_orders[*first];
        total = lot_add_within_range(
            total,
            order.period == period && counts_from_its_day(item, *first) ? order.quantity : 0);
    }
    return total;
}

/* Needs before the period's first working day must be in stock when it begins. Later ones must be
 * served even if a return follows them. */
static void project_days(projection *p, size_t j) {
    const lot_outflow *const end = p->item->outflows + p->item->outflow_count;
    const lot_day arrival = lot_arrival_day(p->calendar, j);
    lot_quantity used = 0;
    lot_quantity peak = -2 * LOT_MAX_QUANTITY;
    size_t all_open = p->next_open;
    lot_quantity awaited = take_due(p, &all_open, j, p->calendar->starts[j]);
    for (; p->next < end && p->next->day < p->calendar->starts[j]; p->next++) {
        lot_outflow *flow = p->next;
        awaited -= take_due(p, &p->next_open, j, flow->day);
        const lot_quantity lacking = lot_min(flow->demand - (p->stock - used), flow->demand);
        const lot_quantity unserved = lot_min(lacking + awaited, flow->demand - flow->firm);
        const lot_quantity lost = unserved > rounding_of(p->item) && p->item->rules.lost_sales &&
                                          flow->day < p->forecast_arrival
                                      ? unserved
                                      : 0;
        flow->demand -= lost;
        p->within[j - 1].lost = lot_add_within_range(p->within[j - 1].lost, lost);
        if (lot_min(lacking + awaited, flow->demand + lost) - lost > rounding_of(p->item)) {
            p->first_short = p->first_short ? p->first_short : flow->day;
            p->first_shorts[j - 1] = p->first_shorts[j - 1] ? p->first_shorts[j - 1] : flow->day;
        }
        used = lot_add_within_range(used, flow->demand + flow->expired);
        if (flow->day < arrival && j > 1) {
            require_stock(p, j - 1, used - p->receipts[j - 1] + awaited);
        }
        peak = flow->day >= arrival && flow->day >= p->first_arrival ? lot_max(peak, used) : peak;
    }
    require_stock(p, j, peak - used);
}

static void project(projection *p) {
    const lot_item *rules = &p->item->rules;
    p->stock = rules->initial_inventory - p->within->expired;
    const lot_quantity expired_before = p->within->expired;
    write_off_lots(p->item, p->within);
    for (size_t j = 1; j <= rules->periods; j++) {
        const lot_within_period *within = &p->within[j - 1];
        p->stock = lot_add_within_range(p->stock, p->receipts[j - 1]);
        if (p->item->outflows) {
            project_days(p, j);
        }
        p->stock =
            lot_add_within_range(p->stock, within->lost - rules->demand[j - 1] - within->expired +
                                               (j == 1 ? expired_before : 0));
        if (rules->lost_sales && !(rules->firm_demand && p->item->outflows) &&
            p->calendar->starts[j] <= p->first_arrival) {
            p->stock = lot_max(p->stock, 0);
        }
        p->deficits[j - 1] = -p->stock;
    }
    for (size_t j = 1; j <= rules->periods; j++) {
        p->deficits[j - 1] += lot_required_stock(rules, j);
    }
}

/* The most that the other sources can deliver by the end of the partial period. Their own partial
 * periods count only if they can deliver sooner. */
static lot_quantity supply_of_others(const lot_prepared_item *item, size_t source) {
    const lot_day day = item->sources[source].first_arrival;
    lot_quantity supply = 0;
    for (size_t other = 0; other < item->source_count; other++) {
        const lot_prepared_source *its = &item->sources[other];
        const size_t first = !its->partial_period
                                 ? item->source_rules[other].lead_time + 1
                                 : its->partial_period + (its->first_arrival >= day);
        for (size_t j = first; other != source && j <= item->sources[source].partial_period; j++) {
            const bool is_closed = item->rules.closed && item->rules.closed[j - 1];
            supply = lot_add_limits(
                supply, is_closed ? 0 : lot_limit_at(item->source_rules[other].capacity, j));
        }
    }
    return supply;
}

void lot_open_partial_period(lot_prepared_item *item, size_t source) {
    item->source_rules[source].lead_time = item->sources[source].partial_period - 1;
    item->rules.lead_time = item->source_rules->lead_time;
}

/* For the needs of its partial period. A quicker source can meet those of earlier ones. */
static bool comes_in_time(const projection *p, const lot_prepared_source *source) {
    const lot_prepared_item *item = p->item;
    const lot_day start = lot_first_day(p->calendar, source->partial_period);
    const lot_day first_short =
        p->first_arrival < start ? p->first_shorts[source->partial_period - 1] : p->first_short;
    bool is_in_time = !first_short || source->first_arrival <= first_short;
    /* An order that this run has placed for an earlier day shows that it was too late. */
    for (size_t i = 0; item->uncertainty && i < item->rules.open_order_count; i++) {
        is_in_time &= item->open_lines[i].line.date >= source->first_arrival ||
                      !lot_may_be_just_placed(item, i);
    }
    return is_in_time || source->first_arrival == p->first_arrival;
}

/* It may bring what the period uses from its first arrival on, but no computed safety stock: the
 * solver would count that for the earlier needs. False if memory ran out. */
static bool open_for_later_needs(lot_arena *arena, lot_prepared_item *item, size_t source,
                                 lot_quantity deficit) {
    const size_t period = item->sources[source].partial_period;
    lot_quantity *capacity = lot_own_capacity(arena, item, source);
    lot_quantity later = 0;
    for (const lot_outflow *flow = item->outflows; flow < item->outflows + item->outflow_count;
         flow++) {
        const bool is_later = flow->day >= item->sources[source].first_arrival &&
                              flow->day < item->calendar->starts[period];
        later = lot_add_within_range(later, is_later ? flow->demand + flow->expired : 0);
    }
    for (size_t i = 0; i < item->rules.open_order_count; i++) {
        const lot_line line = item->open_lines[i].line;
        const bool is_later =
            line.period == period && line.date >= item->sources[source].first_arrival;
        later = lot_add_within_range(later, is_later ? -item->open_orders[i].quantity : 0);
    }
    later = lot_min(later, deficit - lot_required_stock(&item->rules, period) +
                               lot_firm_stock(&item->rules, period));
    if (capacity) {
        capacity[period - 1] =
            lot_min(capacity[period - 1], lot_min(lot_max(later, 0), LOT_MAX_QUANTITY));
        lot_open_partial_period(item, source);
    }
    return capacity != NULL;
}

/* The solver would take any source that is open in a period for all of its needs. So a source that
 * comes too late for the first of them stays closed, unless the quicker ones cannot bring enough.
 * A forecast is shared between them by its days. False if memory ran out. */
static bool open_where_short(lot_arena *arena, const projection *p) {
    lot_prepared_item *item = p->item;
    for (size_t index = 0; index < item->source_count; index++) {
        lot_prepared_source *source = &item->sources[index];
        if (!source->partial_period) {
            continue;
        }
        const lot_quantity deficit = p->deficits[source->partial_period - 1];
        const bool is_in_time = comes_in_time(p, source);
        /* A total is needed from its period's first day. */
        source->may_share =
            item->outflows ? is_in_time : deficit <= 0 && item->rules.expiring_count == 0;
        if (item->outflows && deficit > (is_in_time ? 0 : supply_of_others(item, index))) {
            lot_open_partial_period(item, index);
        } else if (item->outflows && item->uncertainty && !is_in_time && deficit > 0 &&
                   source->partial_period < item->rules.periods &&
                   !open_for_later_needs(arena, item, index, deficit)) {
            return false;
        }
    }
    return true;
}

/* Returns whether some lead time ends inside a period. */
static bool find_first_arrivals(projection *p) {
    bool has_partial = false;
    p->first_arrival = p->forecast_arrival = p->calendar->starts[p->calendar->periods];
    for (lot_prepared_source *source = p->item->sources;
         source < p->item->sources + p->item->source_count; source++) {
        const lot_day day = source->first_arrival =
            lot_first_arrival(p->calendar, source->terms->lead_time);
        const size_t period = lot_period_on(p->calendar, day);
        source->partial_period =
            period > 0 && day > lot_arrival_day(p->calendar, period) ? period : 0;
        has_partial |= source->partial_period > 0;
        p->first_arrival = day > 0 && day < p->first_arrival ? day : p->first_arrival;
        if (day > 0 && day < p->forecast_arrival && !source->is_too_dear) {
            p->forecast_arrival = day;
        }
    }
    return has_partial;
}

static int compare_open_lines(const void *first, const void *second) {
    const lot_open_line *a = first;
    const lot_open_line *b = second;
    return a->line.period != b->line.period ? lot_order_of(a->line.period, b->line.period)
           : a->line.date != b->line.date   ? a->line.date - b->line.date
                                            : lot_order_of(a->index, b->index);
}

/* The solver postpones a period's last open order first, so that should be the one that is due
 * last. */
static void sort_open_orders(lot_prepared_item *item) {
    qsort(item->open_lines, item->rules.open_order_count, sizeof *item->open_lines,
          compare_open_lines);
    for (size_t i = 0; i < item->rules.open_order_count; i++) {
        const lot_open_line open = item->open_lines[i];
        item->open_orders[i] = (lot_parcel){open.line.period ? open.line.period : 1,
                                            item->stated.open_orders.values[open.index]};
    }
}

/* Whether the periods say all: needs only take from the stock, and nothing holds up or limits an
 * order for any of them. */
static bool days_add_nothing(const projection *p) {
    const lot_prepared_item *item = p->item;
    const lot_calendar *calendar = p->calendar;
    bool is_plain = item->source_count == 1 && p->first_arrival == calendar->starts[0] &&
                    !item->stated.open_orders.values && !item->stated.expiring_stock.values &&
                    !item->demand_lines.rests && !lot_limit_is_set(item->source_rules->capacity);
    for (size_t j = 0; is_plain && j < calendar->periods; j++) {
        is_plain = calendar->arrivals[j] == calendar->starts[j];
    }
    for (size_t i = 0; is_plain && i < item->demand_lines.count; i++) {
        is_plain = item->demand_lines.values[i] >= 0;
    }
    return is_plain && !calendar->closed && !item->needed_from;
}

bool lot_prepare_days(lot_arena *arena, lot_prepared_item *item) {
    projection p = {.item = item, .calendar = item->calendar};
    if (!p.calendar || p.calendar->length == LOT_DAY) {
        return true;
    }
    const bool is_dated = lot_has_dated_demand(item);
    if (is_dated && item->uncertainty && item->uncertainty->first_arrivals) {
        item->needed_from = lot_new_zeros(arena, item->rules.periods, sizeof *item->needed_from);
    }
    if (!find_first_arrivals(&p) && (!is_dated || days_add_nothing(&p))) {
        return !arena->failed;
    }
    const lot_amounts lots = item->stated.expiring_stock;
    const size_t n = item->rules.periods;
    p.within = lot_new_zeros(arena, n, sizeof *p.within);
    p.receipts = lot_total_receipts(arena, &item->rules);
    p.first_shorts = lot_new_zeros(arena, n, sizeof *p.first_shorts);
    p.deficits = lot_new(arena, n, sizeof *p.deficits);
    p.next = item->outflows =
        is_dated ? lot_new(arena, item->demand_lines.count + lots.count, sizeof *item->outflows)
                 : NULL;
    if (arena->failed) {
        return false;
    }
    if (is_dated) {
        add_outflows(item, item->demand_lines, false, p.within);
        add_outflows(item, lots, true, p.within);
        merge_outflows(item);
        item->rules.within = p.within;
    }
    if (is_dated && item->rules.open_order_count > 1) {
        sort_open_orders(item);
    }
    project(&p);
    if (!open_where_short(arena, &p)) {
        return false;
    }
    item->is_always_served = item->source_count == 1 &&
                             !lot_limit_is_set(item->source_rules->capacity) &&
                             !item->rules.scheduled_receipts && item->rules.open_order_count == 0 &&
                             (!p.first_short || p.first_short >= p.first_arrival);
    return true;
}

/* An open order, as the buyer would have it arrive. */
typedef struct {
    lot_day day;          /* after the last period if it is cancelled */
    size_t period, index; /* it counts for the whole of that period */
    bool has_arrived;
} receipt;

typedef struct {
    const lot_prepared_item *item;
    const lot_item_plan *plan;
    lot_day *needed_on;
    receipt *receipts; /* by the period from which they count */
    receipt **by_day;
    size_t count, next_counted, next_due;
    lot_quantity stock;
} stock_record;

static int compare_counted(const void *first, const void *second) {
    const receipt *a = first;
    const receipt *b = second;
    return a->period != b->period ? lot_order_of(a->period, b->period)
                                  : lot_order_of(a->index, b->index);
}

static int compare_days(const void *a, const void *b) {
    return (*(const receipt *const *)a)->day - (*(const receipt *const *)b)->day;
}

static lot_day due_day(const lot_prepared_item *item, size_t index) {
    const lot_day date = item->rules.scheduled_receipts ? 0 : item->open_lines[index].line.date;
    return date ? date : lot_first_day(item->calendar, lot_open_order(&item->rules, index).period);
}

static void list_receipts(const stock_record *r) {
    const lot_item *rules = &r->item->rules;
    const lot_calendar *calendar = r->item->calendar;
    for (size_t i = 0; i < r->count; i++) {
        const size_t due = lot_open_order(rules, i).period;
        const size_t needed = r->plan->needed_in[i];
        const lot_day day = needed == due || (needed == 0 && rules->demand_continues)
                                ? due_day(r->item, i)
                            : needed > 0 ? lot_arrival_day(calendar, needed)
                                         : calendar->starts[rules->periods];
        r->receipts[i] = (receipt){day, needed > 0 && needed < due ? needed : due, i,
                                   lot_open_order(rules, i).quantity == 0};
        r->by_day[i] = &r->receipts[i];
    }
    qsort(r->receipts, r->count, sizeof *r->receipts, compare_counted);
    qsort(r->by_day, r->count, sizeof(receipt *), compare_days);
}

static void receive(stock_record *r, receipt *order) {
    r->stock += order->has_arrived ? 0 : lot_open_order(&r->item->rules, order->index).quantity;
    order->has_arrived = true;
}

static bool can_come_no_sooner(const lot_prepared_item *item, size_t index, lot_day need) {
    return item->rules.expedite_within == 0 && due_day(item, index) > need &&
           lot_may_be_just_placed(item, index);
}

static void bring_forward(stock_record *r, receipt *order, lot_day need) {
    const lot_calendar *calendar = r->item->calendar;
    const size_t i = order->index;
    const bool is_late = due_day(r->item, i) > need;
    r->needed_on[i] = is_late ? lot_last_working_day(calendar, need) : 0;
    r->plan->needed_in[i] = is_late ? lot_period_on(calendar, r->needed_on[i])
                                    : lot_open_order(&r->item->rules, i).period;
    receive(r, order);
}

/* The period's new orders that have arrived by a day. */
static lot_quantity new_by(const stock_record *r, size_t period, lot_day day) {
    const lot_prepared_item *item = r->item;
    lot_quantity total = 0;
    for (size_t source = 0; source < item->source_count; source++) {
        const lot_quantity quantity = r->plan->by_source[source * item->rules.periods + period - 1];
        total += quantity > 0 && lot_order_day(item, &item->sources[source], period) <= day
                     ? quantity
                     : 0;
    }
    return total;
}

/* A forecast may lack a part of a unit, and what its safety stock means to wait for. */
static lot_quantity tolerated_lack(const lot_prepared_item *item, size_t period,
                                   const lot_outflow *flow) {
    const lot_uncertain_demand *u = item->uncertainty;
    if (!u || !u->known || flow->firm > 0 ||
        (u->has_known_orders && item->stated.lost_sales == LOT_YES)) {
        return 0;
    }
    const lot_quantity level =
        lot_min(u->safety.levels[period - 1], u->safety.levels[period - 1 - (period > 1)]);
    return lot_quantity_of(fmin(u->given.unit, lot_units(LOT_MAX_QUANTITY))) - lot_min(level, 0);
}

static void serve(stock_record *r, size_t period, const lot_outflow *flow) {
    for (; r->next_due < r->count && r->by_day[r->next_due]->day <= flow->day; r->next_due++) {
        receive(r, r->by_day[r->next_due]);
    }
    r->stock -= flow->demand;
    const lot_quantity arrived = new_by(r, period, flow->day);
    const lot_quantity least = flow->demand > 0
                                   ? -rounding_of(r->item) - tolerated_lack(r->item, period, flow)
                                   : INT64_MIN;
    for (; r->stock + arrived < least && r->next_counted < r->count &&
           r->receipts[r->next_counted].period <= period;
         r->next_counted++) {
        receipt *order = &r->receipts[r->next_counted];
        if (!order->has_arrived && !can_come_no_sooner(r->item, order->index, flow->day)) {
            bring_forward(r, order, flow->day);
        }
    }
    if (r->stock + arrived < least) {
        r->plan->shortfall[period - 1] =
            lot_max(r->plan->shortfall[period - 1], -(r->stock + arrived));
    }
    r->stock -= flow->expired;
}

bool lot_follow_days(lot_arena *arena, const lot_prepared_item *item, const lot_item_plan *plan,
                     lot_day *needed_on) {
    const lot_item *rules = &item->rules;
    if (!item->outflows || item->is_always_served) {
        return true;
    }
    stock_record r = {.item = item,
                      .plan = plan,
                      .count = lot_count_open_orders(rules),
                      .stock = rules->initial_inventory};
    r.needed_on = needed_on;
    r.receipts = lot_new(arena, r.count, sizeof *r.receipts);
    r.by_day = lot_new(arena, r.count, sizeof(receipt *));
    if (arena->failed) {
        return false;
    }
    list_receipts(&r);
    const lot_outflow *flow = item->outflows;
    const lot_outflow *const end = flow + item->outflow_count;
    for (size_t j = 1; j <= rules->periods; j++) {
        /* What the solver dropped or wrote off, beyond what has a day of its own. */
        r.stock += plan->lost[j - 1] - rules->within[j - 1].lost - plan->expired[j - 1];
        const lot_outflow *const first = flow;
        for (; flow < end && flow->day < item->calendar->starts[j]; flow++) {
            r.stock += flow->expired;
        }
        for (const lot_outflow *at = first; at < flow; at++) {
            serve(&r, j, at);
        }
        r.stock += plan->plan[j - 1];
    }
    return true;
}
