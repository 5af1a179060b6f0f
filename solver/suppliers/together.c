/* lot_plan_together: the baselines, the best solution, and what each comes to in the given
 * periods. */
#include <string.h>

#include "solver/core/fault.h"
#include "solver/rules/report.h"
#include "solver/suppliers/fixed_cycle.h"
#include "solver/suppliers/postponement.h"
#include "solver/suppliers/search.h"
#include "solver/suppliers/setup.h"

static const double baseline_noise = 1e-12; /* a baseline that ties does not replace the plan */

typedef struct {
    const lot_group *group;
    lot_joint_problem joint;
    lot_group_plan *result;
    const lot_joint_solution *solution; /* that is being reported */
} reporter;

static void report_item(void *context, size_t index, lot_workspace *workspace) {
    const reporter *r = context;
    const lot_joint_item *item = &r->joint.items[index];
    lot_totals_from_lines(item, r->solution->lines + item->first_cell,
                          r->solution->shares[index].count, workspace->totals);
    workspace->status =
        lot_report(&item->net, workspace->totals, workspace->host, &r->result->items[index]);
    r->result->items[index].steps = item->alone_steps;
    workspace->steps += 2 * item->cells;
}

/* Fills in the result's items and deliveries. */
static lot_group_baseline report_solution(reporter *r, const lot_joint_solution *solution) {
    lot_joint_problem *joint = &r->joint;
    lot_group_baseline result = {.comparable = true};
    r->solution = solution;
    if (!lot_for_items(joint, joint->item_count, report_item, r)) {
        return result;
    }
    lot_sum cost = {0};
    for (size_t i = 0; i < joint->item_count; i++) {
        lot_sum_add(&cost, r->result->items[i].cost.total);
    }
    for (size_t at = 0; at < joint->supplier_count * joint->given; at++) {
        const lot_supplier *supplier = &r->group->suppliers[at / joint->given];
        const size_t s = at / joint->given * joint->periods + at % joint->given;
        const lot_load load = solution->loads[s];
        const bool is_short = load.lines > 0 && !lot_is_enough(load.value, supplier->min_value);
        const lot_delivery delivery = {.value = load.value,
                                       .fee = is_short ? supplier->small_order_fee : 0,
                                       .arrives = load.lines > 0,
                                       .below_minimum = is_short};
        r->result->deliveries[at] = delivery;
        lot_sum_add(&cost, delivery.arrives ? joint->slots[s].fixed + delivery.fee : 0);
        result.comparable &= !is_short || supplier->accepts_less;
    }
    result.cost = lot_sum_value(cost);
    return result;
}

static lot_quantity bought_by(const lot_joint_item *item, const lot_item_share *share,
                              const lot_joint_solution *solution) {
    const lot_item_line *lines = solution->lines + item->first_cell;
    lot_quantity total = 0;
    for (const lot_item_line *line = lines; line < lines + share->count; line++) {
        total += lot_period_at(item, line->cell) <= item->net.given ? line->total : 0;
    }
    return total;
}

static void plan_jointly(reporter *r, const lot_joint_solution *alone) {
    lot_joint_problem *joint = &r->joint;
    lot_group_plan *result = r->result;
    lot_joint_solution best;
    lot_joint_solution cycle;
    if (!lot_open_solution(joint, &best) || !lot_open_solution(joint, &cycle)) {
        return;
    }
    lot_copy_solution(joint, alone, &best);
    const size_t every =
        lot_find_cycle(joint, alone, joint->steps + lot_usual_steps(joint), &cycle, &best);
    const double lowest =
        lot_search_jointly(joint, r->group->effort > 0 ? r->group->effort : 1, &best);
    result->each_alone = report_solution(r, alone);
    result->fixed_cycle = every ? report_solution(r, &cycle) : (lot_group_baseline){0};
    result->fixed_cycle.every = every;
    result->cost = report_solution(r, &best).cost;
    /* Plans are weighed as if all open orders came early, but only those that must are reported so.
     * That can leave a baseline cheaper. Each-alone is the cycle of 1. */
    const bool prefers_alone =
        result->each_alone.comparable && result->each_alone.cost < result->fixed_cycle.cost;
    const lot_joint_solution *chosen = &best;
    if (every && joint->periods == joint->given &&
        (prefers_alone ? result->each_alone : result->fixed_cycle).cost <
            result->cost * (1 - baseline_noise)) {
        chosen = prefers_alone ? alone : &cycle;
        result->cost = report_solution(r, chosen).cost;
    }
    result->gap =
        chosen->cost - lowest > lot_proof_tolerance * chosen->cost ? chosen->cost - lowest : 0;
    for (size_t i = 0; joint->status == LOT_OK && i < joint->item_count; i++) {
        const lot_joint_item *item = &joint->items[i];
        result->items[i].raised = lot_max(bought_by(item, &chosen->shares[i], chosen) -
                                              bought_by(item, &alone->shares[i], alone),
                                          0);
    }
    lot_check_postponements(joint, r->group, chosen, result->items);
    result->steps = joint->steps;
}

static bool has_room_for(const lot_group *group, const lot_group_plan *result) {
    bool has_room = result && result->items && (result->deliveries || group->supplier_count == 0);
    for (size_t i = 0; has_room && i < group->item_count; i++) {
        has_room = result->items[i].plan && result->items[i].inventory;
    }
    return has_room;
}

lot_status lot_plan_together(const lot_group *group, const lot_host *host, lot_group_plan *result,
                             lot_fault *fault) {
    lot_fault found = {0};
    lot_status status = lot_check_group(group, &found);
    if (status != LOT_OK || !has_room_for(group, result)) {
        return lot_refuse(fault, status == LOT_OK ? LOT_MISSING : status, found);
    }
    reporter r = {.group = group, .joint.host = host, .result = result};
    lot_joint_solution alone;
    lot_set_up(group, &r.joint, &alone, result->items, &found);
    if (r.joint.status == LOT_OK) {
        plan_jointly(&r, &alone);
    }
    status = r.joint.status;
    found.field = status == LOT_TOO_MANY ? LOT_FIELD_MAX_ORDER : LOT_FIELD_NONE;
    lot_close_joint_problem(&r.joint);
    return lot_refuse(fault, status, found);
}
