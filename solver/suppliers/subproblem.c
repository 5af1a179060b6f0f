#include "solver/suppliers/subproblem.h"

#include <stdalign.h>

#include "solver/core/host.h"
#include "solver/rules/dynamic_program.h"
#include "solver/suppliers/solution.h"

/* A search asks for many small blocks. They come from the lane's scratch while that lasts. */
typedef struct {
    const lot_host *host;
    char *start;
    size_t used, size;
} scratch_host;

static void *take_scratch(void *user, size_t bytes) {
    scratch_host *scratch = user;
    const size_t step =
        (bytes + alignof(max_align_t) - 1) / alignof(max_align_t) * alignof(max_align_t);
    if (step > scratch->size - scratch->used) {
        return lot_allocate(scratch->host, bytes, 1);
    }
    scratch->used += step;
    return scratch->start + scratch->used - step;
}

static void release_scratch(void *user, void *block) {
    const scratch_host *scratch = user;
    if ((uintptr_t)block - (uintptr_t)scratch->start >= scratch->size) {
        lot_release(scratch->host, block);
    }
}

static bool ask_host(void *user, uint64_t steps) {
    return lot_keep_going(((const scratch_host *)user)->host, steps);
}

static double nudged_cost(const lot_member *member, const lot_lane *lane) {
    const lot_needs *needs = &member->needs;
    double cost = lot_cost_of_orders(needs, lane->totals, needs->periods, needs->net_demand).total;
    double size = cost;
    for (const lot_item_line *line = lane->lines; line < lane->lines + lane->line_count; line++) {
        const lot_nudge *nudge = &lane->nudges[line->cell];
        const double earned = nudge->reward * fmin(line->value, nudge->enough) +
                              (lot_is_enough(line->value, nudge->enough) ? nudge->bonus : 0);
        cost += nudge->charge - earned;
        size += nudge->charge + earned;
    }
    return cost - 2e-13 * size;
}

lot_estimate lot_search_member(const lot_team *team, const lot_member *member, lot_lane *lane) {
    scratch_host scratch = {lane->host, lane->scratch, 0, team->scratch_size};
    const lot_host host = {.allocate = take_scratch,
                           .release = release_scratch,
                           .keep_going = ask_host,
                           .user = &scratch};
    lot_search_terms terms = {.nudges = lane->nudges,
                              .most_steps = 8 * member->alone_steps + 4000 * member->cells +
                                            (lot_is_tiny(team) ? 10000000 : 100000)};
    lane->steps += 60 + 10 * member->cells;
    const lot_status status =
        lot_search_with(&member->needs, &terms, &host, lane->totals, &lane->steps);
    if (status == LOT_CONFLICT ||
        (status == LOT_OK &&
         lot_total_excess(&member->needs, lane->totals) > member->alone_excess)) {
        return (lot_estimate){INFINITY, true};
    }
    if (status != LOT_OK) {
        lane->status = status == LOT_TOO_COMPLEX ? lane->status : status;
        return (lot_estimate){-INFINITY, false};
    }
    lot_lines_from_totals(member, lane);
    return (lot_estimate){nudged_cost(member, lane) - 2 * terms.slack, true};
}

/* No line need earn a reward on more than the minimum, which it then meets on its own. */
void lot_nudge_by_lures(const lot_team *team, const lot_member *member, const lot_lure *lures,
                        const double *shares, lot_lane *lane) {
    for (size_t cell = 0; cell < member->cells; cell++) {
        const size_t slot = lot_slot_at(member, cell);
        lane->nudges[cell] = (lot_nudge){.total = {0, lures[slot].is_closed ? 0 : LOT_NO_LIMIT},
                                         .charge = shares ? shares[cell] * lures[slot].charge : 0,
                                         .reward = lures[slot].reward,
                                         .enough = team->slots[slot].minimum};
    }
}

lot_estimate lot_plan_member(const lot_team *team, const lot_member *member, const lot_lure *lures,
                             const double *shares, lot_lane *lane) {
    const lot_estimate relaxed = lot_relax(member, lures, shares, lane);
    bool is_exact = relaxed.is_exact;
    for (const lot_item_line *line = lane->lines; line < lane->lines + lane->line_count; line++) {
        is_exact &= lures[line->slot].reward == 0 || line->value <= team->slots[line->slot].minimum;
    }
    if (is_exact) {
        return relaxed;
    }
    lot_nudge_by_lures(team, member, lures, shares, lane);
    const lot_estimate found = lot_search_member(team, member, lane);
    return (lot_estimate){fmax(relaxed.cost, found.cost), found.is_exact};
}
