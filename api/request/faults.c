#include "api/request/faults.h"

#include <stdio.h>

#include "api/request/bind.h"
#include "api/text/format.h"

static const api_field *field_at_fault(const api_object *object, const lot_fault *fault) {
    const api_field *breaks = object->fields[API_KEY_PRICE_BREAKS];
    if (breaks && fault->field == LOT_FIELD_BREAK_KIND) {
        return breaks->objects->fields[API_KEY_KIND];
    }
    if (breaks && (fault->field == LOT_FIELD_TIER_FROM || fault->field == LOT_FIELD_TIER_COST)) {
        const api_object *tier = &breaks->objects->fields[API_KEY_TIERS]->objects[fault->tier];
        return tier->fields[fault->field == LOT_FIELD_TIER_FROM ? API_KEY_FROM : API_KEY_UNIT_COST];
    }
    for (api_key key = 0; fault->field != LOT_FIELD_NONE && key < API_KEY_COUNT; key++) {
        if (object->fields[key] && api_keys[key].field == fault->field) {
            return object->fields[key];
        }
    }
    return NULL;
}

static void describe_not_concave(const lot_fault *fault, const api_place *place,
                                 api_problem *problem) {
    if (fault->field == LOT_FIELD_BREAK_KIND) {
        api_describe(problem, API_NOT_CONCAVE, place,
                     "All-units price breaks are not concave, so POST /solve takes only "
                     "\"incremental\" ones. POST /plan takes both kinds.");
        return;
    }
    char when[40] = "";
    if (fault->period > 0) {
        snprintf(when, sizeof when, " in period %zu", fault->period);
    }
    api_describe(
        problem, API_NOT_CONCAVE, place,
        "This tier's price%s is above the price of a smaller order. Prices must never rise "
        "with quantity: lower it, or remove the tier.",
        when);
}

/* Faults of max_order and of expiring_stock that lie in how they go with other keys. */
static void describe_misfit(lot_status status, const lot_fault *fault, const api_place *place,
                            api_problem *problem) {
    char before[API_NUMBER_SIZE];
    char after[API_NUMBER_SIZE];
    if (status == LOT_TOO_MANY) {
        api_describe(problem, API_LIMIT_EXCEEDED, place,
                     "The plan would list more than %d orders. Raise max_order, or check its unit.",
                     LOT_MAX_ORDERS);
    } else if (fault->field == LOT_FIELD_MAX_ORDER) {
        api_describe(problem, API_CONFLICTING_FIELDS, place,
                     "max_order is below %s, the smallest order that min_order and order_multiple "
                     "allow. Raise it, or lower those.",
                     api_quantity_text(fault->before, before));
    } else {
        api_describe(problem, API_CONFLICTING_FIELDS, place,
                     "expiring_stock adds up to %s, but is a part of initial_inventory, which is "
                     "%s. Count it there too.",
                     api_quantity_text(fault->after, after),
                     api_quantity_text(fault->before, before));
    }
}

static void describe_too_complex(const api_object *object, const api_place *place,
                                 api_problem *problem) {
    const bool packed =
        api_levels(object, API_KEY_ORDER_MULTIPLE).every > 0 || object->fields[API_KEY_SOURCES];
    api_describe(
        problem, API_TOO_COMPLEX, place,
        "The work budget ran out before a plan was proven best. Plan fewer periods%s, or %s.",
        object->fields[API_KEY_MAX_INVENTORY] ? "" : ", set a max_inventory",
        packed ? "round the packs to coarser sizes" : "set an order_multiple");
}

static void describe_field_fault(const api_object *object, const api_field *field,
                                 lot_status status, const lot_fault *fault, api_problem *problem) {
    const api_place place = fault->period > 0 && !field->has_lines
                                ? api_element_place(field, fault->period - 1)
                                : field->place;
    const char *name = field->row->name;
    char before[API_NUMBER_SIZE];
    char after[API_NUMBER_SIZE];
    switch (status) {
    case LOT_FIRST_DEMAND_NOT_POSITIVE:
        api_describe(
            problem, API_FIRST_DEMAND_NOT_POSITIVE, &place,
            "Period 1 needs no order: its demand is %s and the initial inventory is %s. "
            "The model needs demand above stock there. Set \"allow_covered_start\": true "
            "to solve it all the same.",
            api_quantity_text(fault->after, after),
            api_quantity_text(api_levels(object, API_KEY_INITIAL_INVENTORY).every, before));
        break;
    case LOT_DEMAND_DECREASES:
        api_describe(
            problem, API_CUMULATIVE_DEMAND_DECREASES, &place,
            "Cumulative demand falls from %s to %s in period %zu. POST /plan accepts returns.",
            api_quantity_text(fault->before, before), api_quantity_text(fault->after, after),
            fault->period);
        break;
    case LOT_TOTAL_OUT_OF_RANGE:
        api_describe(problem, API_OUT_OF_RANGE, &place,
                     "The running total of %s passes 10^12 in period %zu. Use a larger unit.", name,
                     fault->period);
        break;
    case LOT_TOO_MANY:
        api_describe(problem, API_LIMIT_EXCEEDED, &place,
                     "%s has %zu periods, but the scan takes at most %d. Send fewer, or do without "
                     "\"method\": \"scan\", scale_exponent and operators.",
                     name, field->count, LOT_MAX_SCAN_PERIODS);
        break;
    case LOT_NOT_CONCAVE:
        describe_not_concave(fault, &place, problem);
        break;
    case LOT_CONFLICT:
        if (fault->field == LOT_FIELD_TIER_FROM) {
            api_describe(problem, API_CONFLICTING_FIELDS, &place,
                         "Two tiers start from %s. Keep one of them.",
                         api_quantity_text(field->quantities[0], after));
        } else {
            api_describe(problem, API_CONFLICTING_FIELDS, &place,
                         "operators and %s cannot go together. Send one of them.", name);
        }
        break;
    default:
        api_describe(problem, API_OUT_OF_RANGE, &place,
                     "%s is out of range. A quantity may be at most 10^12 in size.", name);
    }
}

void api_describe_fault(const api_object *object, lot_status status, const lot_fault *fault,
                        api_problem *problem) {
    const api_place *whole = object->place.parent ? &object->place : NULL;
    const api_field *field = field_at_fault(object, fault);
    if (status == LOT_COST_OVERFLOW) {
        api_describe(problem, API_COST_OVERFLOW, whole,
                     "Even the least cost is above 10^308. Use smaller costs or fewer powers.");
    } else if (status == LOT_COSTS_TOO_FAR_APART) {
        api_describe(problem, API_LIMIT_EXCEEDED, whole,
                     "The largest and smallest costs are too far apart to prove a plan at these "
                     "quantities. Lower the prohibitive costs, or round the tiny ones to 0.");
    } else if (status == LOT_TOO_COMPLEX) {
        describe_too_complex(object, whole, problem);
    } else if ((status == LOT_TOO_MANY || status == LOT_CONFLICT) &&
               (fault->field == LOT_FIELD_MAX_ORDER || fault->field == LOT_FIELD_EXPIRING_STOCK)) {
        describe_misfit(status, fault, field ? &field->place : whole, problem);
    } else if (field) {
        describe_field_fault(object, field, status, fault, problem);
    } else if (status != LOT_NO_MEMORY && status != LOT_STOPPED) {
        api_describe(problem, API_INTERNAL_ERROR, NULL,
                     "The solver gave status %d. Please report it.", status);
    }
}
