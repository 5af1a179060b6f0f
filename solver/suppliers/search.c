#include "solver/suppliers/search.h"

#include "solver/suppliers/branch_and_bound.h"
#include "solver/suppliers/local_search.h"

/* At most about 8 seconds a group, and 1 for the proof of a tiny one. A period after the last
 * brings the work of several cells. */
enum { STEPS_A_CELL = 3000, CELLS_A_LATER_PERIOD = 12 };
enum { MOST_STEPS = 800000000, STEPS_IF_TINY = 100000000 };

/* The share of the steps by which each phase ends. With a minimum order value, the local search
 * gains more from them than the bound does. */
static const double spreading_ends = 0.1, moving_ends = 0.9;
static const struct {
    double relaxing_ends, searching_ends, moves_a_slot;
} schedules[] = {[false] = {0.3, 0.55, 4}, [true] = {0.2, 0.35, 20}};

enum { LEAST_ROUNDS = 20, ROUNDS_A_PLAN = 16 }; /* of the bound, which suggests a plan at times */
static const double last_step_size = 0.005, searching_step_size = 0.2; /* of the first one */
static const double worthwhile_rise = 0.2; /* of the gap, for the slower exact search to go on */
static const double cost_noise = 1e-10;

typedef struct {
    lot_joint_problem *joint;
    lot_joint_solution *best;
    lot_repair repair;
    lot_local_search search;
    lot_lagrangian bound;
    double lowest; /* proven */
    uint64_t start;
    double steps, size; /* the limit and the slots, each times the effort */
} search_state;

uint64_t lot_usual_steps(const lot_joint_problem *joint) {
    const uint64_t steps = STEPS_A_CELL * (joint->cells + CELLS_A_LATER_PERIOD * joint->ordinary);
    return steps < MOST_STEPS ? steps : MOST_STEPS;
}

static uint64_t mark(const search_state *im, double share) {
    return im->start + (uint64_t)(share * im->steps);
}

static bool is_settled(const search_state *im) {
    return im->joint->status != LOT_OK ||
           (im->best->breaches == 0 && im->lowest >= lot_cutoff(im->joint, im->best, 0));
}

/* The step size falls from `fastest` to nearly nothing, as the steps or the rounds run out. */
static void raise_bound(search_state *im, uint64_t limit, size_t most_rounds, double fastest) {
    lot_joint_problem *joint = im->joint;
    lot_lagrangian *bound = &im->bound;
    const uint64_t start = joint->steps;
    double highest = -INFINITY;
    bound->allows_breach = im->best->breaches > 0;
    for (size_t round = 0;
         !is_settled(im) && round < most_rounds && (round == 0 || joint->steps < limit); round++) {
        const double left = round
                                ? 1 - fmax((double)(joint->steps - start) / (double)(limit - start),
                                           (double)round / (double)most_rounds)
                                : 1;
        const double lowest = lot_try_multipliers(bound);
        if (lowest > highest) {
            highest = lowest;
            lot_copy_multipliers(joint, &bound->now, &bound->best);
        }
        im->lowest = fmax(im->lowest, lowest);
        if (bound->is_exact) {
            lot_update_incumbent(joint, &bound->plans, im->best);
        }
        lot_adjust_multipliers(bound, fastest * (left * left * left + last_step_size));
        if ((round + 1) % ROUNDS_A_PLAN == 0 && !joint->has_minimum) {
            lot_follow_usage(&im->repair, bound->usage);
        }
    }
    lot_copy_multipliers(joint, &bound->best, &bound->now);
}

/* Returns whether the exact search raised it much above what the relaxation gave. */
static bool find_bound(search_state *im) {
    const bool has_minimum = im->joint->has_minimum;
    raise_bound(im, mark(im, schedules[has_minimum].relaxing_ends),
                (size_t)(LEAST_ROUNDS + 2 * im->size), 1);
    const double relaxed = im->lowest;
    im->bound.searches = true;
    raise_bound(im, 0, 1, 0);
    const bool searches = im->lowest - relaxed > worthwhile_rise * (im->best->cost - im->lowest);
    if (searches) {
        raise_bound(im, mark(im, schedules[has_minimum].searching_ends), (size_t)(1 + im->size / 2),
                    searching_step_size);
    }
    return searches;
}

double lot_search_jointly(lot_joint_problem *joint, double effort, lot_joint_solution *best) {
    search_state im = {.joint = joint,
                       .best = best,
                       .lowest = joint->alone_cost * (1 - cost_noise),
                       .start = joint->steps,
                       .steps = effort * (double)lot_usual_steps(joint),
                       .size = effort * (double)((joint->supplier_count + 1) * joint->ordinary)};
    if (is_settled(&im) || !lot_open_repair(joint, best, &im.repair) ||
        !lot_open_local_search(&im.repair, &im.search) ||
        !lot_open_lagrangian(joint, im.repair.interest, &im.bound)) {
        return im.lowest;
    }
    lot_spread_deliveries(&im.search, mark(&im, spreading_ends));
    const bool searches = find_bound(&im);
    if (is_settled(&im)) {
        return im.lowest;
    }
    lot_follow_usage(&im.repair, im.bound.usage);
    lot_move_deliveries(&im.search, mark(&im, moving_ends),
                        (size_t)(im.size * schedules[joint->has_minimum].moves_a_slot));
    lot_reoptimise_items(&im.repair, mark(&im, 1));
    const uint64_t more = lot_is_tiny(joint) ? (uint64_t)(effort * STEPS_IF_TINY) : 0;
    return lot_branch(&im.bound, &im.repair, im.lowest, searches, mark(&im, 1) + more);
}
