#include "api/request/suppliers.h"

#include "api/request/bind.h"
#include "api/request/fields.h"

/* Tables have filled the object already; JSON has `*at` for it. */
static bool read_supplier(const api_reader *reader, const api_batch_terms *terms, const char **at,
                          api_object *object, lot_listed_supplier *supplier) {
    api_json json;
    if ((*at && !(api_parse(reader->arena, api_next_element(at), &json, reader->problem) &&
                  api_read_object(reader, json, API_IN_SUPPLIER, object))) ||
        !api_check_shared_periods(terms, object, reader->problem)) {
        return false;
    }
    const api_field *fee = object->fields[API_KEY_SMALL_ORDER_FEE];
    supplier->id = api_name_of(object, API_KEY_ID)->plain;
    supplier->terms =
        (lot_supplier){.fixed_cost = api_series(object, API_KEY_FIXED_COST),
                       .min_value = api_series(object, API_KEY_MIN_VALUE).every,
                       .accepts_less = fee != NULL,
                       .small_order_fee = api_series(object, API_KEY_SMALL_ORDER_FEE).every};
    return !fee || supplier->terms.small_order_fee == 0 || object->fields[API_KEY_MIN_VALUE] ||
           API_FAIL(reader->problem, API_MISSING_FIELD, &fee->place,
                    "small_order_fee is paid below min_value, which is not set. Add it or, for a "
                    "charge on every delivery, use fixed_cost.");
}

bool api_read_suppliers(const api_reader *reader, const api_object *request,
                        api_batch_terms *terms) {
    const api_field *effort = request->fields[API_KEY_EFFORT];
    const api_field *list = request->fields[API_KEY_SUPPLIERS];
    lot_planning_terms *planning = &terms->planning;
    planning->effort = effort ? effort->numbers[0] : 1;
    if (effort && (planning->effort < LOT_LEAST_EFFORT || planning->effort > LOT_MOST_EFFORT)) {
        return API_FAIL(reader->problem, API_OUT_OF_RANGE, &effort->place,
                        "effort is %g. It must be from %g to %g.", planning->effort,
                        LOT_LEAST_EFFORT, LOT_MOST_EFFORT);
    }
    if (!list) {
        return true;
    }
    const char *at = list->text.text;
    api_object *objects = at ? lot_new(reader->arena, list->count, sizeof *objects) : list->objects;
    lot_listed_supplier *listed = lot_new(reader->arena, list->count, sizeof *listed);
    terms->suppliers = objects;
    terms->supplier_ids.arena = reader->arena;
    planning->suppliers = listed;
    planning->supplier_count = list->count;
    for (size_t i = 0; objects && listed && i < list->count; i++) {
        objects[i].place = api_element_place(list, i);
        if (!read_supplier(reader, terms, &at, &objects[i], &listed[i])) {
            return false;
        }
        if (api_number_of(&terms->supplier_ids, listed[i].id) != i) {
            return !reader->arena->failed &&
                   API_FAIL(reader->problem, API_DUPLICATE_FIELD,
                            &objects[i].fields[API_KEY_ID]->place,
                            "The supplier \"%s\" is listed twice. Keep one of them.",
                            API_SHORT(listed[i].id));
        }
    }
    return !reader->arena->failed;
}
