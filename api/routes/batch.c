#include "api/routes/batch.h"

#include <stdalign.h>

#include "api/request/terms.h"
#include "api/routes/crew.h"
#include "api/routes/item.h"
#include "api/routes/together.h"

typedef struct {
    api_task *task;
    api_intake intake;
    bool has_suppliers;
    /* An item with a supplier waits in the first pass, as those before it may make it an error. The
     * second takes those whose suppliers have no terms, and the crew the others. */
    atomic_size_t next[2], first_done;
    atomic_bool is_grouped, looks_beyond;
    api_groups groups;
    api_crew crew;
} api_batch;

static bool plan_group(void *context, size_t index, const lot_host *host) {
    api_batch *batch = context;
    return api_plan_group(batch->task, &batch->intake, &batch->groups, batch->groups.jobs[index],
                          host);
}

bool api_start_batch(api_task *task) {
    api_batch *batch = api_allocate_zeros(&task->input, 1, sizeof *batch);
    if (!batch || !api_take_in(task, &batch->intake)) {
        return false;
    }
    const api_pile *pile = &batch->intake.pile;
    batch->task = task;
    batch->has_suppliers = batch->intake.suppliers.is_given && pile->style.format != API_REQUEST;
    if (batch->has_suppliers) {
        batch->groups.ties = api_allocate_zeros(&task->input, pile->count, sizeof(api_tie *));
    }
    api_open_crew(&batch->crew, task, plan_group, batch);
    task->item_count = pile->count;
    task->work = batch;
    return !task->input.failed && (!batch->has_suppliers || pile->count > 0 ||
                                   api_form_groups(&task->input, &batch->intake, &batch->groups));
}

static bool has_items_left(const api_batch *batch, size_t pass) {
    return (pass == 0 || batch->is_grouped) && batch->next[pass] < batch->intake.pile.count;
}

bool api_batch_has_work(const api_task *task) {
    api_batch *batch = task->work;
    return has_items_left(batch, 0) || has_items_left(batch, 1) ||
           (batch->is_grouped && api_crew_has_work(&batch->crew));
}

static bool check_periods(const api_tie *tie, const api_entry *entry, api_problem *problem) {
    char id[API_EXCERPT_SIZE];
    const api_supplier_outcome *supplier = tie ? tie->odd_one : NULL;
    return !supplier ||
           API_FAIL(problem, API_LENGTH_MISMATCH, &api_demand(&entry->outcome.item.object)->place,
                    "demand has a length of %zu, but the first item of the supplier \"%s\" has "
                    "%zu. Give all of a supplier's items the same periods.",
                    tie->periods, api_excerpt(supplier->id->plain, strlen(supplier->id->plain), id),
                    supplier->periods);
}

/* Adds 1 to `answered` unless the item must wait. */
static bool take_item(api_worker *worker, api_batch *batch, size_t index, size_t *answered) {
    api_intake *intake = &batch->intake;
    if (intake->pile.style.format == API_REQUEST) {
        return api_put_on_pile(&intake->pile, index,
                               api_draft_request(worker->arena, intake, index));
    }
    api_tie **tie = batch->has_suppliers ? &batch->groups.ties[index] : NULL;
    api_entry entry;
    api_problem problem;
    const bool planned = api_read_entry(worker->arena, intake, index, &entry, &problem) &&
                         (!tie || check_periods(*tie, &entry, &problem)) &&
                         api_plan_alone(worker, &entry.outcome, &problem);
    if (planned && tie && entry.outcome.item.rules.demand_continues) {
        batch->looks_beyond = true;
    }
    if (planned && tie && !*tie && entry.outcome.item.ways->supplier) {
        *tie = api_keep_tie(&intake->pile, &entry.outcome);
        return *tie != NULL;
    }
    ++*answered;
    return api_put_on_pile(&intake->pile, index,
                           planned
                               ? api_draft_entry(worker, intake, &entry)
                               : api_draft_failed_entry(worker->arena, intake, &entry, &problem));
}

/* Returns the number of items that it took. */
static size_t take_items(api_batch *batch, size_t pass) {
    enum { STEPS_PER_ITEM = 50 };
    api_task *task = batch->task;
    const size_t count = batch->intake.pile.count;
    alignas(max_align_t) char first[512 * 1024];
    api_arena arena;
    api_arena_open(&arena, task->request.account, first, sizeof first);
    api_worker worker = {task, &arena, 0};
    const lot_host host = api_host(&worker);
    /* In a large batch threads take several items at once, so that they seldom meet. */
    const size_t run = count < 4096 ? 1 : 8;
    size_t taken = 0;
    size_t answered = 0;
    while (worker.steps < API_STEPS_PER_TURN && has_items_left(batch, pass)) {
        const size_t start = atomic_fetch_add(&batch->next[pass], run);
        for (size_t i = start; i < start + run && i < count; i++, taken++) {
            const bool is_due =
                pass == 0 || (batch->groups.ties[i] && !batch->groups.ties[i]->joins);
            const bool kept = !is_due || (host.keep_going(&worker, STEPS_PER_ITEM) &&
                                          take_item(&worker, batch, i, &answered));
            api_arena_clear(&arena);
            if (!kept) {
                api_halt(task, API_OUT_OF_MEMORY);
                return 0;
            }
        }
    }
    task->items_done += answered;
    return taken;
}

void api_work_on_batch(api_task *task) {
    api_batch *batch = task->work;
    if (batch->is_grouped) {
        if (has_items_left(batch, 1)) {
            take_items(batch, 1);
        } else {
            api_take_crew_turn(&batch->crew);
        }
        return;
    }
    const size_t taken = take_items(batch, 0);
    if (batch->has_suppliers && taken > 0 &&
        atomic_fetch_add(&batch->first_done, taken) + taken == batch->intake.pile.count) {
        if (api_form_groups(&task->input, &batch->intake, &batch->groups)) {
            api_give_jobs(&batch->crew, batch->groups.job_count);
            batch->is_grouped = true;
        } else {
            api_halt(task, API_OUT_OF_MEMORY);
        }
    }
}

bool api_finish_batch(api_task *task) {
    api_batch *batch = task->work;
    const api_intake *intake = &batch->intake;
    api_close_crew(&batch->crew);
    if (!api_is_running(task)) {
        return false;
    }
    if (batch->has_suppliers) {
        api_total_groups(&intake->pile, &batch->groups);
        batch->groups.outcomes.looks_beyond = batch->looks_beyond;
    }
    const api_whole whole = {.pile = &intake->pile,
                             .terms = &intake->terms,
                             .suppliers = batch->has_suppliers ? &batch->groups.outcomes : NULL,
                             .book = intake->book,
                             .head = intake->head,
                             .summarises = task->request.summarises};
    return api_assemble(&task->input, &whole, &task->answer);
}
