#include "solver/suppliers/setup.h"

#include "solver/core/fault.h"
#include "solver/rules/item_check.h"
#include "solver/rules/plan.h"
#include "solver/suppliers/joint_cycle.h"

enum {
    CELLS_FOR_WORKSPACES = 8000,
    STEPS_A_LONE_CELL = 4
}; /* a smaller group is faster on one thread */

static bool is_money(double amount) { return amount >= 0 && amount <= LOT_MAX_COST; }

static lot_status check_supplier(const lot_supplier *supplier, size_t periods, lot_fault *fault) {
    return !is_money(supplier->min_value)
               ? lot_refuse_at(fault, LOT_OUT_OF_RANGE, LOT_FIELD_MIN_VALUE, 0)
           : !is_money(supplier->small_order_fee)
               ? lot_refuse_at(fault, LOT_OUT_OF_RANGE, LOT_FIELD_SMALL_ORDER_FEE, 0)
           : supplier->small_order_fee > 0 && !supplier->accepts_less
               ? lot_refuse_at(fault, LOT_CONFLICT, LOT_FIELD_SMALL_ORDER_FEE, 0)
               : lot_check_costs(&(lot_costs){.fixed_cost = supplier->fixed_cost}, periods, fault);
}

static lot_status check_item(const lot_group *group, const lot_item *item, lot_fault *fault) {
    const lot_status status = lot_check_item(item, fault);
    for (size_t source = 0; status == LOT_OK && source < lot_source_count(item); source++) {
        if (lot_source_of(item, source).supplier > group->supplier_count) {
            return lot_refuse_at(fault, LOT_OUT_OF_RANGE, LOT_FIELD_SUPPLIER, 0);
        }
    }
    return status == LOT_OK && item->periods != group->items->periods
               ? lot_refuse_at(fault, LOT_CONFLICT, LOT_FIELD_DEMAND, 0)
               : status;
}

lot_status lot_check_group(const lot_group *group, lot_fault *fault) {
    if (!group || group->item_count == 0 || !group->items ||
        (group->supplier_count > 0 && !group->suppliers)) {
        return lot_refuse_at(fault, LOT_MISSING, LOT_FIELD_NONE, 0);
    }
    if (group->effort != 0 &&
        !(group->effort >= LOT_LEAST_EFFORT && group->effort <= LOT_MOST_EFFORT)) {
        return lot_refuse_at(fault, LOT_OUT_OF_RANGE, LOT_FIELD_EFFORT, 0);
    }
    /* Slots are numbered in 32 bits. */
    if (group->supplier_count > UINT32_MAX / 2 / LOT_MAX_ITEM_PERIODS) {
        return lot_refuse_at(fault, LOT_TOO_MANY, LOT_FIELD_SUPPLIER, 0);
    }
    lot_status status = LOT_OK;
    for (size_t i = 0; status == LOT_OK && i < group->item_count; i++) {
        status = check_item(group, &group->items[i], fault);
        fault->item = status == LOT_OK ? 0 : i + 1;
    }
    for (size_t i = 0; status == LOT_OK && i < group->supplier_count; i++) {
        status = check_supplier(&group->suppliers[i], group->items->periods, fault);
        fault->supplier = status == LOT_OK ? 0 : i + 1;
    }
    return status;
}

static void open_slots(lot_joint_problem *joint, const lot_group *group) {
    joint->supplier_count = group->supplier_count;
    joint->slot_count = (group->supplier_count + 1) * joint->periods;
    joint->slots = lot_allocate_for_group(joint, joint->slot_count, sizeof *joint->slots);
    for (size_t s = 0; joint->slots && s < group->supplier_count * joint->periods; s++) {
        if (s % joint->periods >= joint->ordinary) {
            continue;
        }
        const lot_supplier *supplier = &group->suppliers[s / joint->periods];
        const size_t period =
            s % joint->periods < joint->given ? s % joint->periods + 1 : joint->given;
        const double discount = lot_discount(s % joint->periods + 1 - period);
        const bool binds = !supplier->accepts_less || supplier->small_order_fee > 0;
        joint->slots[s] = (lot_slot){
            .fixed = lot_at(supplier->fixed_cost, period) * discount,
            .minimum = binds ? supplier->min_value : 0,
            .fee = binds && supplier->min_value > 0 ? supplier->small_order_fee * discount : 0,
            .is_hard = !supplier->accepts_less && supplier->min_value > 0};
        joint->has_minimum |= joint->slots[s].minimum > 0;
    }
}

/* Such an item must not be bought to fill a minimum. */
static bool is_never_needed(const lot_net_requirements *net) {
    bool has_demand = false;
    for (size_t j = 0; j < net->given; j++) {
        has_demand |= net->item->demand[j] > 0;
    }
    return !has_demand && net->due[net->periods] == 0;
}

static void add_item(lot_joint_problem *joint, const lot_item *item, const lot_extension *extension,
                     lot_joint_item *added) {
    joint->status = lot_find_requirements(item, item->demand_continues ? extension : NULL,
                                          joint->host, &added->net);
    if (joint->status != LOT_OK) {
        return;
    }
    joint->item_count++;
    for (size_t source = 0; source < added->net.source_count && is_never_needed(&added->net);
         source++) {
        added->net.sources[source].lead_time = added->net.periods;
    }
    const size_t n = added->net.periods;
    added->cells = added->net.source_count * n;
    added->first_cell = joint->cells;
    joint->cells += added->cells;
    added->largest =
        lot_allocate_for_group(joint, added->cells + 2 * (n + 1), sizeof *added->largest);
    added->carry = lot_allocate_for_group(joint, n + 2, sizeof *added->carry);
    if (joint->status != LOT_OK) {
        return;
    }
    added->floor = added->largest + added->cells;
    added->ceiling = added->floor + n + 1;
    lot_quantity pack = 0;
    for (size_t index = 0; index < added->net.source_count; index++) {
        const lot_source_rules *source = &added->net.sources[index];
        pack = lot_gcd(pack, source->pack);
        added->rows[index] =
            (source->supplier ? source->supplier - 1 : joint->supplier_count) * joint->periods;
        for (size_t j = 1; j <= n; j++) {
            const lot_quantity largest = added->largest[index * n + j - 1] =
                lot_largest_total(source, j);
            joint->slots[added->rows[index] + j - 1].is_usable |= largest > 0;
        }
    }
    for (size_t j = n; j > 0; j--) {
        added->floor[j] = lot_divide_up(added->net.due[j], lot_max(pack, 1)) * pack;
        added->carry[j] = added->carry[j + 1] + lot_holding(&added->net.model, j);
    }
    lot_count_steps(joint, 2 * added->cells);
}

static void open_workspaces(lot_joint_problem *joint) {
    size_t cells = 0;
    joint->scratch_size = LOT_LEAST_SCRATCH;
    for (const lot_joint_item *item = joint->items; item < joint->items + joint->item_count;
         item++) {
        size_t size = LOT_SCRATCH_PER_OFFER;
        for (size_t source = 0; source < item->net.source_count; source++) {
            size += item->net.periods *
                    (LOT_SCRATCH_PER_OFFER +
                     LOT_SCRATCH_PER_TIER * item->net.sources[source].model.tier_count);
        }
        cells = item->cells > cells ? item->cells : cells;
        joint->scratch_size = size > joint->scratch_size ? size : joint->scratch_size;
    }
    const size_t workspaces =
        joint->host && joint->host->for_each && joint->cells >= CELLS_FOR_WORKSPACES
            ? joint->item_count
            : 1;
    joint->workspace_count = workspaces < LOT_MOST_WORKSPACES ? workspaces : LOT_MOST_WORKSPACES;
    for (lot_workspace *workspace = joint->workspaces;
         workspace < joint->workspaces + joint->workspace_count; workspace++) {
        workspace->host = joint->host;
        workspace->lines = lot_allocate_for_group(joint, cells, sizeof *workspace->lines);
        workspace->totals = lot_allocate_for_group(joint, cells, sizeof *workspace->totals);
        workspace->adjustments =
            lot_allocate_for_group(joint, cells, sizeof *workspace->adjustments);
        workspace->scratch = lot_allocate_for_group(joint, joint->scratch_size, 1);
    }
}

typedef struct {
    lot_joint_problem *joint;
    lot_joint_solution *alone;
    lot_item_plan *results;
} alone_pass;

static void find_ceiling(lot_joint_item *item, const lot_quantity *totals) {
    const lot_net_requirements *net = &item->net;
    lot_quantity ordered = 0;
    for (size_t j = 1; j <= net->periods; j++) {
        const lot_quantity most = lot_limit_at(net->item->max_inventory, j);
        ordered += lot_arriving(net, totals, j);
        item->ceiling[j] = lot_max(ordered, most == LOT_NO_LIMIT ? 2 * LOT_MAX_QUANTITY
                                                                 : most + net->net_demand[j]);
    }
    for (size_t j = net->periods; j-- > 1;) {
        item->ceiling[j] = lot_min(item->ceiling[j], item->ceiling[j + 1]);
    }
}

static void plan_alone(void *context, size_t index, lot_workspace *workspace) {
    const alone_pass *call = context;
    lot_joint_item *item = &call->joint->items[index];
    const lot_net_requirements *net = &item->net;
    const lot_status status =
        lot_plan_requirements(net, false, workspace->host, workspace->totals, &item->alone_steps);
    if (status != LOT_OK) {
        /* The others are still tried, so that the caller learns of all that fail at once. */
        if (status == LOT_NO_MEMORY || status == LOT_STOPPED) {
            workspace->status = status;
        } else {
            call->results[index].status = status;
        }
        return;
    }
    item->alone_cost =
        lot_cost_of_orders(net, workspace->totals, net->periods, net->net_demand).total;
    item->alone_excess = lot_total_excess(net, workspace->totals);
    find_ceiling(item, workspace->totals);
    lot_lines_from_totals(item, workspace);
    lot_take_lines(call->joint, index, workspace, call->alone);
    item->constant = item->alone_cost - call->alone->shares[index].cost;
    workspace->steps += item->alone_steps + STEPS_A_LONE_CELL * item->cells;
}

/* To fill a slot, no item need buy more there than its whole need or the whole minimum. */
static double cost_of_filling(const lot_joint_problem *joint, const lot_joint_item *item,
                              size_t cell) {
    const lot_source_rules *source = &item->net.sources[lot_source_at(item, cell)];
    const size_t period = lot_period_at(item, cell);
    const double price = lot_price(&source->model, source->model.tier_count - 1, period);
    const double wanted =
        price > 0 ? joint->slots[lot_slot_at(item, cell)].minimum / price * LOT_UNIT : 0;
    const lot_quantity total = lot_min(
        item->largest[cell],
        lot_round_up(source, period,
                     1 + (lot_quantity)fmin(fmax(wanted, (double)item->floor[item->net.periods]),
                                            (double)LOT_MAX_QUANTITY)));
    return lot_fixed_cost(source, period, total) + lot_purchase(&source->model, period, total) +
           item->carry[period] * lot_units(total);
}

static void find_big_m(lot_joint_problem *joint) {
    joint->big_m = 1;
    for (const lot_joint_item *item = joint->items; item < joint->items + joint->item_count;
         item++) {
        joint->alone_cost += item->alone_cost;
        joint->big_m += 2 * item->alone_cost;
        for (size_t cell = 0; cell < item->cells; cell++) {
            joint->big_m += 2 * cost_of_filling(joint, item, cell);
        }
    }
    for (size_t s = 0; s < joint->slot_count; s++) {
        joint->big_m += 2 * (joint->slots[s].fixed + joint->slots[s].fee);
    }
    for (size_t s = 0; s < joint->slot_count; s++) {
        joint->slots[s].fee = joint->slots[s].is_hard ? joint->big_m : joint->slots[s].fee;
    }
}

void lot_set_up(const lot_group *group, lot_joint_problem *joint, lot_joint_solution *alone,
                lot_item_plan *results, lot_fault *fault) {
    for (size_t i = 0; i < group->item_count; i++) {
        results[i].status = LOT_OK;
    }
    const lot_extension *extensions = lot_extend_group(joint, group);
    open_slots(joint, group);
    joint->items = lot_allocate_for_group(joint, group->item_count, sizeof *joint->items);
    for (size_t i = 0; joint->status == LOT_OK && i < group->item_count; i++) {
        add_item(joint, &group->items[i], &extensions[i], &joint->items[i]);
    }
    open_workspaces(joint);
    if (!lot_open_solution(joint, alone) || !lot_for_items(joint, joint->item_count, plan_alone,
                                                           &(alone_pass){joint, alone, results})) {
        return;
    }
    find_big_m(joint);
    lot_add_up_exactly(joint, alone);
    for (size_t i = joint->item_count; i-- > 0;) {
        results[i].status = isinf(alone->shares[i].cost) ? LOT_TOO_MANY : results[i].status;
        if (results[i].status != LOT_OK) {
            joint->status = results[i].status;
            fault->item = i + 1;
        }
    }
}
