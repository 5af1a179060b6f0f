/* A plan for every member of a team, and what it brings to each slot. */
#ifndef SOLVER_SUPPLIERS_SOLUTION_H
#define SOLVER_SUPPLIERS_SOLUTION_H

#include "solver/suppliers/joint_problem.h"

typedef struct {
    double value;
    size_t lines;
} lot_load;

typedef struct {
    size_t count; /* of its lines, which begin at the member's first cell */
    double cost;
} lot_share;

typedef struct {
    lot_item_line *lines;
    lot_share *shares; /* for each member */
    lot_load *loads;   /* for each slot */
    double cost;       /* of the items and the suppliers */
    size_t breaches;   /* deliveries below a minimum that has no fee */
} lot_schedule;

bool lot_open_schedule(lot_team *team, lot_schedule *schedule);
void lot_copy_schedule(lot_team *team, const lot_schedule *from, lot_schedule *to);

/* One member's. The loads are left as they were. */
void lot_copy_plan(const lot_team *team, size_t index, const lot_schedule *from, lot_schedule *to);

/* Each turns the lane's plan from one form into the other. */
void lot_lines_from_totals(const lot_member *member, lot_lane *lane);
void lot_totals_from_lines(const lot_member *member, const lot_item_line *lines, size_t count,
                           lot_quantity *totals);

/* Makes the lane's lines the member's plan. The loads are left as they were. */
void lot_take_lines(const lot_team *team, size_t index, const lot_lane *lane,
                    lot_schedule *schedule);

/* `sign` is 1 to add the member's lines to the loads, and −1 to take them off. */
void lot_move_load(const lot_team *team, size_t index, int sign, lot_schedule *schedule);

static inline bool lot_is_short(const lot_slot *slot, lot_load load) {
    return load.lines > 0 && !lot_is_enough(load.value, slot->minimum);
}

/* Works out the loads, the cost and the breaches afresh. */
void lot_add_up(lot_team *team, lot_schedule *schedule);

/* The same, with each item's cost summed as the answer sums it, not with carrying folded in. */
void lot_add_up_exactly(lot_team *team, lot_schedule *schedule);

static inline bool lot_is_better(const lot_schedule *a, const lot_schedule *b) {
    return a->breaches != b->breaches ? a->breaches < b->breaches : a->cost < b->cost * (1 - 1e-13);
}

/* Keeps a schedule that has been added up, if it is better than the best. */
bool lot_propose(lot_team *team, lot_schedule *schedule, lot_schedule *best);

/* All its cost but the goods. */
double lot_overhead(const lot_team *team, const lot_schedule *schedule);

/* A bound at or above this shows that no schedule with so many breaches beats the best. */
static inline double lot_cutoff(const lot_team *team, const lot_schedule *best, size_t breaches) {
    return breaches < best->breaches    ? team->vast
           : breaches == best->breaches ? best->cost * (1 - 5e-10)
                                        : -INFINITY;
}

#endif
