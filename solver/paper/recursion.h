/* The paper's recursion for P_k and j_k, and the ways to run it. */
#pragma once

#include "solver/core/fixed_point.h"

typedef struct {
    size_t periods;                 /* n */
    const lot_quantity *net_demand; /* d_0 = 0, then d_1 … d_n, which never fall */
    size_t lead_time;               /* periods that take no order; d is at most 0 in them */
    const bool *closed;             /* others that take none; may be NULL */
    const lot_cost_model *model;
    const lot_host *host;
    uint32_t *last_order; /* out: j_k, at k − 1 */
    double *stage_costs;  /* out, may be NULL; Algorithm 1 leaves out what every plan pays */
    lot_quantity *plan;   /* out: x_j, at j − 1 */
} lot_recursion;

/* What must be ordered by period k: d_k, or nothing while the opening stock lasts. */
static inline lot_quantity lot_need(const lot_recursion *recursion, size_t k) {
    return lot_max(recursion->net_demand[k], 0);
}

static inline bool lot_takes_order(const lot_recursion *recursion, size_t i) {
    return i > recursion->lead_time && !(recursion->closed && recursion->closed[i - 1]);
}

/* Algorithm 1 and procedure φ, by the envelope where it can serve and by the scan otherwise. */
lot_status lot_algorithm1(const lot_recursion *recursion, bool force_scan, lot_method *method);

/* `scaling` settles close calls exactly; it may be NULL. */
lot_status lot_scan(const lot_recursion *recursion, const lot_fixed_point *scaling);

lot_status lot_envelope(const lot_recursion *recursion, const lot_fixed_point *scaling);

/* A faster way to the same chain. False if it does not suit the problem. */
bool lot_steady_envelope(const lot_recursion *recursion, const lot_fixed_point *scaling);

/* Algorithm 2 and procedure φ. */
lot_status lot_algorithm2(const lot_recursion *recursion, const char *operators, double *cost);

void lot_procedure_phi(const lot_recursion *recursion);
