#include "api/routes/item.h"

#include "api/request/faults.h"

bool api_plan_alone(api_worker *worker, api_outcome *outcome, api_problem *problem) {
    const api_item *item = &outcome->item;
    const lot_host host = api_host(worker);
    lot_fault fault;
    const lot_status status = lot_plan(&item->rules, &host, &outcome->best, &fault);
    if (status != LOT_OK) {
        api_describe_fault(fault.source ? item->ways[fault.source - 1].object : &item->object,
                           status, &fault, problem);
    }
    return status == LOT_OK;
}

api_draft api_draft_entry(api_worker *worker, const api_intake *intake, api_entry *entry) {
    api_outcome *outcome = &entry->outcome;
    const lot_item *rules = &outcome->item.rules;
    const size_t count = intake->terms.rule_count;
    const lot_host host = api_host(worker);
    return (count == 0 ||
            lot_compare(rules, &outcome->best, &host, outcome->baselines, count) == LOT_OK) &&
                   host.keep_going(worker, rules->periods * (2 + count)) &&
                   api_conclude(worker->arena, outcome)
               ? api_draft_outcome(worker->arena, &intake->pile.style, outcome)
               : (api_draft){0};
}
