#include "api/request/bind.h"

static lot_figures figures_of(const api_field *field) {
    return field ? (lot_figures){field->numbers, (uint32_t)field->count, field->is_array}
                 : (lot_figures){0};
}

static lot_amounts amounts_of(const api_field *field) {
    return field ? (lot_amounts){field->quantities, field->rests, field->lines,
                                 (uint32_t)field->count, field->is_array}
                 : (lot_amounts){0};
}

lot_series api_series(const api_object *object, api_key key) {
    return lot_series_of(figures_of(object->fields[key]));
}

lot_levels api_levels(const api_object *object, api_key key) {
    return lot_levels_of(amounts_of(object->fields[key]));
}

size_t api_choice(const api_object *object, api_key key) {
    return object->fields[key] ? object->fields[key]->choices[0] : 0;
}

const api_name *api_name_of(const api_object *object, api_key key) {
    return object->fields[key] ? object->fields[key]->names : NULL;
}

static void bind_field(api_key key, const api_field *field, void *member) {
    const api_type type = field->row->type;
    if (type <= API_LIMIT) {
        *(lot_amounts *)member = amounts_of(field);
    } else if (type == API_COST) {
        *(lot_figures *)member = figures_of(field);
    } else if (type == API_FLAG) {
        *(lot_option *)member = field->choices[0] ? LOT_YES : LOT_NO;
    } else if (type == API_ID) {
        *(const char **)member = field->names->plain;
    } else if (field->row->exclusive == API_LEAD_TIME) {
        *(lot_lead_time *)member =
            (lot_lead_time){key == API_KEY_LEAD_TIME        ? LOT_IN_PERIODS
                            : key == API_KEY_LEAD_TIME_DAYS ? LOT_IN_DAYS
                                                            : LOT_IN_WORKING_DAYS,
                            field->choices[0]};
    } else {
        *(size_t *)member = field->choices[0];
    }
}

static void bind_breaks(lot_arena *arena, const api_object *breaks, lot_buying_terms *terms) {
    const api_field *list = breaks->fields[API_KEY_TIERS];
    lot_price_break *tiers = lot_new(arena, list->count, sizeof *tiers);
    for (size_t i = 0; tiers && i < list->count; i++) {
        const api_field *const *tier = list->objects[i].fields;
        tiers[terms->breaks.count++] =
            (lot_price_break){amounts_of(tier[API_KEY_FROM]), figures_of(tier[API_KEY_UNIT_COST])};
    }
    terms->breaks.tiers = tiers;
    terms->breaks.kind = (lot_break_kind)api_choice(breaks, API_KEY_KIND);
}

void api_bind(lot_arena *arena, const api_object *object, lot_catalogue_item *item) {
    *item = (lot_catalogue_item){0};
    for (api_key key = 0; key < API_KEY_COUNT; key++) {
        if (object->fields[key] && api_keys[key].member) {
            bind_field(key, object->fields[key], (char *)item + api_keys[key].member - 1);
        }
    }
    if (object->fields[API_KEY_PRICE_BREAKS]) {
        bind_breaks(arena, object->fields[API_KEY_PRICE_BREAKS]->objects, &item->terms);
    }
}

const api_field *api_demand(const api_object *object) {
    const api_field *demand = object->fields[API_KEY_DEMAND];
    return demand ? demand : object->fields[API_KEY_CUMULATIVE_DEMAND];
}

const api_field *api_find_other_length(const api_object *object, size_t periods) {
    for (api_key key = 0; key < API_KEY_COUNT; key++) {
        const api_field *field = object->fields[key];
        if (!field) {
            continue;
        }
        if (field->is_array && !field->has_lines && field->row->shape != API_LIST &&
            field->count != periods) {
            return field;
        }
        for (size_t i = 0; field->row->type == API_NESTED && i < field->count; i++) {
            const api_field *inner = api_find_other_length(&field->objects[i], periods);
            if (inner) {
                return inner;
            }
        }
    }
    return NULL;
}

bool api_check_lengths(const api_object *object, size_t periods, const char *source,
                       api_problem *problem) {
    const api_field *odd = api_find_other_length(object, periods);
    return !odd || API_FAIL(problem, API_LENGTH_MISMATCH, &odd->place,
                            "%s has a length of %zu, but %s has %zu. Send one value per period%s.",
                            odd->row->name, odd->count, source, periods,
                            odd->row->shape == API_SERIES ? ", or a single number for all" : "");
}

bool api_check_not_both(const api_object *object, api_key first, api_key second,
                        api_problem *problem) {
    return !object->fields[first] || !object->fields[second] ||
           API_FAIL(problem, API_CONFLICTING_FIELDS, &object->fields[second]->place,
                    "%s and %s cannot go together. Send one of them.", api_keys[first].name,
                    api_keys[second].name);
}

bool api_refuse_without_calendar(const api_field *field, api_problem *problem) {
    return API_FAIL(problem, API_MISSING_FIELD, &field->place,
                    "%s needs a calendar. Give one, with its start and end, or count in periods.",
                    field->row->name);
}

bool api_check_exclusive(const api_object *object, api_problem *problem) {
    /* Of two, the one that is further down this list is at fault. */
    static const api_key keys[] = {
        API_KEY_CARRYING_RATE, API_KEY_HOLDING_COST,   API_KEY_ANNUAL_CARRYING_RATE,
        API_KEY_LEAD_TIME,     API_KEY_LEAD_TIME_DAYS, API_KEY_LEAD_TIME_WORKING_DAYS,
        API_KEY_FILL_RATE,     API_KEY_SHORTAGE_COST};
    const api_key *found[API_EXCLUSIVE_COUNT] = {0};
    for (const api_key *key = keys; key < keys + sizeof keys / sizeof *keys; key++) {
        const api_key **first = &found[api_keys[*key].exclusive];
        if (object->fields[*key] && *first) {
            return api_check_not_both(object, **first, *key, problem);
        }
        *first = object->fields[*key] ? key : *first;
    }
    return true;
}

void api_inherit(api_object *object, const api_object *from) {
    unsigned own = 0; /* a bit for each set of exclusive keys */
    for (api_key key = 0; key < API_KEY_COUNT; key++) {
        if (object->fields[key] && api_keys[key].exclusive) {
            own |= 1U << api_keys[key].exclusive;
        }
    }
    for (api_key key = 0; key < API_KEY_COUNT; key++) {
        if (from->fields[key] && !object->fields[key] && !(own >> api_keys[key].exclusive & 1)) {
            object->fields[key] = from->fields[key];
        }
    }
}

lot_costs api_costs(const api_object *object, lot_tier *tiers) {
    lot_costs costs = {.fixed_cost = api_series(object, API_KEY_FIXED_COST),
                       .unit_cost = api_series(object, API_KEY_UNIT_COST),
                       .carrying_rate = api_series(object, API_KEY_CARRYING_RATE),
                       .holding_cost = api_series(object, API_KEY_HOLDING_COST)};
    if (object->fields[API_KEY_PRICE_BREAKS]) {
        const api_object *breaks = object->fields[API_KEY_PRICE_BREAKS]->objects;
        const api_field *list = breaks->fields[API_KEY_TIERS];
        for (size_t i = 0; i < list->count; i++) {
            tiers[i] = (lot_tier){api_levels(&list->objects[i], API_KEY_FROM).every,
                                  api_series(&list->objects[i], API_KEY_UNIT_COST)};
        }
        costs.break_kind = (lot_break_kind)api_choice(breaks, API_KEY_KIND);
        costs.tier_count = list->count;
        costs.tiers = tiers;
    }
    return costs;
}

bool api_check_has_price(const api_object *object, api_problem *problem) {
    static const api_key need_price[] = {API_KEY_CARRYING_RATE, API_KEY_ANNUAL_CARRYING_RATE,
                                         API_KEY_SCALE_EXPONENT, API_KEY_PRICE_BREAKS};
    for (size_t i = 0; i < sizeof need_price / sizeof *need_price; i++) {
        const api_field *field = object->fields[need_price[i]];
        /* With sources it is they that need a price for the breaks. */
        if (field && !object->fields[API_KEY_UNIT_COST] &&
            (field->row->exclusive || !object->fields[API_KEY_SOURCES])) {
            /* A default is not at fault for an item that lacks a price. */
            const bool own = field->place.parent == &object->place;
            return API_FAIL(
                problem, API_MISSING_FIELD, own ? &field->place : &object->place,
                "%s needs the list price beside it. Add unit_cost%s.", field->row->name,
                field->row->exclusive ? ", or give the carrying as money in holding_cost" : "");
        }
    }
    return true;
}

bool api_check_terms(const api_object *object, api_problem *problem) {
    const api_field *demand = api_demand(object);
    if (!demand) {
        return API_FAIL(problem, API_MISSING_FIELD, &object->place,
                        "Add \"demand\", an array with one number per period, or "
                        "\"cumulative_demand\", its running totals.");
    }
    if (demand->count == 0 && !demand->has_lines) {
        return API_FAIL(problem, API_OUT_OF_RANGE, &demand->place,
                        "%s is empty. Send at least one period.", demand->row->name);
    }
    return api_check_not_both(object, API_KEY_DEMAND, API_KEY_CUMULATIVE_DEMAND, problem) &&
           api_check_exclusive(object, problem) &&
           api_check_not_both(object, API_KEY_PRICE_BREAKS, API_KEY_SCALE_EXPONENT, problem) &&
           api_check_has_price(object, problem) &&
           (demand->has_lines ||
            api_check_lengths(object, demand->count, demand->row->name, problem));
}
