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

bool api_start_batch(api_task *task) {
    const api_reader reader = {&task->input, &task->problem, LOT_MAX_ITEM_PERIODS};
    api_batch *batch = api_allocate(&task->input, 1, sizeof *batch);
    if (!batch || !api_read_request(task, &reader, API_IN_BATCH, &batch->request) ||
        !api_read_batch_terms(&reader, &batch->request, &batch->terms)) {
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
    api_writer out = api_open_writer(&task->output, 100);
    api_write_cost(&out, "],\"total_cost\":", lot_sum_value(total));
    api_write_count(&out, ",\"failed\":", failed);
    const api_calendar *calendar = batch->terms.calendar;
    for (size_t j = 1; calendar && j <= calendar->periods; j++) {
        api_write_date(&out, j == 1 ? ",\"periods\":[" : ",", api_first_day(calendar, j));
    }
    api_write_plain(&out, calendar ? "]}\n" : "}\n");
    const api_text closing = api_written(&out);
    if (!closing.text) {
        return false;
    }
    batch->parts[0] = (api_text){"{\"items\":[", strlen("{\"items\":[")};
    batch->parts[batch->count].length -= batch->count > 0; /* the last item's comma */
    batch->parts[batch->count + 1] = closing;
    task->answer = (api_answer){.parts = batch->parts, .count = batch->count + 2};
    for (size_t i = 0; i < task->answer.count; i++) {
        task->answer.length += batch->parts[i].length;
    }
    return task->answer.length > JOINED_UP_TO || join(task);
}
