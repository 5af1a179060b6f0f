#include "solver/rules/source.h"

#include "solver/core/fault.h"

lot_source lot_source_of(const lot_item *item, size_t source) {
    return item->source_count ? item->sources[source]
                              : (lot_source){.supplier = item->supplier,
                                             .costs = item->costs,
                                             .lead_time = item->lead_time,
                                             .min_order = item->min_order,
                                             .order_multiple = item->order_multiple,
                                             .max_order = item->max_order,
                                             .capacity = item->capacity};
}

static void find_sizes(const lot_source *source, lot_source_rules *rules) {
    rules->pack = lot_max(source->order_multiple, 1);
    rules->least = lot_max(lot_divide_up(source->min_order, rules->pack), 1) * rules->pack;
    rules->most =
        source->max_order > 0 ? source->max_order - source->max_order % rules->pack : LOT_NO_LIMIT;
}

lot_status lot_check_source(const lot_item *item, size_t index, lot_source_rules *rules,
                            lot_fault *fault) {
    const lot_source source = lot_source_of(item, index);
    rules->supplier = source.supplier;
    rules->lead_time = source.lead_time;
    rules->capacity = source.capacity;
    rules->closed = item->closed;
    rules->last_ordinary = item->periods;
    find_sizes(&source, rules);
    return rules->most < rules->least
               ? lot_refuse(fault, LOT_CONFLICT,
                            (lot_fault){.field = LOT_FIELD_MAX_ORDER, .before = rules->least})
               : lot_cost_model_of_costs(&source.costs, item->periods, &rules->model, fault);
}

lot_quantity lot_largest_total(const lot_source_rules *source, size_t period) {
    const lot_quantity capacity = lot_limit_at(source->capacity, period);
    const lot_quantity least = lot_least_order(source, period);
    if (period <= source->lead_time || capacity < least ||
        (source->closed && source->closed[period - 1])) {
        return 0;
    }
    if (capacity == LOT_NO_LIMIT) {
        return capacity;
    }
    const lot_quantity total = capacity - capacity % source->pack;
    const int64_t orders = lot_orders_in(source, total);
    return orders * least <= total ? total : (orders - 1) * source->most;
}

lot_quantity lot_round_up(const lot_source_rules *source, size_t period, lot_quantity wanted) {
    const lot_quantity total = lot_divide_up(wanted, source->pack) * source->pack;
    return lot_max(total, lot_orders_in(source, total) * lot_least_order(source, period));
}

lot_quantity lot_next_order(const lot_source *source, lot_quantity left) {
    if (!source || source->max_order <= 0 || left <= source->max_order ||
        !lot_in_range(source->min_order) || !lot_in_range(source->order_multiple)) {
        return left;
    }
    lot_source_rules rules;
    find_sizes(source, &rules);
    return rules.most < rules.least
               ? left
               : lot_min(rules.most, left - (lot_orders_in(&rules, left) - 1) * rules.least);
}
