#include "solver/suppliers/solution.h"

#include <string.h>

enum { STEPS_A_COPIED_ITEM = 2, COPIED_SLOTS_A_STEP = 16, TERMS_A_STEP = 4 };
enum { STEPS_A_COSTING = 5, COSTED_CELLS_A_STEP = 2 };

bool lot_open_solution(lot_joint_problem *joint, lot_joint_solution *solution) {
    *solution = (lot_joint_solution){.cost = INFINITY, .breaches = SIZE_MAX};
    solution->lines = lot_allocate_for_group(joint, joint->cells, sizeof *solution->lines);
    solution->shares = lot_allocate_for_group(joint, joint->item_count, sizeof *solution->shares);
    solution->loads = lot_allocate_for_group(joint, joint->slot_count, sizeof *solution->loads);
    return joint->status == LOT_OK;
}

void lot_copy_plan(const lot_joint_problem *joint, size_t index, const lot_joint_solution *from,
                   lot_joint_solution *to) {
    const size_t first = joint->items[index].first_cell;
    to->shares[index] = from->shares[index];
    memcpy(to->lines + first, from->lines + first, from->shares[index].count * sizeof *to->lines);
}

void lot_copy_solution(lot_joint_problem *joint, const lot_joint_solution *from,
                       lot_joint_solution *to) {
    for (size_t i = 0; i < joint->item_count; i++) {
        lot_copy_plan(joint, i, from, to);
    }
    memcpy(to->loads, from->loads, joint->slot_count * sizeof *to->loads);
    to->cost = from->cost;
    to->breaches = from->breaches;
    lot_count_steps(joint, STEPS_A_COPIED_ITEM * joint->item_count +
                               joint->slot_count / COPIED_SLOTS_A_STEP);
}

void lot_lines_from_totals(const lot_joint_item *item, lot_workspace *workspace) {
    workspace->line_count = 0;
    for (size_t cell = 0; cell < item->cells; cell++) {
        if (workspace->totals[cell] > 0) {
            const lot_cost_model *model = &item->net.sources[lot_source_at(item, cell)].model;
            workspace->lines[workspace->line_count++] = (lot_item_line){
                (uint32_t)cell, (uint32_t)lot_slot_at(item, cell), workspace->totals[cell],
                lot_purchase(model, lot_period_at(item, cell), workspace->totals[cell])};
        }
    }
}

void lot_totals_from_lines(const lot_joint_item *item, const lot_item_line *lines, size_t count,
                           lot_quantity *totals) {
    memset(totals, 0, item->cells * sizeof *totals);
    for (size_t i = 0; i < count; i++) {
        totals[lines[i].cell] = lines[i].total;
    }
}

void lot_take_lines(const lot_joint_problem *joint, size_t index, const lot_workspace *workspace,
                    lot_joint_solution *solution) {
    const lot_joint_item *item = &joint->items[index];
    double cost = item->constant;
    for (size_t i = 0; i < workspace->line_count; i++) {
        const lot_item_line line = solution->lines[item->first_cell + i] = workspace->lines[i];
        const size_t period = lot_period_at(item, line.cell);
        cost +=
            lot_fixed_cost(&item->net.sources[lot_source_at(item, line.cell)], period, line.total) +
            line.value + item->carry[period] * lot_units(line.total);
    }
    solution->shares[index] = (lot_item_share){workspace->line_count, cost};
}

void lot_move_load(const lot_joint_problem *joint, size_t index, int sign,
                   lot_joint_solution *solution) {
    const lot_item_line *lines = solution->lines + joint->items[index].first_cell;
    for (const lot_item_line *line = lines; line < lines + solution->shares[index].count; line++) {
        lot_load *load = &solution->loads[line->slot];
        load->lines += (size_t)sign;
        load->value = load->lines > 0 ? load->value + sign * line->value : 0;
    }
}

void lot_add_up(lot_joint_problem *joint, lot_joint_solution *solution) {
    lot_sum cost = {0};
    size_t lines = 0;
    memset(solution->loads, 0, joint->slot_count * sizeof *solution->loads);
    for (size_t i = 0; i < joint->item_count; i++) {
        lot_move_load(joint, i, 1, solution);
        lot_sum_add(&cost, solution->shares[i].cost);
        lines += solution->shares[i].count;
    }
    solution->breaches = 0;
    for (size_t s = 0; s < joint->slot_count; s++) {
        const lot_slot *slot = &joint->slots[s];
        const bool is_short = lot_is_short(slot, solution->loads[s]);
        if (solution->loads[s].lines > 0) {
            lot_sum_add(&cost, slot->fixed + (is_short && !slot->is_hard ? slot->fee : 0));
            solution->breaches += is_short && slot->is_hard;
        }
    }
    solution->cost = lot_sum_value(cost);
    lot_count_steps(joint, joint->item_count + (lines + joint->slot_count) / TERMS_A_STEP);
}

typedef struct {
    const lot_joint_problem *joint;
    lot_joint_solution *solution;
} costing;

/* A plan with more orders than can be listed is no plan. */
static void cost_exactly(void *context, size_t index, lot_workspace *workspace) {
    const costing *c = context;
    const lot_joint_item *item = &c->joint->items[index];
    const lot_net_requirements *net = &item->net;
    const lot_item_line *lines = c->solution->lines + item->first_cell;
    lot_item_share *share = &c->solution->shares[index];
    int64_t orders = 0;
    for (const lot_item_line *line = lines; line < lines + share->count; line++) {
        orders += lot_period_at(item, line->cell) <= net->given
                      ? lot_orders_in(&net->sources[lot_source_at(item, line->cell)], line->total)
                      : 0;
    }
    lot_totals_from_lines(item, lines, share->count, workspace->totals);
    share->cost =
        orders > LOT_MAX_ORDERS
            ? INFINITY
            : lot_cost_of_orders(net, workspace->totals, net->periods, net->net_demand).total;
    workspace->steps += STEPS_A_COSTING + item->cells / COSTED_CELLS_A_STEP;
}

void lot_add_up_exactly(lot_joint_problem *joint, lot_joint_solution *solution) {
    lot_for_items(joint, joint->item_count, cost_exactly, &(costing){joint, solution});
    lot_add_up(joint, solution);
    solution->breaches = isfinite(solution->cost) ? solution->breaches : SIZE_MAX;
}

bool lot_update_incumbent(lot_joint_problem *joint, lot_joint_solution *solution,
                          lot_joint_solution *best) {
    if (!lot_is_better(solution, best)) {
        return false;
    }
    lot_add_up_exactly(joint, solution);
    if (joint->status != LOT_OK || !lot_is_better(solution, best)) {
        return false;
    }
    lot_copy_solution(joint, solution, best);
    return true;
}

double lot_overhead(const lot_joint_problem *joint, const lot_joint_solution *solution) {
    double overhead = solution->cost;
    for (size_t s = 0; s < joint->slot_count; s++) {
        overhead -= solution->loads[s].value;
    }
    return overhead;
}
