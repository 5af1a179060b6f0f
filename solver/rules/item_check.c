#include "solver/rules/item_check.h"

#include "solver/core/fault.h"
#include "solver/rules/source.h"

typedef struct {
    lot_levels levels;
    lot_field field;
    bool is_limit;
} level_check;

static lot_status check_levels(const level_check *checks, size_t count, size_t periods,
                               lot_fault *fault) {
    for (const level_check *check = checks; check < checks + count; check++) {
        for (size_t j = 1; j <= (check->levels.each ? periods : 1); j++) {
            const lot_quantity value = lot_level_at(check->levels, j);
            if (value < 0 ||
                (value > LOT_MAX_QUANTITY && !(check->is_limit && value == LOT_NO_LIMIT))) {
                return lot_refuse_at(fault, LOT_OUT_OF_RANGE, check->field,
                                     check->levels.each ? j : 0);
            }
        }
    }
    return LOT_OK;
}

static lot_status check_sources(const lot_item *item, lot_fault *fault) {
    if (item->source_count > LOT_MAX_SOURCES || (item->source_count > 0 && !item->sources)) {
        return lot_refuse_at(fault, item->sources ? LOT_TOO_MANY : LOT_MISSING, LOT_FIELD_SOURCES,
                             0);
    }
    for (size_t k = 0; k < lot_source_count(item); k++) {
        const lot_source source = lot_source_of(item, k);
        const level_check checks[] = {
            {{.every = source.min_order}, LOT_FIELD_MIN_ORDER, false},
            {{.every = source.order_multiple}, LOT_FIELD_ORDER_MULTIPLE, false},
            {{.every = source.max_order}, LOT_FIELD_MAX_ORDER, false},
            {source.capacity, LOT_FIELD_CAPACITY, true},
        };
        lot_source_rules checked;
        lot_status status =
            check_levels(checks, sizeof checks / sizeof *checks, item->periods, fault);
        status = status == LOT_OK ? lot_check_source(item, k, &checked, fault) : status;
        if (status != LOT_OK) {
            if (fault && item->source_count > 0) {
                fault->source = k + 1;
            }
            return status;
        }
    }
    return LOT_OK;
}

static lot_status check_parcels(const lot_item *item, lot_field field, lot_fault *fault) {
    const bool expire = field == LOT_FIELD_EXPIRING_STOCK;
    const lot_parcel *parcels = expire ? item->expiring_stock : item->open_orders;
    const size_t count = expire ? item->expiring_count : item->open_order_count;
    if (count > 0 && (!parcels || (!expire && item->scheduled_receipts))) {
        return lot_refuse_at(fault, parcels ? LOT_CONFLICT : LOT_MISSING, field, 0);
    }
    lot_quantity total = 0;
    for (size_t i = 0; i < count; i++) {
        if (parcels[i].quantity < 0 || parcels[i].quantity > LOT_MAX_QUANTITY - total ||
            (!expire && (parcels[i].period == 0 || parcels[i].period > item->periods))) {
            return lot_refuse_at(fault, LOT_OUT_OF_RANGE, field, 0);
        }
        total += parcels[i].quantity;
    }
    return expire && total > lot_max(item->initial_inventory, 0)
               ? lot_refuse(
                     fault, LOT_CONFLICT,
                     (lot_fault){.field = field, .before = item->initial_inventory, .after = total})
               : LOT_OK;
}

static lot_status check_totals(const lot_item *item, lot_fault *fault) {
    if (!lot_in_range(item->initial_inventory)) {
        return lot_refuse_at(fault, LOT_OUT_OF_RANGE, LOT_FIELD_INITIAL_INVENTORY, 0);
    }
    lot_quantity demanded = 0;
    lot_quantity received = 0;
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
    }
    return LOT_OK;
}

static lot_status check_within(const lot_item *item, lot_fault *fault) {
    const lot_quantity *const arrays[] = {item->computed_safety_stock, item->firm_demand,
                                          item->order_limit};
    for (size_t i = 0; i < 3; i++) {
        for (size_t j = 1; arrays[i] && j <= item->periods; j++) {
            if (!lot_in_range(arrays[i][j - 1])) {
                return lot_refuse_at(fault, LOT_OUT_OF_RANGE, LOT_FIELD_SAFETY_STOCK, j);
            }
        }
    }
    lot_quantity total = 0;
    for (size_t j = 1; item->within && j <= item->periods; j++) {
        const lot_within_period *within = &item->within[j - 1];
        const lot_quantity amounts[] = {within->expired, within->lost, within->least_stock};
        for (size_t i = 0; i < 3; i++) {
            if (amounts[i] < 0 || amounts[i] > LOT_MAX_QUANTITY - (i < 2 ? total : 0)) {
                return lot_refuse_at(fault, LOT_OUT_OF_RANGE, LOT_FIELD_DEMAND, j);
            }
            total += i < 2 ? amounts[i] : 0;
        }
    }
    return LOT_OK;
}

lot_status lot_check_item(const lot_item *item, lot_fault *fault) {
    if (!item || item->periods == 0 || !item->demand) {
        return lot_refuse_at(fault, LOT_MISSING, LOT_FIELD_DEMAND, 0);
    }
    if (item->periods > LOT_MAX_ITEM_PERIODS) {
        return lot_refuse_at(fault, LOT_TOO_MANY, LOT_FIELD_DEMAND, 0);
    }
    const level_check checks[] = {
        {{.each = item->scheduled_receipts}, LOT_FIELD_SCHEDULED_RECEIPTS, false},
        {item->safety_stock, LOT_FIELD_SAFETY_STOCK, false},
        {{.every = item->postponement_margin}, LOT_FIELD_SAFETY_STOCK, false},
        {item->max_inventory, LOT_FIELD_MAX_INVENTORY, true},
    };
    lot_status status =
        item->source_count ? lot_check_costs(&item->costs, item->periods, fault) : LOT_OK;
    status = status == LOT_OK ? check_sources(item, fault) : status;
    status = status == LOT_OK
                 ? check_levels(checks, sizeof checks / sizeof *checks, item->periods, fault)
                 : status;
    status = status == LOT_OK ? check_totals(item, fault) : status;
    status = status == LOT_OK ? check_within(item, fault) : status;
    status = status == LOT_OK ? check_parcels(item, LOT_FIELD_SCHEDULED_RECEIPTS, fault) : status;
    return status == LOT_OK ? check_parcels(item, LOT_FIELD_EXPIRING_STOCK, fault) : status;
}
