/* lot_plan: nets an item, finds its best plan, and reports what the plan cannot keep. */
#include <string.h>

#include "solver/core/fault.h"
#include "solver/core/host.h"
#include "solver/paper/recursion.h"
#include "solver/rules/search.h"

/* With netting alone some best plan orders only when nothing is left over, as in the paper. */
static bool is_netting_only(const lot_needs *needs) {
    const lot_item *item = needs->item;
    return needs->least_order == 1 && !lot_limit_is_set(item->capacity) &&
           !lot_limit_is_set(item->max_inventory) &&
           (needs->tariff.break_kind == LOT_INCREMENTAL || needs->tariff.tier_count == 1);
}

static lot_status run_algorithm1(const lot_needs *needs, const lot_host *host, lot_quantity *plan) {
    lot_recursion recursion = {.periods = needs->item->periods,
                               .net_demand = needs->due,
                               .lead_time = needs->item->lead_time,
                               .tariff = &needs->tariff,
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

static void report(const lot_needs *needs, lot_item_plan *result) {
    const lot_item *item = needs->item;
    result->cost = lot_cost_of_plan(&needs->tariff, item->periods, result->plan, needs->net_demand);
    lot_stock_of_plan(item->periods, result->plan, needs->net_demand, result->inventory);
    for (size_t j = 1; j <= item->periods; j++) {
        const lot_quantity stock = result->inventory[j - 1];
        if (result->shortfall) {
            result->shortfall[j - 1] = lot_max(lot_level_at(item->safety_stock, j) - stock, 0);
        }
        if (result->excess) {
            result->excess[j - 1] = lot_excess(needs, j, stock + needs->net_demand[j]);
        }
    }
}

lot_status lot_plan(const lot_item *item, const lot_host *host, lot_item_plan *result,
                    lot_fault *fault) {
    lot_refuse_at(fault, LOT_OK, LOT_FIELD_NONE, 0);
    if (!result || !result->plan || !result->inventory) {
        return LOT_MISSING;
    }
    lot_needs needs;
    lot_status status = lot_find_needs(item, host, &needs, fault);
    if (status != LOT_OK) {
        return status;
    }
    result->steps = 0;
    if (needs.due[item->periods] == 0) {
        memset(result->plan, 0, item->periods * sizeof *result->plan);
    } else if (is_netting_only(&needs)) {
        status = run_algorithm1(&needs, host, result->plan);
    } else {
        status = lot_search(&needs, host, result->plan, &result->steps);
    }
    if (status == LOT_OK) {
        report(&needs, result);
    }
    lot_release_needs(&needs, host);
    return status;
}
