#include "api/request/suppliers.h"

#include <string.h>

#include "api/request/bind.h"
#include "api/request/fields.h"

/* Tables have filled the object already; JSON has `*at` for it. */
static bool read_supplier(const api_reader *reader, const api_batch_terms *terms, const char **at,
                          api_supplier *supplier) {
    api_object *object = &supplier->object;
    api_json json;
    if ((*at && !(api_parse(reader->arena, api_next_element(at), &json, reader->problem) &&
                  api_read_object(reader, json, API_IN_SUPPLIER, object))) ||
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
    suppliers->listed = lot_new(reader->arena, list->count, sizeof *suppliers->listed);
    const char *at = list->text.text;
    for (size_t i = 0; suppliers->listed && i < list->count; i++) {
        api_supplier *supplier = &suppliers->listed[i];
        supplier->object =
            at ? (api_object){.place = api_element_place(list, i)} : list->objects[i];
        if (!read_supplier(reader, terms, &at, supplier)) {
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

bool api_has_terms(const api_supplier *supplier) {
    return supplier && (supplier->terms.fixed_cost.each || supplier->terms.fixed_cost.every > 0 ||
                        supplier->terms.min_value > 0);
}

/* A supplier's terms hold for each location apart. */
static const api_name *account_at(lot_arena *arena, const api_name *supplier,
                                  const api_name *location) {
    api_name *account =
        lot_new(arena, 1, sizeof *account + strlen(supplier->plain) + strlen(location->plain) + 2);
    if (account) {
        *account = (api_name){supplier->json, (char *)(account + 1)};
        stpcpy(stpcpy(stpcpy((char *)(account + 1), supplier->plain), "\xFF"), location->plain);
    }
    return account;
}

bool api_link_suppliers(const api_reader *reader, const api_suppliers *suppliers, api_item *item) {
    api_problem *problem = reader->problem;
    const api_name *location = api_name_of(&item->object, API_KEY_LOCATION);
    for (api_source *source = item->sources;
         suppliers->is_given && source < item->sources + item->source_count; source++) {
        const size_t number = source->supplier
                                  ? api_look_up(&suppliers->ids, source->supplier->plain)
                                  : API_NOT_INDEXED;
        const api_supplier *supplier = source->listed =
            number == API_NOT_INDEXED ? NULL : &suppliers->listed[number];
        source->is_unlisted = source->supplier && !supplier;
        if (source->supplier && location &&
            !(source->account = account_at(reader->arena, source->supplier, location))) {
            return false;
        }
        char id[API_EXCERPT_SIZE];
        if (supplier && supplier->terms.min_value > 0 &&
            !source->object->fields[API_KEY_UNIT_COST]) {
            return API_FAIL(
                problem, API_MISSING_FIELD, &item->object.place,
                "The supplier \"%s\" has a min_value, so its items need a price. Add unit_cost.",
                api_excerpt(source->supplier->plain, strlen(source->supplier->plain), id));
        }
        if (supplier && !api_check_lengths(&supplier->object, item->rules.periods,
                                           "this item's demand", problem)) {
            return false;
        }
    }
    return true;
}
