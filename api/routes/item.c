#include "api/routes/item.h"

#include <math.h>

#include "api/request/faults.h"

static bool plan(api_worker *worker, api_outcome *outcome, api_problem *problem) {
    const api_item *item = &outcome->item;
    const lot_host host = api_host(worker);
    lot_fault fault;
    lot_status status = lot_plan(&item->rules, &host, &outcome->best, &fault);
    if (status == LOT_OK && item->terms->rule_count > 0) {
        status = lot_compare(&item->rules, &outcome->best, &host, outcome->baselines,
                             item->terms->rule_count);
    }
    if (status != LOT_OK) {
        api_describe_fault(fault.source ? item->ways[fault.source - 1].object : &item->object,
                           status, &fault, problem);
        return false;
    }
    return host.keep_going(worker, item->rules.periods * (2 + item->terms->rule_count)) &&
           api_conclude(worker->arena, outcome);
}

/* A faulty item is still named, wherever among its keys the id and the name stand. */
static const api_name *find_name(api_arena *arena, api_json json, api_key key) {
    api_problem ignored;
    const api_reader reader = {arena, &ignored, 0};
    for (const cJSON *member = json.members; member; member = member->next) {
        if (api_spells(member->string, api_keys[key].name)) {
            const api_field *field = api_read_field(&reader, &api_root, member, key);
            return field ? field->names : NULL;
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
    api_outcome outcome;
    outcome.item.terms = terms;
    outcome.item.object.place = (api_place){terms->items_place, NULL, index};
    const bool planned = api_read_item(&reader, parsed, &outcome.item) &&
                         api_open_outcome(arena, &outcome) && plan(worker, &outcome, &problem);
    if (!planned && problem.code == API_NO_PROBLEM) {
        return (api_text){0};
    }
    api_writer out = api_open_writer(arena, 8192);
    *cost = planned ? outcome.best.cost.total : NAN;
    if (planned) {
        api_write_item(&out, &outcome);
    } else {
        api_write_failed_item(&out, find_name(arena, parsed, API_KEY_ID),
                              find_name(arena, parsed, API_KEY_NAME), &problem);
    }
    return api_written(&out);
}
