#include "api/routes/solve.h"

#include <stdalign.h>

#include "api/request/faults.h"
#include "api/request/terms.h"

static bool read_operators(const api_reader *reader, const api_field *field, lot_problem *problem) {
    if (field->count != problem->periods - 1) {
        return API_FAIL(
            reader->problem, API_LENGTH_MISMATCH, &field->place,
            "operators has a length of %zu, but needs %zu: one between each two periods.",
            field->count, problem->periods - 1);
    }
    char *operators = api_allocate(reader->arena, field->count, 1);
    for (size_t i = 0; operators && i < field->count; i++) {
        operators[i] = field->row->words[field->choices[i]][0];
    }
    problem->operators = operators;
    return operators != NULL;
}

static lot_problem problem_of(const api_object *request, lot_tier tiers[static LOT_MAX_TIERS]) {
    const api_field *demand = api_demand(request);
    return (lot_problem){.periods = demand->count,
                         .demand = demand->quantities,
                         .demand_is_cumulative = !request->fields[API_KEY_DEMAND],
                         .initial_inventory = api_levels(request, API_KEY_INITIAL_INVENTORY).every,
                         .costs = api_costs(request, tiers),
                         .base_cost = api_series(request, API_KEY_BASE_COST),
                         .scale_exponent = api_series(request, API_KEY_SCALE_EXPONENT),
                         .allow_covered_start = api_choice(request, API_KEY_ALLOW_COVERED_START),
                         .force_scan = api_choice(request, API_KEY_METHOD)};
}

static cJSON *answer_of(api_arena *arena, const api_object *request, const lot_solution *solution) {
    const size_t periods = api_demand(request)->count;
    cJSON *answer = api_add_object(arena, NULL, NULL);
    if (request->fields[API_KEY_ID]) {
        api_add_raw(arena, answer, "id", request->fields[API_KEY_ID]->names[0].json);
    }
    api_add_quantities(arena, answer, "plan", solution->plan, periods);
    api_add_quantities(arena, answer, "inventory", solution->inventory, periods);
    api_add_cost(arena, answer, "cost", solution->cost.total);
    if (!request->fields[API_KEY_OPERATORS]) {
        api_add_breakdown(arena, answer, solution->cost);
    }
    api_add_periods(arena, answer, "argmin_chain", solution->argmin_chain, periods);
    /* The chain is written out, so its room can take the order periods. */
    size_t orders = 0;
    for (size_t j = 0; j < periods; j++) {
        solution->argmin_chain[orders] = (uint32_t)(j + 1);
        orders += solution->plan[j] > 0;
    }
    api_add_periods(arena, answer, "order_periods", solution->argmin_chain, orders);
    api_add_string(arena, answer, "method", solution->method == LOT_SCAN ? "scan" : "envelope");
    if (solution->stage_costs) {
        api_add_costs(arena, answer, "stage_costs", solution->stage_costs, periods);
    }
    api_release(arena, solution->plan);
    api_release(arena, solution->inventory);
    return answer;
}

static bool solve(api_task *task, api_arena *arena) {
    const api_reader reader = {arena, &task->problem, LOT_MAX_PERIODS};
    api_object request;
    if (!api_read_request(task, &reader, API_IN_SOLVE, &request) ||
        !api_check_terms(&request, &task->problem)) {
        return false;
    }
    api_settle_balance(&request, (api_measure){.factor = 1});
    lot_tier tiers[LOT_MAX_TIERS];
    lot_problem problem = problem_of(&request, tiers);
    const api_field *operators = request.fields[API_KEY_OPERATORS];
    if (operators && !read_operators(&reader, operators, &problem)) {
        return false;
    }
    const size_t n = problem.periods;
    lot_solution solution = {0};
    solution.plan = api_allocate(arena, n, sizeof *solution.plan);
    solution.inventory = api_allocate(arena, n, sizeof *solution.inventory);
    solution.argmin_chain = api_allocate(arena, n, sizeof *solution.argmin_chain);
    if (api_choice(&request, API_KEY_EXPLAIN)) {
        solution.stage_costs = api_allocate(arena, n, sizeof *solution.stage_costs);
    }
    if (arena->failed) {
        return false;
    }
    api_worker worker = {task, arena, 0};
    const lot_host host = api_host(&worker);
    lot_fault fault;
    const lot_status status = lot_solve(&problem, &host, &solution, &fault);
    if (status != LOT_OK) {
        api_describe_fault(&request, status, &fault, &task->problem);
        return false;
    }
    task->whole = api_print(arena, answer_of(arena, &request, &solution), '\n', &task->output);
    task->answer.length = task->whole.length;
    return task->whole.text != NULL;
}

bool api_solve(api_task *task) {
    alignas(max_align_t) char first[64 * 1024];
    api_arena arena;
    api_arena_open(&arena, task->request.account, first, sizeof first);
    const bool solved = solve(task, &arena);
    api_arena_clear(&arena);
    return solved;
}
