#include "solver/catalogue/uncertainty.h"

#include <math.h>

#include "api/request/bind.h"
#include "api/request/fields.h"
#include "api/request/suppliers.h"
#include "solver/core/quantity.h"

bool api_stand_in_for_demand(lot_arena *arena, api_item *item) {
    api_object *object = &item->object;
    if (object->fields[API_KEY_DEMAND]) {
        return true;
    }
    api_field *none =
        api_add_field(arena, object, API_KEY_DEMAND, item->history->sales->place, 0, true);
    if (none) {
        none->has_lines = true;
        none->lines = lot_new(arena, 1, sizeof *none->lines);
    }
    return !arena->failed;
}

/* A forecast has no more digits than it can mean. */
static lot_quantity round_forecast(double units, double factor) {
    const double digit = units >= 10 ? 1e-2 : units >= 0.1 ? 1e-3 : 1e-5;
    return llround(fmin(round(units / digit) * digit * factor, 1e12) * LOT_UNIT);
}

/* Errors go together, so those of the lead time are more than their sum. */
static void spread_forecast(const api_item *item, lot_quantity *forecast, double *sd) {
    const api_forecast_grid *grid = item->history->grid;
    const lot_item_forecast *found = &item->history->forecast;
    const size_t n = item->rules.periods;
    double buckets = 0;
    for (size_t j = 0, i = 0; j < n; j++) {
        double units = 0;
        for (sd[j] = 0; i < grid->share_count && grid->shares[i].period == j; i++) {
            const struct api_share *part = &grid->shares[i];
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
static size_t mark_split_periods(const api_item *item, bool *is_split) {
    const lot_calendar *calendar = item->terms->calendar;
    const api_field *lists[] = {item->receipt_lines, item->object.fields[API_KEY_EXPIRING_STOCK]};
    for (size_t k = 0; k < 2; k++) {
        for (size_t i = 0; lists[k] && i < lists[k]->count; i++) {
            const api_line *line = &lists[k]->lines[i];
            is_split[line->period] |=
                line->period > 0 && line->period <= calendar->periods && line->date &&
                (k == 1 || line->date > lot_arrival_day(calendar, line->period));
        }
    }
    for (size_t source = 0; source < item->source_count; source++) {
        const lot_day day = lot_first_arrival(calendar, item->sources[source].lead);
        const size_t period = lot_period_on(calendar, day);
        is_split[period] |= period > 0 && day > lot_arrival_day(calendar, period);
    }
    size_t days = 0;
    for (size_t j = 1; j <= calendar->periods; j++) {
        days += is_split[j] ? (size_t)(calendar->starts[j] - calendar->starts[j - 1]) : 0;
    }
    return days;
}

static void add_demand_line(api_field *lines, size_t period, lot_day day, lot_quantity quantity) {
    lines->lines[lines->count] = (api_line){(uint32_t)period, day, NULL};
    lines->quantities[lines->count] = quantity;
    lines->count += quantity != 0;
}

/* No day needs a part of a unit before the whole of it is due. */
static void add_days(const api_item *item, size_t period, lot_quantity total, api_field *lines) {
    const lot_calendar *calendar = item->terms->calendar;
    const lot_quantity unit = lot_max(llround(item->uncertainty->given.unit * LOT_UNIT), 1);
    const int64_t first = lot_working_days_before(calendar, calendar->starts[period - 1]);
    const int64_t days = lot_working_days_before(calendar, calendar->starts[period]) - first;
    lot_quantity added = 0;
    for (int64_t day = 1; day <= days; day++) {
        const lot_quantity due = day == days ? total : total / days * day / unit * unit;
        add_demand_line(lines, period, calendar->working_days[first + day - 1], due - added);
        added = due;
    }
}

/* Known orders keep their days, and the rest of the forecast gets days where they matter. */
static bool list_demand(lot_arena *arena, api_item *item, const lot_quantity *known) {
    const size_t n = item->rules.periods;
    const api_field *sent = item->demand_lines;
    bool *is_split = lot_new_zeros(arena, n + 2, sizeof *is_split);
    const size_t days = is_split ? mark_split_periods(item, is_split) : 0;
    const size_t sent_count = sent ? sent->count : n;
    item->demand_lines = NULL;
    api_field *lines =
        days > 0 || (sent && sent->count > 0) ? lot_new(arena, 1, sizeof *lines) : NULL;
    if (!lines) {
        return !arena->failed;
    }
    *lines = sent ? *sent : *api_demand(&item->object);
    lines->count = 0;
    lines->lines = lot_new(arena, sent_count + n + days + 1, sizeof *lines->lines);
    lines->quantities = lot_new(arena, sent_count + n + days + 1, sizeof *lines->quantities);
    for (size_t i = 0; !arena->failed && i < sent_count; i++) {
        add_demand_line(lines, sent ? sent->lines[i].period : i + 1, sent ? sent->lines[i].date : 0,
                        sent ? sent->quantities[i] : known[i]);
    }
    item->firm_lines = lines->count;
    for (size_t j = 1; !arena->failed && j <= n; j++) {
        const lot_quantity rest = item->rules.demand[j - 1] - known[j - 1];
        if (is_split[j] && !(item->rules.closed && item->rules.closed[j - 1])) {
            add_days(item, j, rest, lines);
        } else {
            add_demand_line(lines, j, lot_arrival_day(item->terms->calendar, j), rest);
        }
    }
    item->demand_lines = lines;
    return !arena->failed;
}

/* Each period plans for the larger of its known orders and its forecast. */
static bool plan_for_history(lot_arena *arena, api_item *item, lot_quantity *firm) {
    api_uncertainty *u = item->uncertainty;
    lot_item *rules = &item->rules;
    const size_t n = rules->periods;
    lot_quantity *forecast = lot_new(arena, 2 * n, sizeof *forecast);
    double *sd = lot_new(arena, n, sizeof *sd);
    if (!forecast || !sd) {
        return false;
    }
    spread_forecast(item, forecast, sd);
    const lot_quantity *known = rules->demand;
    const bool loses_all = rules->lost_sales && item->object.fields[API_KEY_LOST_SALES];
    for (size_t j = 0; j < n; j++) {
        forecast[n + j] = lot_max(forecast[j], known[j]);
        firm[j] = loses_all && j < item->source_rules->lead_time ? 0 : lot_max(known[j], 0);
        u->has_known_orders |= known[j] > 0;
    }
    rules->demand = forecast + n;
    u->given.forecast = forecast;
    u->given.sd.each = sd;
    u->given.sale_size = item->history->forecast.sale_size * item->scaling.factor;
    u->given.unit = item->history->is_whole && u->given.sale_size > 0 ? item->scaling.factor : 0;
    /* Eight years at 95 %. */
    const lot_period_length length = item->terms->calendar->length;
    u->given.longest_wait = 0.4 / (1 - u->given.fill_rate) *
                            (length == LOT_DAY    ? 365
                             : length == LOT_WEEK ? 52
                                                  : 12);
    return list_demand(arena, item, known);
}

/* Demand that varies at least as a count of single sales does is taken for one. */
static bool plan_for_given_error(lot_arena *arena, const api_item *item, bool *is_whole) {
    const lot_series given = api_series(&item->object, API_KEY_DEMAND_SD);
    const double factor = item->scaling.factor;
    double *sd = lot_new(arena, item->rules.periods, sizeof *sd);
    double excess = 0;
    *is_whole = factor == 1;
    for (size_t j = 0; sd && j < item->rules.periods; j++) {
        sd[j] = (given.each ? given.each[j] : given.every) * factor;
        excess += sd[j] * sd[j] - 0.9 * factor * lot_units(lot_max(item->rules.demand[j], 0));
        *is_whole &= item->rules.demand[j] % LOT_UNIT == 0;
    }
    item->uncertainty->given.sd.each = sd;
    item->uncertainty->given.unit = excess >= 0 ? factor : 0;
    return sd != NULL;
}

static void order_whole_units(api_item *item) {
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

static bool has_no_cost(const api_item *item) {
    const lot_costs *costs = &item->rules.costs;
    bool is_free =
        !costs->holding_cost.each && !costs->carrying_rate.each &&
        costs->holding_cost.every + costs->carrying_rate.every * costs->unit_cost.every == 0 &&
        !costs->unit_cost.each;
    for (size_t source = 0; source < item->source_count; source++) {
        const lot_costs *own = &item->source_rules[source].costs;
        is_free &= !own->fixed_cost.each && own->fixed_cost.every == 0 && own->tier_count == 0 &&
                   !api_has_terms(item->sources[source].listed);
    }
    return is_free;
}

bool api_apply_forecast(lot_arena *arena, api_item *item) {
    const api_object *object = &item->object;
    const api_field *const *fields = object->fields;
    lot_item *rules = &item->rules;
    if (!item->history && !fields[API_KEY_DEMAND_SD]) {
        return true;
    }
    api_uncertainty *u = item->uncertainty = lot_new_zeros(arena, 1, sizeof *u);
    lot_quantity *room = lot_new_zeros(arena, 2 * rules->periods, sizeof *room);
    if (!u || !room) {
        return false;
    }
    rules->lost_sales |= !fields[API_KEY_LOST_SALES];
    rules->demand_continues |= !fields[API_KEY_DEMAND_CONTINUES];
    rules->computed_safety_stock = u->safety.levels = room;
    rules->firm_demand = room + rules->periods;
    item->firm_lines = 0;
    u->given = (lot_uncertainty){
        .aim = fields[API_KEY_SHORTAGE_COST]                                ? LOT_AIM_AT_LEAST_COST
               : fields[API_KEY_SAFETY_STOCK] && !fields[API_KEY_FILL_RATE] ? LOT_KEEP_SAFETY_STOCK
                                                                            : LOT_AIM_AT_FILL_RATE,
        .fill_rate = fields[API_KEY_FILL_RATE] ? api_series(object, API_KEY_FILL_RATE).every : 0.95,
        .shortage_cost = api_series(object, API_KEY_SHORTAGE_COST).every,
        .has_floor = fields[API_KEY_SAFETY_STOCK] != NULL,
        .backorders = !rules->lost_sales};
    bool is_whole = false;
    if (!(item->history ? plan_for_history(arena, item, room + rules->periods)
                        : plan_for_given_error(arena, item, &is_whole))) {
        return false;
    }
    if (item->history ? u->given.unit > 0 : is_whole) {
        order_whole_units(item);
    }
    u->has_token_holding = has_no_cost(item);
    rules->costs.holding_cost.every += u->has_token_holding ? 1e-6 : 0;
    return true;
}

lot_status api_set_safety_stock(api_item *item, double least_cycle, const lot_host *host,
                                lot_fault *fault) {
    api_uncertainty *u = item->uncertainty;
    if (!u) {
        return LOT_OK;
    }
    u->given.least_cycle = least_cycle;
    const lot_status status = lot_safety_stock(&item->rules, &u->given, host, &u->safety, fault);
    /* The forecast will move before an open order is due, and advice must not move to and fro with
     * it. */
    item->rules.postponement_margin = llround(
        fmin(u->safety.sd * sqrt((double)item->source_rules->lead_time + 1) + u->safety.mean / 2,
             1e12) *
        LOT_UNIT);
    return status;
}
