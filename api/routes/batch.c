/* A batch goes through its stages in turn, and threads share the items of each. An item that
 * depends on no other is planned as soon as it is read, and is not kept. */
#include "api/routes/batch.h"

#include <stdalign.h>

#include "api/request/bind.h"
#include "api/routes/item.h"
#include "api/routes/scheduler.h"
#include "solver/catalogue/forecasting.h"
#include "solver/catalogue/together.h"
#include "solver/replay/replay.h"
#include "solver/rules/item_check.h"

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
    api_kept_item **kept; /* for each item, NULL unless it waits for others */
    item_store *stores;   /* under the lock of the results */
    _Atomic(stage) stage;
    atomic_size_t next[STAGE_COUNT], done[STAGE_COUNT];
    atomic_bool looks_beyond, has_history, has_uncertainty;
    api_forecast_grid grid;
    api_replay replay;
    api_groups groups;
    api_scheduler forecaster, scheduler;
} api_batch;

static bool plan_group(void *context, size_t index, const lot_host *host) {
    api_batch *batch = context;
    return api_plan_group(batch->task, &batch->results, &batch->groups, batch->groups.jobs[index],
                          host);
}

static bool forecast_items(void *context, size_t index, const lot_host *host) {
    (void)index;
    api_batch *batch = context;
    size_t later_lines = 0;
    batch->grid.calendar = batch->request.terms.calendar;
    if ((batch->replay.result.periods > 0 &&
         !api_run_replay(batch->task, host, &batch->request, batch->kept, &batch->replay)) ||
        !api_forecast_items(&batch->task->input, host, batch->kept, batch->results.count,
                            &batch->grid, &later_lines)) {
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

/* Once every item has been through the stage. False if memory ran out. */
static bool end_stage(api_batch *batch, stage at) {
    api_task *task = batch->task;
    if (at == READING && batch->has_history && !batch->request.set &&
        !api_leave_out_stray_lines(&batch->request.warnings, batch->request.terms.calendar,
                                   batch->kept, batch->results.count)) {
        return false;
    }
    if (at == READING && batch->results.style.format != API_REQUEST &&
        !api_open_replay(&task->problem, &batch->request, batch->kept, &batch->replay)) {
        api_halt(task, API_REFUSED);
        return false;
    }
    task->item_count = batch->results.count * (1 + batch->replay.result.periods);
    if (at == READING && batch->has_history) {
        api_give_jobs(&batch->forecaster, 1);
        batch->stage = FORECASTING;
        return true;
    }
    if (batch->has_suppliers &&
        !api_form_groups(&batch->task->input, &batch->request, batch->kept, &batch->groups)) {
        return false;
    }
    api_give_jobs(&batch->scheduler, batch->groups.job_count);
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
        batch->request.suppliers.is_given && batch->results.style.format != API_REQUEST;
    batch->kept = lot_new_zeros(&task->input, count, sizeof(api_kept_item *));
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
static bool complete_item(api_worker *worker, api_batch *batch, lot_arena *store,
                          api_kept_item *kept) {
    api_results *results = &batch->results;
    api_item *item = &kept->item;
    const size_t index = item->object.place.index;
    api_problem problem;
    batch->kept[index] = NULL;
    if (!api_complete_item(&(api_reader){store, &problem, LOT_MAX_ITEM_PERIODS}, &batch->request,
                           item)) {
        return api_fail_item(worker->arena, results, item, &problem);
    }
    if (item->uncertainty && !batch->has_uncertainty) {
        batch->has_uncertainty = true;
    }
    lot_fault fault = {0};
    const lot_status status = batch->has_suppliers ? lot_check_item(&item->rules, &fault) : LOT_OK;
    if (status != LOT_OK) {
        return api_fail_plan(worker->arena, results, item, status, &fault);
    }
    if (batch->has_suppliers && item->rules.demand_continues) {
        batch->looks_beyond = true;
    }
    if (!batch->has_suppliers || !item->sources->supplier) {
        return api_plan_alone(worker, results, item);
    }
    batch->kept[index] = kept;
    return api_host(worker).keep_going(worker, 4 * item->rules.periods);
}

/* `store` is the worker's own arena until some item has had to be kept. The first with a history is
 * then left for its caller to read again. */
static bool read_item(api_worker *worker, api_batch *batch, lot_arena *store, size_t index,
                      bool *needs_store) {
    api_results *results = &batch->results;
    if (results->style.format == API_REQUEST) {
        return api_add_result(results, index,
                              api_print_item(worker->arena, &batch->request, index));
    }
    api_problem problem;
    api_kept_item *kept = lot_new(store, 1, sizeof *kept);
    if (!kept) {
        return false;
    }
    if (!api_read_item(&(api_reader){store, &problem, LOT_MAX_ITEM_PERIODS}, worker->arena,
                       &batch->request, index, &kept->item)) {
        return api_fail_item(worker->arena, results, &kept->item, &problem);
    }
    if (!kept->item.history) {
        return complete_item(worker, batch, store, kept);
    }
    *needs_store = store == worker->arena;
    batch->kept[index] = *needs_store ? NULL : kept;
    batch->has_history = true;
    return api_host(worker).keep_going(worker, kept->item.history->sales->count);
}

/* Those whose suppliers have terms are left to their groups. */
static bool plan_kept_item(api_worker *worker, api_batch *batch, api_kept_item *kept) {
    const api_supplier_result *supplier = kept->mismatched;
    if (!supplier) {
        return kept->joins || api_plan_alone(worker, &batch->results, &kept->item);
    }
    api_problem problem;
    char id[API_EXCERPT_SIZE];
    api_describe(&problem, API_LENGTH_MISMATCH, &api_demand(&kept->item.object)->place,
                 "demand has a length of %zu, but the first item of the supplier \"%s\" has %zu. "
                 "Give all of a supplier's items the same periods.",
                 kept->item.rules.periods,
                 api_excerpt(supplier->id->plain, strlen(supplier->id->plain), id),
                 supplier->periods);
    return api_fail_item(worker->arena, &batch->results, &kept->item, &problem);
}

/* Takes a store when it first needs one. */
static bool take_item(api_worker *worker, api_batch *batch, stage at, item_store **store,
                      size_t index) {
    enum { STEPS_PER_ITEM = 50 };
    api_kept_item *kept = batch->kept[index];
    if (at != READING && (!kept || (at == COMPLETING && !kept->item.history))) {
        return true;
    }
    if (!api_host(worker).keep_going(worker, STEPS_PER_ITEM)) {
        return false;
    }
    if (at == PLANNING) {
        return plan_kept_item(worker, batch, kept);
    }
    bool needs_store = batch->has_suppliers || (at == READING && batch->has_history);
    if (!needs_store && !(kept ? complete_item(worker, batch, worker->arena, kept)
                               : read_item(worker, batch, worker->arena, index, &needs_store))) {
        return false;
    }
    *store = *store || !needs_store ? *store : take_store(batch);
    if (!needs_store || !*store) {
        return !needs_store;
    }
    lot_arena *arena = &(*store)->arena;
    const lot_arena before = *arena;
    const bool is_taken = kept ? complete_item(worker, batch, arena, kept)
                               : read_item(worker, batch, arena, index, &needs_store);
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
        api_total_groups(&batch->results, &batch->groups);
        batch->groups.supplier_results.looks_beyond = batch->looks_beyond;
    }
    api_response response = {.results = &batch->results,
                             .terms = &batch->request.terms,
                             .suppliers =
                                 batch->has_suppliers ? &batch->groups.supplier_results : NULL,
                             .warnings = &batch->request.warnings,
                             .replay = &batch->replay.result,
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
