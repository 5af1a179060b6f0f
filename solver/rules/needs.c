#include "solver/rules/needs.h"

#include "solver/core/fault.h"
#include "solver/core/host.h"

static lot_status check_rules(const lot_item *item, lot_fault *fault) {
    const struct {
        lot_levels levels;
        lot_field field;
        bool is_limit;
    } checks[] = {
        {{.each = item->scheduled_receipts}, LOT_FIELD_SCHEDULED_RECEIPTS, false},
        {item->safety_stock, LOT_FIELD_SAFETY_STOCK, false},
        {{.every = item->min_order}, LOT_FIELD_MIN_ORDER, false},
        {{.every = item->order_multiple}, LOT_FIELD_ORDER_MULTIPLE, false},
        {item->capacity, LOT_FIELD_CAPACITY, true},
        {item->max_inventory, LOT_FIELD_MAX_INVENTORY, true},
    };
    for (size_t i = 0; i < sizeof checks / sizeof *checks; i++) {
        const lot_levels levels = checks[i].levels;
        for (size_t j = 1; j <= (levels.each ? item->periods : 1); j++) {
            const lot_quantity value = lot_level_at(levels, j);
            if (value < 0 ||
                (value > LOT_MAX_QUANTITY && !(checks[i].is_limit && value == LOT_NO_LIMIT))) {
                return lot_refuse_at(fault, LOT_OUT_OF_RANGE, checks[i].field, levels.each ? j : 0);
            }
        }
    }
    return lot_in_range(item->initial_inventory)
               ? LOT_OK
               : lot_refuse_at(fault, LOT_OUT_OF_RANGE, LOT_FIELD_INITIAL_INVENTORY, 0);
}

static lot_status net_the_demand(const lot_item *item, lot_quantity *net_demand, lot_fault *fault) {
    lot_quantity demanded = 0;
    lot_quantity received = 0;
    net_demand[0] = 0;
    for (size_t j = 1; j <= item->periods; j++) {
        if (!lot_in_range(item->demand[j - 1])) {
            return lot_refuse_at(fault, LOT_OUT_OF_RANGE, LOT_FIELD_DEMAND, j);
        }
        demanded += item->demand[j - 1];
        received += item->scheduled_receipts ? item->scheduled_receipts[j - 1] : 0;
        if (!lot_in_range(demanded) || !lot_in_range(received)) {
            return lot_refuse_at(
                fault, LOT_TOTAL_OUT_OF_RANGE,
                lot_in_range(received) ? LOT_FIELD_DEMAND : LOT_FIELD_SCHEDULED_RECEIPTS, j);
        }
        net_demand[j] = demanded - received - item->initial_inventory;
    }
    return LOT_OK;
}

lot_quantity lot_largest_order(const lot_needs *needs, size_t period) {
    const lot_quantity capacity = lot_limit_at(needs->item->capacity, period);
    if (period <= needs->item->lead_time || capacity < needs->least_order) {
        return 0;
    }
    return capacity == LOT_NO_LIMIT ? capacity : capacity - capacity % needs->pack;
}

static void find_due(const lot_needs *needs) {
    lot_quantity supply = 0; /* S_j, the most that may have arrived */
    needs->due[0] = 0;
    for (size_t j = 1; j <= needs->item->periods; j++) {
        if (supply < LOT_NO_LIMIT) {
            supply += lot_min(lot_largest_order(needs, j), LOT_NO_LIMIT - supply);
        }
        const lot_quantity wanted =
            lot_level_at(needs->item->safety_stock, j) + needs->net_demand[j];
        needs->due[j] = lot_max(needs->due[j - 1], lot_min(wanted, supply));
    }
}

lot_status lot_find_needs(const lot_item *item, const lot_host *host, lot_needs *needs,
                          lot_fault *fault) {
    if (!item || item->periods == 0 || !item->demand) {
        return lot_refuse_at(fault, LOT_MISSING, LOT_FIELD_DEMAND, 0);
    }
    if (item->periods > LOT_MAX_ITEM_PERIODS) {
        return lot_refuse_at(fault, LOT_TOO_MANY, LOT_FIELD_DEMAND, 0);
    }
    lot_status status = lot_tariff_of_costs(&item->costs, item->periods, &needs->tariff, fault);
    if (status == LOT_OK) {
        status = check_rules(item, fault);
    }
    if (status != LOT_OK) {
        return status;
    }
    needs->item = item;
    needs->pack = lot_max(item->order_multiple, 1);
    needs->least_order = lot_max(lot_divide_up(item->min_order, needs->pack), 1) * needs->pack;
    needs->net_demand = lot_allocate(host, 2 * (item->periods + 1), sizeof *needs->net_demand);
    if (!needs->net_demand) {
        return LOT_NO_MEMORY;
    }
    needs->due = needs->net_demand + item->periods + 1;
    status = net_the_demand(item, needs->net_demand, fault);
    if (status == LOT_OK) {
        find_due(needs);
    } else {
        lot_release_needs(needs, host);
    }
    return status;
}

void lot_release_needs(const lot_needs *needs, const lot_host *host) {
    lot_release(host, needs->net_demand);
}
