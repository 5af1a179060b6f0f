/* One way to buy an item, once it is checked: a source, or the item's own rules. */
#ifndef SOLVER_RULES_SOURCE_H
#define SOLVER_RULES_SOURCE_H

#include "solver/core/cost_model.h"

typedef struct {
    lot_tariff tariff;
    size_t supplier, lead_time;
    lot_levels capacity;
    const bool *closed;
    lot_quantity pack;        /* every order is a multiple of this */
    lot_quantity least, most; /* the smallest order above 0, and the largest or LOT_NO_LIMIT */
    size_t last_ordinary;     /* terminal periods follow it, which have no minimum order */
} lot_way;

static inline lot_quantity lot_least_order(const lot_way *way, size_t period) {
    return period <= way->last_ordinary ? way->least : way->pack;
}

static inline size_t lot_way_count(const lot_item *item) {
    return item->source_count ? item->source_count : 1;
}

lot_source lot_source_of(const lot_item *item, size_t way);

/* The source's quantities must be in range. */
lot_status lot_find_way(const lot_item *item, size_t index, lot_way *way, lot_fault *fault);

/* The most that the rules allow to arrive in a period, or LOT_NO_LIMIT. */
lot_quantity lot_largest_total(const lot_way *way, size_t period);

/* The least total that can be ordered and is at least `wanted`, which is above 0. */
lot_quantity lot_round_up(const lot_way *way, size_t period, lot_quantity wanted);

static inline int64_t lot_orders_in(const lot_way *way, lot_quantity total) {
    return total <= way->most ? total > 0 : lot_divide_up(total, way->most);
}

static inline double lot_fixed_cost(const lot_way *way, size_t period, lot_quantity total) {
    return lot_at(way->tariff.fixed_cost, period) * (double)lot_orders_in(way, total);
}

#endif
