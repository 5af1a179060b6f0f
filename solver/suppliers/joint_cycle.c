#include "solver/suppliers/joint_cycle.h"

#include <string.h>

#include "solver/core/host.h"

/* An item with steady demand, under its first source. */
typedef struct {
    size_t supplier;
    double fixed;    /* or the fixed cost that would make its minimum order the best lot */
    double carrying; /* a cycle of t periods costs t² times this */
    double value;    /* of a period's goods */
} steady_item;

typedef struct {
    double low, high; /* the bounds of the bisection on the squared cycle */
    double shared, value, carrying, taken;
    double least_cycle;
} steady_supplier;

static steady_item steady_item_of(const lot_item *item) {
    const lot_steady_demand steady = lot_mean_demand(item);
    const lot_source source = lot_source_of(item, 0);
    const double cycle =
        steady.demand > 0
            ? lot_units(lot_max(source.min_order, source.order_multiple)) / steady.demand
            : 0;
    const double carrying = steady.holding * steady.demand / 2;
    return (steady_item){
        source.supplier,
        fmax(lot_at(source.costs.fixed_cost, item->periods), carrying * cycle * cycle), carrying,
        steady.demand * lot_at(source.costs.unit_cost, item->periods)};
}

/* What the item would pay towards a delivery, sooner than wait for longer than the cycle. */
static double share_of(const steady_item *item, double squared_cycle) {
    return fmax(item->carrying * squared_cycle - item->fixed, 0);
}

/* A minimum value lengthens the cycle, unless it is cheaper to pay the fee each time. */
static void apply_minimum(const lot_supplier *terms, size_t period, steady_supplier *s) {
    const double fixed = lot_at(terms->fixed_cost, period);
    const double cycle = s->value > 0 ? terms->min_value / s->value : 0;
    const bool pays_fee = terms->accepts_less && cycle > 0 &&
                          s->carrying * cycle * cycle > fixed + terms->small_order_fee &&
                          2 * sqrt((fixed + terms->small_order_fee) * s->carrying) <
                              fixed / cycle + s->carrying * cycle;
    s->shared = fixed + (pays_fee ? terms->small_order_fee : 0);
    s->least_cycle = pays_fee ? 0 : cycle;
    s->high = LOT_LONGEST_CYCLE * LOT_LONGEST_CYCLE;
}

/* Leaves in `low` the squared cycle at which the shares add up to the supplier's cost. */
static void find_cycles(const lot_group *group, bool counts_all, steady_item *items,
                        steady_supplier *suppliers) {
    enum { HALVINGS = 40 };
    for (size_t i = 0; i < group->item_count; i++) {
        items[i] = steady_item_of(&group->items[i]);
        items[i].supplier = counts_all || group->items[i].demand_continues ? items[i].supplier : 0;
        suppliers[items[i].supplier].value += items[i].value;
        suppliers[items[i].supplier].carrying += items[i].carrying;
    }
    for (size_t s = 0; s < group->supplier_count; s++) {
        apply_minimum(&group->suppliers[s], group->items->periods, &suppliers[s + 1]);
    }
    for (size_t round = 0; round < HALVINGS; round++) {
        for (const steady_item *item = items; item < items + group->item_count; item++) {
            steady_supplier *s = &suppliers[item->supplier];
            s->taken += share_of(item, (s->low + s->high) / 2);
        }
        for (steady_supplier *s = suppliers; s <= suppliers + group->supplier_count; s++) {
            if (s->taken < s->shared) {
                s->low = (s->low + s->high) / 2;
            } else {
                s->high = (s->low + s->high) / 2;
            }
            s->taken = 0;
        }
    }
}

bool lot_find_joint_cycles(const lot_group *group, const lot_host *host, lot_joint_cycle *cycles) {
    const size_t size = (group->supplier_count + 1) * sizeof(steady_supplier);
    steady_supplier *suppliers =
        lot_allocate(host, 1, size + group->item_count * sizeof(steady_item));
    if (!suppliers) {
        return false;
    }
    find_cycles(group, true, (void *)(suppliers + group->supplier_count + 1),
                memset(suppliers, 0, size));
    for (size_t s = 0; s < group->supplier_count; s++) {
        const steady_supplier *own = &suppliers[s + 1];
        cycles[s] = (lot_joint_cycle){sqrt(fmin(own->shared / own->carrying, own->low)),
                                      fmin(own->least_cycle, LOT_LONGEST_CYCLE)};
    }
    lot_release(host, suppliers);
    return true;
}

/* All have as many ordinary periods as the median item needs, since a few slow ones would otherwise
 * take most of the work far beyond the horizon. */
static size_t median_ordinary(const lot_group *group, const lot_extension *extensions) {
    size_t wishes[LOT_MOST_ORDINARY + 1] = {0};
    size_t count = 0;
    for (size_t i = 0; i < group->item_count; i++) {
        wishes[extensions[i].ordinary]++;
        count += group->items[i].demand_continues;
    }
    size_t added = 0;
    for (size_t served = 0; 2 * served < count;) {
        served += wishes[++added];
    }
    return added;
}

const lot_extension *lot_extend_group(lot_joint_problem *joint, const lot_group *group) {
    lot_extension *extensions =
        lot_allocate_for_group(joint, group->item_count, sizeof *extensions);
    steady_item *items = lot_allocate_for_group(joint, group->item_count, sizeof *items);
    steady_supplier *suppliers =
        lot_allocate_for_group(joint, group->supplier_count + 1, sizeof *suppliers);
    joint->periods = joint->ordinary = joint->given = group->items->periods;
    if (!extensions || !items || !suppliers) {
        return NULL;
    }
    find_cycles(group, false, items, suppliers);
    for (size_t i = 0; i < group->item_count; i++) {
        const steady_supplier *s = &suppliers[items[i].supplier];
        if (group->items[i].demand_continues) {
            extensions[i] =
                lot_choose_extension(&group->items[i], share_of(&items[i], s->low), s->least_cycle);
        }
    }
    const size_t added = median_ordinary(group, extensions);
    joint->periods = joint->ordinary += added;
    for (lot_extension *e = extensions; e < extensions + group->item_count; e++) {
        e->ordinary = added;
        joint->periods = joint->ordinary + e->terminal > joint->periods
                             ? joint->ordinary + e->terminal
                             : joint->periods;
    }
    return extensions;
}
