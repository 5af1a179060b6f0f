#include "solver/suppliers/repair.h"

#include <string.h>

#include "solver/suppliers/beam_search.h"
#include "solver/suppliers/subproblem.h"

/* Under this penalty any missing value costs the whole fee. */
static const double full_penalty = 1e200;

/* Counts the members of each roster or, once they have room, lists them. */
static void call_rosters(const lot_team *team, lot_roster *rosters, uint32_t *room) {
    for (size_t i = 0; i < team->member_count; i++) {
        const lot_member *member = &team->members[i];
        for (size_t way = 0; way <= member->needs.way_count; way++) {
            const size_t number = way < member->needs.way_count ? member->rows[way] / team->periods
                                                                : team->supplier_count;
            lot_roster *roster = &rosters[number];
            if (room && (roster->count == 0 || roster->members[roster->count - 1] != i)) {
                room[roster->members - room + (ptrdiff_t)roster->count++] = (uint32_t)i;
            }
            roster->count += !room;
        }
    }
}

bool lot_open_fitter(lot_team *team, lot_schedule *best, lot_fitter *f) {
    *f = (lot_fitter){.team = team, .best = best};
    f->is_open = lot_take_room(team, team->slot_count, sizeof *f->is_open);
    f->rosters = lot_take_room(team, team->supplier_count + 1, sizeof *f->rosters);
    uint32_t *room = lot_take_room(team, team->member_count * (LOT_MAX_SOURCES + 1), sizeof *room);
    if (!lot_open_schedule(team, &f->now) || !lot_open_schedule(team, &f->trial) ||
        !lot_open_schedule(team, &f->offers)) {
        return false;
    }
    call_rosters(team, f->rosters, NULL);
    for (size_t s = 0, used = 0; s <= team->supplier_count; s++) {
        const size_t count = f->rosters[s].count;
        f->rosters[s] = (lot_roster){room + used, 0};
        used += count;
    }
    call_rosters(team, f->rosters, room);
    double holding = 0;
    double worth = 0;
    for (const lot_member *member = team->members; member < team->members + team->member_count;
         member++) {
        const size_t n = member->needs.periods;
        holding += member->carry[1] / (double)n * lot_units(member->floor[n]);
        worth += lot_price(&member->needs.ways->tariff, 0, 1) * lot_units(member->floor[n]);
    }
    f->interest = worth > 0 ? fmin(fmax(holding / worth, 1e-5), 1) : 1;
    lot_return_to_best(f);
    return team->status == LOT_OK;
}

static void open_those_in_use(lot_fitter *f) {
    for (size_t s = 0; s < f->team->slot_count; s++) {
        f->is_open[s] = f->now.loads[s].lines > 0 || !lot_has_terms(&f->team->slots[s]);
    }
}

static double score_of(const lot_team *team, const lot_schedule *schedule) {
    return schedule->cost + team->vast * (double)schedule->breaches;
}

void lot_return_to_best(lot_fitter *f) {
    lot_copy_schedule(f->team, f->best, &f->now);
    lot_copy_schedule(f->team, f->best, &f->trial);
    f->score = score_of(f->team, f->best);
    open_those_in_use(f);
}

static double missing_from(const lot_slot *slot, double value) {
    return lot_is_enough(value, slot->minimum) ? 0 : slot->minimum - value;
}

/* The trial's score under a penalty. `may_rise` says whether a higher one would raise it. */
static double weigh(lot_fitter *f, lot_roster roster, double penalty, bool *may_rise) {
    const lot_team *team = f->team;
    double score = f->now.cost;
    for (size_t i = 0; i < roster.count; i++) {
        score += f->trial.shares[roster.members[i]].cost - f->now.shares[roster.members[i]].cost;
    }
    *may_rise = false;
    for (size_t s = 0; s < team->slot_count; s++) {
        const lot_slot *slot = &team->slots[s];
        if (f->now.loads[s].lines > 0) {
            score -= slot->fixed +
                     (!slot->is_hard && lot_is_short(slot, f->now.loads[s]) ? slot->fee : 0);
        }
        if (f->trial.loads[s].lines > 0) {
            const double paid =
                lot_penalty(slot, penalty, missing_from(slot, f->trial.loads[s].value));
            score += slot->fixed + paid;
            *may_rise |= paid > 0 && paid < slot->fee;
        }
    }
    lot_spend(f->team, 5 + (roster.count + team->slot_count) / 4);
    return score;
}

/* What a member's plan adds to the score of the others. */
static double weigh_member(const lot_fitter *f, size_t index, const lot_schedule *plans,
                           double penalty) {
    const lot_item_line *lines = plans->lines + f->team->members[index].first_cell;
    lot_load *loads = f->trial.loads;
    double score = plans->shares[index].cost;
    for (const lot_item_line *line = lines; line < lines + plans->shares[index].count; line++) {
        const lot_slot *slot = &f->team->slots[line->slot];
        lot_load *load = &loads[line->slot];
        score += load->lines == 0 ? slot->fixed
                                  : -lot_penalty(slot, penalty, missing_from(slot, load->value));
        *load = (lot_load){load->value + line->value, load->lines + 1};
        score += lot_penalty(slot, penalty, missing_from(slot, load->value));
    }
    lot_move_load(f->team, index, -1,
                  &(lot_schedule){.lines = plans->lines, .shares = plans->shares, .loads = loads});
    return score;
}

/* Takes the member's offer, unless the plan that it has is better. */
static void take_if_better(lot_fitter *f, size_t index, double penalty) {
    lot_team *team = f->team;
    const size_t first = team->members[index].first_cell;
    const lot_share offer = f->offers.shares[index];
    if (isinf(offer.cost) || (offer.count == f->trial.shares[index].count &&
                              memcmp(f->offers.lines + first, f->trial.lines + first,
                                     offer.count * sizeof(lot_item_line)) == 0)) {
        return;
    }
    lot_move_load(team, index, -1, &f->trial);
    if (weigh_member(f, index, &f->offers, penalty) <= weigh_member(f, index, &f->trial, penalty)) {
        lot_copy_plan(team, index, &f->offers, &f->trial);
    }
    lot_move_load(team, index, 1, &f->trial);
    team->lanes->steps += 6 + 3 * offer.count;
}

typedef struct {
    lot_fitter *fitter;
    lot_roster roster;
    double penalty;
} sketching;

static void sketch_offer(void *context, size_t position, lot_lane *lane) {
    const sketching *s = context;
    lot_fitter *f = s->fitter;
    const size_t index = s->roster.members[position];
    const lot_member *member = &f->team->members[index];
    lot_totals_from_lines(member, f->trial.lines + member->first_cell, f->trial.shares[index].count,
                          lane->totals);
    if (lot_sketch(f->team, member,
                   &(lot_sketch_terms){f->is_open, f->trial.loads, lane->totals, s->penalty},
                   lane)) {
        lot_take_lines(f->team, index, lane, &f->offers);
        lane->steps += 2 * lane->line_count;
    } else {
        f->offers.shares[index].cost = INFINITY;
    }
}

/* In a large roster many members answer at once, so that threads can share them. Their offers are
 * still weighed one at a time. */
static void answer_penalty(lot_fitter *f, lot_roster roster, double penalty) {
    lot_team *team = f->team;
    const size_t parts =
        roster.count * (team->cells / team->member_count) < 20000 ? roster.count : 2;
    const size_t start = lot_pick(f, parts);
    for (size_t k = 0; k < parts; k++) {
        const size_t first = roster.count * ((start + k) % parts) / parts;
        const lot_roster part = {roster.members + first,
                                 roster.count * ((start + k) % parts + 1) / parts - first};
        if (!lot_for_members(team, part.count, sketch_offer, &(sketching){f, part, penalty})) {
            return;
        }
        for (size_t i = 0; i < part.count; i++) {
            take_if_better(f, part.members[i], penalty);
        }
    }
}

static void sketch_freely(void *context, size_t position, lot_lane *lane) {
    const sketching *s = context;
    const lot_team *team = s->fitter->team;
    const size_t index = s->roster.members[position];
    if (lot_sketch(team, &team->members[index], &(lot_sketch_terms){.is_open = s->fitter->is_open},
                   lane)) {
        lot_take_lines(team, index, lane, &s->fitter->trial);
        lane->steps += 2 * lane->line_count;
    } else {
        s->fitter->trial.shares[index] = (lot_share){0, INFINITY};
    }
}

/* Opens the slots that a member cannot do without. It takes those in use where it can. */
static void open_for(lot_fitter *f, size_t index) {
    const lot_team *team = f->team;
    lot_lane *lane = f->team->lanes;
    const lot_member *member = &team->members[index];
    lot_totals_from_lines(member, NULL, 0, lane->totals);
    if (lot_sketch(team, member,
                   &(lot_sketch_terms){NULL, f->trial.loads, lane->totals, 4 * f->interest},
                   lane)) {
        lot_take_lines(team, index, lane, &f->trial);
    } else {
        lot_copy_plan(team, index, &f->now, &f->trial);
    }
    lot_move_load(team, index, 1, &f->trial);
    for (size_t i = 0; i < f->trial.shares[index].count; i++) {
        f->is_open[f->trial.lines[member->first_cell + i].slot] = true;
    }
}

/* Plans each member as if the open slots had no terms. False if it had to open more. */
static bool plan_freely(lot_fitter *f, lot_roster roster) {
    lot_team *team = f->team;
    for (size_t i = 0; i < roster.count; i++) {
        lot_move_load(team, roster.members[i], -1, &f->trial);
    }
    lot_for_members(team, roster.count, sketch_freely, &(sketching){f, roster, 0});
    for (size_t i = 0; i < roster.count; i++) {
        lot_move_load(team, roster.members[i], 1, &f->trial);
    }
    bool fits = true;
    for (size_t i = 0; i < roster.count; i++) {
        if (isinf(f->trial.shares[roster.members[i]].cost) && lot_spend(team, 0)) {
            open_for(f, roster.members[i]);
            fits = false;
        }
    }
    return fits;
}

static double make_trial(lot_fitter *f, lot_roster roster, double limit) {
    lot_team *team = f->team;
    if (!plan_freely(f, roster)) {
        plan_freely(f, roster);
    }
    bool may_rise = false;
    double penalty = f->interest * (0.5 + lot_roll(f));
    double score = weigh(f, roster, penalty / 4, &may_rise);
    for (size_t round = 0; may_rise && team->status == LOT_OK; round++) {
        if (score >= limit) {
            return INFINITY;
        }
        answer_penalty(f, roster, penalty);
        score = weigh(f, roster, penalty, &may_rise);
        penalty = penalty > 100 ? full_penalty : penalty * (round < 4 ? 2.5 : 8);
    }
    return weigh(f, roster, full_penalty, &may_rise);
}

static void copy_roster(const lot_team *team, lot_roster roster, const lot_schedule *from,
                        lot_schedule *to) {
    for (size_t i = 0; i < roster.count; i++) {
        lot_copy_plan(team, roster.members[i], from, to);
    }
}

static void give_verdict(lot_fitter *f, lot_roster roster, bool keeps) {
    lot_team *team = f->team;
    if (keeps) {
        copy_roster(team, roster, &f->trial, &f->now);
        lot_add_up(team, &f->now);
        lot_propose(team, &f->now, f->best);
        f->score = score_of(team, &f->now);
    }
    copy_roster(team, roster, &f->now, &f->trial);
    memcpy(f->trial.loads, f->now.loads, team->slot_count * sizeof *f->trial.loads);
    open_those_in_use(f);
    lot_spend(team, 2 * roster.count + team->slot_count / 4);
}

double lot_fit(lot_fitter *f, lot_roster roster, double limit) {
    double score = make_trial(f, roster, limit);
    /* Early helpers may have done more than was needed in the end. */
    if (f->team->has_minimum && score < limit) {
        answer_penalty(f, roster, full_penalty);
        score = weigh(f, roster, full_penalty, &(bool){false});
    }
    give_verdict(f, roster, score < limit && f->team->status == LOT_OK);
    return score;
}

static bool is_plain_member(const lot_member *member) {
    const lot_way *way = member->needs.ways;
    return member->needs.way_count == 1 && way->tariff.tier_count == 1 &&
           way->most == LOT_NO_LIMIT && !lot_limit_is_set(way->capacity) &&
           !lot_limit_is_set(member->needs.item->max_inventory);
}

static void nudge_by_loads(const lot_fitter *f, const lot_member *member, lot_nudge *nudges) {
    for (size_t cell = 0; cell < member->cells; cell++) {
        const size_t s = lot_slot_at(member, cell);
        const lot_slot *slot = &f->team->slots[s];
        const lot_load load = f->trial.loads[s];
        const double missing = missing_from(slot, load.value);
        nudges[cell] = (lot_nudge){.total = {0, LOT_NO_LIMIT},
                                   .charge = load.lines == 0 ? slot->fixed + slot->fee : 0,
                                   .bonus = missing > 0 ? slot->fee : 0,
                                   .enough = fmax(missing - 5e-14 * slot->minimum, 0)};
    }
}

void lot_polish(lot_fitter *f, uint64_t limit) {
    lot_team *team = f->team;
    lot_return_to_best(f);
    for (size_t i = 0; i < team->member_count && lot_may_go_on(team, limit); i++) {
        const lot_member *member = &team->members[i];
        if (is_plain_member(member)) {
            continue;
        }
        lot_move_load(team, i, -1, &f->trial);
        nudge_by_loads(f, member, team->lanes->nudges);
        lot_move_load(team, i, 1, &f->trial);
        const lot_estimate found = lot_search_member(team, member, team->lanes);
        if (found.is_exact && isfinite(found.cost)) {
            lot_take_lines(team, i, team->lanes, &f->offers);
            take_if_better(f, i, full_penalty);
        }
        lot_spend(team, 0);
    }
    give_verdict(f, f->rosters[team->supplier_count], team->status == LOT_OK);
}
