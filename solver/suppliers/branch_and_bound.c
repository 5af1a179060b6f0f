#include "solver/suppliers/branch_and_bound.h"

#include <string.h>

#include "solver/suppliers/column_generation.h"
#include "solver/suppliers/local_search.h"

enum { MOST_BRANCHES = 12000, MOST_BYTES = 16 << 20, ROUNDS = 16 };
enum { FEWEST_BRANCHES = 8 }; /* with room for fewer, no search is begun */
enum { MOST_CHILDREN = 3 };   /* a slot is closed, small or full */
enum { LEAF_PART = 4 };       /* a leaf gets a quarter of the steps that are left */
/* Doubt is highest at half use, and leans to slots in use, whose closing raises the bound. */
static const double doubt_centre = 1.05, doubt_if_used = 0.001;
static const double first_step_size = 0.55; /* lower than the root's, whose multipliers it has */

typedef struct {
    double lowest;
    size_t breaches; /* among its decisions */
    size_t slot;     /* to decide next; SIZE_MAX at a leaf */
    lot_decision *decisions;
    lot_multipliers multipliers;
} branch;

typedef struct {
    lot_lagrangian *bound;
    lot_repair *repair;
    lot_column_generation *leaf; /* may be NULL */
    branch *branches; /* the open ones, and then spare ones that may have their room already */
    size_t count, most;
    bool searches;
    double unsettled; /* the lowest bound of a leaf that was given up */
} tree;

/* The undecided slot on which the items disagree most, or SIZE_MAX. */
static size_t choose_slot(const lot_lagrangian *bound) {
    size_t chosen = SIZE_MAX;
    double highest = -1;
    for (size_t s = 0; s < bound->joint->slot_count; s++) {
        const lot_slot *slot = &bound->joint->slots[s];
        const double doubt = bound->usage[s] * (doubt_centre - bound->usage[s]) +
                             (bound->plans.loads[s].lines > 0 ? doubt_if_used : 0);
        if (bound->decisions[s] == LOT_UNDECIDED && slot->is_usable && lot_slot_has_terms(slot) &&
            doubt > highest) {
            highest = doubt;
            chosen = s;
        }
    }
    return chosen;
}

static bool can_beat_best(const tree *t, const branch *b) {
    return b->lowest < lot_cutoff(t->bound->joint, t->repair->best, b->breaches);
}

/* Bounds the branch that the bound's decisions describe, and keeps it if it can beat the best. */
static void add_branch(tree *t, double lowest, size_t breaches, size_t rounds) {
    lot_lagrangian *bound = t->bound;
    lot_joint_problem *joint = bound->joint;
    branch *b = &t->branches[t->count];
    if (!b->decisions) {
        b->decisions = lot_allocate_for_group(joint, joint->slot_count, sizeof *b->decisions);
        lot_open_multipliers(joint, &b->multipliers);
    }
    b->lowest = lowest;
    b->breaches = breaches;
    for (size_t round = 0; round < rounds && joint->status == LOT_OK && can_beat_best(t, b);
         round++) {
        bound->allows_breach = breaches < t->repair->best->breaches;
        bound->searches = round + 1 == rounds && (t->searches || choose_slot(bound) == SIZE_MAX);
        b->lowest = fmax(b->lowest, lot_try_multipliers(bound));
        if (bound->is_exact) {
            lot_update_incumbent(joint, &bound->plans, t->repair->best);
        }
        const double left = (double)(rounds - round) / (double)rounds;
        lot_adjust_multipliers(bound, first_step_size * left * left);
    }
    if (joint->status == LOT_OK && can_beat_best(t, b)) {
        b->slot = choose_slot(bound);
        memcpy(b->decisions, bound->decisions, joint->slot_count * sizeof *b->decisions);
        lot_copy_multipliers(joint, &bound->now, &b->multipliers);
        lot_follow_usage(t->repair, bound->usage);
        t->count++;
    }
}

/* Drops the branches that cannot beat the best. Returns the most promising one, or NULL. */
static branch *find_lowest(tree *t) {
    branch *lowest = NULL;
    for (size_t i = 0; i < t->count;) {
        branch *b = &t->branches[i];
        if (can_beat_best(t, b)) {
            lowest = !lowest || b->breaches < lowest->breaches ||
                             (b->breaches == lowest->breaches && b->lowest < lowest->lowest)
                         ? b
                         : lowest;
            i++;
        } else {
            const branch spare = *b;
            *b = t->branches[--t->count];
            t->branches[t->count] = spare;
        }
    }
    lot_count_steps(t->bound->joint, t->count / 2);
    return lowest;
}

static void split(tree *t, const branch *b, uint64_t limit) {
    lot_lagrangian *bound = t->bound;
    lot_joint_problem *joint = bound->joint;
    memcpy(bound->decisions, b->decisions, joint->slot_count * sizeof *b->decisions);
    if (b->slot == SIZE_MAX) {
        /* No one leaf may use up the steps, as a better plan may lie in the next. */
        const double lowest =
            t->leaf ? lot_solve_leaf(t->leaf, b->lowest, b->breaches,
                                     joint->steps + (limit - joint->steps) / LEAF_PART)
                    : b->lowest;
        t->unsettled = lowest < lot_cutoff(joint, t->repair->best, b->breaches)
                           ? fmin(t->unsettled, lowest)
                           : t->unsettled;
        return;
    }
    const lot_slot *slot = &joint->slots[b->slot];
    for (lot_decision decision = LOT_CLOSED; decision <= (slot->minimum > 0 ? LOT_SMALL : LOT_FULL);
         decision++) {
        bound->decisions[b->slot] = decision;
        lot_copy_multipliers(joint, &b->multipliers, &bound->now);
        add_branch(t, b->lowest, b->breaches + (decision == LOT_SMALL && slot->is_hard), ROUNDS);
    }
}

double lot_branch(lot_lagrangian *bound, lot_repair *repair, double lowest, bool searches,
                  uint64_t limit) {
    lot_joint_problem *joint = bound->joint;
    const size_t most = MOST_BYTES / ((joint->cells + 3 * joint->slot_count) * sizeof(double));
    tree t = {.bound = bound,
              .repair = repair,
              .most = most < MOST_BRANCHES ? most : MOST_BRANCHES,
              .searches = searches || lot_is_tiny(joint),
              .unsettled = INFINITY};
    if (t.most < FEWEST_BRANCHES || !lot_may_go_on(joint, limit)) {
        return lowest;
    }
    t.leaf = lot_open_column_generation(bound, repair->best);
    t.branches = lot_allocate_for_group(joint, t.most, sizeof *t.branches);
    if (!t.branches) {
        return lowest;
    }
    lot_return_to_best(repair);
    add_branch(&t, lowest, 0, 1);
    for (branch *b = find_lowest(&t);
         b && t.count + MOST_CHILDREN < t.most && lot_may_go_on(joint, limit);
         b = find_lowest(&t)) {
        split(&t, b, limit);
        b->lowest = INFINITY;
    }
    lowest = fmin(repair->best->cost, t.unsettled);
    for (const branch *b = t.branches; b < t.branches + t.count; b++) {
        lowest = fmin(lowest, b->lowest);
    }
    return lowest;
}
