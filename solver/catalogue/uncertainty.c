#include "solver/catalogue/uncertainty.h"

#include <math.h>

#include "solver/catalogue/history.h"
#include "solver/rules/net_requirements.h"

static const double default_fill_rate = 0.95;
/* No unit is held that would wait longer to be sold than this many years over the share that may go
 * unserved: eight years at 95 %. */
static const double longest_wait_in_years = 0.4;
/* A count of single sales has a variance of its mean, and a rounded demand_sd this share of that.
 */
static const double least_variance_of_counts = 0.9;
/* Too small to show in a price, and enough to decide between plans that are otherwise free. */
static const double token_holding_cost = 1e-6;

/* A forecast has no more digits than it can mean. */
static lot_quantity round_forecast(double units, double factor) {
    const double digit = units >= 10 ? 1e-2 : units >= 0.1 ? 1e-3 : 1e-5;
    return lot_quantity_of(round(units / digit) * digit * factor);
}

/* Errors go together, so those of the lead time are more than their sum. */
static void spread_forecast(const lot_prepared_item *item, lot_quantity *forecast, double *sd) {
    const lot_forecast_grid *grid = item->stated.forecast->grid;
    const lot_item_forecast *found = &item->stated.forecast->by_bucket;
    const size_t n = item->rules.periods;
    double buckets = 0;
    for (size_t j = 0, i = 0; j < n; j++) {
        double units = 0;
        for (sd[j] = 0; i < grid->share_count && grid->shares[i].period == j; i++) {
            const struct lot_share *part = &grid->shares[i];
            units += part->share * found->demand[part->bucket];
            sd[j] += part->share * found->sd[part->bucket] * found->sd[part->bucket];
            buckets += j <= item->source_rules->lead_time ? part->share : 0;
        }
        forecast[j] = round_forecast(units, item->scaling.factor);
    }
    for (size_t j = 0; j < n; j++) {
        sd[j] = forecast[j] > 0
                    ? sqrt(sd[j] * (1 + found->correlation * (buckets - 1))) * item->scaling.factor
                    : 0;
    }
}

/* Marks the periods in which something arrives or expires between their first and last day. Returns
 * their working days. */
static size_t mark_split_periods(const lot_prepared_item *item, bool *is_split) {
    const lot_calendar *calendar = item->calendar;
    const lot_amounts lists[] = {item->stated.open_orders, item->stated.expiring_stock};
    for (size_t k = 0; k < 2; k++) {
        for (size_t i = 0; lists[k].lines && i < lists[k].count; i++) {
            const lot_day day = lists[k].lines[i].date;
            const size_t period = lot_period_on(calendar, day);
            is_split[period] |= period > 0 && period <= calendar->periods &&
                                (k == 1 || day > lot_arrival_day(calendar, period));
        }
    }
    for (size_t source = 0; source < item->source_count; source++) {
        const lot_day day = lot_first_arrival(calendar, item->sources[source].terms->lead_time);
        const size_t period = lot_period_on(calendar, day);
        is_split[period] |= period > 0 && day > lot_arrival_day(calendar, period);
    }
    size_t days = 0;
    for (size_t j = 1; j <= calendar->periods; j++) {
        days += is_split[j] ? (size_t)(calendar->starts[j] - calendar->starts[j - 1]) : 0;
    }
    return days;
}

typedef struct {
    lot_line *lines;
    lot_quantity *quantities;
    uint32_t count;
} line_list;

static void add_demand_line(line_list *list, lot_line line, lot_quantity quantity) {
    list->lines[list->count] = line;
    list->quantities[list->count] = quantity;
    list->count += quantity != 0;
}

/* No day needs a part of a unit before the whole of it is due. */
static void add_days(const lot_prepared_item *item, size_t period, lot_quantity total,
                     line_list *list) {
    const lot_calendar *calendar = item->calendar;
    const lot_quantity unit = lot_max(llround(item->uncertainty->given.unit * LOT_UNIT), 1);
    const int64_t first = lot_working_days_before(calendar, calendar->starts[period - 1]);
    const int64_t days = lot_working_days_before(calendar, calendar->starts[period]) - first;
    lot_quantity added = 0;
    for (int64_t day = 1; day <= days; day++) {
        const lot_quantity due = day == days ? total : total / days * day / unit * unit;
        add_demand_line(list, (lot_line){.date = calendar->working_days[first + day - 1]},
                        due - added);
        added = due;
    }
}

/* Known orders keep their days, and the rest of the forecast gets days where they matter. */
static bool list_demand(lot_arena *arena, lot_prepared_item *item, const lot_quantity *known) {
    const size_t n = item->rules.periods;
    const lot_amounts stated = item->stated.demand;
    bool *is_split = lot_new_zeros(arena, n + 2, sizeof *is_split);
    const size_t days = is_split ? mark_split_periods(item, is_split) : 0;
    item->demand_lines = (lot_amounts){0};
    if (days == 0 && !(stated.lines && stated.count > 0)) {
        return !arena->failed;
    }
    const size_t room = stated.count + n + days + 1;
    line_list list = {lot_new(arena, room, sizeof(lot_line)),
                      lot_new(arena, room, sizeof(lot_quantity)), 0};
    for (uint32_t i = 0; !arena->failed && i < stated.count; i++) {
        add_demand_line(&list, stated.lines ? stated.lines[i] : (lot_line){.period = i + 1},
                        stated.lines ? stated.values[i] : known[i]);
    }
    item->firm_lines = list.count;
    for (size_t j = 1; !arena->failed && j <= n; j++) {
        const lot_quantity rest = item->rules.demand[j - 1] - known[j - 1];
        if (is_split[j] && !(item->rules.closed && item->rules.closed[j - 1])) {
            add_days(item, j, rest, &list);
        } else {
            add_demand_line(&list, (lot_line){.date = lot_arrival_day(item->calendar, j)}, rest);
        }
    }
    int64_t *rests = stated.rests ? lot_new_zeros(arena, list.count, sizeof *rests) : NULL;
    item->demand_lines = (lot_amounts){list.quantities, rests, list.lines, list.count, true};
    return !arena->failed;
}

/* Each period plans for the larger of its known orders and its forecast. */
static bool plan_for_history(lot_arena *arena, lot_prepared_item *item, lot_quantity *firm) {
    lot_uncertain_demand *u = item->uncertainty;
    lot_item *rules = &item->rules;
    const size_t n = rules->periods;
    lot_quantity *forecast = lot_new(arena, 2 * n, sizeof *forecast);
    double *sd = lot_new(arena, n, sizeof *sd);
    if (!forecast || !sd) {
        return false;
    }
    spread_forecast(item, forecast, sd);
    const lot_quantity *known = rules->demand;
    const bool loses_all = item->stated.lost_sales == LOT_YES;
    for (size_t j = 0; j < n; j++) {
        forecast[n + j] = lot_max(forecast[j], known[j]);
        firm[j] = loses_all && j < item->source_rules->lead_time ? 0 : lot_max(known[j], 0);
        u->has_known_orders |= known[j] > 0;
    }
    rules->demand = forecast + n;
    u->given.forecast = forecast;
    u->given.sd.each = sd;
    u->given.sale_size = item->stated.forecast->by_bucket.sale_size * item->scaling.factor;
    u->given.unit =
        item->stated.forecast->is_whole && u->given.sale_size > 0 ? item->scaling.factor : 0;
    u->given.longest_wait = longest_wait_in_years / (1 - u->given.fill_rate) *
                            lot_periods_a_year(item->calendar->length);
    return list_demand(arena, item, known);
}

/* Demand that varies at least as a count of single sales does is taken for one. */
static bool plan_for_given_error(lot_arena *arena, const lot_prepared_item *item, bool *is_whole) {
    const lot_series given = lot_series_of(item->stated.demand_sd);
    const double factor = item->scaling.factor;
    double *sd = lot_new(arena, item->rules.periods, sizeof *sd);
    double excess = 0;
    *is_whole = factor == 1;
    for (size_t j = 0; sd && j < item->rules.periods; j++) {
        sd[j] = lot_at(given, j + 1) * factor;
        excess += sd[j] * sd[j] -
                  least_variance_of_counts * factor * lot_units(lot_max(item->rules.demand[j], 0));
        *is_whole &= item->rules.demand[j] % LOT_UNIT == 0;
    }
    item->uncertainty->given.sd.each = sd;
    item->uncertainty->given.unit = excess >= 0 ? factor : 0;
    return sd != NULL;
}

static void order_whole_units(lot_prepared_item *item) {
    const lot_quantity unit = llround(item->scaling.factor * LOT_UNIT);
    for (lot_source *source = item->source_rules; source < item->source_rules + item->source_count;
         source++) {
        source->order_multiple =
            source->order_multiple ||
                    (source->max_order && source->max_order < unit + source->min_order)
                ? source->order_multiple
                : unit;
    }
    item->rules.order_multiple = item->rules.sources ? 0 : item->source_rules->order_multiple;
}

static bool has_no_cost(const lot_prepared_item *item) {
    const lot_costs *costs = &item->rules.costs;
    bool is_free =
        !costs->holding_cost.each && !costs->carrying_rate.each &&
        costs->holding_cost.every + costs->carrying_rate.every * costs->unit_cost.every == 0 &&
        !costs->unit_cost.each;
    for (size_t source = 0; source < item->source_count; source++) {
        const lot_costs *own = &item->source_rules[source].costs;
        is_free &= !own->fixed_cost.each && own->fixed_cost.every == 0 && own->tier_count == 0 &&
                   !lot_has_terms(item->sources[source].terms->listed);
    }
    return is_free;
}

bool lot_apply_forecast(lot_arena *arena, lot_prepared_item *item) {
    const lot_catalogue_item *stated = &item->stated;
    const bool has_history = stated->history.values != NULL;
    lot_item *rules = &item->rules;
    if (!has_history && !stated->demand_sd.values) {
        return true;
    }
    lot_uncertain_demand *u = item->uncertainty = lot_new_zeros(arena, 1, sizeof *u);
    lot_quantity *room = lot_new_zeros(arena, 2 * rules->periods, sizeof *room);
    if (!u || !room) {
        return false;
    }
    rules->lost_sales = stated->lost_sales != LOT_NO;
    rules->demand_continues = stated->demand_continues != LOT_NO;
    rules->computed_safety_stock = u->safety.levels = room;
    rules->firm_demand = room + rules->periods;
    u->given = (lot_uncertainty){
        .aim = stated->shortage_cost.values                               ? LOT_AIM_AT_LEAST_COST
               : stated->safety_stock.values && !stated->fill_rate.values ? LOT_KEEP_SAFETY_STOCK
                                                                          : LOT_AIM_AT_FILL_RATE,
        .fill_rate = stated->fill_rate.values ? *stated->fill_rate.values : default_fill_rate,
        .shortage_cost = lot_series_of(stated->shortage_cost).every,
        .has_floor = stated->safety_stock.values != NULL,
        .backorders = !rules->lost_sales};
    bool is_whole = false;
    if (!(has_history ? plan_for_history(arena, item, room + rules->periods)
                      : plan_for_given_error(arena, item, &is_whole))) {
        return false;
    }
    if (has_history ? u->given.unit > 0 : is_whole) {
        order_whole_units(item);
    }
    u->has_token_holding = has_no_cost(item);
    rules->costs.holding_cost.every += u->has_token_holding ? token_holding_cost : 0;
    return true;
}

lot_status lot_set_safety_stock(lot_prepared_item *item, double least_cycle, const lot_host *host,
                                lot_fault *fault) {
    lot_uncertain_demand *u = item->uncertainty;
    if (!u) {
        return LOT_OK;
    }
    u->given.least_cycle = least_cycle;
    const lot_status status = lot_safety_stock(&item->rules, &u->given, host, &u->safety, fault);
    /* The forecast will move before an open order is due, and advice must not move to and fro with
     * it. */
    item->rules.postponement_margin = lot_quantity_of(
        u->safety.sd * sqrt((double)item->source_rules->lead_time + 1) + u->safety.mean / 2);
    return status;
}

static bool pays_to_postpone(const lot_prepared_item *item, lot_parcel order, size_t needed) {
    double saving = 0;
    for (size_t j = order.period; j < needed; j++) {
        saving += lot_units(order.quantity) * lot_holding_at(&item->rules.costs, j);
    }
    return !item->uncertainty->has_token_holding &&
           saving > lot_at(item->source_rules->costs.fixed_cost, needed);
}

void lot_settle_forecast_plan(const lot_prepared_item *item, lot_item_plan *plan,
                              lot_baseline *baselines, size_t rule_count) {
    const lot_item *rules = &item->rules;
    /* Under a supplier's terms the solver has weighed whole deliveries. */
    const size_t count =
        lot_has_terms(item->sources->terms->listed) ? 0 : lot_count_open_orders(rules);
    for (size_t i = 0; i < count; i++) {
        const lot_parcel order = lot_open_order(rules, i);
        if (plan->needed_in[i] > order.period &&
            !pays_to_postpone(item, order, plan->needed_in[i])) {
            plan->needed_in[i] = order.period;
        }
    }
    for (size_t i = 0; item->uncertainty->has_token_holding && i <= rule_count; i++) {
        lot_cost *cost = i > 0 ? &baselines[i - 1].cost : &plan->cost;
        *cost = (lot_cost){.total = cost->purchase, .purchase = cost->purchase};
    }
}

bool lot_loses_much(const lot_prepared_item *item, const lot_item_plan *plan) {
    const lot_uncertain_demand *u = item->uncertainty;
    double lost = 0;
    double meant = 0;
    for (size_t j = 0; j < item->rules.periods; j++) {
        lost += lot_units(plan->lost[j]);
        meant = fmax(meant, -lot_units(u->safety.levels[j]));
    }
    const bool may_be_known = u->has_known_orders && item->stated.lost_sales != LOT_BY_DEFAULT;
    return lost - meant > (may_be_known ? lot_units(1) : fmax(u->given.unit, u->safety.sd));
}
