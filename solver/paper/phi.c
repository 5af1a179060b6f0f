#include <string.h>

#include "solver/paper/recursion.h"

/* Procedure φ reads the plan backwards from the chain. It stops once j_k = 1, not at k = 1 as
 * printed; j_k = 0 means that the opening stock covers the rest. */
void lot_procedure_phi(const lot_recursion *recursion) {
    memset(recursion->plan, 0, recursion->periods * sizeof *recursion->plan);
    size_t k = recursion->periods;
    while (k > 0 && recursion->last_order[k - 1] > 0) {
        const size_t j = recursion->last_order[k - 1];
        recursion->plan[j - 1] = lot_need(recursion, k) - lot_need(recursion, j - 1);
        k = j - 1;
    }
}
