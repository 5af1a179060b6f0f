#include "api/answer/forecast.h"

#include <math.h>

#include "api/request/suppliers.h"
#include "solver/rules/net_requirements.h"

static bool pays_to_postpone(const api_item *item, lot_parcel order, size_t needed) {
    const lot_costs *costs = &item->rules.costs;
    double saving = 0;
    for (size_t j = order.period; j < needed; j++) {
        saving += lot_units(order.quantity) *
                  (lot_at(costs->holding_cost, j) +
                   lot_at(costs->carrying_rate, j) * lot_at(costs->unit_cost, j));
    }
    return !item->uncertainty->has_token_holding &&
           saving > lot_at(item->source_rules->costs.fixed_cost, needed);
}

void api_settle_forecast_plan(const api_item *item, lot_item_plan *plan, lot_baseline *baselines) {
    const lot_item *rules = &item->rules;
    /* Under a supplier's terms the solver has weighed whole deliveries. */
    const size_t count = api_has_terms(item->sources->listed) ? 0
                         : rules->scheduled_receipts          ? rules->periods
                                                              : rules->open_order_count;
    for (size_t i = 0; i < count; i++) {
        const lot_parcel order = lot_open_order(rules, i);
        if (plan->needed_in[i] > order.period &&
            !pays_to_postpone(item, order, plan->needed_in[i])) {
            plan->needed_in[i] = order.period;
        }
    }
    for (size_t i = 0; item->uncertainty->has_token_holding && i <= item->terms->rule_count; i++) {
        lot_cost *cost = i > 0 ? &baselines[i - 1].cost : &plan->cost;
        *cost = (lot_cost){.total = cost->purchase, .purchase = cost->purchase};
    }
}

bool api_loses_much(const api_item *item, const lot_item_plan *plan) {
    const api_uncertainty *u = item->uncertainty;
    double lost = 0;
    double meant = 0;
    for (size_t j = 0; j < item->rules.periods; j++) {
        lost += lot_units(plan->lost[j]);
        meant = fmax(meant, -lot_units(u->safety.levels[j]));
    }
    const bool may_be_known = u->has_known_orders && item->object.fields[API_KEY_LOST_SALES];
    return lost - meant > (may_be_known ? 1e-6 : fmax(u->given.unit, u->safety.sd));
}

static double with_digits(double value, int digits) {
    const double scale = fabs(value) >= 1 ? pow(10, fmax(digits - 1 - floor(log10(fabs(value))), 0))
                                          : pow(10, digits - 1);
    return round(value * scale) / scale + 0.0;
}

static void write_levels(api_writer *out, const char *before, const api_item *item,
                         const lot_quantity *levels) {
    api_write_plain(out, before);
    for (size_t j = 0; j < item->rules.periods; j++) {
        api_write_quantity(out, j ? "," : "[", api_as_sent(item->scaling, levels[j]));
    }
    api_write_plain(out, "],");
}

void api_write_forecast(api_writer *out, const api_item *item) {
    const api_uncertainty *u = item->uncertainty;
    api_write_plain(out, ",\"forecast\":{");
    if (!item->terms->brief) {
        write_levels(out, "\"demand\":", item,
                     u->given.forecast ? u->given.forecast : item->rules.demand);
        write_levels(out, "\"safety_stock\":", item, u->safety.levels);
    }
    api_write_cost(out, "\"mean\":", with_digits(u->safety.mean / item->scaling.factor, 5));
    api_write_cost(out, ",\"sd\":", with_digits(u->safety.sd / item->scaling.factor, 5));
    api_write_cost(out, ",\"fill_rate\":", with_digits(u->safety.fill_rate, 5));
    api_write_plain(out, "}");
}

static void write_units(api_writer *out, const char *before, const api_item *item, double units) {
    api_write_cost(out, before, with_digits(units / item->scaling.factor, 3));
}

void api_explain_order(api_writer *out, const api_item *item, size_t period) {
    static const char *const lengths[] = {
        [LOT_DAY] = " a day", [LOT_WEEK] = " a week", [LOT_MONTH] = " a month"};
    const lot_item *rules = &item->rules;
    double open = 0;
    for (size_t i = 0; i < (rules->scheduled_receipts ? rules->periods : rules->open_order_count);
         i++) {
        open += lot_units(lot_open_order(rules, i).quantity);
    }
    api_write_quantity(out, "Stock ", api_as_sent(item->scaling, rules->initial_inventory));
    write_units(out, ", on order ", item, open);
    write_units(out, "; sells ", item, item->uncertainty->safety.mean);
    api_write_plain(out,
                    item->terms->calendar ? lengths[item->terms->calendar->length] : " a period");
    write_units(out, "; safety stock ", item,
                lot_units(item->uncertainty->safety.levels[period - 1]));
}
