#include "api/routes/item.h"

#include "api/request/bind.h"
#include "api/request/faults.h"

bool api_fail_item(api_arena *arena, api_pile *pile, const api_item *item, api_problem *problem) {
    const api_object *object = &item->object;
    if (!problem->code) {
        return false;
    }
    /* A fault in a default is shown at the row of the item that it fails. */
    if (object->place.origin.table && !problem->table) {
        api_locate(problem, object->place.origin);
    }
    return api_put_on_pile(pile, object->place.index,
                           api_draft_failure(arena, &pile->style, api_name_of(object, API_KEY_ID),
                                             api_name_of(object, API_KEY_NAME), problem));
}

bool api_fail_plan(api_arena *arena, api_pile *pile, const api_item *item, lot_status status,
                   const lot_fault *fault) {
    api_problem problem;
    problem.code = API_NO_PROBLEM;
    api_describe_fault(fault->source ? item->ways[fault->source - 1].object : &item->object, status,
                       fault, &problem);
    return api_fail_item(arena, pile, item, &problem);
}

bool api_answer_item(api_worker *worker, api_pile *pile, api_outcome *outcome) {
    const api_item *item = outcome->item;
    const size_t count = item->terms->rule_count;
    const lot_host host = api_host(worker);
    return (count == 0 || lot_compare(&item->rules, &outcome->best, &host, outcome->baselines,
                                      count) == LOT_OK) &&
           host.keep_going(worker, item->rules.periods * (2 + count)) &&
           api_conclude(worker->arena, outcome) &&
           api_put_on_pile(pile, item->object.place.index,
                           api_draft_outcome(worker->arena, &pile->style, outcome));
}

bool api_plan_alone(api_worker *worker, api_pile *pile, const api_item *item) {
    api_outcome outcome;
    if (!api_open_outcome(worker->arena, item, pile->style.format == API_CSV, &outcome)) {
        return false;
    }
    const lot_host host = api_host(worker);
    lot_fault fault;
    const lot_status status = lot_plan(&item->rules, &host, &outcome.best, &fault);
    return status == LOT_OK ? api_answer_item(worker, pile, &outcome)
                            : api_fail_plan(worker->arena, pile, item, status, &fault);
}
