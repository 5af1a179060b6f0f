#include "api/routes/together.h"

#include <stdalign.h>

#include "api/request/days.h"
#include "api/routes/item.h"

typedef struct {
    api_task *task;
    api_intake *intake;
    const api_groups *groups;
    api_group *group;
    const lot_host *host;
    api_arena arena;
    api_entry *entries;
    lot_item *items;
    lot_group_plan plan;
} group_job;

/* Each has been read once already, so only memory can fail. */
static bool read_members(group_job *job) {
    for (size_t i = 0; i < job->group->item_count; i++) {
        const size_t index = job->group->items[i];
        const api_tie *tie = job->groups->ties[index];
        api_entry *entry = &job->entries[i];
        api_problem none;
        if (!api_read_entry(&job->arena, job->intake, index, entry, &none) ||
            !job->host->keep_going(job->host->user, 4 * tie->periods)) {
            return false;
        }
        api_item *item = &entry->outcome.item;
        for (size_t way = 0; way < item->way_count; way++) {
            item->sources[way].supplier = job->groups->places[tie->numbers[way]];
        }
        item->rules.supplier = item->sources->supplier;
        job->plan.items[i] = entry->outcome.best;
    }
    return true;
}

/* A period that is open to one item, though the lead time ends inside it, is open to the supplier's
 * others. */
static bool share_partial_periods(group_job *job) {
    const size_t row = job->entries->outcome.item.rules.periods + 1;
    bool *is_open =
        api_allocate_zeros(&job->arena, (job->group->supplier_count + 1) * row, sizeof *is_open);
    for (size_t turn = 0; is_open && turn < 2 * job->group->item_count; turn++) {
        const size_t i = turn % job->group->item_count;
        api_item *item = &job->entries[i].outcome.item;
        for (size_t way = 0; way < item->way_count; way++) {
            const size_t supplier = item->sources[way].supplier;
            bool *open = &is_open[supplier * row + item->ways[way].partial_period];
            *open |= supplier > 0 && api_uses_partial_period(item, way);
            if (*open && item->ways[way].may_share) {
                api_open_partial_period(item, way);
            }
        }
        job->items[i] = item->rules;
    }
    return is_open != NULL;
}

/* A delivery is one purchase order, which is released for its longest lead time. */
static bool share_releases(group_job *job) {
    const size_t n = job->items->periods;
    api_release_time *releases =
        api_allocate_zeros(&job->arena, job->group->supplier_count * n, sizeof *releases);
    for (size_t i = 0; releases && i < job->group->item_count; i++) {
        api_outcome *outcome = &job->entries[i].outcome;
        const api_item *item = &outcome->item;
        for (size_t index = 0; index < item->way_count; index++) {
            const api_way *way = &item->ways[index];
            const size_t supplier = item->sources[index].supplier;
            api_release_time *shared = supplier ? releases + (supplier - 1) * n : NULL;
            for (size_t j = 1; shared && j <= n; j++) {
                if (job->plan.items[i].by_source[index * n + j - 1] > 0) {
                    shared[j - 1] = api_earlier_release(
                        shared[j - 1], api_find_release(item->terms->calendar, way->lead, j,
                                                        api_order_day(item, way, j)));
                }
            }
            outcome->releases[index] = shared;
        }
    }
    return releases != NULL;
}

static bool plan_members(group_job *job) {
    api_group *group = job->group;
    api_supplier_outcome *outcomes = job->groups->outcomes.suppliers;
    const size_t n = job->items->periods;
    lot_supplier *suppliers = api_allocate(&job->arena, group->supplier_count, sizeof *suppliers);
    job->plan.deliveries =
        api_allocate_in_pile(&job->intake->pile, group->supplier_count * n * sizeof(lot_delivery));
    if (!suppliers || !job->plan.deliveries) {
        return false;
    }
    for (size_t s = 0; s < group->supplier_count; s++) {
        suppliers[s] = *outcomes[group->suppliers[s]].terms;
        outcomes[group->suppliers[s]].deliveries = job->plan.deliveries + s * n;
    }
    const lot_group problem = {.items = job->items,
                               .item_count = group->item_count,
                               .suppliers = suppliers,
                               .supplier_count = group->supplier_count,
                               .effort = job->intake->suppliers.effort};
    const lot_status status = lot_plan_together(&problem, job->host, &job->plan, NULL);
    group->outcome = (api_group_outcome){job->plan.cost, job->plan.gap, job->plan.each_alone,
                                         job->plan.fixed_cycle};
    return status == LOT_OK;
}

static bool answer_members(group_job *job) {
    alignas(max_align_t) char first[64 * 1024];
    api_arena arena;
    api_arena_open(&arena, job->task->request.account, first, sizeof first);
    bool kept = true;
    for (size_t i = 0; kept && i < job->group->item_count; i++) {
        api_worker worker = {job->task, &arena, 0};
        api_entry *entry = &job->entries[i];
        entry->outcome.best = job->plan.items[i];
        kept = api_put_on_pile(&job->intake->pile, entry->index,
                               api_draft_entry(&worker, job->intake, entry)) &&
               job->host->keep_going(job->host->user, worker.steps);
        api_arena_clear(&arena);
    }
    job->task->items_done += job->group->item_count;
    return kept;
}

bool api_plan_group(api_task *task, api_intake *intake, const api_groups *groups, api_group *group,
                    const lot_host *host) {
    group_job job = {
        .task = task, .intake = intake, .groups = groups, .group = group, .host = host};
    api_arena_open(&job.arena, task->request.account, NULL, 0);
    job.entries = api_allocate(&job.arena, group->item_count, sizeof *job.entries);
    job.items = api_allocate(&job.arena, group->item_count, sizeof *job.items);
    job.plan.items = api_allocate(&job.arena, group->item_count, sizeof *job.plan.items);
    const bool planned = !job.arena.failed && read_members(&job) && share_partial_periods(&job) &&
                         plan_members(&job) && share_releases(&job) && answer_members(&job);
    api_arena_clear(&job.arena);
    return planned;
}
