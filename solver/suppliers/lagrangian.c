#include "solver/suppliers/lagrangian.h"

#include <string.h>

#include "solver/suppliers/subproblem.h"

enum { COPIED_SHARES_A_STEP = 32 };
/* No share is ever 0, as it could not grow again. */
static const double least_share = 1e-9, least_stake = 1e-30;
static const double most_sum = 1e60;       /* shares are scaled back long before they overflow */
static const double charge_noise = 1e-11;  /* in the sum of the shares and in lot_is_enough */
static const double usage_smoothing = 0.2; /* usage is a mean of about five rounds */
/* A reward moves by a few periods' interest, the worth of buying early, and by a part of itself. */
static const double reward_periods = 3, reward_growth = 0.3;

void lot_open_multipliers(lot_joint_problem *joint, lot_multipliers *multipliers) {
    multipliers->shares = lot_allocate_for_group(joint, joint->cells, sizeof(double));
    multipliers->sums = lot_allocate_for_group(joint, joint->slot_count, sizeof(double));
    multipliers->rewards = lot_allocate_for_group(joint, joint->slot_count, sizeof(double));
}

void lot_copy_multipliers(lot_joint_problem *joint, const lot_multipliers *from,
                          lot_multipliers *to) {
    memcpy(to->shares, from->shares, joint->cells * sizeof(double));
    memcpy(to->sums, from->sums, joint->slot_count * sizeof(double));
    memcpy(to->rewards, from->rewards, joint->slot_count * sizeof(double));
    lot_count_steps(joint, joint->cells / COPIED_SHARES_A_STEP);
}

bool lot_open_lagrangian(lot_joint_problem *joint, double interest, lot_lagrangian *bound) {
    *bound = (lot_lagrangian){.joint = joint, .interest = interest};
    lot_open_multipliers(joint, &bound->now);
    lot_open_multipliers(joint, &bound->best);
    bound->decisions = lot_allocate_for_group(joint, joint->slot_count, sizeof *bound->decisions);
    bound->slot_prices =
        lot_allocate_for_group(joint, joint->slot_count, sizeof *bound->slot_prices);
    bound->estimates = lot_allocate_for_group(joint, joint->item_count, sizeof *bound->estimates);
    bound->demand = lot_allocate_for_group(joint, joint->slot_count, sizeof *bound->demand);
    bound->usage = lot_allocate_for_group(joint, joint->slot_count, sizeof *bound->usage);
    if (!lot_open_solution(joint, &bound->plans)) {
        return false;
    }
    /* At first an item's share goes by what it has to gain from frequent deliveries. */
    for (const lot_joint_item *item = joint->items; item < joint->items + joint->item_count;
         item++) {
        const double stake = item->carry[1] * lot_units(item->floor[item->net.periods]) +
                             least_share * item->alone_cost + least_stake;
        for (size_t cell = 0; cell < item->cells; cell++) {
            const double share = item->largest[cell] > 0 ? stake : 0;
            bound->now.shares[item->first_cell + cell] = share;
            bound->now.sums[lot_slot_at(item, cell)] += share;
        }
    }
    lot_copy_multipliers(joint, &bound->now, &bound->best);
    return joint->status == LOT_OK;
}

static double fee_of(const lot_lagrangian *bound, size_t s) {
    const lot_slot *slot = &bound->joint->slots[s];
    return !slot->is_hard                                             ? slot->fee
           : bound->allows_breach || bound->decisions[s] == LOT_SMALL ? 0
                                                                      : INFINITY;
}

/* Returns what the decided slots cost. */
static double set_slot_prices(lot_lagrangian *bound) {
    const lot_joint_problem *joint = bound->joint;
    double cost = 0;
    for (size_t s = 0; s < joint->slot_count; s++) {
        const lot_slot *slot = &joint->slots[s];
        const lot_decision decision = bound->decisions[s];
        const double most = slot->minimum == 0 || decision == LOT_SMALL ? 0
                            : decision == LOT_FULL                      ? 1
                                                   : fmin(fee_of(bound, s) / slot->minimum, 1);
        const double reward = fmin(bound->now.rewards[s], most);
        const double charge = (slot->fixed + reward * slot->minimum) * (1 - charge_noise);
        bound->now.rewards[s] = most > 0 ? reward : bound->now.rewards[s];
        bound->slot_prices[s] = (lot_slot_prices){
            decision == LOT_CLOSED,
            decision == LOT_UNDECIDED && bound->now.sums[s] > 0 ? charge / bound->now.sums[s] : 0,
            reward};
        cost += decision == LOT_FULL    ? charge
                : decision == LOT_SMALL ? charge + fee_of(bound, s)
                                        : 0;
    }
    return cost;
}

static void estimate_item(void *context, size_t index, lot_workspace *workspace) {
    lot_lagrangian *bound = context;
    const lot_joint_item *item = &bound->joint->items[index];
    const double *shares = bound->now.shares + item->first_cell;
    bound->estimates[index] =
        bound->searches
            ? lot_solve_subproblem(bound->joint, item, bound->slot_prices, shares, workspace)
            : lot_relax(item, bound->slot_prices, shares, workspace);
    lot_take_lines(bound->joint, index, workspace, &bound->plans);
    workspace->steps += 2 * workspace->line_count;
}

double lot_try_multipliers(lot_lagrangian *bound) {
    lot_joint_problem *joint = bound->joint;
    lot_sum sum = {set_slot_prices(bound), 0};
    if (!lot_for_items(joint, joint->item_count, estimate_item, bound)) {
        return -INFINITY;
    }
    bound->is_exact = true;
    for (const lot_estimate *estimate = bound->estimates;
         estimate < bound->estimates + joint->item_count; estimate++) {
        if (isinf(estimate->cost)) {
            bound->is_exact = false;
            return INFINITY;
        }
        lot_sum_add(&sum, estimate->cost);
        bound->is_exact &= estimate->is_exact;
    }
    lot_add_up(joint, &bound->plans);
    return lot_sum_value(sum);
}

/* Keeps the shares from overflowing, and from falling so low that they could not recover. */
static void renew_shares(lot_lagrangian *bound) {
    const lot_joint_problem *joint = bound->joint;
    double *sums = bound->demand;
    memset(sums, 0, joint->slot_count * sizeof *sums);
    for (const lot_joint_item *item = joint->items; item < joint->items + joint->item_count;
         item++) {
        for (size_t cell = 0; cell < item->cells; cell++) {
            const size_t s = lot_slot_at(item, cell);
            double *share = &bound->now.shares[item->first_cell + cell];
            *share = *share > 0 ? fmax(*share / bound->now.sums[s], least_share) : 0;
            sums[s] += *share;
        }
    }
    memcpy(bound->now.sums, sums, joint->slot_count * sizeof *sums);
    lot_count_steps(bound->joint, joint->cells / 2);
}

void lot_adjust_multipliers(lot_lagrangian *bound, double step_size) {
    const lot_joint_problem *joint = bound->joint;
    memset(bound->demand, 0, joint->slot_count * sizeof *bound->demand);
    size_t count = 0;
    for (size_t i = 0; i < joint->item_count; i++) {
        const size_t first = joint->items[i].first_cell;
        const lot_item_line *lines = bound->plans.lines + first;
        for (const lot_item_line *line = lines; line < lines + bound->plans.shares[i].count;
             line++, count++) {
            double *share = &bound->now.shares[first + line->cell];
            if (bound->decisions[line->slot] == LOT_UNDECIDED) {
                bound->demand[line->slot] += *share;
                *share += step_size * *share;
            }
        }
    }
    bool is_large = false;
    for (size_t s = 0; s < joint->slot_count; s++) {
        const double paid = bound->decisions[s] == LOT_FULL ? 1
                            : bound->demand[s] > 0          ? bound->demand[s] / bound->now.sums[s]
                                                            : 0;
        bound->now.sums[s] += step_size * bound->demand[s];
        is_large |= bound->now.sums[s] > most_sum;
        bound->usage[s] += (paid - bound->usage[s]) * usage_smoothing;
        if (joint->slots[s].minimum > 0 && bound->decisions[s] != LOT_CLOSED &&
            bound->decisions[s] != LOT_SMALL) {
            const double lacking =
                fmax(paid - bound->plans.loads[s].value / joint->slots[s].minimum, -1);
            double *reward = &bound->now.rewards[s];
            *reward =
                fmax(*reward + step_size * lacking *
                                   (reward_periods * bound->interest + reward_growth * *reward),
                     0);
        }
    }
    lot_count_steps(bound->joint, count / 2 + joint->slot_count);
    if (is_large) {
        renew_shares(bound);
    }
}
