#include "api/item.h"

#include <math.h>

#include "api/terms.h"

static void apply_defaults(api_object *item, const api_object *defaults) {
    const bool has_carrying =
        item->fields[API_KEY_HOLDING_COST] || item->fields[API_KEY_CARRYING_RATE];
    for (api_key key = 0; key < API_KEY_COUNT; key++) {
        const bool replaced =
            has_carrying && (key == API_KEY_HOLDING_COST || key == API_KEY_CARRYING_RATE);
        if (!item->fields[key] && !replaced) {
            item->fields[key] = defaults->fields[key];
        }
    }
}

static lot_item item_of(const api_object *object, lot_tier tiers[static LOT_MAX_TIERS]) {
    return (lot_item){.periods = api_demand(object)->count,
                      .demand = api_demand(object)->quantities,
                      .scheduled_receipts = api_levels(object, API_KEY_SCHEDULED_RECEIPTS).each,
                      .initial_inventory = api_levels(object, API_KEY_INITIAL_INVENTORY).every,
                      .costs = api_costs(object, tiers),
                      .safety_stock = api_levels(object, API_KEY_SAFETY_STOCK),
                      .lead_time = api_choice(object, API_KEY_LEAD_TIME),
                      .min_order = api_levels(object, API_KEY_MIN_ORDER).every,
                      .order_multiple = api_levels(object, API_KEY_ORDER_MULTIPLE).every,
                      .capacity = api_levels(object, API_KEY_CAPACITY),
                      .max_inventory = api_levels(object, API_KEY_MAX_INVENTORY)};
}

static bool read_item(const api_reader *reader, const api_batch_terms *terms, api_json json,
                      api_object *object) {
    if (!api_read_object(reader, json, API_IN_ITEM, object)) {
        return false;
    }
    if (terms->defaults) {
        apply_defaults(object, terms->defaults);
    }
    return (!terms->labels ||
            api_check_lengths(object, terms->labels->count, "periods", reader->problem)) &&
           api_settle_terms(object, reader->problem);
}

static bool plan(api_worker *worker, const api_batch_terms *terms, const api_object *object,
                 cJSON *answer, api_problem *problem, double *cost) {
    lot_tier tiers[LOT_MAX_TIERS];
    const lot_item item = item_of(object, tiers);
    const size_t n = item.periods;
    lot_quantity *room = api_allocate(worker->arena, (4 + terms->rule_count) * n, sizeof *room);
    if (!room) {
        return false;
    }
    lot_item_plan best = {
        .plan = room, .inventory = room + n, .shortfall = room + 2 * n, .excess = room + 3 * n};
    lot_baseline baselines[API_RULE_COUNT];
    for (size_t i = 0; i < terms->rule_count; i++) {
        baselines[i] = (lot_baseline){.rule = terms->rules[i], .plan = room + (4 + i) * n};
    }
    const lot_host host = api_host(worker);
    lot_fault fault;
    lot_status status = lot_plan(&item, &host, &best, &fault);
    if (status == LOT_OK && terms->rule_count > 0) {
        status = lot_compare(&item, &best, &host, baselines, terms->rule_count);
    }
    if (status != LOT_OK) {
        api_describe_fault(object, status, &fault, problem);
        return false;
    }
    api_add_item_plan(worker->arena, answer, terms, &item, &best, baselines);
    *cost = best.cost.total;
    return host.keep_going(worker, n * (2 + terms->rule_count));
}

/* A faulty item is still named, wherever among its keys the id stands. */
static const api_field *find_id(api_arena *arena, const api_place *place, api_json json) {
    api_problem ignored;
    const api_reader reader = {arena, &ignored, 0};
    for (const cJSON *member = json.members; member; member = member->next) {
        if (api_spells(member->string, api_keys[API_KEY_ID].name)) {
            return api_read_field(&reader, place, member, API_KEY_ID);
        }
    }
    return NULL;
}

api_text api_plan_item(api_worker *worker, const api_batch_terms *terms, size_t index,
                       api_text json, double *cost) {
    api_arena *arena = worker->arena;
    api_problem problem;
    problem.code = API_NO_PROBLEM;
    const api_reader reader = {arena, &problem, LOT_MAX_ITEM_PERIODS};
    api_json parsed;
    if (!api_parse(arena, json, &parsed, &problem)) {
        return (api_text){0};
    }
    api_object object;
    object.place = (api_place){terms->items_place, NULL, index};
    const bool valid = read_item(&reader, terms, parsed, &object);
    const api_field *id = valid ? object.fields[API_KEY_ID] : find_id(arena, &object.place, parsed);
    cJSON *answer = api_add_object(arena, NULL, NULL);
    if (id) {
        api_add_raw(arena, answer, "id", id->texts[0]);
    }
    if (!valid || !plan(worker, terms, &object, answer, &problem, cost)) {
        if (problem.code == API_NO_PROBLEM) {
            return (api_text){0};
        }
        *cost = NAN;
        api_add_string(arena, answer, "status", "error");
        api_add_problem(arena, api_add_object(arena, answer, "error"), &problem);
    }
    return api_print(arena, answer, ',', arena);
}
