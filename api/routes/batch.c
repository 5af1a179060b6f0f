/* A batch goes through its stages in turn, and threads share the items of each. An item that
 * depends on no other is planned as soon as it is read, and is not kept. */
#include "api/routes/batch.h"

#include <stdalign.h>

#include "api/request/bind.h"
#include "api/request/stray_dates.h"
#include "api/routes/batch_reader.h"
#include "api/routes/scheduler.h"

/* The second and the third are only for items with a history. */
typedef enum { READING, FORECASTING, COMPLETING, PLANNING, STAGE_COUNT } stage;

/* Holds the items that one thread at a time reads. */
typedef struct item_store {
    lot_arena arena;
    bool is_taken;
    struct item_store *next;
} item_store;

typedef struct {
    api_task *task;
    api_batch_request request;
    api_results results;
    bool has_suppliers;
    lot_catalogue_item **kept; /* for each item, NULL unless it waits for others */
    item_store *stores;        /* under the lock of the results */
    _Atomic(stage) stage;
    atomic_size_t next[STAGE_COUNT], done[STAGE_COUNT];
    atomic_bool looks_beyond, has_history, has_stock, has_uncertainty;
    lot_replay replay;
    lot_grouping grouping;
    api_scheduler forecaster, scheduler;
} api_batch;

/* These return false if memory ran out or the task has halted. */

static bool fail_item(api_batch *batch, lot_arena *arena, const api_item *item,
                      api_problem *problem) {
    const api_object *object = &item->object;
    /* A fault in a default is shown at the row of the item that it fails. */
    if (problem->code && object->place.origin.table && !problem->table) {
        api_locate(problem, object->place.origin);
    }
    return problem->code &&
           api_add_result(&batch->results, object->place.index,
                          api_format_failure(arena, &batch->results.style, object, problem));
}

static bool answer_item(api_batch *batch, lot_arena *arena, const api_item *item,
                        const lot_item_result *result) {
    if (result->status == LOT_OK) {
        return api_add_result(&batch->results, item->object.place.index,
                              api_format_result(arena, &batch->results.style, item, result));
    }
    api_problem problem;
    api_describe_item_fault(item, result, &problem);
    return fail_item(batch, arena, item, &problem);
}

static bool plan_alone(api_worker *worker, api_batch *batch, const api_item *item) {
    const lot_host host = api_host(worker);
    lot_item_result result;
    lot_plan_item(&item->terms->planning, &item->plain, worker->arena, &host, &result);
    return answer_item(batch, worker->arena, item, &result);
}

static bool plan_group(void *context, size_t index, const lot_host *host) {
    api_batch *batch = context;
    lot_supplier_group *group = batch->grouping.groups[index];
    alignas(max_align_t) char first[64 * 1024];
    lot_arena arena = lot_arena_like(&batch->task->input, NULL, 0);
    lot_arena scratch = lot_arena_like(&arena, first, sizeof first);
    const lot_item_result *results =
        lot_plan_group(&batch->request.terms.planning, &batch->grouping, group, &arena, host);
    bool is_running = results != NULL;
    for (size_t i = 0; is_running && i < group->member_count; i++) {
        const api_item *item =
            api_item_of(batch->kept[group->members[i] - batch->grouping.members]);
        is_running = answer_item(batch, &scratch, item, &results[i]) &&
                     host->keep_going(host->user, item->plain.periods);
        lot_clear_arena(&scratch);
    }
    lot_clear_arena(&arena);
    return is_running;
}

static bool forecast_items(void *context, size_t index, const lot_host *host) {
    (void)index;
    api_batch *batch = context;
    const lot_planning_terms *terms = &batch->request.terms.planning;
    const size_t count = batch->results.count;
    lot_arena *arena = &batch->task->input;
    size_t later_lines = 0;
    if ((batch->replay.periods > 0 &&
         !lot_run_replay(terms, batch->kept, count, arena, host, &batch->replay)) ||
        !lot_forecast_items(terms->calendar, batch->kept, count, arena, host, &later_lines)) {
        return false;
    }
    if (later_lines > 0) {
        api_problem *warning = api_new_warning(&batch->request.warnings);
        api_describe(warning, API_SKIPPED_ROWS, NULL,
                     "Lines of history that are dated from the start on were left out: %zu. Set a "
                     "later start, or send them as demand if they are still open.",
                     later_lines);
        warning->table = batch->request.set ? "history" : NULL;
    }
    batch->stage = COMPLETING;
    return true;
}

static bool open_replay(api_batch *batch, api_problem *problem) {
    const api_field *field = batch->request.request.fields[API_KEY_REPLAY];
    const size_t periods =
        field && batch->results.style.format != API_REQUEST ? field->choices[0] : 0;
    batch->replay.periods = periods;
    switch (periods ? lot_open_replay(batch->request.terms.calendar, batch->kept,
                                      batch->results.count, &batch->replay)
                    : LOT_OK) {
    case LOT_OK:
        return true;
    case LOT_TOO_MANY:
        if (batch->replay.runs > 0) {
            return API_FAIL(problem, API_LIMIT_EXCEEDED, &field->place,
                            "replay is %zu periods, which with these review_days are %zu runs, and "
                            "the limit is %d. Send fewer.",
                            periods, batch->replay.runs, LOT_MAX_REPLAY_PERIODS);
        }
        return API_FAIL(problem, API_LIMIT_EXCEEDED, &field->place,
                        "replay is %zu, and the limit is %d periods. Send fewer.", periods,
                        LOT_MAX_REPLAY_PERIODS);
    case LOT_MISSING:
        return API_FAIL(problem, API_MISSING_FIELD, &field->place,
                        "replay needs items with a history of sales. Add that, or leave it out.");
    default:
        return API_FAIL(problem, API_OUT_OF_RANGE, &field->place,
                        "replay is %zu, but the history has no sale before that many periods. Send "
                        "fewer, so that some are left to forecast from.",
                        periods);
    }
}

/* Once every item has been through the stage. */
static bool end_stage(api_batch *batch, stage at) {
    api_task *task = batch->task;
    const lot_planning_terms *terms = &batch->request.terms.planning;
    const size_t count = batch->results.count;
    if (at == READING && batch->has_history && !batch->request.set &&
        !api_leave_out_stray_lines(&batch->request.warnings, terms->calendar, batch->kept, count)) {
        return false;
    }
    if (at == READING && !open_replay(batch, &task->problem)) {
        api_halt(task, API_REFUSED);
        return false;
    }
    task->item_count = count * (1 + batch->replay.runs);
    if (at == READING && batch->has_history) {
        api_give_jobs(&batch->forecaster, 1);
        batch->stage = FORECASTING;
        return true;
    }
    if (batch->has_suppliers &&
        !lot_form_groups(terms, batch->kept, count, &task->input, &batch->grouping)) {
        return false;
    }
    api_give_jobs(&batch->scheduler, batch->grouping.group_count);
    batch->stage = PLANNING;
    return true;
}

bool api_start_batch(api_task *task) {
    api_batch *batch = lot_new_zeros(&task->input, 1, sizeof *batch);
    if (!batch || !api_read_batch(task, &batch->request) ||
        !api_open_results(&batch->results, &task->output, batch->request.style,
                          batch->request.item_count)) {
        return false;
    }
    const size_t count = batch->request.item_count;
    batch->task = task;
    batch->has_suppliers =
        batch->request.terms.planning.suppliers && batch->results.style.format != API_REQUEST;
    batch->results.grouping = batch->has_suppliers ? &batch->grouping : NULL;
    batch->kept = lot_new_zeros(&task->input, count, sizeof(lot_catalogue_item *));
    api_open_scheduler(&batch->forecaster, task, forecast_items, batch);
    api_open_scheduler(&batch->scheduler, task, plan_group, batch);
    task->item_count = count;
    task->work = batch;
    return !task->input.failed && (count > 0 || end_stage(batch, READING));
}

static bool has_items_left(const api_batch *batch, stage at) {
    return at != FORECASTING && (at != PLANNING || batch->has_suppliers) &&
           batch->next[at] < batch->results.count;
}

static api_scheduler *scheduler_of(api_batch *batch, stage at) {
    return at == PLANNING ? &batch->scheduler : &batch->forecaster;
}

bool api_batch_has_work(const api_task *task) {
    api_batch *batch = task->work;
    const stage at = batch->stage;
    return has_items_left(batch, at) ||
           (at != READING && api_scheduler_has_work(scheduler_of(batch, at)));
}

static item_store *take_store(api_batch *batch) {
    pthread_mutex_lock(&batch->results.lock);
    item_store *store = batch->stores;
    while (store && store->is_taken) {
        store = store->next;
    }
    if (!store && (store = lot_new(batch->results.arena, 1, sizeof *store))) {
        api_open_arena(&store->arena, batch->task->request.account, NULL, 0);
        store->next = batch->stores;
        batch->stores = store;
    }
    if (store) {
        store->is_taken = true;
    }
    pthread_mutex_unlock(&batch->results.lock);
    return store;
}

static void return_store(api_batch *batch, item_store *store) {
    pthread_mutex_lock(&batch->results.lock);
    store->is_taken = false;
    pthread_mutex_unlock(&batch->results.lock);
}

/* Plans the item, unless it must wait for its supplier's others. */
static bool complete_item(api_worker *worker, api_batch *batch, api_item *item) {
    enum { STEPS_PER_PERIOD = 4 };
    lot_catalogue_item **kept = &batch->kept[item->object.place.index];
    *kept = NULL;
    if (item->has_failed) {
        return true;
    }
    if ((item->plain.history.values || item->plain.demand_sd.values) && !batch->has_uncertainty) {
        batch->has_uncertainty = true;
    }
    if (!batch->has_suppliers) {
        return plan_alone(worker, batch, item);
    }
    lot_item_result result;
    if (lot_check_catalogue_item(&item->terms->planning, &item->plain, worker->arena, &result) !=
        LOT_OK) {
        return answer_item(batch, worker->arena, item, &result);
    }
    if (result.demand_continues) {
        batch->looks_beyond = true;
    }
    *kept = api_supplier_of(item, 0) ? &item->plain : NULL;
    return *kept ? api_host(worker).keep_going(worker, STEPS_PER_PERIOD * item->plain.periods)
                 : plan_alone(worker, batch, item);
}

/* `store` is the worker's own arena until some item has had to be kept. The first with a history is
 * then left for its caller to read again. */
static bool read_item(api_worker *worker, api_batch *batch, lot_arena *store, size_t index,
                      bool *needs_store) {
    if (batch->results.style.format == API_REQUEST) {
        return api_add_result(&batch->results, index,
                              api_print_item(worker->arena, &batch->request, index));
    }
    api_problem problem;
    const api_reader reader = {store, &problem, LOT_MAX_ITEM_PERIODS, worker->arena};
    api_item *item = lot_new(store, 1, sizeof *item);
    if (!item || !api_read_item(&reader, worker->arena, &batch->request, index, item)) {
        return item && fail_item(batch, worker->arena, item, &problem);
    }
    const api_field *history = item->object.fields[API_KEY_HISTORY];
    if (history) {
        batch->has_history = true;
        *needs_store = store == worker->arena;
    }
    if (history && *needs_store) {
        return true;
    }
    if ((!api_complete_item(&reader, item) && !fail_item(batch, worker->arena, item, &problem)) ||
        store->failed) {
        return false;
    }
    if (item->plain.initial_inventory.values && !batch->has_stock) {
        batch->has_stock = true;
    }
    batch->kept[index] = &item->plain;
    return history ? api_host(worker).keep_going(worker, history->count)
                   : complete_item(worker, batch, item);
}

/* Those whose suppliers have terms are left to their groups. */
static bool plan_kept_item(api_worker *worker, api_batch *batch, const api_item *item) {
    const lot_member *member = &batch->grouping.members[item->object.place.index];
    if (!member->mismatched) {
        return member->joins || plan_alone(worker, batch, item);
    }
    api_problem problem;
    api_describe(&problem, API_LENGTH_MISMATCH, &api_demand(&item->object)->place,
                 "demand has a length of %zu, but the first item of the supplier \"%s\" has %zu. "
                 "Give all of a supplier's items the same periods.",
                 item->plain.periods, API_SHORT(member->mismatched->supplier),
                 member->mismatched->periods);
    return fail_item(batch, worker->arena, item, &problem);
}

/* Takes a store when it first needs one. */
static bool take_item(api_worker *worker, api_batch *batch, stage at, item_store **store,
                      size_t index) {
    enum { STEPS_PER_ITEM = 50 };
    api_item *kept = api_item_of(batch->kept[index]);
    if (at != READING && (!kept || (at == COMPLETING && !kept->plain.history.values))) {
        return true;
    }
    if (!api_host(worker).keep_going(worker, STEPS_PER_ITEM)) {
        return false;
    }
    if (at != READING) {
        return at == PLANNING ? plan_kept_item(worker, batch, kept)
                              : complete_item(worker, batch, kept);
    }
    bool needs_store = batch->has_suppliers || batch->has_history;
    if (!needs_store && !read_item(worker, batch, worker->arena, index, &needs_store)) {
        return false;
    }
    *store = *store || !needs_store ? *store : take_store(batch);
    if (!needs_store || !*store) {
        return !needs_store;
    }
    lot_arena *arena = &(*store)->arena;
    const lot_arena before = *arena;
    const bool is_taken = read_item(worker, batch, arena, index, &needs_store);
    if (!batch->kept[index]) {
        lot_rewind_arena(arena, &before);
    }
    return is_taken;
}

/* Returns the number of items that it took. */
static size_t take_items(api_batch *batch, stage at, item_store **store) {
    const size_t count = batch->results.count;
    alignas(max_align_t) char first[512 * 1024];
    lot_arena arena;
    api_open_arena(&arena, batch->task->request.account, first, sizeof first);
    api_worker worker = {batch->task, &arena, 0};
    /* In a large batch threads take several items at once, so that they seldom meet. */
    const size_t run = count < 4096 ? 1 : 8;
    size_t taken = 0;
    while (worker.steps < API_STEPS_PER_TURN && has_items_left(batch, at)) {
        const size_t start = atomic_fetch_add(&batch->next[at], run);
        for (size_t i = start; i < start + run && i < count; i++, taken++) {
            const bool is_taken = take_item(&worker, batch, at, store, i);
            lot_clear_arena(&arena);
            if (!is_taken) {
                api_halt(batch->task, API_OUT_OF_MEMORY);
                return 0;
            }
        }
    }
    return taken;
}

void api_work_on_batch(api_task *task) {
    api_batch *batch = task->work;
    const stage at = batch->stage;
    if (at != READING && !has_items_left(batch, at)) {
        api_take_scheduler_turn(scheduler_of(batch, at));
    } else {
        item_store *store = NULL;
        const size_t taken = take_items(batch, at, &store);
        if (store) {
            return_store(batch, store);
        }
        const bool is_last =
            taken > 0 && atomic_fetch_add(&batch->done[at], taken) + taken == batch->results.count;
        if (is_last && at != PLANNING && !end_stage(batch, at)) {
            api_halt(task, API_OUT_OF_MEMORY);
        }
    }
    task->items_done = batch->results.answered + batch->replay.planned;
}

static void warn_of_unused_aim(api_batch *batch) {
    const api_object *defaults = batch->request.terms.defaults;
    for (api_key key = API_KEY_FILL_RATE; defaults && key <= API_KEY_SHORTAGE_COST; key++) {
        if (defaults->fields[key] && !batch->has_uncertainty && batch->results.orders > 0) {
            api_problem *warning = api_new_warning(&batch->request.warnings);
            api_describe(warning, API_DOUBTFUL_VALUE, NULL,
                         "%s is not used, as no item has a history or a demand_sd. Send past sales "
                         "as history, or leave it out.",
                         api_keys[key].name);
            warning->field = api_keys[key].name;
        }
    }
}

static bool assemble(api_task *task, api_batch *batch) {
    warn_of_unused_aim(batch);
    if (batch->has_suppliers) {
        lot_total_groups(batch->results.costs, &batch->grouping);
    }
    api_response response = {.results = &batch->results,
                             .terms = &batch->request.terms,
                             .items = batch->kept,
                             .looks_beyond = batch->looks_beyond,
                             .lacks_stock = batch->has_history && !batch->has_stock,
                             .warnings = &batch->request.warnings,
                             .replay = &batch->replay,
                             .summarises = task->request.summarises};
    return api_describe_request(task, &batch->request, &response) &&
           api_assemble(&task->input, &response, &task->answer, &task->problem);
}

bool api_finish_batch(api_task *task) {
    api_batch *batch = task->work;
    api_close_scheduler(&batch->forecaster);
    api_close_scheduler(&batch->scheduler);
    const bool is_answered = api_is_running(task) && assemble(task, batch);
    for (item_store *store = batch->stores; store; store = store->next) {
        lot_clear_arena(&store->arena);
    }
    return is_answered;
}
