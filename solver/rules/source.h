/* One way to buy an item, once it is checked: a source, or the item's own rules. */
#pragma once

#include "solver/core/cost_model.h"

typedef struct {
    lot_cost_model model;
    size_t supplier, lead_time;
    lot_levels capacity;
    const bool *closed;
    lot_quantity pack;        /* every order is a multiple of this */
    lot_quantity least, most; /* the smallest order above 0, and the largest or LOT_NO_LIMIT */
    size_t last_ordinary;     /* terminal periods follow it, which have no minimum order */
} lot_source_rules;

static inline lot_quantity lot_least_order(const lot_source_rules *source, size_t period) {
    return period <= source->last_ordinary ? source->least : source->pack;
}

static inline size_t lot_source_count(const lot_item *item) {
    return item->source_count ? item->source_count : 1;
}

lot_source lot_source_of(const lot_item *item, size_t source);

/* The source's quantities must be in range. */
lot_status lot_check_source(const lot_item *item, size_t index, lot_source_rules *source,
                            lot_fault *fault);

/* The most that the rules allow to arrive in a period, or LOT_NO_LIMIT. */
lot_quantity lot_largest_total(const lot_source_rules *source, size_t period);

/* The least total that can be ordered and is at least `wanted`, which is above 0. */
lot_quantity lot_round_up(const lot_source_rules *source, size_t period, lot_quantity wanted);

static inline int64_t lot_orders_in(const lot_source_rules *source, lot_quantity total) {
    return total <= source->most ? total > 0 : lot_divide_up(total, source->most);
}

static inline double lot_fixed_cost(const lot_source_rules *source, size_t period,
                                    lot_quantity total) {
    return lot_at(source->model.fixed_cost, period) * (double)lot_orders_in(source, total);
}
