#include "solver/rules/source.h"

#include "solver/core/fault.h"

lot_source lot_source_of(const lot_item *item, size_t way) {
    return item->source_count ? item->sources[way]
                              : (lot_source){.supplier = item->supplier,
                                             .costs = item->costs,
                                             .lead_time = item->lead_time,
                                             .min_order = item->min_order,
                                             .order_multiple = item->order_multiple,
                                             .max_order = item->max_order,
                                             .capacity = item->capacity};
}

static void find_sizes(const lot_source *source, lot_way *way) {
    way->pack = lot_max(source->order_multiple, 1);
    way->least = lot_max(lot_divide_up(source->min_order, way->pack), 1) * way->pack;
    way->most =
        source->max_order > 0 ? source->max_order - source->max_order % way->pack : LOT_NO_LIMIT;
}

lot_status lot_find_way(const lot_item *item, size_t index, lot_way *way, lot_fault *fault) {
    const lot_source source = lot_source_of(item, index);
    way->supplier = source.supplier;
    way->lead_time = source.lead_time;
    way->capacity = source.capacity;
    way->closed = item->closed;
    way->last_ordinary = item->periods;
    find_sizes(&source, way);
    return way->most < way->least
               ? lot_refuse(fault, LOT_CONFLICT,
                            (lot_fault){.field = LOT_FIELD_MAX_ORDER, .before = way->least})
               : lot_tariff_of_costs(&source.costs, item->periods, &way->tariff, fault);
}

lot_quantity lot_largest_total(const lot_way *way, size_t period) {
    const lot_quantity capacity = lot_limit_at(way->capacity, period);
    const lot_quantity least = lot_least_order(way, period);
    if (period <= way->lead_time || capacity < least || (way->closed && way->closed[period - 1])) {
        return 0;
    }
    if (capacity == LOT_NO_LIMIT) {
        return capacity;
    }
    const lot_quantity total = capacity - capacity % way->pack;
    const int64_t orders = lot_orders_in(way, total);
    return orders * least <= total ? total : (orders - 1) * way->most;
}

lot_quantity lot_round_up(const lot_way *way, size_t period, lot_quantity wanted) {
    const lot_quantity total = lot_divide_up(wanted, way->pack) * way->pack;
    return lot_max(total, lot_orders_in(way, total) * lot_least_order(way, period));
}

lot_quantity lot_next_order(const lot_source *source, lot_quantity left) {
    if (!source || source->max_order <= 0 || left <= source->max_order ||
        !lot_in_range(source->min_order) || !lot_in_range(source->order_multiple)) {
        return left;
    }
    lot_way way;
    find_sizes(source, &way);
    return way.most < way.least
               ? left
               : lot_min(way.most, left - (lot_orders_in(&way, left) - 1) * way.least);
}
