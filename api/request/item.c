#include "api/request/item.h"

#include <string.h>

#include "api/request/bind.h"
#include "api/request/calendar.h"
#include "api/request/events.h"
#include "api/request/faults.h"
#include "api/request/fields.h"

/* 0 if each item's demand says how many there are. */
static size_t shared_periods(const api_batch_terms *terms) {
    return terms->calendar ? terms->calendar->periods : terms->labels ? terms->labels->count : 0;
}

bool api_check_shared_periods(const api_batch_terms *terms, const api_object *object,
                              api_problem *problem) {
    return shared_periods(terms) == 0 ||
           api_check_lengths(object, shared_periods(terms),
                             terms->calendar ? "the calendar" : "periods", problem);
}

/* The checks of an object and its sources that need no other object. */
static bool check_own_keys(const api_batch_terms *terms, const api_object *object,
                           api_problem *problem) {
    for (api_key key = 0; !terms->calendar && key < API_KEY_COUNT; key++) {
        if (object->fields[key] && api_keys[key].needs_calendar) {
            return api_refuse_without_calendar(object->fields[key], problem);
        }
    }
    const api_field *sources = object->fields[API_KEY_SOURCES];
    for (size_t i = 0; sources && i < sources->count; i++) {
        if (!check_own_keys(terms, &sources->objects[i], problem)) {
            return false;
        }
    }
    return api_check_exclusive(object, problem);
}

static const api_key line_keys[] = {API_KEY_DEMAND, API_KEY_SCHEDULED_RECEIPTS,
                                    API_KEY_EXPIRING_STOCK};
enum { LINE_KEYS = sizeof line_keys / sizeof *line_keys };

static bool read_all_lines(const api_reader *reader, const api_batch_terms *terms,
                           api_object *object) {
    for (size_t i = 0; i < LINE_KEYS; i++) {
        const api_field **field = &object->fields[line_keys[i]];
        if (*field && ((*field)->has_lines || (terms->calendar && (*field)->count == 0))) {
            *field = api_read_lines(reader, *field, terms->calendar, terms->offset);
            if (!*field) {
                return false;
            }
        }
    }
    return true;
}

static bool check_defaults(const api_reader *reader, api_batch_terms *terms) {
    api_object defaults = *terms->defaults;
    if (!check_own_keys(terms, &defaults, reader->problem) ||
        !api_take_events(reader, &defaults, terms->offset, &terms->events) ||
        !read_all_lines(reader, terms, &defaults) ||
        !api_check_shared_periods(terms, &defaults, reader->problem)) {
        return false;
    }
    const api_field *array = api_find_other_length(&defaults, SIZE_MAX);
    const size_t periods = array ? array->count : 1;
    if (api_find_other_length(&defaults, periods)) {
        return true;
    }
    lot_tier tiers[LOT_MAX_TIERS];
    lot_costs costs = api_costs(&defaults, tiers);
    if (!defaults.fields[API_KEY_UNIT_COST]) {
        costs.unit_cost.every = LOT_MAX_COST;
    }
    lot_fault fault;
    const lot_status status = lot_check_costs(&costs, periods, &fault);
    if (status != LOT_OK) {
        api_describe_fault(&defaults, status, &fault, reader->problem);
    }
    return status == LOT_OK;
}

bool api_read_batch_terms(const api_reader *reader, const api_object *request,
                          api_batch_terms *terms) {
    const api_field *defaults = request->fields[API_KEY_DEFAULTS];
    const api_field *compare = request->fields[API_KEY_COMPARE];
    const api_field *calendar = request->fields[API_KEY_CALENDAR];
    *terms = (api_batch_terms){.defaults = defaults ? defaults->objects : NULL,
                               .labels = request->fields[API_KEY_PERIODS],
                               .planning.due_only = api_choice(request, API_KEY_DUE_ONLY),
                               .compares = compare != NULL,
                               .brief = api_choice(request, API_KEY_BRIEF)};
    unsigned seen = 0;
    for (size_t i = 0; compare && i < compare->count; i++) {
        if (!(seen >> compare->choices[i] & 1)) {
            terms->planning.rules[terms->planning.rule_count++] = (lot_rule)compare->choices[i];
        }
        seen |= 1U << compare->choices[i];
    }
    if (terms->labels && terms->labels->count == 0) {
        return API_FAIL(reader->problem, API_OUT_OF_RANGE, &terms->labels->place,
                        "periods is empty. Send one label per period, or leave the key out.");
    }
    if (!api_check_not_both(request, API_KEY_CALENDAR, API_KEY_PERIODS, reader->problem)) {
        return false;
    }
    terms->planning.calendar = terms->calendar =
        calendar ? api_read_calendar(reader, calendar->objects, &terms->offset) : NULL;
    return (!calendar || terms->calendar) && (!defaults || check_defaults(reader, terms));
}

static void apply_defaults(api_object *item, const api_object *defaults) {
    const bool names_one = item->fields[API_KEY_SUPPLIER] && !item->fields[API_KEY_SOURCES];
    if (defaults) {
        api_inherit(item, defaults);
    }
    const api_field *sources = item->fields[API_KEY_SOURCES];
    item->fields[API_KEY_SOURCES] = names_one || !sources || sources->count == 0 ? NULL : sources;
}

static lot_day_range range_of(const api_item *item, const api_object *stockout) {
    return (lot_day_range){
        api_day_in_zone(stockout->fields[API_KEY_FROM_DAY]->moments[0], item->terms->offset),
        api_day_in_zone(stockout->fields[API_KEY_TO_DAY]->moments[0], item->terms->offset)};
}

static bool read_history(const api_reader *reader, api_item *item) {
    const api_field **fields = item->object.fields;
    const api_field *sales = fields[API_KEY_HISTORY];
    const api_field *stockouts = fields[API_KEY_STOCKOUTS];
    sales = sales->has_lines ? api_read_lines(reader, sales, true, item->terms->offset) : sales;
    for (size_t i = 0; sales && sales->has_lines && i < sales->count; i++) {
        if (!sales->lines[i].date) {
            const api_place place = api_element_place(sales, i);
            return API_FAIL(
                reader->problem, API_MISSING_FIELD, &place,
                "This line of history has no date. Add one, or send one number for each period.");
        }
    }
    for (size_t i = 0; stockouts && i < stockouts->count; i++) {
        const lot_day_range days = range_of(item, &stockouts->objects[i]);
        if (days.last < days.first) {
            return API_FAIL(reader->problem, API_OUT_OF_RANGE,
                            &stockouts->objects[i].fields[API_KEY_TO_DAY]->place,
                            "This stockout ends before it begins. Swap from and to, or mend them.");
        }
    }
    fields[API_KEY_HISTORY] = sales;
    fields[API_KEY_DEMAND_SD] = NULL;
    return sales != NULL;
}

bool api_take_defaults(const api_reader *reader, api_item *item) {
    api_object *object = &item->object;
    const api_field *const *fields = object->fields;
    const api_field *aim =
        fields[fields[API_KEY_FILL_RATE] ? API_KEY_FILL_RATE : API_KEY_SHORTAGE_COST];
    const api_field *of_history =
        fields[fields[API_KEY_STOCKOUTS] ? API_KEY_STOCKOUTS : API_KEY_EVENTS];
    if (!fields[API_KEY_DEMAND] && !fields[API_KEY_HISTORY]) {
        return API_FAIL(
            reader->problem, API_MISSING_FIELD, &object->place,
            "The key \"demand\" is required here. Add it, or past sales as \"history\".");
    }
    if (!check_own_keys(item->terms, object, reader->problem) ||
        !api_check_not_both(object, API_KEY_HISTORY, API_KEY_DEMAND_SD, reader->problem) ||
        !api_take_events(reader, object, item->terms->offset, &item->events)) {
        return false;
    }
    apply_defaults(object, item->terms->defaults);
    object->fields[API_KEY_EVENTS] = NULL;
    if (fields[API_KEY_HISTORY]) {
        return read_history(reader, item);
    }
    const api_field *idle = of_history ? of_history : fields[API_KEY_DEMAND_SD] ? NULL : aim;
    return !idle || API_FAIL(reader->problem, API_MISSING_FIELD, &idle->place,
                             "%s needs history%s beside it. Add that, or leave it out.",
                             idle->row->name, of_history ? "" : " or demand_sd");
}

/* The keys of one of lot_way_to_buy, with those that it inherits. `room` may hold them. */
static const api_object *source_keys(const api_object *item, size_t source, api_object *room) {
    if (!item->fields[API_KEY_SOURCES]) {
        return item;
    }
    *room = item->fields[API_KEY_SOURCES]->objects[source];
    api_inherit(room, item);
    room->fields[API_KEY_SOURCES] = NULL;
    return room;
}

const api_name *api_supplier_of(const api_item *item, size_t source) {
    const api_field *sources = item->object.fields[API_KEY_SOURCES];
    return api_name_of(sources ? &sources->objects[source] : &item->object, API_KEY_SUPPLIER);
}

const api_name *api_id_of_open_order(const api_item *item, size_t line) {
    const api_name **ids = item->object.fields[API_KEY_SCHEDULED_RECEIPTS]->line_ids;
    return ids ? ids[line] : NULL;
}

/* Finds the supplier among the listed ones, and checks the item against its terms. */
static bool link_supplier(const api_item *item, const api_object *keys, lot_buying_terms *way,
                          api_problem *problem) {
    const api_batch_terms *terms = item->terms;
    const size_t number =
        way->supplier ? api_look_up(&terms->supplier_ids, way->supplier) : API_NOT_INDEXED;
    if (number == API_NOT_INDEXED) {
        return true;
    }
    way->listed = &terms->planning.suppliers[number];
    if (way->listed->terms.min_value > 0 && !keys->fields[API_KEY_UNIT_COST]) {
        return API_FAIL(
            problem, API_MISSING_FIELD, &item->object.place,
            "The supplier \"%s\" has a min_value, so its items need a price. Add unit_cost.",
            API_SHORT(way->supplier));
    }
    return api_check_lengths(&terms->suppliers[number], item->plain.periods, "this item's demand",
                             problem);
}

static bool take_sources(const api_reader *reader, const api_object *object, api_item *item) {
    const api_field *list = object->fields[API_KEY_SOURCES];
    lot_buying_terms *ways =
        list ? lot_new(reader->arena, list->count, sizeof *ways) : &item->plain.terms;
    api_object room;
    for (size_t i = 0; ways && list && i < list->count; i++) {
        lot_catalogue_item source;
        api_bind(reader->arena, &list->objects[i], &source);
        ways[item->plain.source_count++] = source.terms;
        item->plain.sources = ways;
        if (!api_check_has_price(source_keys(object, i, &room), reader->problem)) {
            return false;
        }
    }
    for (size_t i = 0; ways && i < lot_ways_to_buy(&item->plain); i++) {
        if (!link_supplier(item, source_keys(object, i, &room), &ways[i], reader->problem)) {
            return false;
        }
    }
    return !reader->arena->failed;
}

/* A history needs no known orders beside it, but a fault in its forecast needs a place. */
static bool stand_in_for_demand(lot_arena *arena, api_object *object) {
    return object->fields[API_KEY_DEMAND] ||
           api_add_field(arena, object, API_KEY_DEMAND, object->fields[API_KEY_HISTORY]->place, 0,
                         true);
}

static bool check_and_bind(const api_reader *reader, api_object *object, api_item *item) {
    const api_batch_terms *terms = item->terms;
    if (!stand_in_for_demand(reader->arena, object)) {
        return false;
    }
    const api_field *demand = api_demand(object);
    if (demand->has_lines && shared_periods(terms) == 0) {
        return API_FAIL(reader->problem, API_MISSING_FIELD, &demand->place,
                        "Demand as a list of lines needs a calendar. Add \"calendar\" with its "
                        "start and end, or send one number per period.");
    }
    if (!read_all_lines(reader, terms, object) ||
        !api_check_shared_periods(terms, object, reader->problem) ||
        !api_check_terms(object, reader->problem)) {
        return false;
    }
    api_bind(reader->arena, object, &item->plain);
    item->plain.periods = shared_periods(terms) ? shared_periods(terms) : demand->count;
    return take_sources(reader, object, item);
}

bool api_complete_item(const api_reader *reader, api_item *item) {
    const api_field *stockouts = item->object.fields[API_KEY_STOCKOUTS];
    item->object.fields[API_KEY_STOCKOUTS] = NULL;
    item->has_failed = !check_and_bind(reader, &item->object, item);
    if (!item->object.fields[API_KEY_HISTORY]) {
        return !item->has_failed;
    }
    if (item->has_failed) {
        api_object rest = item->object;
        for (size_t i = 0; i < LINE_KEYS; i++) {
            rest.fields[line_keys[i]] = NULL;
        }
        if (!check_and_bind(&(api_reader){reader->arena, &(api_problem){0}, 0, NULL}, &rest,
                            item)) {
            api_bind(reader->arena, &rest, &item->plain);
        }
    }
    lot_day_range *ranges =
        stockouts ? lot_new(reader->arena, stockouts->count, sizeof *ranges) : NULL;
    for (size_t i = 0; ranges && i < stockouts->count; i++) {
        ranges[item->plain.stockout_count++] = range_of(item, &stockouts->objects[i]);
    }
    item->plain.stockouts = ranges;
    item->plain.events = item->events;
    item->plain.shared_events = item->terms->events;
    return !item->has_failed && !reader->arena->failed;
}

void api_describe_item_fault(const api_item *item, const lot_item_result *result,
                             api_problem *problem) {
    const lot_fault *fault = &result->fault;
    problem->code = API_NO_PROBLEM;
    if (result->faulty_line > 0) {
        const api_field *lines = item->object.fields[line_keys[fault->field != LOT_FIELD_DEMAND]];
        const api_place place = api_element_place(lines, result->faulty_line - 1);
        api_describe(problem, API_OUT_OF_RANGE, &place,
                     "With this line, %s in period %zu passes 10^12. Use a larger unit.",
                     lines->row->name, fault->period);
        return;
    }
    api_object room;
    api_describe_fault(fault->source ? source_keys(&item->object, fault->source - 1, &room)
                                     : &item->object,
                       result->status, fault, problem);
}
