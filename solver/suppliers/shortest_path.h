/* A shortest-path relaxation of one item's lot sizing: a lower bound on its cost, some twenty times
 * sooner than the exact search gives it.
 *
 * It ignores capacity, the maximum stock and the maximum order. An offer is one price tier of one
 * cell. Once carrying is folded into the prices, a plan gains nothing by an offer that is no
 * cheaper than the one before it, which could have bought the same. So along some best plan prices
 * fall, and its cost rises with each total of orders so far. Each total is at least what is due
 * until the next order, and at least what was due before plus the offer's minimum. Taking the
 * larger of the two makes a shortest path. That is often a real plan, and then a best one. */
#pragma once

#include "solver/suppliers/joint_problem.h"

/* What a slot asks of the items' orders, in place of its own terms. */
typedef struct {
    bool is_closed;
    double charge; /* each cell pays its share of this, if anything arrives in it */
    double reward; /* for each unit of value; at most 1 */
} lot_slot_prices;

typedef struct {
    double cost;   /* with charges and rewards; infinite if there is no plan */
    bool is_exact; /* the workspace's lines obey every rule, and cost that */
} lot_estimate;

/* `shares` has one for each of the item's cells, or is NULL. */
lot_estimate lot_relax(const lot_joint_item *item, const lot_slot_prices *slot_prices,
                       const double *shares, lot_workspace *workspace);
