#include "api/routes/solve.h"

#include <stdalign.h>

#include "api/request/bind.h"
#include "api/request/faults.h"
#include "api/text/writer.h"

static bool read_operators(const api_reader *reader, const api_field *field, lot_problem *problem) {
    if (field->count != problem->periods - 1) {
        return API_FAIL(
            reader->problem, API_LENGTH_MISMATCH, &field->place,
            "operators has a length of %zu, but needs %zu: one between each two periods.",
            field->count, problem->periods - 1);
    }
    char *operators = lot_new(reader->arena, field->count, 1);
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

static void write_periods(api_writer *out, const char *before, const uint32_t *periods,
                          size_t count) {
    api_write_plain(out, before);
    if (api_reserve(out, count * sizeof "1000000" + API_NUMBER_SIZE)) {
        char *end = API_PUT(out->end, "[");
        for (size_t i = 0; i < count; i++) {
            end = api_format_count(end, periods[i]);
            *end++ = ',';
        }
        out->end = end;
        api_close_with(out, ']');
    }
}

static api_text write_answer(lot_arena *arena, const api_object *request,
                             const lot_solution *solution) {
    enum { ROOM_FOR_THE_REST = 400 };
    const size_t n = api_demand(request)->count;
    const api_name *id = api_name_of(request, API_KEY_ID);
    size_t orders = 0;
    for (size_t j = 0; j < n; j++) {
        orders += solution->plan[j] > 0;
    }
    api_writer out = api_open_writer(arena, ROOM_FOR_THE_REST + (id ? id->json.length : 0) +
                                                api_room_for_quantities(solution->plan, n) +
                                                api_room_for_quantities(solution->inventory, n) +
                                                (n + orders) * sizeof "1000000" +
                                                (solution->stage_costs ? n * API_NUMBER_SIZE : 0));
    api_write_plain(&out, id ? "{\"id\":" : "{");
    api_write(&out, id ? id->json : api_text_of(""));
    api_write_quantities(&out, id ? ",\"plan\":" : "\"plan\":", solution->plan, n);
    api_write_quantities(&out, ",\"inventory\":", solution->inventory, n);
    api_write_costs(&out, solution->cost, !request->fields[API_KEY_OPERATORS]);
    write_periods(&out, ",\"argmin_chain\":", solution->argmin_chain, n);
    /* The chain is written out, so its room can take the order periods. */
    for (size_t j = 0, count = 0; j < n; j++) {
        solution->argmin_chain[count] = (uint32_t)(j + 1);
        count += solution->plan[j] > 0;
    }
    write_periods(&out, ",\"order_periods\":", solution->argmin_chain, orders);
    api_write_plain(&out, solution->method == LOT_SCAN ? ",\"method\":\"scan\""
                                                       : ",\"method\":\"envelope\"");
    for (size_t j = 0; solution->stage_costs && j < n; j++) {
        api_write_cost(&out, j ? "," : ",\"stage_costs\":[", solution->stage_costs[j]);
    }
    api_write_plain(&out, solution->stage_costs ? "]}\n" : "}\n");
    return api_written(&out);
}

static bool solve(api_task *task, lot_arena *arena) {
    const api_reader reader = {arena, &task->problem, LOT_MAX_PERIODS, NULL};
    api_object request;
    if (!api_read_request(task, &reader, API_IN_SOLVE, &request) ||
        !api_check_terms(&request, &task->problem)) {
        return false;
    }
    const api_field *demand = api_demand(&request);
    const api_field *stock = request.fields[API_KEY_INITIAL_INVENTORY];
    lot_round_balance(demand->quantities, demand->count, !request.fields[API_KEY_DEMAND],
                      stock && stock->rests ? stock->rests[0] : 0, demand->rests, NULL);
    lot_tier tiers[LOT_MAX_TIERS];
    lot_problem problem = problem_of(&request, tiers);
    const api_field *operators = request.fields[API_KEY_OPERATORS];
    if (operators && !read_operators(&reader, operators, &problem)) {
        return false;
    }
    const size_t n = problem.periods;
    lot_solution solution = {0};
    solution.plan = lot_new(arena, n, sizeof *solution.plan);
    solution.inventory = lot_new(arena, n, sizeof *solution.inventory);
    solution.argmin_chain = lot_new(arena, n, sizeof *solution.argmin_chain);
    if (api_choice(&request, API_KEY_EXPLAIN)) {
        solution.stage_costs = lot_new(arena, n, sizeof *solution.stage_costs);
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
    task->whole = write_answer(&task->output, &request, &solution);
    task->answer.length = task->whole.length;
    return task->whole.text != NULL;
}

bool api_solve(api_task *task) {
    alignas(max_align_t) char first[64 * 1024];
    lot_arena arena;
    api_open_arena(&arena, task->request.account, first, sizeof first);
    const bool solved = solve(task, &arena);
    lot_clear_arena(&arena);
    return solved;
}
