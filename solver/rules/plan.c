#include "solver/rules/plan.h"

#include <string.h>

#include "solver/core/fault.h"
#include "solver/core/host.h"
#include "solver/paper/recursion.h"
#include "solver/rules/dynamic_program.h"
#include "solver/rules/item_check.h"
#include "solver/rules/report.h"

/* Algorithm 1 takes a carrying rate of the price that it pays, which a source may have changed. */
static bool carries_as_it_pays(const lot_needs *needs) {
    for (size_t j = 1; needs->item->source_count > 0 && j <= needs->periods; j++) {
        if (lot_at(needs->tariff.carrying_rate, j) > 0 &&
            lot_price(&needs->tariff, 0, j) != lot_price(&needs->ways->tariff, 0, j)) {
            return false;
        }
    }
    return true;
}

/* With netting alone some best plan orders only when nothing is left over, as in the paper. */
static bool is_netting_only(const lot_needs *needs) {
    const lot_way *way = needs->ways;
    return needs->way_count == 1 && way->least == 1 && way->most == LOT_NO_LIMIT &&
           !lot_limit_is_set(way->capacity) && !lot_limit_is_set(needs->item->max_inventory) &&
           (way->tariff.break_kind == LOT_INCREMENTAL || way->tariff.tier_count == 1) &&
           carries_as_it_pays(needs);
}

static lot_status run_algorithm1(const lot_needs *needs, const lot_host *host, lot_quantity *plan) {
    lot_tariff tariff = needs->ways->tariff;
    tariff.holding_cost = needs->tariff.holding_cost;
    tariff.carrying_rate = needs->tariff.carrying_rate;
    lot_recursion recursion = {.periods = needs->periods,
                               .net_demand = needs->due,
                               .lead_time = needs->ways->lead_time,
                               .closed = needs->item->closed,
                               .tariff = &tariff,
                               .host = host};
    recursion.plan = plan;
    recursion.last_order = lot_allocate(host, recursion.periods, sizeof *recursion.last_order);
    if (!recursion.last_order) {
        return LOT_NO_MEMORY;
    }
    lot_method method = LOT_ENVELOPE;
    const lot_status status = lot_algorithm1(&recursion, false, &method);
    lot_release(host, recursion.last_order);
    return status;
}

lot_status lot_plan_needs(const lot_needs *needs, const lot_host *host, lot_quantity *plan,
                          uint64_t *steps) {
    if (needs->due[needs->periods] == 0) {
        memset(plan, 0, needs->way_count * needs->periods * sizeof *plan);
        return LOT_OK;
    }
    int64_t fewest_orders = INT64_MAX;
    for (size_t way = 0; way < needs->way_count; way++) {
        fewest_orders =
            lot_min(fewest_orders, lot_orders_in(&needs->ways[way], needs->due[needs->given]));
    }
    return fewest_orders > LOT_MAX_ORDERS ? LOT_TOO_MANY
           : is_netting_only(needs)       ? run_algorithm1(needs, host, plan)
                                          : lot_search(needs, host, plan, steps);
}

lot_status lot_plan(const lot_item *item, const lot_host *host, lot_item_plan *result,
                    lot_fault *fault) {
    lot_refuse_at(fault, LOT_OK, LOT_FIELD_NONE, 0);
    if (!result || !result->plan || !result->inventory) {
        return LOT_MISSING;
    }
    lot_needs needs;
    lot_status status = lot_check_item(item, fault);
    if (status == LOT_OK) {
        const lot_extension extension =
            item->demand_continues ? lot_choose_extension(item, 0, 0) : (lot_extension){0};
        status = lot_find_needs(item, item->demand_continues ? &extension : NULL, host, &needs);
    }
    if (status != LOT_OK) {
        return status;
    }
    result->steps = 0;
    lot_quantity *plan = lot_allocate(host, needs.way_count * needs.periods, sizeof *plan);
    status = plan ? lot_plan_needs(&needs, host, plan, &result->steps) : LOT_NO_MEMORY;
    if (status == LOT_OK) {
        status = lot_report(&needs, plan, host, result);
    }
    lot_release(host, plan);
    lot_release_needs(&needs, host);
    return status == LOT_TOO_MANY ? lot_refuse_at(fault, status, LOT_FIELD_MAX_ORDER, 0) : status;
}
