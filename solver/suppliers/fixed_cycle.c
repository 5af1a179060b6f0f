#include "solver/suppliers/fixed_cycle.h"

#include "solver/suppliers/subproblem.h"

typedef struct {
    lot_joint_problem *joint;
    lot_slot_prices *slot_prices;
    lot_joint_solution trial;
    size_t first; /* of the items that are being planned */
} cycle_search;

static void close_between(const cycle_search *c, size_t every) {
    const lot_joint_problem *joint = c->joint;
    for (size_t row = 0; row < joint->slot_count; row += joint->periods) {
        size_t start = 0;
        bool has_terms = false;
        for (size_t j = joint->periods; j-- > 0;) {
            start = joint->slots[row + j].is_usable ? j : start;
            has_terms |= lot_slot_has_terms(&joint->slots[row + j]);
        }
        for (size_t j = start; j < joint->periods; j++) {
            c->slot_prices[row + j].is_closed = has_terms && (j - start) % every != 0;
        }
    }
}

static void plan_in_cycle(void *context, size_t position, lot_workspace *workspace) {
    cycle_search *c = context;
    const size_t index = c->first + position;
    const lot_estimate found =
        lot_solve_subproblem(c->joint, &c->joint->items[index], c->slot_prices, NULL, workspace);
    if (found.is_exact && isfinite(found.cost)) {
        lot_take_lines(c->joint, index, workspace, &c->trial);
    } else {
        c->trial.shares[index] = (lot_item_share){0, INFINITY};
    }
}

/* Gives up once the items so far have lost more than `most` against their plans alone. */
static bool plan_cycle(cycle_search *c, double most) {
    lot_joint_problem *joint = c->joint;
    double lost = 0;
    for (c->first = 0; c->first < joint->item_count && lost < most;) {
        const size_t left = joint->item_count - c->first;
        const size_t count = left < 1 + c->first / 2 ? left : 1 + c->first / 2;
        if (!lot_for_items(joint, count, plan_in_cycle, c)) {
            return false;
        }
        for (const size_t end = c->first + count; c->first < end; c->first++) {
            lost += c->trial.shares[c->first].cost - joint->items[c->first].alone_cost;
        }
    }
    return lost < most;
}

size_t lot_find_cycle(lot_joint_problem *joint, const lot_joint_solution *alone, uint64_t limit,
                      lot_joint_solution *cycle, lot_joint_solution *best) {
    cycle_search c = {.joint = joint,
                      .slot_prices =
                          lot_allocate_for_group(joint, joint->slot_count, sizeof *c.slot_prices)};
    if (!lot_open_solution(joint, &c.trial)) {
        return 0;
    }
    lot_copy_solution(joint, alone, cycle);
    size_t found = alone->breaches == 0;
    for (size_t every = 2; every <= joint->given && lot_may_go_on(joint, limit); every++) {
        close_between(&c, every);
        if (lot_count_steps(joint, joint->slot_count) &&
            plan_cycle(&c, found ? cycle->cost - joint->alone_cost : INFINITY)) {
            lot_add_up(joint, &c.trial);
            found = c.trial.breaches == 0 && lot_update_incumbent(joint, &c.trial, cycle) ? every
                                                                                          : found;
            lot_update_incumbent(joint, &c.trial, best);
        }
    }
    return found;
}
