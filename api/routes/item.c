#include "api/routes/item.h"

#include "api/request/faults.h"
#include "solver/catalogue/uncertainty.h"

bool api_fail_item(lot_arena *arena, api_results *results, const api_item *item,
                   api_problem *problem) {
    const api_object *object = &item->object;
    if (!problem->code || results->take_plan) {
        return problem->code != API_NO_PROBLEM;
    }
    /* A fault in a default is shown at the row of the item that it fails. */
    if (object->place.origin.table && !problem->table) {
        api_locate(problem, object->place.origin);
    }
    return api_add_result(results, object->place.index,
                          api_format_failure(arena, &results->style, object, problem));
}

bool api_fail_plan(lot_arena *arena, api_results *results, const api_item *item, lot_status status,
                   const lot_fault *fault) {
    api_problem problem;
    problem.code = API_NO_PROBLEM;
    api_describe_fault(fault->source ? item->sources[fault->source - 1].object : &item->object,
                       status, fault, &problem);
    return api_fail_item(arena, results, item, &problem);
}

bool api_answer_item(api_worker *worker, api_results *results, api_item_result *result) {
    const api_item *item = result->item;
    const size_t count = item->terms->rule_count;
    const lot_host host = api_host(worker);
    return (count == 0 ||
            lot_compare(&item->rules, &result->best, &host, result->baselines, count) == LOT_OK) &&
           host.keep_going(worker, item->rules.periods * (2 + count)) &&
           api_complete_result(worker->arena, result) &&
           (results->take_plan
                ? results->take_plan(results->taker, result)
                : api_add_result(results, item->object.place.index,
                                 api_format_result(worker->arena, &results->style, result)));
}

bool api_plan_alone(api_worker *worker, api_results *results, api_item *item) {
    api_item_result result;
    if (!api_open_result(worker->arena, item, results->style.format == API_CSV, &result)) {
        return false;
    }
    const lot_host host = api_host(worker);
    lot_fault fault;
    lot_status status = api_set_safety_stock(item, 0, &host, &fault);
    status = status == LOT_OK ? lot_plan(&item->rules, &host, &result.best, &fault) : status;
    return status == LOT_OK ? api_answer_item(worker, results, &result)
                            : api_fail_plan(worker->arena, results, item, status, &fault);
}
