#include "solver/suppliers/lagrangian.h"

#include <string.h>

#include "solver/suppliers/subproblem.h"

void lot_open_multipliers(lot_team *team, lot_multipliers *multipliers) {
    multipliers->shares = lot_take_room(team, team->cells, sizeof(double));
    multipliers->sums = lot_take_room(team, team->slot_count, sizeof(double));
    multipliers->rewards = lot_take_room(team, team->slot_count, sizeof(double));
}

void lot_copy_multipliers(lot_team *team, const lot_multipliers *from, lot_multipliers *to) {
    memcpy(to->shares, from->shares, team->cells * sizeof(double));
    memcpy(to->sums, from->sums, team->slot_count * sizeof(double));
    memcpy(to->rewards, from->rewards, team->slot_count * sizeof(double));
    lot_spend(team, team->cells / 32);
}

bool lot_open_bound(lot_team *team, double interest, lot_bound *bound) {
    *bound = (lot_bound){.team = team, .interest = interest};
    lot_open_multipliers(team, &bound->now);
    lot_open_multipliers(team, &bound->best);
    bound->decisions = lot_take_room(team, team->slot_count, sizeof *bound->decisions);
    bound->lures = lot_take_room(team, team->slot_count, sizeof *bound->lures);
    bound->estimates = lot_take_room(team, team->member_count, sizeof *bound->estimates);
    bound->demand = lot_take_room(team, team->slot_count, sizeof *bound->demand);
    bound->usage = lot_take_room(team, team->slot_count, sizeof *bound->usage);
    if (!lot_open_schedule(team, &bound->plans)) {
        return false;
    }
    /* At first an item's share goes by what it has to gain from frequent deliveries. */
    for (const lot_member *member = team->members; member < team->members + team->member_count;
         member++) {
        const double stake = member->carry[1] * lot_units(member->floor[member->needs.periods]) +
                             1e-9 * member->alone_cost + 1e-30;
        for (size_t cell = 0; cell < member->cells; cell++) {
            const double share = member->largest[cell] > 0 ? stake : 0;
            bound->now.shares[member->first_cell + cell] = share;
            bound->now.sums[lot_slot_at(member, cell)] += share;
        }
    }
    lot_copy_multipliers(team, &bound->now, &bound->best);
    return team->status == LOT_OK;
}

static double fee_of(const lot_bound *bound, size_t s) {
    const lot_slot *slot = &bound->team->slots[s];
    return !slot->is_hard                                             ? slot->fee
           : bound->allows_breach || bound->decisions[s] == LOT_SMALL ? 0
                                                                      : INFINITY;
}

/* Returns what the decided slots cost. */
static double set_lures(lot_bound *bound) {
    const lot_team *team = bound->team;
    double cost = 0;
    for (size_t s = 0; s < team->slot_count; s++) {
        const lot_slot *slot = &team->slots[s];
        const lot_decision decision = bound->decisions[s];
        const double most = slot->minimum == 0 || decision == LOT_SMALL ? 0
                            : decision == LOT_FULL                      ? 1
                                                   : fmin(fee_of(bound, s) / slot->minimum, 1);
        const double reward = fmin(bound->now.rewards[s], most);
        /* A hair less, for the noise in the sum of the shares and in lot_is_enough. */
        const double charge = (slot->fixed + reward * slot->minimum) * (1 - 1e-11);
        bound->now.rewards[s] = most > 0 ? reward : bound->now.rewards[s];
        bound->lures[s] = (lot_lure){
            decision == LOT_CLOSED,
            decision == LOT_UNDECIDED && bound->now.sums[s] > 0 ? charge / bound->now.sums[s] : 0,
            reward};
        cost += decision == LOT_FULL    ? charge
                : decision == LOT_SMALL ? charge + fee_of(bound, s)
                                        : 0;
    }
    return cost;
}

static void estimate_member(void *context, size_t index, lot_lane *lane) {
    lot_bound *bound = context;
    const lot_member *member = &bound->team->members[index];
    const double *shares = bound->now.shares + member->first_cell;
    bound->estimates[index] = bound->searches
                                  ? lot_plan_member(bound->team, member, bound->lures, shares, lane)
                                  : lot_relax(member, bound->lures, shares, lane);
    lot_take_lines(bound->team, index, lane, &bound->plans);
    lane->steps += 2 * lane->line_count;
}

double lot_try_multipliers(lot_bound *bound) {
    lot_team *team = bound->team;
    lot_sum sum = {set_lures(bound), 0};
    if (!lot_for_members(team, team->member_count, estimate_member, bound)) {
        return -INFINITY;
    }
    bound->is_exact = true;
    for (const lot_estimate *estimate = bound->estimates;
         estimate < bound->estimates + team->member_count; estimate++) {
        if (isinf(estimate->cost)) {
            bound->is_exact = false;
            return INFINITY;
        }
        lot_sum_add(&sum, estimate->cost);
        bound->is_exact &= estimate->is_exact;
    }
    lot_add_up(team, &bound->plans);
    return lot_sum_value(sum);
}

/* Keeps the shares from overflowing, and from falling so low that they could not recover. */
static void renew_shares(lot_bound *bound) {
    const lot_team *team = bound->team;
    double *sums = bound->demand;
    memset(sums, 0, team->slot_count * sizeof *sums);
    for (const lot_member *member = team->members; member < team->members + team->member_count;
         member++) {
        for (size_t cell = 0; cell < member->cells; cell++) {
            const size_t s = lot_slot_at(member, cell);
            double *share = &bound->now.shares[member->first_cell + cell];
            *share = *share > 0 ? fmax(*share / bound->now.sums[s], 1e-9) : 0;
            sums[s] += *share;
        }
    }
    memcpy(bound->now.sums, sums, team->slot_count * sizeof *sums);
    lot_spend(bound->team, team->cells / 2);
}

void lot_adjust_multipliers(lot_bound *bound, double pace) {
    const lot_team *team = bound->team;
    memset(bound->demand, 0, team->slot_count * sizeof *bound->demand);
    size_t count = 0;
    for (size_t i = 0; i < team->member_count; i++) {
        const size_t first = team->members[i].first_cell;
        const lot_item_line *lines = bound->plans.lines + first;
        for (const lot_item_line *line = lines; line < lines + bound->plans.shares[i].count;
             line++, count++) {
            double *share = &bound->now.shares[first + line->cell];
            if (bound->decisions[line->slot] == LOT_UNDECIDED) {
                bound->demand[line->slot] += *share;
                *share += pace * *share;
            }
        }
    }
    bool is_large = false;
    for (size_t s = 0; s < team->slot_count; s++) {
        const double paid = bound->decisions[s] == LOT_FULL ? 1
                            : bound->demand[s] > 0          ? bound->demand[s] / bound->now.sums[s]
                                                            : 0;
        bound->now.sums[s] += pace * bound->demand[s];
        is_large |= bound->now.sums[s] > 1e60;
        bound->usage[s] += (paid - bound->usage[s]) * 0.2;
        if (team->slots[s].minimum > 0 && bound->decisions[s] != LOT_CLOSED &&
            bound->decisions[s] != LOT_SMALL) {
            const double lacking =
                fmax(paid - bound->plans.loads[s].value / team->slots[s].minimum, -1);
            double *reward = &bound->now.rewards[s];
            *reward = fmax(*reward + pace * lacking * (3 * bound->interest + 0.3 * *reward), 0);
        }
    }
    lot_spend(bound->team, count / 2 + team->slot_count);
    if (is_large) {
        renew_shares(bound);
    }
}
