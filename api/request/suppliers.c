#include "api/request/suppliers.h"

#include <string.h>

#include "api/request/fields.h"
#include "api/request/terms.h"

static bool read_supplier(const api_reader *reader, const api_batch_terms *terms, api_text text,
                          api_supplier *supplier) {
    api_object *object = &supplier->object;
    api_json json;
    if (!api_parse(reader->arena, text, &json, reader->problem) ||
        !api_read_object(reader, json, API_IN_SUPPLIER, object) ||
        !api_check_shared_periods(terms, object, reader->problem)) {
        return false;
    }
    const api_field *fee = object->fields[API_KEY_SMALL_ORDER_FEE];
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
                        const api_batch_terms *terms, api_suppliers *suppliers) {
    const api_field *effort = request->fields[API_KEY_EFFORT];
    const api_field *list = request->fields[API_KEY_SUPPLIERS];
    *suppliers = (api_suppliers){.is_given = list != NULL,
                                 .effort = effort ? effort->numbers[0] : 1,
                                 .ids.arena = reader->arena};
    if (effort && (suppliers->effort < LOT_LEAST_EFFORT || suppliers->effort > LOT_MOST_EFFORT)) {
        return API_FAIL(reader->problem, API_OUT_OF_RANGE, &effort->place,
                        "effort is %g. It must be from %g to %g.", suppliers->effort,
                        LOT_LEAST_EFFORT, LOT_MOST_EFFORT);
    }
    if (!list) {
        return true;
    }
    suppliers->listed = api_allocate(reader->arena, list->count, sizeof *suppliers->listed);
    const char *at = list->json.text.text;
    for (size_t i = 0; suppliers->listed && i < list->count; i++) {
        api_supplier *supplier = &suppliers->listed[i];
        supplier->object.place = api_element_place(list, i);
        if (!read_supplier(reader, terms, api_next_element(&at), supplier)) {
            return false;
        }
        const api_field *id = supplier->object.fields[API_KEY_ID];
        char sent[API_EXCERPT_SIZE];
        if (api_number_of(&suppliers->ids, id->names->plain) != i) {
            return !reader->arena->failed &&
                   API_FAIL(reader->problem, API_DUPLICATE_FIELD, &id->place,
                            "The supplier \"%s\" is listed twice. Keep one of them.",
                            api_excerpt(id->names->plain, strlen(id->names->plain), sent));
        }
    }
    return suppliers->listed != NULL;
}

const api_supplier *api_find_supplier(const api_suppliers *suppliers, const api_name *name) {
    const size_t number = name ? api_look_up(&suppliers->ids, name->plain) : API_NOT_INDEXED;
    return number == API_NOT_INDEXED ? NULL : &suppliers->listed[number];
}

bool api_has_terms(const api_supplier *supplier) {
    return supplier && (supplier->terms.fixed_cost.each || supplier->terms.fixed_cost.every > 0 ||
                        supplier->terms.min_value > 0);
}

bool api_check_supplied(const api_suppliers *suppliers, const api_item *item,
                        api_problem *problem) {
    for (const api_way *way = item->ways; way < item->ways + item->way_count; way++) {
        const api_supplier *supplier = api_find_supplier(suppliers, way->supplier);
        char id[API_EXCERPT_SIZE];
        if (supplier && supplier->terms.min_value > 0 && !way->object->fields[API_KEY_UNIT_COST]) {
            return API_FAIL(
                problem, API_MISSING_FIELD, &item->object.place,
                "The supplier \"%s\" has a min_value, so its items need a price. Add unit_cost.",
                api_excerpt(way->supplier->plain, strlen(way->supplier->plain), id));
        }
        if (supplier && !api_check_lengths(&supplier->object, item->rules.periods,
                                           "this item's demand", problem)) {
            return false;
        }
    }
    return true;
}
