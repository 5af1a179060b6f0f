#include "solver/suppliers/subproblem.h"

#include <stdalign.h>

#include "solver/core/host.h"
#include "solver/rules/dynamic_program.h"
#include "solver/suppliers/solution.h"

static const double sum_noise = 2e-13; /* taken off, so that the cost stays a lower bound */
/* A search gives up at several times the item's usual work, and much later in a tiny group. */
enum { MOST_TIMES_ALONE = 8, MOST_STEPS_A_CELL = 4000, SPARE_STEPS = 100000 };
enum { SPARE_STEPS_IF_TINY = 10000000, STEPS_A_SEARCH = 60, STEPS_A_SEARCHED_CELL = 10 };

/* A search asks for many small blocks. They come from the workspace's scratch while that lasts. */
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

static double adjusted_cost(const lot_joint_item *item, const lot_workspace *workspace) {
    const lot_net_requirements *net = &item->net;
    double cost = lot_cost_of_orders(net, workspace->totals, net->periods, net->net_demand).total;
    double size = cost;
    for (const lot_item_line *line = workspace->lines;
         line < workspace->lines + workspace->line_count; line++) {
        const lot_adjustment *adjustment = &workspace->adjustments[line->cell];
        const double earned =
            adjustment->reward * fmin(line->value, adjustment->enough) +
            (lot_is_enough(line->value, adjustment->enough) ? adjustment->bonus : 0);
        cost += adjustment->charge - earned;
        size += adjustment->charge + earned;
    }
    return cost - sum_noise * size;
}

lot_estimate lot_search_item(const lot_joint_problem *joint, const lot_joint_item *item,
                             lot_workspace *workspace) {
    scratch_host scratch = {workspace->host, workspace->scratch, 0, joint->scratch_size};
    const lot_host host = {.allocate = take_scratch,
                           .release = release_scratch,
                           .keep_going = ask_host,
                           .user = &scratch};
    lot_search_terms terms = {
        .adjustments = workspace->adjustments,
        .most_steps = MOST_TIMES_ALONE * item->alone_steps + MOST_STEPS_A_CELL * item->cells +
                      (lot_is_tiny(joint) ? SPARE_STEPS_IF_TINY : SPARE_STEPS)};
    workspace->steps += STEPS_A_SEARCH + STEPS_A_SEARCHED_CELL * item->cells;
    const lot_status status =
        lot_search(&item->net, &terms, &host, workspace->totals, &workspace->steps);
    if (status == LOT_CONFLICT ||
        (status == LOT_OK &&
         lot_total_excess(&item->net, workspace->totals) > item->alone_excess)) {
        return (lot_estimate){INFINITY, true};
    }
    if (status != LOT_OK) {
        workspace->status = status == LOT_TOO_COMPLEX ? workspace->status : status;
        return (lot_estimate){-INFINITY, false};
    }
    lot_lines_from_totals(item, workspace);
    return (lot_estimate){adjusted_cost(item, workspace) - 2 * terms.slack, true};
}

/* No line need earn a reward on more than the minimum, which it then meets on its own. */
void lot_adjust_by_prices(const lot_joint_problem *joint, const lot_joint_item *item,
                          const lot_slot_prices *slot_prices, const double *shares,
                          lot_workspace *workspace) {
    for (size_t cell = 0; cell < item->cells; cell++) {
        const size_t slot = lot_slot_at(item, cell);
        workspace->adjustments[cell] =
            (lot_adjustment){.total = {0, slot_prices[slot].is_closed ? 0 : LOT_NO_LIMIT},
                             .charge = shares ? shares[cell] * slot_prices[slot].charge : 0,
                             .reward = slot_prices[slot].reward,
                             .enough = joint->slots[slot].minimum};
    }
}

lot_estimate lot_solve_subproblem(const lot_joint_problem *joint, const lot_joint_item *item,
                                  const lot_slot_prices *slot_prices, const double *shares,
                                  lot_workspace *workspace) {
    const lot_estimate relaxed = lot_relax(item, slot_prices, shares, workspace);
    bool is_exact = relaxed.is_exact;
    for (const lot_item_line *line = workspace->lines;
         line < workspace->lines + workspace->line_count; line++) {
        is_exact &=
            slot_prices[line->slot].reward == 0 || line->value <= joint->slots[line->slot].minimum;
    }
    if (is_exact) {
        return relaxed;
    }
    lot_adjust_by_prices(joint, item, slot_prices, shares, workspace);
    const lot_estimate found = lot_search_item(joint, item, workspace);
    return (lot_estimate){fmax(relaxed.cost, found.cost), found.is_exact};
}
