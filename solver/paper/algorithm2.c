/* Algorithm 2: the least fold f_1(x_1) *_1 … *_{n−1} f_n(x_n) over the 2^(n−1) vertex plans.
 *
 * Folding each F_ik afresh would take O(n³) time. Lemma 2 needs only the row P_m(d_k) for k ≥ m,
 * updated once a period. It holds because no operator falls as its left side rises. */
#include "solver/core/host.h"
#include "solver/paper/magnitude.h"
#include "solver/paper/recursion.h"

/* f_j(x) */
static double term(const lot_cost_model *model, size_t period, lot_quantity quantity) {
    return model->function ? model->function(model->user, period, lot_units(quantity))
                           : lot_idle_cost(model, period) + lot_order_cost(model, period, quantity);
}

/* Turns row[k] from P_{m−1}(d_k) into P_m(d_k), by equation (14). */
static lot_status fold_step(const lot_recursion *r, size_t m, char operation, lot_magnitude *row) {
    const double idle = lot_idle_cost(r->model, m);
    for (size_t k = m; k <= r->periods; k++) {
        /* The order is d_k − d_{m−1} for k = m too, not d_k as printed. */
        const double order = term(r->model, m, lot_need(r, k) - lot_need(r, m - 1));
        if (!(order >= 0 && isfinite(order))) {
            return LOT_OUT_OF_RANGE;
        }
        const lot_magnitude ordering = lot_fold(row[m - 1], operation, order);
        if (m > 1) {
            row[k] = lot_fold(row[k], operation, idle);
        }
        if (m == 1 || lot_magnitude_less(ordering, row[k])) {
            row[k] = ordering;
            r->last_order[k - 1] = (uint32_t)m;
        }
    }
    return lot_keep_going(r->host, 4 * (r->periods - m + 1)) ? LOT_OK : LOT_STOPPED;
}

/* Period 1 is added to 0, which makes it a step like the others. */
static char operation_before(const char *operators, size_t period) {
    return (char)(period == 1 ? '+' : operators[period - 2]);
}

static double fold_plan(const lot_recursion *r, const char *operators) {
    lot_magnitude fold = {0};
    for (size_t j = 1; j <= r->periods; j++) {
        fold = lot_fold(fold, operation_before(operators, j), term(r->model, j, r->plan[j - 1]));
    }
    return lot_magnitude_value(fold);
}

lot_status lot_algorithm2(const lot_recursion *recursion, const char *operators, double *cost) {
    lot_magnitude *row = lot_allocate(recursion->host, recursion->periods + 1, sizeof *row);
    if (!row) {
        return LOT_NO_MEMORY;
    }
    row[0] = (lot_magnitude){0};
    lot_status status = LOT_OK;
    for (size_t m = 1; status == LOT_OK && m <= recursion->periods; m++) {
        status = fold_step(recursion, m, operation_before(operators, m), row);
        if (status == LOT_OK && recursion->stage_costs) {
            recursion->stage_costs[m - 1] = lot_magnitude_value(row[m]);
        }
    }
    lot_release(recursion->host, row);
    if (status != LOT_OK) {
        return status;
    }
    lot_procedure_phi(recursion);
    *cost = fold_plan(recursion, operators);
    return isfinite(*cost) ? LOT_OK : LOT_COST_OVERFLOW;
}
