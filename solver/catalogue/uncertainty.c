#include "solver/catalogue/uncertainty.h"

#include <math.h>

#include "solver/catalogue/forecast_days.h"
#include "solver/catalogue/history.h"
#include "solver/catalogue/rhythm.h"
#include "solver/catalogue/supply_limits.h"
#include "solver/forecast/distribution.h"
#include "solver/rules/item_check.h"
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

/* Each period plans for the larger of its known orders and its forecast. Overdue ones come on top.
 */
static bool plan_for_history(lot_arena *arena, lot_prepared_item *item, lot_quantity *firm) {
    lot_uncertain_demand *u = item->uncertainty;
    lot_item *rules = &item->rules;
    const lot_sales_forecast *found = item->stated.forecast;
    const size_t n = rules->periods;
    lot_quantity *forecast = lot_new(arena, 2 * n, sizeof *forecast);
    u->sd = lot_new(arena, n, sizeof *u->sd);
    if (!forecast || !u->sd) {
        return false;
    }
    lot_spread_forecast(item, forecast, u->sd);
    const lot_quantity *known = u->known = rules->demand;
    const bool loses_all = item->stated.lost_sales == LOT_YES;
    for (size_t j = 0; j < n; j++) {
        const lot_quantity overdue = j == 0 ? lot_overdue_demand(item) : 0;
        forecast[n + j] = lot_max(lot_add_within_range(forecast[j], overdue), known[j]);
        firm[j] = loses_all && j < item->source_rules->lead_time ? 0 : lot_max(known[j], 0);
        u->has_known_orders |= known[j] > 0;
    }
    rules->demand = forecast + n;
    const lot_demand_moments a_bucket = {.mean = found->by_bucket.demand[0],
                                         .sale_size = found->by_bucket.sale_size};
    const double buckets =
        lot_days_a_period(item->calendar->length) / lot_days_a_period(found->grid->division.length);
    u->given.forecast = forecast;
    u->given.sale_size =
        (a_bucket.mean > 0 ? lot_demand_over(a_bucket, buckets) : a_bucket).sale_size *
        item->scaling.factor;
    u->given.unit = found->is_whole && a_bucket.sale_size > 0 ? item->scaling.factor : 0;
    u->given.longest_wait = longest_wait_in_years / (1 - u->given.fill_rate) *
                            lot_periods_a_year(item->calendar->length);
    return true;
}

/* Errors go together, so those of the protection interval are more than their sum. */
static void correlate_errors(const lot_prepared_item *item) {
    const lot_sales_forecast *found = item->stated.forecast;
    const double buckets = item->uncertainty->rhythm.protection *
                           lot_days_a_period(item->calendar->length) /
                           lot_days_a_period(found->grid->division.length);
    const double factor = sqrt(1 + found->by_bucket.correlation * (buckets - 1));
    for (size_t j = 0; j < item->rules.periods; j++) {
        item->uncertainty->sd[j] *= factor;
    }
}

/* Demand that varies at least as a count of single sales does is taken for one. */
static bool plan_for_given_error(lot_arena *arena, lot_prepared_item *item, bool *is_whole) {
    const lot_series given = lot_series_of(item->stated.demand_sd);
    const double factor = item->scaling.factor;
    double *sd = item->uncertainty->sd = lot_new_zeros(arena, item->rules.periods, sizeof *sd);
    if (item->stated.discontinued == LOT_YES) {
        item->rules.demand = lot_new_zeros(arena, item->rules.periods, sizeof(lot_quantity));
        item->demand_lines = (lot_amounts){0};
        return !arena->failed;
    }
    double excess = 0;
    *is_whole = factor == 1;
    for (size_t j = 0; sd && j < item->rules.periods; j++) {
        sd[j] = lot_at(given, j + 1) * factor;
        excess += sd[j] * sd[j] -
                  least_variance_of_counts * factor * lot_units(lot_max(item->rules.demand[j], 0));
        *is_whole &= item->rules.demand[j] % LOT_UNIT == 0;
    }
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
        rules->demand_continues &= stated->discontinued != LOT_YES;
        return true;
    }
    lot_uncertain_demand *u = item->uncertainty = lot_new_zeros(arena, 1, sizeof *u);
    lot_quantity *room = lot_new_zeros(arena, 3 * rules->periods, sizeof *room);
    if (!u || !room) {
        return false;
    }
    rules->lost_sales = stated->lost_sales != LOT_NO;
    rules->demand_continues = stated->demand_continues != LOT_NO && stated->discontinued != LOT_YES;
    rules->computed_safety_stock = u->closing_stocks = room;
    u->safety.levels = room + 2 * rules->periods;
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
    u->given.sd.each = u->sd;
    if (has_history ? u->given.unit > 0 : is_whole) {
        order_whole_units(item);
    }
    u->has_token_holding = has_no_cost(item);
    rules->costs.holding_cost.every += u->has_token_holding ? token_holding_cost : 0;
    return true;
}

lot_status lot_fit_forecast_to_runs(lot_arena *arena, lot_prepared_item *item, lot_fault *fault) {
    const lot_status status = item->uncertainty ? lot_check_item(&item->rules, fault) : LOT_OK;
    if (!item->uncertainty || status != LOT_OK) {
        return status;
    }
    if (!lot_find_rhythm(arena, item) || !lot_limit_dear_sources(arena, item)) {
        return LOT_NO_MEMORY;
    }
    if (item->stated.history.values) {
        correlate_errors(item);
    }
    return !item->stated.history.values || lot_list_forecast_days(arena, item) ? LOT_OK
                                                                               : LOT_NO_MEMORY;
}

lot_status lot_set_safety_stock(lot_prepared_item *item, const lot_host *host, lot_fault *fault) {
    lot_uncertain_demand *u = item->uncertainty;
    if (!u) {
        return LOT_OK;
    }
    const lot_status status = lot_find_safety_stock(&item->rules, &u->given, &u->rhythm, host,
                                                    &u->safety, &u->prompted, fault);
    /* The forecast will move before an open order is due, and advice must not move to and fro with
     * it. */
    item->rules.postponement_margin = lot_quantity_of(fmin(
        u->safety.sd * sqrt(u->rhythm.protection) + u->safety.mean * fmax(u->rhythm.review, 1) / 2,
        lot_units(LOT_MAX_QUANTITY)));
    lot_set_closing_stocks(item);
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
    if (item->rules.order_limit && !u->has_known_orders) {
        return false; /* its note says that the forecast is not bought in full */
    }
    double lost = 0;
    double meant = 0;
    for (size_t j = 0; j < item->rules.periods; j++) {
        lost += lot_units(plan->lost[j]);
        meant = fmax(meant, -lot_units(u->safety.levels[j]));
    }
    const bool may_be_known = u->has_known_orders && item->stated.lost_sales != LOT_BY_DEFAULT;
    return lost - meant > (may_be_known ? lot_units(1) : fmax(u->given.unit, u->safety.sd));
}
