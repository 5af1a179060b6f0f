#include "solver/suppliers/search.h"

#include "solver/suppliers/branch_and_bound.h"
#include "solver/suppliers/local_search.h"

enum { STEPS_IF_TINY = 100000000 };

typedef struct {
    lot_team *team;
    lot_schedule *best;
    lot_fitter fitter;
    lot_mover mover;
    lot_bound bound;
    double lowest; /* proven */
    uint64_t start;
    double steps, size; /* the limit and the slots, each times the effort */
} improver;

uint64_t lot_usual_steps(const lot_team *team) {
    const uint64_t steps = 3000 * (team->cells + 12 * team->ordinary);
    return steps < 800000000 ? steps : 800000000;
}

static uint64_t mark(const improver *im, double share) {
    return im->start + (uint64_t)(share * im->steps);
}

static bool is_settled(const improver *im) {
    return im->team->status != LOT_OK ||
           (im->best->breaches == 0 && im->lowest >= lot_cutoff(im->team, im->best, 0));
}

/* The pace falls from `fastest` to nearly nothing, as the steps or the rounds run out. */
static void raise_bound(improver *im, uint64_t limit, size_t most_rounds, double fastest) {
    lot_team *team = im->team;
    lot_bound *bound = &im->bound;
    const uint64_t start = team->steps;
    double highest = -INFINITY;
    bound->allows_breach = im->best->breaches > 0;
    for (size_t round = 0;
         !is_settled(im) && round < most_rounds && (round == 0 || team->steps < limit); round++) {
        const double left = round
                                ? 1 - fmax((double)(team->steps - start) / (double)(limit - start),
                                           (double)round / (double)most_rounds)
                                : 1;
        const double lowest = lot_try_multipliers(bound);
        if (lowest > highest) {
            highest = lowest;
            lot_copy_multipliers(team, &bound->now, &bound->best);
        }
        im->lowest = fmax(im->lowest, lowest);
        if (bound->is_exact) {
            lot_propose(team, &bound->plans, im->best);
        }
        lot_adjust_multipliers(bound, fastest * (left * left * left + 0.005));
        if (round % 16 == 15 && !team->has_minimum) {
            lot_follow_usage(&im->fitter, bound->usage);
        }
    }
    lot_copy_multipliers(team, &bound->best, &bound->now);
}

/* Returns whether the exact search raised it much above what the relaxation gave. */
static bool find_bound(improver *im) {
    const bool has_minimum = im->team->has_minimum;
    raise_bound(im, mark(im, has_minimum ? 0.2 : 0.3), (size_t)(20 + 2 * im->size), 1);
    const double relaxed = im->lowest;
    im->bound.searches = true;
    raise_bound(im, 0, 1, 0);
    const bool searches = im->lowest - relaxed > 0.2 * (im->best->cost - im->lowest);
    if (searches) {
        raise_bound(im, mark(im, has_minimum ? 0.35 : 0.55), (size_t)(1 + im->size / 2), 0.2);
    }
    return searches;
}

double lot_improve(lot_team *team, double effort, lot_schedule *best) {
    improver im = {.team = team,
                   .best = best,
                   .lowest = team->alone_cost * (1 - 1e-10),
                   .start = team->steps,
                   .steps = effort * (double)lot_usual_steps(team),
                   .size = effort * (double)((team->supplier_count + 1) * team->ordinary)};
    if (is_settled(&im) || !lot_open_fitter(team, best, &im.fitter) ||
        !lot_open_mover(&im.fitter, &im.mover) ||
        !lot_open_bound(team, im.fitter.interest, &im.bound)) {
        return im.lowest;
    }
    lot_spread_deliveries(&im.mover, mark(&im, 0.1));
    const bool searches = find_bound(&im);
    if (is_settled(&im)) {
        return im.lowest;
    }
    lot_follow_usage(&im.fitter, im.bound.usage);
    lot_move_deliveries(&im.mover, mark(&im, 0.9),
                        (size_t)(im.size * (team->has_minimum ? 20 : 4)));
    lot_polish(&im.fitter, mark(&im, 1));
    const uint64_t more = lot_is_tiny(team) ? (uint64_t)(effort * STEPS_IF_TINY) : 0;
    return lot_branch(&im.bound, &im.fitter, im.lowest, searches, mark(&im, 1) + more);
}
