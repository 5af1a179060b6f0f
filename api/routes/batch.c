#include "api/routes/batch.h"

#include <math.h>
#include <stdalign.h>

#include "api/request/faults.h"
#include "api/request/terms.h"
#include "api/routes/item.h"
#include "api/text/format.h"
#include "solver/core/sum.h"

enum {
    STEPS_PER_TURN = 200000, /* a few milliseconds, after which other requests get the thread */
    JOINED_UP_TO = 32 * 1024,
};

typedef struct {
    api_object request;
    api_batch_terms terms;
    size_t count;
    atomic_size_t next;
    api_text *parts; /* the opening, each item (first its request, then its answer), the closing */
    double *costs;
} api_batch;

/* Faults that show in the defaults alone fail the request. */
static bool check_defaults(const api_object *defaults, const api_field *labels,
                           api_problem *problem) {
    if (!api_check_not_both(defaults, API_KEY_CARRYING_RATE, API_KEY_HOLDING_COST, problem) ||
        (labels && !api_check_lengths(defaults, labels->count, "periods", problem))) {
        return false;
    }
    const api_field *array = api_find_other_length(defaults, SIZE_MAX);
    const size_t periods = array ? array->count : 1;
    if (api_find_other_length(defaults, periods)) {
        return true;
    }
    lot_tier tiers[LOT_MAX_TIERS];
    lot_costs costs = api_costs(defaults, tiers);
    if (!defaults->fields[API_KEY_UNIT_COST]) {
        costs.unit_cost.every = LOT_MAX_COST;
    }
    lot_fault fault;
    const lot_status status = lot_check_costs(&costs, periods, &fault);
    if (status != LOT_OK) {
        api_describe_fault(defaults, status, &fault, problem);
    }
    return status == LOT_OK;
}

static bool read_terms(const api_object *request, api_batch_terms *terms, api_problem *problem) {
    const api_field *defaults = request->fields[API_KEY_DEFAULTS];
    const api_field *compare = request->fields[API_KEY_COMPARE];
    *terms = (api_batch_terms){.items_place = &request->fields[API_KEY_ITEMS]->place,
                               .defaults = defaults ? defaults->objects : NULL,
                               .labels = request->fields[API_KEY_PERIODS],
                               .brief = api_choice(request, API_KEY_BRIEF)};
    unsigned seen = 0;
    for (size_t i = 0; compare && i < compare->count; i++) {
        if (!(seen >> compare->choices[i] & 1)) {
            terms->rules[terms->rule_count++] = (lot_rule)compare->choices[i];
        }
        seen |= 1U << compare->choices[i];
    }
    if (terms->labels && terms->labels->count == 0) {
        return API_FAIL(problem, API_OUT_OF_RANGE, &terms->labels->place,
                        "periods is empty. Send one label per period, or leave the key out.");
    }
    return !terms->defaults || check_defaults(terms->defaults, terms->labels, problem);
}

bool api_start_batch(api_task *task) {
    const api_reader reader = {&task->input, &task->problem, LOT_MAX_ITEM_PERIODS};
    api_batch *batch = api_allocate(&task->input, 1, sizeof *batch);
    if (!batch || !api_read_request(task, &reader, API_IN_BATCH, &batch->request) ||
        !read_terms(&batch->request, &batch->terms, &task->problem)) {
        return false;
    }
    const api_json items = batch->request.fields[API_KEY_ITEMS]->json;
    batch->count = items.count;
    atomic_init(&batch->next, 0);
    batch->parts = api_allocate(&task->output, items.count + 2, sizeof *batch->parts);
    batch->costs = api_allocate(&task->input, items.count, sizeof *batch->costs);
    if (!batch->parts || !batch->costs) {
        return false;
    }
    const char *at = items.text.text;
    for (size_t i = 1; i <= items.count; i++) {
        batch->parts[i] = api_next_element(&at);
    }
    task->work = batch;
    return true;
}

bool api_batch_has_work(const api_task *task) {
    const api_batch *batch = task->work;
    return atomic_load(&batch->next) < batch->count;
}

static bool plan_item(api_worker *worker, size_t index) {
    api_task *task = worker->task;
    api_batch *batch = task->work;
    api_text *part = &batch->parts[index + 1];
    const api_text answer =
        api_plan_item(worker, &batch->terms, index, *part, &batch->costs[index]);
    char *kept = NULL;
    if (answer.text) {
        pthread_mutex_lock(&task->output_lock);
        kept = api_allocate(&task->output, answer.length, 1);
        pthread_mutex_unlock(&task->output_lock);
    }
    if (kept) {
        *part = (api_text){memcpy(kept, answer.text, answer.length), answer.length};
    }
    api_arena_clear(worker->arena);
    return kept != NULL;
}

void api_work_on_batch(api_task *task) {
    api_batch *batch = task->work;
    alignas(max_align_t) char first[512 * 1024];
    api_arena arena;
    api_arena_open(&arena, task->request.account, first, sizeof first);
    api_worker worker = {task, &arena, 0};
    const lot_host host = api_host(&worker);
    /* In a large batch threads take several items at once, so that they seldom meet. */
    const size_t run = batch->count < 4096 ? 1 : 8;
    enum { STEPS_PER_ITEM = 50 };
    while (worker.steps < STEPS_PER_TURN && api_batch_has_work(task)) {
        const size_t start = atomic_fetch_add(&batch->next, run);
        for (size_t i = start; i < start + run && i < batch->count; i++) {
            if (!host.keep_going(&worker, STEPS_PER_ITEM) || !plan_item(&worker, i)) {
                api_halt(task, API_OUT_OF_MEMORY);
                return;
            }
        }
    }
}

/* A small answer leaves in one write if it is in one piece. */
static bool join(api_task *task) {
    const api_answer answer = task->answer;
    char *text = api_allocate(&task->output, answer.length, 1);
    if (!text) {
        return false;
    }
    task->whole = (api_text){text, answer.length};
    for (size_t i = 0; i < answer.count; i++) {
        memcpy(text, answer.parts[i].text, answer.parts[i].length);
        text += answer.parts[i].length;
    }
    task->answer = (api_answer){.parts = &task->whole, .count = 1, .length = answer.length};
    return true;
}

bool api_finish_batch(api_task *task) {
    api_batch *batch = task->work;
    lot_sum total = {0};
    size_t failed = 0;
    for (size_t i = 0; i < batch->count; i++) {
        if (isnan(batch->costs[i])) {
            failed++;
        } else {
            lot_sum_add(&total, batch->costs[i]);
        }
    }
    char *const closing = api_allocate(&task->output, 4, API_NUMBER_SIZE);
    if (!closing) {
        return false;
    }
    char *end = api_format_cost(API_PUT(closing, "],\"total_cost\":"), lot_sum_value(total));
    end = api_format_count(API_PUT(end, ",\"failed\":"), failed);
    end = API_PUT(end, "}\n");
    batch->parts[0] = (api_text){"{\"items\":[", strlen("{\"items\":[")};
    batch->parts[batch->count].length -= batch->count > 0; /* the last item's comma */
    batch->parts[batch->count + 1] = (api_text){closing, (size_t)(end - closing)};
    task->answer = (api_answer){.parts = batch->parts, .count = batch->count + 2};
    for (size_t i = 0; i < task->answer.count; i++) {
        task->answer.length += batch->parts[i].length;
    }
    return task->answer.length > JOINED_UP_TO || join(task);
}
