#include "solver/suppliers/postponement.h"

#include <stdlib.h>

static const double saving_noise = 1e-9; /* a tie is no reason to move an order */

/* An open order that its item could do without until a later period. */
typedef struct {
    const lot_joint_item *item;
    size_t *needed_in;
    size_t supplier, due, needed, position;
    double units, value;
} early_order;

typedef struct {
    lot_joint_problem *joint;
    const lot_group *group;
    const lot_joint_solution *plans;
    lot_load *loads; /* for each slot, of the open orders as the advice has moved them */
    lot_load *as_due;
    early_order *orders;
    size_t count;
} postponer;

static size_t slot_of(const postponer *p, size_t supplier, size_t period) {
    return supplier * p->joint->periods + period - 1;
}

static lot_load with_load(lot_load load, lot_load more, bool adds) {
    return adds ? (lot_load){load.value + more.value, load.lines + more.lines}
                : (lot_load){load.value - more.value, load.lines - more.lines};
}

static bool is_below_minimum(const lot_supplier *terms, lot_load load) {
    return load.lines > 0 && !lot_is_enough(load.value, terms->min_value);
}

static double delivery_cost(const lot_supplier *terms, size_t period, lot_load load) {
    return load.lines > 0 ? lot_at(terms->fixed_cost, period) +
                                (is_below_minimum(terms, load) ? terms->small_order_fee : 0)
                          : 0;
}

/* An open order does not name its supplier, so it counts as from the item's first source. */
static void list_open_orders(postponer *p, const lot_joint_item *item, size_t *needed_in) {
    const lot_net_requirements *net = &item->net;
    const size_t supplier = net->sources->supplier - 1;
    for (size_t i = 0; i < lot_open_order_count(net); i++) {
        const lot_parcel order = lot_open_order(net->item, i);
        if (order.quantity == 0) {
            continue;
        }
        const lot_load line = {lot_purchase(&net->sources->model, order.period, order.quantity), 1};
        const size_t needed = needed_in ? needed_in[i] : order.period;
        const bool stays = needed > order.period || (needed == 0 && net->item->demand_continues);
        lot_load *as_due = &p->as_due[slot_of(p, supplier, order.period)];
        *as_due = with_load(*as_due, line, true);
        if (stays || needed > 0) {
            lot_load *load = &p->loads[slot_of(p, supplier, stays ? order.period : needed)];
            *load = with_load(*load, line, true);
        }
        if (needed > order.period) {
            p->orders[p->count] = (early_order){item,
                                                &needed_in[i],
                                                supplier,
                                                order.period,
                                                needed,
                                                p->count,
                                                lot_units(order.quantity),
                                                line.value};
            p->count++;
            needed_in[i] = order.period;
        }
    }
}

/* By supplier, from the last delivery to the first, and in each from the last need to the first. */
static int compare_early_orders(const void *first, const void *second) {
    const early_order *a = first;
    const early_order *b = second;
    return a->supplier != b->supplier ? (a->supplier < b->supplier ? -1 : 1)
           : a->due != b->due         ? (a->due > b->due ? -1 : 1)
           : a->needed != b->needed   ? (a->needed > b->needed ? -1 : 1)
                                      : (a->position > b->position) - (a->position < b->position);
}

/* What it saves to move the first `count` of a delivery's lines to where the last of them is
 * needed. 0 if that breaks a minimum. */
static double saving_of(const postponer *p, const early_order *orders, size_t count) {
    const lot_supplier *terms = &p->group->suppliers[orders->supplier];
    const size_t to = orders[count - 1].needed;
    lot_load moved = {0, count};
    double saving = 0;
    for (const early_order *o = orders; o < orders + count; o++) {
        moved.value += o->value;
        /* To change a line is about as much work as to place one. */
        saving += o->units * (o->item->carry[o->due] - o->item->carry[to]) -
                  lot_at(o->item->net.sources->model.fixed_cost, to);
    }
    const size_t from = slot_of(p, orders->supplier, orders->due);
    const lot_load source = p->loads[from];
    const lot_load target = p->loads[slot_of(p, orders->supplier, to)];
    const lot_load left = with_load(source, moved, false);
    const lot_load joined = with_load(target, moved, true);
    const int breaches = is_below_minimum(terms, left) + is_below_minimum(terms, joined) -
                         is_below_minimum(terms, source) - is_below_minimum(terms, target);
    if ((is_below_minimum(terms, left) && !is_below_minimum(terms, source)) ||
        (!terms->accepts_less && breaches > 0)) {
        return 0;
    }
    const double freed =
        delivery_cost(terms, orders->due, source) - delivery_cost(terms, orders->due, left);
    const double added = delivery_cost(terms, to, joined) - delivery_cost(terms, to, target);
    /* Where the plan has a delivery too, its fixed cost may be paid anyway. */
    saving += p->plans->loads[from].lines > 0 ? 0 : freed;
    return saving > added * (1 + saving_noise) ? saving - added : 0;
}

/* Takes the lines of one delivery. Makes the best move, and returns how many lines it took, or all
 * if none pays. */
static size_t postpone_some(postponer *p, const early_order *orders, size_t count) {
    size_t chosen = 0;
    double best = 0;
    for (size_t k = 1; k <= count; k++) {
        if ((k == count || orders[k].needed < orders[k - 1].needed) &&
            lot_count_steps(p->joint, k)) {
            const double saving = saving_of(p, orders, k);
            chosen = saving > best ? k : chosen;
            best = fmax(best, saving);
        }
    }
    for (const early_order *o = orders; o < orders + chosen; o++) {
        *o->needed_in = orders[chosen - 1].needed;
        lot_load *from = &p->loads[slot_of(p, o->supplier, o->due)];
        lot_load *to = &p->loads[slot_of(p, o->supplier, *o->needed_in)];
        *from = with_load(*from, (lot_load){o->value, 1}, false);
        *to = with_load(*to, (lot_load){o->value, 1}, true);
    }
    return chosen > 0 ? chosen : count;
}

/* Whether the advice to cancel and to expedite has left each minimum that was met. */
static bool keeps_minimums(const postponer *p, size_t supplier) {
    const lot_supplier *terms = &p->group->suppliers[supplier];
    bool keeps = true;
    for (size_t s = slot_of(p, supplier, 1); s <= slot_of(p, supplier, p->joint->given); s++) {
        keeps &= p->as_due[s].lines == 0 || is_below_minimum(terms, p->as_due[s]) ||
                 !is_below_minimum(terms, p->loads[s]);
    }
    return keeps;
}

void lot_check_postponements(lot_joint_problem *joint, const lot_group *group,
                             const lot_joint_solution *plans, const lot_item_plan *results) {
    size_t most = 0;
    for (size_t i = 0; i < joint->item_count; i++) {
        most += lot_open_order_count(&joint->items[i].net);
    }
    if (most == 0) {
        return;
    }
    postponer p = {.joint = joint, .group = group, .plans = plans};
    p.loads = lot_allocate_for_group(joint, joint->slot_count, sizeof *p.loads);
    p.as_due = lot_allocate_for_group(joint, joint->slot_count, sizeof *p.as_due);
    p.orders = lot_allocate_for_group(joint, most, sizeof *p.orders);
    if (!p.loads || !p.as_due || !p.orders) {
        return;
    }
    for (size_t i = 0; i < joint->item_count; i++) {
        if (joint->items[i].net.sources->supplier > 0) {
            list_open_orders(&p, &joint->items[i], results[i].needed_in);
        }
    }
    qsort(p.orders, p.count, sizeof *p.orders, compare_early_orders);
    bool may_move = false;
    for (size_t first = 0, end = 0; first < p.count; first = end) {
        const early_order *o = &p.orders[first];
        may_move =
            first > 0 && o[-1].supplier == o->supplier ? may_move : keeps_minimums(&p, o->supplier);
        while (end < p.count && p.orders[end].supplier == o->supplier &&
               p.orders[end].due == o->due) {
            end++;
        }
        while (may_move && first < end) {
            first += postpone_some(&p, p.orders + first, end - first);
        }
    }
}
