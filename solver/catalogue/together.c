#include "solver/catalogue/together.h"

#include <math.h>
#include <stdalign.h>

#include "api/routes/item.h"
#include "solver/catalogue/days.h"
#include "solver/catalogue/uncertainty.h"
#include "solver/core/host.h"
#include "solver/rules/horizon_extension.h"

typedef struct {
    api_task *task;
    api_results *results;
    const api_groups *groups;
    api_group *group;
    const lot_host *host;
    lot_arena arena;
    size_t periods;
    api_item_result *item_results;
    lot_item *items;
    lot_group_plan plan;
    double *cycles;    /* 0, and then for each supplier the periods between its deliveries */
    size_t first_item; /* of the loop that is running */
} group_job;

/* A period that is open to one item, though the lead time ends inside it, is open to the supplier's
 * others. */
static bool share_partial_periods(group_job *job) {
    const api_group *group = job->group;
    const size_t row = job->periods + 1;
    bool *is_open = lot_new_zeros(&job->arena, (group->supplier_count + 1) * row, sizeof *is_open);
    for (size_t turn = 0; is_open && turn < 2 * group->item_count; turn++) {
        api_item *item = &group->items[turn % group->item_count]->item;
        for (size_t source = 0; source < item->source_count; source++) {
            const size_t supplier = item->source_rules[source].supplier;
            bool *open = &is_open[supplier * row + item->sources[source].partial_period];
            *open |= supplier > 0 && api_uses_partial_period(item, source);
            if (*open && item->sources[source].may_share) {
                api_open_partial_period(item, source);
            }
        }
    }
    return is_open != NULL;
}

static void set_safety_stock(void *context, size_t index, const lot_host *host) {
    const group_job *job = context;
    api_item *item = &job->group->items[job->first_item + index]->item;
    api_set_safety_stock(item, job->cycles[item->source_rules->supplier], host, &(lot_fault){0});
}

/* A lot lasts until the supplier's next delivery: the economic cycle of all its items, or the time
 * that they take to reach its minimum. */
static bool set_safety_stocks(group_job *job) {
    enum { A_LOOP = 64, STEPS_AN_ITEM = 2000 };
    const api_group *group = job->group;
    const size_t row = group->supplier_count + 1;
    double *carrying = lot_new_zeros(&job->arena, 3 * row, sizeof *carrying);
    if (!carrying) {
        return false;
    }
    double *value = carrying + row;
    job->cycles = value + row;
    bool is_needed = false;
    for (size_t i = 0; i < group->item_count; i++) {
        const api_item *item = &group->items[i]->item;
        const lot_steady_demand steady = lot_mean_demand(&item->rules);
        carrying[item->source_rules->supplier] += steady.demand * steady.holding;
        value[item->source_rules->supplier] +=
            steady.demand * lot_at(item->source_rules->costs.unit_cost, 1);
        is_needed |= item->uncertainty != NULL;
    }
    for (size_t s = 1; s < row; s++) {
        const lot_supplier *terms =
            job->groups->supplier_results.suppliers[group->suppliers[s - 1]].terms;
        const double fixed = lot_at(terms->fixed_cost, 1);
        const double filling = value[s] > 0 ? terms->min_value / value[s] : 0;
        const double with_fee =
            terms->accepts_less
                ? sqrt(2 * (fixed + terms->small_order_fee) / (carrying[s] + 1e-300))
                : filling;
        job->cycles[s] =
            fmin(fmax(sqrt(2 * fixed / (carrying[s] + 1e-300)), fmin(filling, with_fee)),
                 (double)job->periods);
    }
    for (job->first_item = 0; is_needed && job->first_item < group->item_count;
         job->first_item += A_LOOP) {
        const size_t count =
            (size_t)lot_min(A_LOOP, (int64_t)(group->item_count - job->first_item));
        if (!lot_for_each(job->host, count, set_safety_stock, job) ||
            !job->host->keep_going(job->host->user, count * STEPS_AN_ITEM)) {
            return false;
        }
    }
    return true;
}

static bool open_results(group_job *job) {
    for (size_t i = 0; i < job->group->item_count; i++) {
        const api_item *item = &job->group->items[i]->item;
        if (!api_open_result(&job->arena, item, job->results->style.format == API_CSV,
                             &job->item_results[i])) {
            return false;
        }
        job->items[i] = item->rules;
        job->plan.items[i] = job->item_results[i].best;
    }
    return true;
}

/* An item that has no plan even alone fails, and the group goes on without it. False if there was
 * none. */
static bool drop_failed_items(group_job *job) {
    api_group *group = job->group;
    const size_t before = group->item_count;
    group->item_count = 0;
    for (size_t i = 0; i < before; i++) {
        const lot_status status = job->plan.items[i].status;
        const lot_fault fault = {.field =
                                     status == LOT_TOO_MANY ? LOT_FIELD_MAX_ORDER : LOT_FIELD_NONE};
        if (status != LOT_OK &&
            !api_fail_plan(&job->arena, job->results, &group->items[i]->item, status, &fault)) {
            return false;
        }
        if (status == LOT_OK) {
            const size_t to = group->item_count++;
            group->items[to] = group->items[i];
            job->item_results[to] = job->item_results[i];
            job->items[to] = job->items[i];
            job->plan.items[to] = job->plan.items[i];
        }
    }
    return group->item_count < before;
}

static bool plan_members(group_job *job) {
    api_group *group = job->group;
    lot_supplier *suppliers = lot_new(&job->arena, group->supplier_count, sizeof *suppliers);
    job->plan.deliveries = api_allocate_in_results(
        job->results, group->supplier_count * job->periods * sizeof(lot_delivery));
    if (!suppliers || !job->plan.deliveries) {
        return false;
    }
    api_supplier_result *supplier_results = job->groups->supplier_results.suppliers;
    for (size_t s = 0; s < group->supplier_count; s++) {
        suppliers[s] = *supplier_results[group->suppliers[s]].terms;
    }
    lot_group problem = {.items = job->items,
                         .item_count = group->item_count,
                         .suppliers = suppliers,
                         .supplier_count = group->supplier_count,
                         .effort = job->groups->effort};
    while (lot_plan_together(&problem, job->host, &job->plan, NULL) != LOT_OK) {
        if (!drop_failed_items(job)) {
            return false;
        }
        if ((problem.item_count = group->item_count) == 0) {
            return true;
        }
    }
    for (size_t s = 0; s < group->supplier_count; s++) {
        supplier_results[group->suppliers[s]].deliveries = job->plan.deliveries + s * job->periods;
    }
    group->result = (api_group_result){job->plan.cost, job->plan.gap, job->plan.each_alone,
                                       job->plan.fixed_cycle};
    return true;
}

/* A delivery is one purchase order, which is released for its longest lead time. */
static bool share_releases(group_job *job) {
    const size_t n = job->periods;
    lot_release_time *releases =
        lot_new_zeros(&job->arena, job->group->supplier_count * n, sizeof *releases);
    for (size_t i = 0; releases && i < job->group->item_count; i++) {
        api_item_result *result = &job->item_results[i];
        const api_item *item = result->item;
        result->best = job->plan.items[i];
        for (size_t index = 0; index < item->source_count; index++) {
            const api_source *source = &item->sources[index];
            const size_t supplier = item->source_rules[index].supplier;
            lot_release_time *shared = supplier ? releases + (supplier - 1) * n : NULL;
            for (size_t j = 1; shared && j <= n; j++) {
                if (result->best.by_source[index * n + j - 1] > 0) {
                    shared[j - 1] = lot_earlier_release(
                        shared[j - 1], lot_find_release(item->terms->calendar, source->lead, j,
                                                        api_order_day(item, source, j)));
                }
            }
            result->releases[index] = shared;
        }
    }
    return releases != NULL;
}

static bool answer_members(group_job *job) {
    alignas(max_align_t) char first[64 * 1024];
    lot_arena arena;
    api_open_arena(&arena, job->task->request.account, first, sizeof first);
    bool kept = true;
    for (size_t i = 0; kept && i < job->group->item_count; i++) {
        api_worker worker = {job->task, &arena, 0};
        kept = api_answer_item(&worker, job->results, &job->item_results[i]) &&
               job->host->keep_going(job->host->user, worker.steps);
        lot_clear_arena(&arena);
    }
    return kept;
}

bool api_plan_group(api_task *task, api_results *results, const api_groups *groups,
                    api_group *group, const lot_host *host) {
    group_job job = {.task = task,
                     .results = results,
                     .groups = groups,
                     .group = group,
                     .host = host,
                     .periods = group->items[0]->item.rules.periods};
    api_open_arena(&job.arena, task->request.account, NULL, 0);
    job.item_results = lot_new(&job.arena, group->item_count, sizeof *job.item_results);
    job.items = lot_new(&job.arena, group->item_count, sizeof *job.items);
    job.plan.items = lot_new(&job.arena, group->item_count, sizeof *job.plan.items);
    const bool planned = !job.arena.failed && set_safety_stocks(&job) &&
                         share_partial_periods(&job) && open_results(&job) && plan_members(&job) &&
                         share_releases(&job) && answer_members(&job);
    lot_clear_arena(&job.arena);
    return planned;
}
