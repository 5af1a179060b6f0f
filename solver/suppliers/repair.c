#include "solver/suppliers/repair.h"

#include <string.h>

#include "solver/suppliers/beam_search.h"
#include "solver/suppliers/subproblem.h"

/* Under this penalty any missing value costs the whole fee. */
static const double full_penalty = 1e200;
/* The penalty starts near a period's interest, the cost of buying early, so that the items that can
 * fill a delivery most cheaply do so first. It grows slowly, then fast, and then is the full one.
 */
static const double least_interest = 1e-5, opening_periods = 4, first_penalty_share = 0.25;
static const double slow_growth = 2.5, fast_growth = 8, most_penalty = 100;
enum { SLOW_ROUNDS = 4, CELLS_FOR_THREADS = 20000 };
enum { STEPS_A_SCORE = 5, STEPS_AN_OFFER = 6, STEPS_A_LINE = 3, STEPS_AN_ITEM = 2 };
enum { SLOTS_A_STEP = 4 };

/* Counts the items of each item list or, once they have room, lists them. */
static void list_items_by_supplier(const lot_joint_problem *joint, lot_item_list *item_lists,
                                   uint32_t *room) {
    for (size_t i = 0; i < joint->item_count; i++) {
        const lot_joint_item *item = &joint->items[i];
        for (size_t source = 0; source <= item->net.source_count; source++) {
            const size_t number = source < item->net.source_count
                                      ? item->rows[source] / joint->periods
                                      : joint->supplier_count;
            lot_item_list *item_list = &item_lists[number];
            if (room && (item_list->count == 0 || item_list->items[item_list->count - 1] != i)) {
                room[item_list->items - room + (ptrdiff_t)item_list->count++] = (uint32_t)i;
            }
            item_list->count += !room;
        }
    }
}

bool lot_open_repair(lot_joint_problem *joint, lot_joint_solution *best, lot_repair *f) {
    *f = (lot_repair){.joint = joint, .best = best};
    f->is_open = lot_allocate_for_group(joint, joint->slot_count, sizeof *f->is_open);
    f->item_lists = lot_allocate_for_group(joint, joint->supplier_count + 1, sizeof *f->item_lists);
    uint32_t *room =
        lot_allocate_for_group(joint, joint->item_count * (LOT_MAX_SOURCES + 1), sizeof *room);
    if (!lot_open_solution(joint, &f->now) || !lot_open_solution(joint, &f->trial) ||
        !lot_open_solution(joint, &f->offers)) {
        return false;
    }
    list_items_by_supplier(joint, f->item_lists, NULL);
    for (size_t s = 0, used = 0; s <= joint->supplier_count; s++) {
        const size_t count = f->item_lists[s].count;
        f->item_lists[s] = (lot_item_list){room + used, 0};
        used += count;
    }
    list_items_by_supplier(joint, f->item_lists, room);
    double holding = 0;
    double worth = 0;
    for (const lot_joint_item *item = joint->items; item < joint->items + joint->item_count;
         item++) {
        const size_t n = item->net.periods;
        holding += item->carry[1] / (double)n * lot_units(item->floor[n]);
        worth += lot_price(&item->net.sources->model, 0, 1) * lot_units(item->floor[n]);
    }
    f->interest = worth > 0 ? fmin(fmax(holding / worth, least_interest), 1) : 1;
    lot_return_to_best(f);
    return joint->status == LOT_OK;
}

static void open_those_in_use(lot_repair *f) {
    for (size_t s = 0; s < f->joint->slot_count; s++) {
        f->is_open[s] = f->now.loads[s].lines > 0 || !lot_slot_has_terms(&f->joint->slots[s]);
    }
}

static double score_of(const lot_joint_problem *joint, const lot_joint_solution *solution) {
    return solution->cost + joint->big_m * (double)solution->breaches;
}

void lot_return_to_best(lot_repair *f) {
    lot_copy_solution(f->joint, f->best, &f->now);
    lot_copy_solution(f->joint, f->best, &f->trial);
    f->score = score_of(f->joint, f->best);
    open_those_in_use(f);
}

static double missing_from(const lot_slot *slot, double value) {
    return lot_is_enough(value, slot->minimum) ? 0 : slot->minimum - value;
}

/* The trial's score under a penalty. `may_rise` says whether a higher one would raise it. */
static double trial_score(lot_repair *f, lot_item_list item_list, double penalty, bool *may_rise) {
    const lot_joint_problem *joint = f->joint;
    double score = f->now.cost;
    for (size_t i = 0; i < item_list.count; i++) {
        score += f->trial.shares[item_list.items[i]].cost - f->now.shares[item_list.items[i]].cost;
    }
    *may_rise = false;
    for (size_t s = 0; s < joint->slot_count; s++) {
        const lot_slot *slot = &joint->slots[s];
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
    lot_count_steps(f->joint, STEPS_A_SCORE + (item_list.count + joint->slot_count) / SLOTS_A_STEP);
    return score;
}

/* What an item's plan adds to the score of the others. */
static double added_score(const lot_repair *f, size_t index, const lot_joint_solution *plans,
                          double penalty) {
    const lot_item_line *lines = plans->lines + f->joint->items[index].first_cell;
    lot_load *loads = f->trial.loads;
    double score = plans->shares[index].cost;
    for (const lot_item_line *line = lines; line < lines + plans->shares[index].count; line++) {
        const lot_slot *slot = &f->joint->slots[line->slot];
        lot_load *load = &loads[line->slot];
        score += load->lines == 0 ? slot->fixed
                                  : -lot_penalty(slot, penalty, missing_from(slot, load->value));
        *load = (lot_load){load->value + line->value, load->lines + 1};
        score += lot_penalty(slot, penalty, missing_from(slot, load->value));
    }
    lot_move_load(
        f->joint, index, -1,
        &(lot_joint_solution){.lines = plans->lines, .shares = plans->shares, .loads = loads});
    return score;
}

/* Takes the item's offer, unless the plan that it has is better. */
static void take_if_better(lot_repair *f, size_t index, double penalty) {
    lot_joint_problem *joint = f->joint;
    const size_t first = joint->items[index].first_cell;
    const lot_item_share offer = f->offers.shares[index];
    if (isinf(offer.cost) || (offer.count == f->trial.shares[index].count &&
                              memcmp(f->offers.lines + first, f->trial.lines + first,
                                     offer.count * sizeof(lot_item_line)) == 0)) {
        return;
    }
    lot_move_load(joint, index, -1, &f->trial);
    if (added_score(f, index, &f->offers, penalty) <= added_score(f, index, &f->trial, penalty)) {
        lot_copy_plan(joint, index, &f->offers, &f->trial);
    }
    lot_move_load(joint, index, 1, &f->trial);
    joint->workspaces->steps += STEPS_AN_OFFER + STEPS_A_LINE * offer.count;
}

typedef struct {
    lot_repair *repair;
    lot_item_list item_list;
    double penalty;
} response_round;

static void find_response(void *context, size_t position, lot_workspace *workspace) {
    const response_round *s = context;
    lot_repair *f = s->repair;
    const size_t index = s->item_list.items[position];
    const lot_joint_item *item = &f->joint->items[index];
    lot_totals_from_lines(item, f->trial.lines + item->first_cell, f->trial.shares[index].count,
                          workspace->totals);
    if (lot_beam_search(
            f->joint, item,
            &(lot_beam_terms){f->is_open, f->trial.loads, workspace->totals, s->penalty},
            workspace)) {
        lot_take_lines(f->joint, index, workspace, &f->offers);
        workspace->steps += 2 * workspace->line_count;
    } else {
        f->offers.shares[index].cost = INFINITY;
    }
}

/* In a large item list many items answer at once, so that threads can share them. Their offers are
 * still weighed one at a time. */
static void respond_to_penalty(lot_repair *f, lot_item_list item_list, double penalty) {
    lot_joint_problem *joint = f->joint;
    const size_t parts = item_list.count * (joint->cells / joint->item_count) < CELLS_FOR_THREADS
                             ? item_list.count
                             : 2;
    const size_t start = lot_random_index(f, parts);
    for (size_t k = 0; k < parts; k++) {
        const size_t first = item_list.count * ((start + k) % parts) / parts;
        const lot_item_list part = {item_list.items + first,
                                    item_list.count * ((start + k) % parts + 1) / parts - first};
        if (!lot_for_items(joint, part.count, find_response, &(response_round){f, part, penalty})) {
            return;
        }
        for (size_t i = 0; i < part.count; i++) {
            take_if_better(f, part.items[i], penalty);
        }
    }
}

static void plan_without_terms(void *context, size_t position, lot_workspace *workspace) {
    const response_round *s = context;
    const lot_joint_problem *joint = s->repair->joint;
    const size_t index = s->item_list.items[position];
    if (lot_beam_search(joint, &joint->items[index],
                        &(lot_beam_terms){.is_open = s->repair->is_open}, workspace)) {
        lot_take_lines(joint, index, workspace, &s->repair->trial);
        workspace->steps += 2 * workspace->line_count;
    } else {
        s->repair->trial.shares[index] = (lot_item_share){0, INFINITY};
    }
}

/* Opens the slots that an item cannot do without. It takes those in use where it can. */
static void open_for(lot_repair *f, size_t index) {
    const lot_joint_problem *joint = f->joint;
    lot_workspace *workspace = f->joint->workspaces;
    const lot_joint_item *item = &joint->items[index];
    lot_totals_from_lines(item, NULL, 0, workspace->totals);
    if (lot_beam_search(joint, item,
                        &(lot_beam_terms){NULL, f->trial.loads, workspace->totals,
                                          opening_periods * f->interest},
                        workspace)) {
        lot_take_lines(joint, index, workspace, &f->trial);
    } else {
        lot_copy_plan(joint, index, &f->now, &f->trial);
    }
    lot_move_load(joint, index, 1, &f->trial);
    for (size_t i = 0; i < f->trial.shares[index].count; i++) {
        f->is_open[f->trial.lines[item->first_cell + i].slot] = true;
    }
}

/* Plans each item as if the open slots had no terms. False if it had to open more. */
static bool plan_freely(lot_repair *f, lot_item_list item_list) {
    lot_joint_problem *joint = f->joint;
    for (size_t i = 0; i < item_list.count; i++) {
        lot_move_load(joint, item_list.items[i], -1, &f->trial);
    }
    lot_for_items(joint, item_list.count, plan_without_terms, &(response_round){f, item_list, 0});
    for (size_t i = 0; i < item_list.count; i++) {
        lot_move_load(joint, item_list.items[i], 1, &f->trial);
    }
    bool fits = true;
    for (size_t i = 0; i < item_list.count; i++) {
        if (isinf(f->trial.shares[item_list.items[i]].cost) && lot_count_steps(joint, 0)) {
            open_for(f, item_list.items[i]);
            fits = false;
        }
    }
    return fits;
}

static double make_trial(lot_repair *f, lot_item_list item_list, double limit) {
    lot_joint_problem *joint = f->joint;
    if (!plan_freely(f, item_list)) {
        plan_freely(f, item_list);
    }
    bool may_rise = false;
    double penalty = f->interest * (0.5 + lot_random(f));
    double score = trial_score(f, item_list, penalty * first_penalty_share, &may_rise);
    for (size_t round = 0; may_rise && joint->status == LOT_OK; round++) {
        if (score >= limit) {
            return INFINITY;
        }
        respond_to_penalty(f, item_list, penalty);
        score = trial_score(f, item_list, penalty, &may_rise);
        penalty = penalty > most_penalty
                      ? full_penalty
                      : penalty * (round < SLOW_ROUNDS ? slow_growth : fast_growth);
    }
    return trial_score(f, item_list, full_penalty, &may_rise);
}

static void copy_item_list(const lot_joint_problem *joint, lot_item_list item_list,
                           const lot_joint_solution *from, lot_joint_solution *to) {
    for (size_t i = 0; i < item_list.count; i++) {
        lot_copy_plan(joint, item_list.items[i], from, to);
    }
}

static void accept_or_reject(lot_repair *f, lot_item_list item_list, bool keeps) {
    lot_joint_problem *joint = f->joint;
    if (keeps) {
        copy_item_list(joint, item_list, &f->trial, &f->now);
        lot_add_up(joint, &f->now);
        lot_update_incumbent(joint, &f->now, f->best);
        f->score = score_of(joint, &f->now);
    }
    copy_item_list(joint, item_list, &f->now, &f->trial);
    memcpy(f->trial.loads, f->now.loads, joint->slot_count * sizeof *f->trial.loads);
    open_those_in_use(f);
    lot_count_steps(joint, STEPS_AN_ITEM * item_list.count + joint->slot_count / SLOTS_A_STEP);
}

double lot_repair_solution(lot_repair *f, lot_item_list item_list, double limit) {
    double score = make_trial(f, item_list, limit);
    /* Early helpers may have done more than was needed in the end. */
    if (f->joint->has_minimum && score < limit) {
        respond_to_penalty(f, item_list, full_penalty);
        score = trial_score(f, item_list, full_penalty, &(bool){false});
    }
    accept_or_reject(f, item_list, score < limit && f->joint->status == LOT_OK);
    return score;
}

static bool is_plain_item(const lot_joint_item *item) {
    const lot_source_rules *source = item->net.sources;
    return item->net.source_count == 1 && source->model.tier_count == 1 &&
           source->most == LOT_NO_LIMIT && !lot_limit_is_set(source->capacity) &&
           !lot_limit_is_set(item->net.item->max_inventory);
}

static void adjustment_by_loads(const lot_repair *f, const lot_joint_item *item,
                                lot_adjustment *adjustments) {
    for (size_t cell = 0; cell < item->cells; cell++) {
        const size_t s = lot_slot_at(item, cell);
        const lot_slot *slot = &f->joint->slots[s];
        const lot_load load = f->trial.loads[s];
        const double missing = missing_from(slot, load.value);
        adjustments[cell] =
            (lot_adjustment){.total = {0, LOT_NO_LIMIT},
                             .charge = load.lines == 0 ? slot->fixed + slot->fee : 0,
                             .bonus = missing > 0 ? slot->fee : 0,
                             .enough = fmax(missing - lot_minimum_noise * slot->minimum, 0)};
    }
}

void lot_reoptimise_items(lot_repair *f, uint64_t limit) {
    lot_joint_problem *joint = f->joint;
    lot_return_to_best(f);
    for (size_t i = 0; i < joint->item_count && lot_may_go_on(joint, limit); i++) {
        const lot_joint_item *item = &joint->items[i];
        if (is_plain_item(item)) {
            continue;
        }
        lot_move_load(joint, i, -1, &f->trial);
        adjustment_by_loads(f, item, joint->workspaces->adjustments);
        lot_move_load(joint, i, 1, &f->trial);
        const lot_estimate found = lot_search_item(joint, item, joint->workspaces);
        if (found.is_exact && isfinite(found.cost)) {
            lot_take_lines(joint, i, joint->workspaces, &f->offers);
            take_if_better(f, i, full_penalty);
        }
        lot_count_steps(joint, 0);
    }
    accept_or_reject(f, f->item_lists[joint->supplier_count], joint->status == LOT_OK);
}
