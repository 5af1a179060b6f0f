#include "solver/suppliers/setup.h"

#include "solver/core/fault.h"
#include "solver/rules/item_check.h"
#include "solver/rules/plan.h"
#include "solver/suppliers/joint_cycle.h"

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

static lot_status check_member(const lot_group *group, const lot_item *item, lot_fault *fault) {
    const lot_status status = lot_check_item(item, fault);
    for (size_t way = 0; status == LOT_OK && way < lot_way_count(item); way++) {
        if (lot_source_of(item, way).supplier > group->supplier_count) {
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
        status = check_member(group, &group->items[i], fault);
        fault->item = status == LOT_OK ? 0 : i + 1;
    }
    for (size_t i = 0; status == LOT_OK && i < group->supplier_count; i++) {
        status = check_supplier(&group->suppliers[i], group->items->periods, fault);
        fault->supplier = status == LOT_OK ? 0 : i + 1;
    }
    return status;
}

static void open_slots(lot_team *team, const lot_group *group) {
    team->supplier_count = group->supplier_count;
    team->slot_count = (group->supplier_count + 1) * team->periods;
    team->slots = lot_take_room(team, team->slot_count, sizeof *team->slots);
    for (size_t s = 0; team->slots && s < group->supplier_count * team->periods; s++) {
        if (s % team->periods >= team->ordinary) {
            continue;
        }
        const lot_supplier *supplier = &group->suppliers[s / team->periods];
        const size_t period = s % team->periods < team->given ? s % team->periods + 1 : team->given;
        const double discount = lot_discount(s % team->periods + 1 - period);
        const bool binds = !supplier->accepts_less || supplier->small_order_fee > 0;
        team->slots[s] = (lot_slot){
            .fixed = lot_at(supplier->fixed_cost, period) * discount,
            .minimum = binds ? supplier->min_value : 0,
            .fee = binds && supplier->min_value > 0 ? supplier->small_order_fee * discount : 0,
            .is_hard = !supplier->accepts_less && supplier->min_value > 0};
        team->has_minimum |= team->slots[s].minimum > 0;
    }
}

/* Such an item must not be bought to fill a minimum. */
static bool is_never_needed(const lot_needs *needs) {
    bool has_demand = false;
    for (size_t j = 0; j < needs->given; j++) {
        has_demand |= needs->item->demand[j] > 0;
    }
    return !has_demand && needs->due[needs->periods] == 0;
}

static void enlist(lot_team *team, const lot_item *item, const lot_extension *extension,
                   lot_member *member) {
    team->status =
        lot_find_needs(item, item->demand_continues ? extension : NULL, team->host, &member->needs);
    if (team->status != LOT_OK) {
        return;
    }
    team->member_count++;
    for (size_t way = 0; way < member->needs.way_count && is_never_needed(&member->needs); way++) {
        member->needs.ways[way].lead_time = member->needs.periods;
    }
    const size_t n = member->needs.periods;
    member->cells = member->needs.way_count * n;
    member->first_cell = team->cells;
    team->cells += member->cells;
    member->largest = lot_take_room(team, member->cells + 2 * (n + 1), sizeof *member->largest);
    member->carry = lot_take_room(team, n + 2, sizeof *member->carry);
    if (team->status != LOT_OK) {
        return;
    }
    member->floor = member->largest + member->cells;
    member->ceiling = member->floor + n + 1;
    lot_quantity pack = 0;
    for (size_t index = 0; index < member->needs.way_count; index++) {
        const lot_way *way = &member->needs.ways[index];
        pack = lot_gcd(pack, way->pack);
        member->rows[index] =
            (way->supplier ? way->supplier - 1 : team->supplier_count) * team->periods;
        for (size_t j = 1; j <= n; j++) {
            const lot_quantity largest = member->largest[index * n + j - 1] =
                lot_largest_total(way, j);
            team->slots[member->rows[index] + j - 1].is_usable |= largest > 0;
        }
    }
    for (size_t j = n; j > 0; j--) {
        member->floor[j] = lot_divide_up(member->needs.due[j], lot_max(pack, 1)) * pack;
        member->carry[j] = member->carry[j + 1] + lot_holding(&member->needs.tariff, j);
    }
    lot_spend(team, 2 * member->cells);
}

static void open_lanes(lot_team *team) {
    size_t cells = 0;
    team->scratch_size = LOT_LEAST_SCRATCH;
    for (const lot_member *member = team->members; member < team->members + team->member_count;
         member++) {
        size_t size = LOT_SCRATCH_PER_OFFER;
        for (size_t way = 0; way < member->needs.way_count; way++) {
            size += member->needs.periods *
                    (LOT_SCRATCH_PER_OFFER + 64 * member->needs.ways[way].tariff.tier_count);
        }
        cells = member->cells > cells ? member->cells : cells;
        team->scratch_size = size > team->scratch_size ? size : team->scratch_size;
    }
    const size_t lanes =
        team->host && team->host->for_each && team->cells >= 8000 ? team->member_count : 1;
    team->lane_count = lanes < LOT_MOST_LANES ? lanes : LOT_MOST_LANES;
    for (lot_lane *lane = team->lanes; lane < team->lanes + team->lane_count; lane++) {
        lane->host = team->host;
        lane->lines = lot_take_room(team, cells, sizeof *lane->lines);
        lane->totals = lot_take_room(team, cells, sizeof *lane->totals);
        lane->nudges = lot_take_room(team, cells, sizeof *lane->nudges);
        lane->scratch = lot_take_room(team, team->scratch_size, 1);
    }
}

typedef struct {
    lot_team *team;
    lot_schedule *alone;
    lot_item_plan *results;
} roll_call;

static void find_ceiling(lot_member *member, const lot_quantity *totals) {
    const lot_needs *needs = &member->needs;
    lot_quantity ordered = 0;
    for (size_t j = 1; j <= needs->periods; j++) {
        const lot_quantity most = lot_limit_at(needs->item->max_inventory, j);
        ordered += lot_arriving(needs, totals, j);
        member->ceiling[j] = lot_max(ordered, most == LOT_NO_LIMIT ? 2 * LOT_MAX_QUANTITY
                                                                   : most + needs->net_demand[j]);
    }
    for (size_t j = needs->periods; j-- > 1;) {
        member->ceiling[j] = lot_min(member->ceiling[j], member->ceiling[j + 1]);
    }
}

static void plan_alone(void *context, size_t index, lot_lane *lane) {
    const roll_call *call = context;
    lot_member *member = &call->team->members[index];
    const lot_needs *needs = &member->needs;
    const lot_status status = lot_plan_needs(needs, lane->host, lane->totals, &member->alone_steps);
    if (status != LOT_OK) {
        /* The others are still tried, so that the caller learns of all that fail at once. */
        *(status == LOT_NO_MEMORY || status == LOT_STOPPED ? &lane->status
                                                           : &call->results[index].status) = status;
        return;
    }
    member->alone_cost =
        lot_cost_of_orders(needs, lane->totals, needs->periods, needs->net_demand).total;
    member->alone_excess = lot_total_excess(needs, lane->totals);
    find_ceiling(member, lane->totals);
    lot_lines_from_totals(member, lane);
    lot_take_lines(call->team, index, lane, call->alone);
    member->constant = member->alone_cost - call->alone->shares[index].cost;
    lane->steps += member->alone_steps + 4 * member->cells;
}

/* To fill a slot, no item need buy more there than its whole need or the whole minimum. */
static double cost_of_filling(const lot_team *team, const lot_member *member, size_t cell) {
    const lot_way *way = &member->needs.ways[lot_way_at(member, cell)];
    const size_t period = lot_period_at(member, cell);
    const double price = lot_price(&way->tariff, way->tariff.tier_count - 1, period);
    const double wanted =
        price > 0 ? team->slots[lot_slot_at(member, cell)].minimum / price * LOT_UNIT : 0;
    const lot_quantity total =
        lot_min(member->largest[cell],
                lot_round_up(way, period,
                             1 + (lot_quantity)fmin(
                                     fmax(wanted, (double)member->floor[member->needs.periods]),
                                     (double)LOT_MAX_QUANTITY)));
    return lot_fixed_cost(way, period, total) + lot_purchase(&way->tariff, period, total) +
           member->carry[period] * lot_units(total);
}

static void price_breaches(lot_team *team) {
    team->vast = 1;
    for (const lot_member *member = team->members; member < team->members + team->member_count;
         member++) {
        team->alone_cost += member->alone_cost;
        team->vast += 2 * member->alone_cost;
        for (size_t cell = 0; cell < member->cells; cell++) {
            team->vast += 2 * cost_of_filling(team, member, cell);
        }
    }
    for (size_t s = 0; s < team->slot_count; s++) {
        team->vast += 2 * (team->slots[s].fixed + team->slots[s].fee);
    }
    for (size_t s = 0; s < team->slot_count; s++) {
        team->slots[s].fee = team->slots[s].is_hard ? team->vast : team->slots[s].fee;
    }
}

void lot_muster(const lot_group *group, lot_team *team, lot_schedule *alone, lot_item_plan *results,
                lot_fault *fault) {
    for (size_t i = 0; i < group->item_count; i++) {
        results[i].status = LOT_OK;
    }
    const lot_extension *extensions = lot_extend_group(team, group);
    open_slots(team, group);
    team->members = lot_take_room(team, group->item_count, sizeof *team->members);
    for (size_t i = 0; team->status == LOT_OK && i < group->item_count; i++) {
        enlist(team, &group->items[i], &extensions[i], &team->members[i]);
    }
    open_lanes(team);
    if (!lot_open_schedule(team, alone) || !lot_for_members(team, team->member_count, plan_alone,
                                                            &(roll_call){team, alone, results})) {
        return;
    }
    price_breaches(team);
    lot_add_up_exactly(team, alone);
    for (size_t i = team->member_count; i-- > 0;) {
        results[i].status = isinf(alone->shares[i].cost) ? LOT_TOO_MANY : results[i].status;
        if (results[i].status != LOT_OK) {
            team->status = results[i].status;
            fault->item = i + 1;
        }
    }
}
