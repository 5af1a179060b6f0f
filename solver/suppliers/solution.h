/* A plan for every item of a group, and what it brings to each slot. */
#pragma once

#include "solver/suppliers/joint_problem.h"

/* A plan is proven within 1 part in 10^9. The search takes half of that, and rounding the rest. */
static const double lot_proof_tolerance = 1e-9;
static const double lot_cost_noise = 1e-13; /* a smaller gain is a rounding error */

typedef struct {
    double value;
    size_t lines;
} lot_load;

typedef struct {
    size_t count; /* of its lines, which begin at the item's first cell */
    double cost;
} lot_item_share;

typedef struct {
    lot_item_line *lines;
    lot_item_share *shares; /* for each item */
    lot_load *loads;        /* for each slot */
    double cost;            /* of the items and the suppliers */
    size_t breaches;        /* deliveries below a minimum that has no fee */
} lot_joint_solution;

bool lot_open_solution(lot_joint_problem *joint, lot_joint_solution *solution);
void lot_copy_solution(lot_joint_problem *joint, const lot_joint_solution *from,
                       lot_joint_solution *to);

/* One item's. The loads are left as they were. */
void lot_copy_plan(const lot_joint_problem *joint, size_t index, const lot_joint_solution *from,
                   lot_joint_solution *to);

/* Each turns the workspace's plan from one form into the other. */
void lot_lines_from_totals(const lot_joint_item *item, lot_workspace *workspace);
void lot_totals_from_lines(const lot_joint_item *item, const lot_item_line *lines, size_t count,
                           lot_quantity *totals);

/* Makes the workspace's lines the item's plan. The loads are left as they were. */
void lot_take_lines(const lot_joint_problem *joint, size_t index, const lot_workspace *workspace,
                    lot_joint_solution *solution);

/* `sign` is 1 to add the item's lines to the loads, and −1 to take them off. */
void lot_move_load(const lot_joint_problem *joint, size_t index, int sign,
                   lot_joint_solution *solution);

static inline bool lot_is_short(const lot_slot *slot, lot_load load) {
    return load.lines > 0 && !lot_is_enough(load.value, slot->minimum);
}

/* Works out the loads, the cost and the breaches afresh. */
void lot_add_up(lot_joint_problem *joint, lot_joint_solution *solution);

/* The same, with each item's cost summed as the answer sums it, not with carrying folded in. */
void lot_add_up_exactly(lot_joint_problem *joint, lot_joint_solution *solution);

static inline bool lot_is_better(const lot_joint_solution *a, const lot_joint_solution *b) {
    return a->breaches != b->breaches ? a->breaches < b->breaches
                                      : a->cost < b->cost * (1 - lot_cost_noise);
}

/* Keeps a solution that has been added up, if it is better than the best. */
bool lot_update_incumbent(lot_joint_problem *joint, lot_joint_solution *solution,
                          lot_joint_solution *best);

/* All its cost but the goods. */
double lot_overhead(const lot_joint_problem *joint, const lot_joint_solution *solution);

/* A bound at or above this shows that no solution with so many breaches beats the best. */
static inline double lot_cutoff(const lot_joint_problem *joint, const lot_joint_solution *best,
                                size_t breaches) {
    return breaches < best->breaches    ? joint->big_m
           : breaches == best->breaches ? best->cost * (1 - lot_proof_tolerance / 2)
                                        : -INFINITY;
}
