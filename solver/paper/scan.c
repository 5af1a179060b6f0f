/* Algorithm 1 as the paper has it: P_k is the least F_ik over i ≤ k, in O(n²) time.
 *
 * Two things that all candidates share are left out of F_ik, so that doubles keep their digits:
 * the f_j(0), and the carrying that the paper's C_i counts after a unit is used. What remains is
 * the order of period i and the carrying of its stock from period i on. */
#include <math.h>

#include "solver/core/host.h"
#include "solver/paper/recursion.h"

/* Wider than the rounding of 10,000 additions. */
static const double close_call = 1e-11;

typedef struct {
    double cost;    /* P_k */
    double holding; /* h_k, per millionth */
    lot_wide exact; /* P_k in ticks, with the paper's C_i */
    lot_wide later; /* h_{k+1} + … + h_n */
} scan_stage;

typedef struct {
    const lot_recursion *recursion;
    const lot_fixed_point *scaling;
    scan_stage *stages;
} scan;

/* F_ik in ticks. */
static lot_wide exact_candidate(const scan *s, size_t i, size_t k) {
    const int64_t count =
        lot_count(s->scaling, lot_need(s->recursion, k) - lot_need(s->recursion, i - 1));
    lot_offer offers[LOT_MAX_TIERS + 1];
    lot_offers(s->scaling, i, offers);
    lot_wide order = offers[0].charge + offers[0].rate * count;
    for (size_t tier = 1; tier < s->scaling->model->tier_count; tier++) {
        const lot_wide discounted = offers[tier].charge + offers[tier].rate * count;
        order = discounted < order ? discounted : order;
    }
    return s->stages[i - 1].exact + order + s->stages[i - 1].later * count;
}

/* Whether F_ik is at most F_jk. */
static bool is_no_dearer(const scan *s, size_t k, size_t i, double f_ik, size_t j, double f_jk) {
    if (s->scaling && f_ik >= f_jk * (1 - close_call)) {
        return exact_candidate(s, i, k) <= exact_candidate(s, j, k);
    }
    return f_ik <= f_jk;
}

/* Step k: sets P_k and returns j_k, or 0 if the caller's cost function gave no usable value. */
static size_t step(const scan *s, size_t k) {
    const lot_recursion *r = s->recursion;
    const lot_quantity d_k = lot_need(r, k);
    double least = INFINITY;
    size_t argmin = 0;
    double carrying = 0;
    for (size_t i = k; i > r->lead_time; i--) {
        carrying += s->stages[i].holding * (double)(d_k - lot_need(r, i));
        const double candidate = s->stages[i - 1].cost +
                                 lot_order_cost(r->model, i, d_k - lot_need(r, i - 1)) + carrying;
        if (candidate > least * (1 + close_call) || !lot_takes_order(r, i)) {
            continue;
        }
        if (!(candidate >= 0)) {
            return 0;
        }
        if (is_no_dearer(s, k, i, candidate, argmin, least)) {
            least = candidate;
            argmin = i;
        }
    }
    s->stages[k].cost = least;
    s->stages[k].exact = s->scaling && argmin ? exact_candidate(s, argmin, k) : 0;
    return argmin;
}

lot_status lot_scan(const lot_recursion *recursion, const lot_fixed_point *scaling) {
    scan_stage *stages = lot_allocate(recursion->host, recursion->periods + 1, sizeof *stages);
    if (!stages) {
        return LOT_NO_MEMORY;
    }
    const scan s = {recursion, scaling, stages};
    stages[0] = (scan_stage){.later = scaling ? lot_total_holding_rate(scaling) : 0};
    lot_status status = LOT_OK;
    size_t argmin = 0;
    for (size_t k = 1; status == LOT_OK && k <= recursion->periods; k++) {
        stages[k] = stages[k - 1];
        stages[k].holding = lot_holding(recursion->model, k) / LOT_UNIT;
        stages[k].later -= scaling ? lot_holding_rate(scaling, k) : 0;
        /* A period with no demand repeats P and j. */
        if (lot_need(recursion, k) > lot_need(recursion, k - 1)) {
            argmin = step(&s, k);
            status = argmin == 0                          ? LOT_OUT_OF_RANGE
                     : lot_keep_going(recursion->host, k) ? LOT_OK
                                                          : LOT_STOPPED;
        }
        recursion->last_order[k - 1] = (uint32_t)argmin;
        if (recursion->stage_costs) {
            recursion->stage_costs[k - 1] = stages[k].cost;
        }
    }
    lot_release(recursion->host, stages);
    return status;
}
