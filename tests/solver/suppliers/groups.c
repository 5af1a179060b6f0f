#include "tests/solver/suppliers/groups.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void roll_supplier(rng *d, size_t periods, double *fixed, lot_supplier *supplier) {
    for (size_t j = 0; j < periods; j++) {
        fixed[j] = (double)roll(d, 0, 60);
    }
    *supplier =
        (lot_supplier){.fixed_cost = {one_in(d, 3) ? 0 : fixed[0], one_in(d, 4) ? fixed : NULL}};
    supplier->min_value = one_in(d, 3) ? 0 : (double)roll(d, 5, 90);
    supplier->accepts_less = one_in(d, 2);
    supplier->small_order_fee = supplier->accepts_less ? (double)roll(d, 0, 50) : 0;
}

void roll_group(rng *d, size_t items, size_t periods, group_sample *s) {
    const int64_t suppliers = one_in(d, 2) ? 1 : roll(d, 2, GROUP_SUPPLIERS);
    s->group = (lot_group){.items = s->items,
                           .item_count = items,
                           .suppliers = s->suppliers,
                           .supplier_count = (size_t)suppliers};
    s->result = (lot_group_plan){.items = s->plans, .deliveries = s->deliveries};
    for (int64_t k = 0; k < suppliers; k++) {
        roll_supplier(d, periods, s->fixed[k], &s->suppliers[k]);
    }
    for (size_t i = 0; i < items; i++) {
        item_sample *own = &s->samples[i];
        roll_item(d, periods, own);
        if (one_in(d, 2)) {
            roll_more_rules(d, own);
        }
        lot_item *item = &s->items[i];
        *item = own->item;
        item->expedite_within = 0; /* or the reported cost is not the one that is least */
        item->supplier = (size_t)roll(d, 1, suppliers);
        item->order_multiple = item->order_multiple ? item->order_multiple : LOT_UNIT;
        for (lot_source *source = own->sources; source < own->sources + item->source_count;
             source++) {
            source->supplier = (size_t)roll(d, one_in(d, 5) ? 0 : 1, suppliers);
            source->order_multiple = source->order_multiple ? source->order_multiple : LOT_UNIT;
        }
        s->plans[i] = (lot_item_plan){
            .plan = s->room[i][0], .inventory = s->room[i][1], .by_source = s->room[i][2]};
    }
}

void make_tiny(rng *d, group_sample *s) {
    for (size_t i = 0; i < s->group.item_count; i++) {
        lot_item *item = &s->items[i];
        while (item->source_count * item->periods > TINY_CELLS) {
            item->source_count--;
        }
        const size_t cells = oracle_source_count(item) * item->periods;
        for (size_t k = 0; k < oracle_source_count(item); k++) {
            lot_source *source = &s->samples[i].sources[k];
            const lot_quantity pack =
                item->source_count ? source->order_multiple : item->order_multiple;
            lot_levels *capacity = item->source_count ? &source->capacity : &item->capacity;
            *capacity = (lot_levels){.every = pack * (cells > 4   ? 2
                                                      : cells > 2 ? roll(d, 3, 5)
                                                                  : roll(d, 5, 14))};
        }
    }
}

typedef struct {
    double value[GROUP_SUPPLIERS + 1][ITEM_PERIODS];
    int lines[GROUP_SUPPLIERS + 1][ITEM_PERIODS];
} receipts;

static void receive(const lot_item *item, const lot_quantity *plan, int sign, receipts *r) {
    for (size_t k = 0; k < oracle_source_count(item); k++) {
        const lot_source source = oracle_source(item, k);
        lot_costs goods = source.costs;
        goods.fixed_cost = (lot_series){0};
        for (size_t j = 0; j < item->periods; j++) {
            const lot_quantity total = plan[k * item->periods + j];
            r->value[source.supplier][j] +=
                total > 0 ? sign * oracle_order(&goods, j, (double)total / 1e6) : 0;
            r->lines[source.supplier][j] += total > 0 ? sign : 0;
        }
    }
}

static group_merit charge(const lot_group *group, const receipts *r, double cost) {
    group_merit total = {0, cost};
    for (size_t k = 0; k < group->supplier_count; k++) {
        const lot_supplier *supplier = &group->suppliers[k];
        for (size_t j = 0; j < group->items->periods; j++) {
            if (r->lines[k + 1][j] > 0) {
                const bool is_short = r->value[k + 1][j] < supplier->min_value - 1e-9;
                total.cost += supplier->fixed_cost.each ? supplier->fixed_cost.each[j]
                                                        : supplier->fixed_cost.every;
                total.cost += is_short ? supplier->small_order_fee : 0;
                total.breaches += is_short && !supplier->accepts_less;
            }
        }
    }
    return total;
}

group_merit oracle_group_merit(const group_sample *s) {
    receipts r = {0};
    double cost = 0;
    for (size_t i = 0; i < s->group.item_count; i++) {
        const merit own = oracle_merit(&s->items[i], s->plans[i].by_source);
        cost += own.excess == oracle_best_merit(&s->items[i]).excess ? own.cost : INFINITY;
        receive(&s->items[i], s->plans[i].by_source, 1, &r);
    }
    return charge(&s->group, &r, cost);
}

enum { MOST_PLANS = 1400 };

typedef struct {
    double cost;
    lot_quantity plan[TINY_CELLS];
} option;

typedef struct {
    const lot_group *group;
    option options[3][MOST_PLANS];
    size_t counts[3];
    receipts r;
    group_merit best;
} enumeration;

static void list_plans(enumeration *e, size_t i, size_t cell, double excess, option *partial) {
    const lot_item *item = &e->group->items[i];
    if (cell == oracle_source_count(item) * item->periods) {
        const merit own = oracle_merit(item, partial->plan);
        partial->cost = own.cost;
        e->options[i][e->counts[i]] = *partial;
        e->counts[i] += own.excess == excess;
        return;
    }
    const lot_source source = oracle_source(item, cell / item->periods);
    for (lot_quantity total = 0; total <= source.capacity.every; total += source.order_multiple) {
        partial->plan[cell] = total;
        list_plans(e, i, cell + 1, excess, partial);
    }
}

static void combine(enumeration *e, size_t i, double cost) {
    if (i == e->group->item_count) {
        const group_merit total = charge(e->group, &e->r, cost);
        if (total.breaches < e->best.breaches ||
            (total.breaches == e->best.breaches && total.cost < e->best.cost)) {
            e->best = total;
        }
        return;
    }
    for (const option *o = e->options[i]; o < e->options[i] + e->counts[i]; o++) {
        if (e->best.breaches > 0 || cost + o->cost < e->best.cost) {
            receive(&e->group->items[i], o->plan, 1, &e->r);
            combine(e, i + 1, cost + o->cost);
            receive(&e->group->items[i], o->plan, -1, &e->r);
        }
    }
}

group_merit oracle_best_group_merit(const group_sample *s) {
    static enumeration e;
    memset(e.counts, 0, sizeof e.counts);
    e.group = &s->group;
    e.best = (group_merit){SIZE_MAX, INFINITY};
    for (size_t i = 0; i < s->group.item_count; i++) {
        list_plans(&e, i, 0, oracle_best_merit(&s->items[i]).excess, &(option){0});
    }
    combine(&e, 0, 0);
    return e.best;
}
