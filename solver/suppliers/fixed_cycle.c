#include "solver/suppliers/fixed_cycle.h"

#include "solver/suppliers/subproblem.h"

typedef struct {
    lot_team *team;
    lot_lure *lures;
    lot_schedule trial;
    size_t first; /* of the members that are being planned */
} cycler;

static void close_between(const cycler *c, size_t every) {
    const lot_team *team = c->team;
    for (size_t row = 0; row < team->slot_count; row += team->periods) {
        size_t start = 0;
        bool has_terms = false;
        for (size_t j = team->periods; j-- > 0;) {
            start = team->slots[row + j].is_usable ? j : start;
            has_terms |= lot_has_terms(&team->slots[row + j]);
        }
        for (size_t j = start; j < team->periods; j++) {
            c->lures[row + j].is_closed = has_terms && (j - start) % every != 0;
        }
    }
}

static void plan_in_cycle(void *context, size_t position, lot_lane *lane) {
    cycler *c = context;
    const size_t index = c->first + position;
    const lot_estimate found =
        lot_plan_member(c->team, &c->team->members[index], c->lures, NULL, lane);
    if (found.is_exact && isfinite(found.cost)) {
        lot_take_lines(c->team, index, lane, &c->trial);
    } else {
        c->trial.shares[index] = (lot_share){0, INFINITY};
    }
}

/* Gives up once the items so far have lost more than `most` against their plans alone. */
static bool plan_cycle(cycler *c, double most) {
    lot_team *team = c->team;
    double lost = 0;
    for (c->first = 0; c->first < team->member_count && lost < most;) {
        const size_t left = team->member_count - c->first;
        const size_t count = left < 1 + c->first / 2 ? left : 1 + c->first / 2;
        if (!lot_for_members(team, count, plan_in_cycle, c)) {
            return false;
        }
        for (const size_t end = c->first + count; c->first < end; c->first++) {
            lost += c->trial.shares[c->first].cost - team->members[c->first].alone_cost;
        }
    }
    return lost < most;
}

size_t lot_find_cycle(lot_team *team, const lot_schedule *alone, uint64_t limit,
                      lot_schedule *cycle, lot_schedule *best) {
    cycler c = {.team = team, .lures = lot_take_room(team, team->slot_count, sizeof *c.lures)};
    if (!lot_open_schedule(team, &c.trial)) {
        return 0;
    }
    lot_copy_schedule(team, alone, cycle);
    size_t found = alone->breaches == 0;
    for (size_t every = 2; every <= team->given && lot_may_go_on(team, limit); every++) {
        close_between(&c, every);
        if (lot_spend(team, team->slot_count) &&
            plan_cycle(&c, found ? cycle->cost - team->alone_cost : INFINITY)) {
            lot_add_up(team, &c.trial);
            found = c.trial.breaches == 0 && lot_propose(team, &c.trial, cycle) ? every : found;
            lot_propose(team, &c.trial, best);
        }
    }
    return found;
}
