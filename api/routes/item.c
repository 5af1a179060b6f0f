#include "api/routes/item.h"

#include <math.h>

#include "api/request/faults.h"
#include "api/request/terms.h"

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

static bool read_item(const api_reader *reader, api_json json, api_item *item) {
    const api_batch_terms *terms = item->terms;
    api_object *object = &item->object;
    if (!api_read_object(reader, json, API_IN_ITEM, object)) {
        return false;
    }
    if (terms->defaults) {
        apply_defaults(object, terms->defaults);
    }
    if ((terms->labels &&
         !api_check_lengths(object, terms->labels->count, "periods", reader->problem)) ||
        !api_check_terms(object, reader->problem) ||
        !api_restate(reader->arena, object, &item->measure)) {
        return false;
    }
    api_settle_balance(object, item->measure);
    item->rules =
        (lot_item){.periods = api_demand(object)->count, .costs = api_costs(object, item->tiers)};
    api_bind(object, &item->rules);
    return true;
}

static bool plan(api_worker *worker, api_item *item, api_problem *problem) {
    const api_batch_terms *terms = item->terms;
    const size_t n = item->rules.periods;
    lot_quantity *room = api_allocate(worker->arena, (4 + terms->rule_count) * n, sizeof *room);
    if (!room) {
        return false;
    }
    item->best = (lot_item_plan){
        .plan = room, .inventory = room + n, .shortfall = room + 2 * n, .excess = room + 3 * n};
    for (size_t i = 0; i < terms->rule_count; i++) {
        item->baselines[i] = (lot_baseline){.rule = terms->rules[i], .plan = room + (4 + i) * n};
    }
    const lot_host host = api_host(worker);
    lot_fault fault;
    lot_status status = lot_plan(&item->rules, &host, &item->best, &fault);
    if (status == LOT_OK && terms->rule_count > 0) {
        status = lot_compare(&item->rules, &item->best, &host, item->baselines, terms->rule_count);
    }
    if (status != LOT_OK) {
        api_describe_fault(&item->object, status, &fault, problem);
        return false;
    }
    return host.keep_going(worker, n * (2 + terms->rule_count));
}

/* A faulty item is still named, wherever among its keys the id and the name stand. */
static const api_field *find_key(api_arena *arena, const api_place *place, api_json json,
                                 api_key key) {
    api_problem ignored;
    const api_reader reader = {arena, &ignored, 0};
    for (const cJSON *member = json.members; member; member = member->next) {
        if (api_spells(member->string, api_keys[key].name)) {
            return api_read_field(&reader, place, member, key);
        }
    }
    return NULL;
}

static void write_echo(api_writer *out, const char *before, const api_field *field) {
    if (field) {
        api_write_plain(out, before);
        api_write(out, field->names[0].json);
        api_write_plain(out, ",");
    }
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
    api_item item;
    item.terms = terms;
    item.object.place = (api_place){terms->items_place, NULL, index};
    const bool planned = read_item(&reader, parsed, &item) && plan(worker, &item, &problem);
    if (!planned && problem.code == API_NO_PROBLEM) {
        return (api_text){0};
    }
    api_writer out = api_open_writer(arena, 8192);
    api_write_plain(&out, "{");
    for (size_t i = 0; i < 2; i++) {
        const api_key key = i ? API_KEY_NAME : API_KEY_ID;
        write_echo(&out, i ? "\"name\":" : "\"id\":",
                   planned ? item.object.fields[key]
                           : find_key(arena, &item.object.place, parsed, key));
    }
    *cost = planned ? item.best.cost.total : NAN;
    if (planned) {
        api_write_item_plan(&out, &item);
    } else {
        cJSON *error = api_add_object(arena, NULL, NULL);
        api_add_problem(arena, error, &problem);
        api_write_plain(&out, "\"status\":\"error\",\"error\":");
        const api_text text = api_print(arena, error, '\0', arena);
        api_write(&out, text.text ? text : api_text_of(""));
    }
    api_write_plain(&out, "},");
    return api_written(&out);
}
