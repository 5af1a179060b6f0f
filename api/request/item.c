#include "api/request/item.h"

#include <string.h>

#include "api/request/bind.h"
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

static bool read_all_lines(const api_reader *reader, const api_batch_terms *terms,
                           api_object *object, size_t periods) {
    for (size_t i = 0; i < sizeof line_keys / sizeof *line_keys; i++) {
        const api_field **field = &object->fields[line_keys[i]];
        if (*field && ((*field)->has_lines || (terms->calendar && (*field)->count == 0))) {
            *field = api_read_lines(reader, *field, terms->calendar, terms->offset, periods);
            if (!*field) {
                return false;
            }
        }
    }
    return true;
}

static bool check_defaults(const api_reader *reader, const api_batch_terms *terms) {
    api_object defaults = *terms->defaults;
    if (!check_own_keys(terms, &defaults, reader->problem) ||
        !read_all_lines(reader, terms, &defaults, LOT_MAX_ITEM_PERIODS) ||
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
                               .compares = compare != NULL,
                               .brief = api_choice(request, API_KEY_BRIEF)};
    unsigned seen = 0;
    for (size_t i = 0; compare && i < compare->count; i++) {
        if (!(seen >> compare->choices[i] & 1)) {
            terms->rules[terms->rule_count++] = (lot_rule)compare->choices[i];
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
    terms->calendar =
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

/* The lines that lie within the periods, or all of those that expire. */
static lot_parcel *parcels_of(lot_arena *arena, api_item *item, const api_field *field,
                              size_t *count) {
    const bool are_orders = field->row == &api_keys[API_KEY_SCHEDULED_RECEIPTS];
    lot_parcel *parcels = lot_new(arena, field->count, sizeof *parcels);
    if (are_orders) {
        item->open_lines = lot_new(arena, field->count, sizeof(const api_line *));
    }
    for (size_t i = 0; !arena->failed && i < field->count; i++) {
        const api_line *line = &field->lines[i];
        if (are_orders && line->period <= item->rules.periods) {
            item->open_lines[*count] = line;
            parcels[(*count)++] =
                (lot_parcel){line->period ? line->period : 1, field->quantities[i]};
        } else if (!are_orders && line->period <= item->rules.periods) {
            parcels[(*count)++] = (lot_parcel){line->period, field->quantities[i]};
        } else if (!are_orders) {
            /* It outlasts the horizon, and any periods that demand_continues adds. */
            parcels[(*count)++] = (lot_parcel){SIZE_MAX, field->quantities[i]};
        }
    }
    return parcels;
}

/* Lots that were each rounded up may come to a few millionths more than the stock they are part
 * of. */
static void fit_into_stock(const api_object *object) {
    const api_field *lots = object->fields[API_KEY_EXPIRING_STOCK];
    lot_quantity left = api_levels(object, API_KEY_INITIAL_INVENTORY).every;
    for (size_t i = 0; lots->rests && left >= 0 && i < lots->count; i++) {
        if (lots->quantities[i] > left && lots->quantities[i] - left <= (lot_quantity)i) {
            lots->quantities[i] = left;
        }
        left -= lots->quantities[i];
    }
}

static bool place_lines(const api_reader *reader, api_item *item) {
    const api_field **fields = item->object.fields;
    lot_item *rules = &item->rules;
    item->receipt_lines = NULL;
    if (fields[API_KEY_EXPIRING_STOCK]) {
        fit_into_stock(&item->object);
        rules->expiring_stock =
            parcels_of(reader->arena, item, fields[API_KEY_EXPIRING_STOCK], &rules->expiring_count);
    }
    if (fields[API_KEY_SCHEDULED_RECEIPTS] && fields[API_KEY_SCHEDULED_RECEIPTS]->has_lines) {
        item->receipt_lines = fields[API_KEY_SCHEDULED_RECEIPTS];
        rules->open_orders = item->open_orders = parcels_of(
            reader->arena, item, fields[API_KEY_SCHEDULED_RECEIPTS], &rules->open_order_count);
    }
    memset(item->out_of_horizon, 0, sizeof item->out_of_horizon);
    item->demand_lines = fields[API_KEY_DEMAND]->has_lines ? fields[API_KEY_DEMAND] : NULL;
    for (size_t i = 0; i < 2; i++) {
        const api_field **field = &fields[line_keys[i]];
        if (*field && (*field)->has_lines) {
            *field = api_total_lines(reader, *field, rules->periods, item->out_of_horizon[i]);
            if (!*field) {
                return false;
            }
        }
    }
    return !reader->arena->failed;
}

static bool charge_by_days(lot_arena *arena, api_item *item) {
    const lot_calendar *calendar = item->terms->calendar;
    const lot_series annual = api_series(&item->object, API_KEY_ANNUAL_CARRYING_RATE);
    const bool varies =
        annual.each || calendar->length == LOT_MONTH ||
        (calendar->length == LOT_WEEK && calendar->starts[1] - calendar->starts[0] < 7);
    const size_t count = varies ? calendar->periods : 1;
    double *rates = lot_new(arena, count, sizeof *rates);
    for (size_t j = 0; rates && j < count; j++) {
        rates[j] = (annual.each ? annual.each[j] : annual.every) *
                   (calendar->starts[j + 1] - calendar->starts[j]) / 365;
        item->rules.costs.carrying_rate = (lot_series){rates[0], varies ? rates : NULL};
    }
    return rates != NULL;
}

static void add_source(api_item *item, const api_object *object, lot_costs costs) {
    const api_field *const *fields = object->fields;
    const lot_lead_time lead =
        fields[API_KEY_LEAD_TIME_DAYS]
            ? (lot_lead_time){LOT_IN_DAYS, api_choice(object, API_KEY_LEAD_TIME_DAYS)}
        : fields[API_KEY_LEAD_TIME_WORKING_DAYS]
            ? (lot_lead_time){LOT_IN_WORKING_DAYS,
                              api_choice(object, API_KEY_LEAD_TIME_WORKING_DAYS)}
            : (lot_lead_time){LOT_IN_PERIODS, api_choice(object, API_KEY_LEAD_TIME)};
    item->sources[item->source_count] =
        (api_source){.object = object,
                     .lead = lead,
                     .supplier = api_name_of(object, API_KEY_SUPPLIER),
                     .account = api_name_of(object, API_KEY_SUPPLIER)};
    item->source_rules[item->source_count++] =
        (lot_source){.costs = costs,
                     .lead_time = lot_periods_out_of_reach(item->terms->calendar, lead),
                     .min_order = api_levels(object, API_KEY_MIN_ORDER).every,
                     .order_multiple = api_levels(object, API_KEY_ORDER_MULTIPLE).every,
                     .max_order = api_levels(object, API_KEY_MAX_ORDER).every,
                     .capacity = api_levels(object, API_KEY_CAPACITY)};
}

static lot_costs costs_in(lot_arena *arena, const api_object *object) {
    lot_tier *tiers =
        object->fields[API_KEY_PRICE_BREAKS] ? lot_new(arena, LOT_MAX_TIERS, sizeof *tiers) : NULL;
    return arena->failed ? (lot_costs){0} : api_costs(object, tiers);
}

static bool take_source(const api_reader *reader, api_item *item, const api_object *sent) {
    api_object *source = lot_new(reader->arena, 1, sizeof *source);
    if (!source) {
        return false;
    }
    *source = *sent;
    api_inherit(source, &item->object);
    source->fields[API_KEY_SOURCES] = NULL;
    add_source(item, source, costs_in(reader->arena, source));
    return !reader->arena->failed && api_check_has_price(source, reader->problem);
}

static bool list_sources(const api_reader *reader, api_item *item) {
    const api_field *sources = item->object.fields[API_KEY_SOURCES];
    item->source_count = 0;
    item->source_rules =
        lot_new(reader->arena, sources ? sources->count : 1, sizeof *item->source_rules);
    item->sources = lot_new(reader->arena, sources ? sources->count : 1, sizeof *item->sources);
    if (reader->arena->failed) {
        return false;
    }
    if (!sources) {
        add_source(item, &item->object, item->rules.costs);
        item->rules.lead_time = item->source_rules->lead_time;
        return true;
    }
    for (size_t i = 0; i < sources->count; i++) {
        if (!take_source(reader, item, &sources->objects[i])) {
            return false;
        }
    }
    item->rules.sources = item->source_rules;
    item->rules.source_count = sources->count;
    item->rules.costs.tier_count = 0;
    return true;
}

bool api_take_defaults(const api_reader *reader, api_item *item) {
    api_object *object = &item->object;
    const api_field *const *fields = object->fields;
    const api_field *aim =
        fields[fields[API_KEY_FILL_RATE] ? API_KEY_FILL_RATE : API_KEY_SHORTAGE_COST];
    const api_field *stockouts = fields[API_KEY_STOCKOUTS];
    item->history = NULL;
    item->uncertainty = NULL;
    if (!fields[API_KEY_DEMAND] && !fields[API_KEY_HISTORY]) {
        return API_FAIL(
            reader->problem, API_MISSING_FIELD, &object->place,
            "The key \"demand\" is required here. Add it, or past sales as \"history\".");
    }
    if (!check_own_keys(item->terms, object, reader->problem) ||
        !api_check_not_both(object, API_KEY_HISTORY, API_KEY_DEMAND_SD, reader->problem)) {
        return false;
    }
    apply_defaults(object, item->terms->defaults);
    const api_field *idle = fields[API_KEY_HISTORY]     ? NULL
                            : stockouts                 ? stockouts
                            : fields[API_KEY_DEMAND_SD] ? NULL
                                                        : aim;
    return !idle || API_FAIL(reader->problem, API_MISSING_FIELD, &idle->place,
                             "%s needs history%s beside it. Add that, or leave it out.",
                             idle->row->name, stockouts ? "" : " or demand_sd");
}

bool api_prepare_item(const api_reader *reader, api_item *item) {
    const api_batch_terms *terms = item->terms;
    api_object *object = &item->object;
    const api_field *demand = api_demand(object);
    if (demand->has_lines && shared_periods(terms) == 0) {
        return API_FAIL(reader->problem, API_MISSING_FIELD, &demand->place,
                        "Demand as a list of lines needs a calendar. Add \"calendar\" with its "
                        "start and end, or send one number per period.");
    }
    item->rules =
        (lot_item){.periods = shared_periods(terms) ? shared_periods(terms) : demand->count,
                   .closed = terms->calendar ? terms->calendar->closed : NULL};
    if (!read_all_lines(reader, terms, object, item->rules.periods) ||
        !api_check_shared_periods(terms, object, reader->problem) ||
        !api_restate(reader->arena, object, &item->scaling) || !place_lines(reader, item) ||
        !api_check_terms(object, reader->problem)) {
        return false;
    }
    api_settle_balance(object, item->scaling);
    item->rules.costs = costs_in(reader->arena, object);
    api_bind(object, &item->rules);
    if (item->rules.open_orders) {
        item->rules.scheduled_receipts = NULL;
    }
    return (!object->fields[API_KEY_ANNUAL_CARRYING_RATE] || charge_by_days(reader->arena, item)) &&
           list_sources(reader, item);
}
