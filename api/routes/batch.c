#include "api/routes/batch.h"

#include <stdalign.h>

#include "api/routes/item.h"

typedef struct {
    api_intake intake;
    atomic_size_t next;
} api_batch;

bool api_start_batch(api_task *task) {
    api_batch *batch = api_allocate(&task->input, 1, sizeof *batch);
    if (!batch || !api_take_in(task, &batch->intake)) {
        return false;
    }
    atomic_init(&batch->next, 0);
    task->item_count = batch->intake.pile.count;
    task->work = batch;
    return true;
}

bool api_batch_has_work(const api_task *task) {
    const api_batch *batch = task->work;
    return atomic_load(&batch->next) < batch->intake.pile.count;
}

static bool take_item(api_worker *worker, api_batch *batch, size_t index) {
    api_intake *intake = &batch->intake;
    api_entry entry;
    api_problem problem;
    const api_draft draft = intake->pile.style.format == API_REQUEST
                                ? api_draft_request(worker->arena, intake, index)
                            : api_read_entry(worker->arena, intake, index, &entry, &problem) &&
                                    api_plan_alone(worker, &entry.outcome, &problem)
                                ? api_draft_entry(worker, intake, &entry)
                                : api_draft_failed_entry(worker->arena, intake, &entry, &problem);
    const bool kept = api_put_on_pile(&intake->pile, index, draft);
    api_arena_clear(worker->arena);
    return kept;
}

void api_work_on_batch(api_task *task) {
    api_batch *batch = task->work;
    const size_t count = batch->intake.pile.count;
    alignas(max_align_t) char first[512 * 1024];
    api_arena arena;
    api_arena_open(&arena, task->request.account, first, sizeof first);
    api_worker worker = {task, &arena, 0};
    const lot_host host = api_host(&worker);
    /* In a large batch threads take several items at once, so that they seldom meet. */
    const size_t run = count < 4096 ? 1 : 8;
    enum { STEPS_PER_ITEM = 50 };
    size_t done = 0;
    while (worker.steps < API_STEPS_PER_TURN && api_batch_has_work(task)) {
        const size_t start = atomic_fetch_add(&batch->next, run);
        for (size_t i = start; i < start + run && i < count; i++, done++) {
            if (!host.keep_going(&worker, STEPS_PER_ITEM) || !take_item(&worker, batch, i)) {
                api_halt(task, API_OUT_OF_MEMORY);
                return;
            }
        }
    }
    task->items_done += done;
}

bool api_finish_batch(api_task *task) {
    const api_intake *intake = &((api_batch *)task->work)->intake;
    const api_whole whole = {.pile = &intake->pile,
                             .calendar = intake->terms.calendar,
                             .book = intake->book,
                             .head = intake->head,
                             .summarises = task->request.summarises};
    return api_assemble(&task->input, &whole, &task->answer);
}
