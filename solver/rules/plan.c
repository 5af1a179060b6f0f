#include "solver/rules/plan.h"

#include <string.h>

#include "solver/core/fault.h"
#include "solver/core/host.h"
#include "solver/paper/recursion.h"
#include "solver/rules/dynamic_program.h"
#include "solver/rules/item_check.h"
#include "solver/rules/report.h"

/* Algorithm 1 takes a carrying rate of the price that it pays, which a source may have changed. */
static bool carries_as_it_pays(const lot_net_requirements *net) {
    for (size_t j = 1; net->item->source_count > 0 && j <= net->periods; j++) {
        if (lot_at(net->model.carrying_rate, j) > 0 &&
            lot_price(&net->model, 0, j) != lot_price(&net->sources->model, 0, j)) {
            return false;
        }
    }
    return true;
}

/* With netting alone some best plan orders only when nothing is left over, as in the paper. So it
 * does with packs, once the needs are rounded up to them. Only plans for a forecast take that path,
 * since the others must keep the search's choice among plans of equal cost. */
static bool is_netting_only(const lot_net_requirements *net) {
    const lot_source_rules *source = net->sources;
    return net->source_count == 1 &&
           source->least == (net->item->computed_safety_stock ? source->pack : 1) &&
           source->most == LOT_NO_LIMIT && !lot_limit_is_set(source->capacity) &&
           !lot_limit_is_set(net->item->max_inventory) &&
           (source->model.break_kind == LOT_INCREMENTAL || source->model.tier_count == 1) &&
           carries_as_it_pays(net);
}

static lot_status run_algorithm1(const lot_net_requirements *net, const lot_host *host,
                                 lot_quantity *plan) {
    lot_cost_model model = net->sources->model;
    model.holding_cost = net->model.holding_cost;
    model.carrying_rate = net->model.carrying_rate;
    lot_recursion recursion = {.periods = net->periods,
                               .lead_time = net->sources->lead_time,
                               .closed = net->item->closed,
                               .model = &model,
                               .host = host};
    recursion.plan = plan;
    const lot_quantity pack = net->sources->pack;
    lot_quantity *rounded =
        lot_allocate(host, net->periods + 1, sizeof *rounded + sizeof *recursion.last_order);
    if (!rounded) {
        return LOT_NO_MEMORY;
    }
    for (size_t j = 0; pack > 1 && j <= net->periods; j++) {
        rounded[j] = lot_divide_up(net->due[j], pack) * pack;
    }
    recursion.net_demand = pack > 1 ? rounded : net->due;
    recursion.last_order = (void *)(rounded + net->periods + 1);
    lot_method method = LOT_ENVELOPE;
    const lot_status status = lot_algorithm1(&recursion, false, &method);
    lot_release(host, rounded);
    return status;
}

lot_status lot_plan_requirements(const lot_net_requirements *net, bool bounds_reorders,
                                 const lot_host *host, lot_quantity *plan, uint64_t *steps) {
    if (net->due[net->periods] == 0) {
        memset(plan, 0, net->source_count * net->periods * sizeof *plan);
        return LOT_OK;
    }
    int64_t fewest_orders = INT64_MAX;
    for (size_t source = 0; source < net->source_count; source++) {
        fewest_orders =
            lot_min(fewest_orders, lot_orders_in(&net->sources[source], net->due[net->given]));
    }
    const size_t periods = net->periods > LOT_BUDGET_PERIODS ? net->periods : LOT_BUDGET_PERIODS;
    lot_search_terms terms = {.most_steps = LOT_WORK_BUDGET / LOT_BUDGET_PERIODS * periods,
                              .bounds_reorders = bounds_reorders};
    return fewest_orders > LOT_MAX_ORDERS ? LOT_TOO_MANY
           : is_netting_only(net)         ? run_algorithm1(net, host, plan)
                                          : lot_search(net, &terms, host, plan, steps);
}

lot_status lot_plan(const lot_item *item, const lot_host *host, lot_item_plan *result,
                    lot_fault *fault) {
    lot_refuse_at(fault, LOT_OK, LOT_FIELD_NONE, 0);
    if (!result || !result->plan || !result->inventory) {
        return LOT_MISSING;
    }
    lot_net_requirements net;
    lot_status status = lot_check_item(item, fault);
    if (status == LOT_OK) {
        const lot_extension extension =
            item->demand_continues ? lot_choose_extension(item, 0, 0) : (lot_extension){0};
        status =
            lot_find_requirements(item, item->demand_continues ? &extension : NULL, host, &net);
    }
    if (status != LOT_OK) {
        return status;
    }
    result->steps = 0;
    lot_quantity *plan = lot_allocate(host, net.source_count * net.periods, sizeof *plan);
    status = plan ? lot_plan_requirements(&net, true, host, plan, &result->steps) : LOT_NO_MEMORY;
    if (status == LOT_OK) {
        status = lot_report(&net, plan, host, result);
    }
    lot_release(host, plan);
    lot_release_requirements(&net, host);
    return status == LOT_TOO_MANY ? lot_refuse_at(fault, status, LOT_FIELD_MAX_ORDER, 0) : status;
}
