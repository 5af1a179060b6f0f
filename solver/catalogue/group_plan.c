/* lot_plan_group: what the items of a supplier share beside its costs, around lot_plan_together. */
#include "solver/catalogue/catalogue.h"
#include "solver/catalogue/days.h"
#include "solver/catalogue/delivery_intervals.h"
#include "solver/catalogue/planner.h"
#include "solver/catalogue/report.h"
#include "solver/catalogue/rhythm.h"
#include "solver/catalogue/second_run.h"
#include "solver/core/host.h"

typedef struct {
    lot_prepared_item *item;
    lot_item_result *result;
} participant;

typedef struct {
    lot_supplier_group *group;
    lot_arena *arena;
    const lot_host *host;
    size_t periods;
    participant *members; /* those that have not failed */
    size_t count;
    lot_item *items;
    lot_group_plan plan;
    lot_supplier *suppliers;
} group_job;

/* A period that is open to one item, though the lead time ends inside it, is open to the supplier's
 * others. */
static bool share_partial_periods(const group_job *job) {
    const size_t row = job->periods + 1;
    bool *is_open =
        lot_new_zeros(job->arena, (job->group->account_count + 1) * row, sizeof *is_open);
    for (size_t turn = 0; is_open && turn < 2 * job->count; turn++) {
        lot_prepared_item *item = job->members[turn % job->count].item;
        for (size_t source = 0; source < item->source_count; source++) {
            const size_t supplier = item->source_rules[source].supplier;
            bool *open = &is_open[supplier * row + item->sources[source].partial_period];
            *open |= supplier > 0 && lot_uses_partial_period(item, source);
            if (*open && item->sources[source].may_share) {
                lot_open_partial_period(item, source);
            }
        }
    }
    return is_open != NULL;
}

static bool set_safety_stocks(const group_job *job, lot_prepared_item **items) {
    bool is_needed = false;
    for (size_t i = 0; i < job->count; i++) {
        items[i] = job->members[i].item;
        job->items[i] = items[i]->rules;
        is_needed |= items[i]->uncertainty != NULL;
    }
    const lot_group group = {job->items, job->count, job->suppliers,
                             .supplier_count = job->group->account_count};
    return !is_needed || lot_set_joint_safety_stocks(items, &group, job->arena, job->host);
}

static bool finish_preparing(const lot_planning_terms *terms, const group_job *job) {
    bool is_running = true;
    for (const participant *m = job->members; is_running && m < job->members + job->count; m++) {
        is_running = lot_finish_preparing(job->arena, m->item) &&
                     lot_open_result(terms, m->item, job->arena, m->result) &&
                     lot_keep_going(job->host, job->periods);
    }
    return is_running;
}

/* False if none had failed for a reason of its own. */
static bool drop_failed_members(group_job *job) {
    const size_t before = job->count;
    job->count = 0;
    for (size_t i = 0; i < before; i++) {
        lot_item_result *result = job->members[i].result;
        result->status = job->plan.items[i].status;
        result->fault.field = result->status == LOT_TOO_MANY ? LOT_FIELD_MAX_ORDER : LOT_FIELD_NONE;
        if (result->status == LOT_NO_MEMORY || result->status == LOT_STOPPED) {
            return false;
        }
        job->members[job->count] = job->members[i];
        job->count += result->status == LOT_OK;
    }
    return job->count < before;
}

static void record_deliveries(const group_job *job) {
    for (size_t s = 0; s < job->group->account_count; s++) {
        lot_account *account = job->group->accounts[s];
        account->deliveries = job->plan.deliveries + s * job->periods;
        lot_sum cost = {0};
        for (size_t j = 1; j <= job->periods; j++) {
            const lot_delivery *delivery = &account->deliveries[j - 1];
            lot_sum_add(&cost, delivery->arrives
                                   ? lot_at(account->terms->fixed_cost, j) + delivery->fee
                                   : 0);
        }
        account->cost = lot_sum_value(cost);
    }
    job->group->totals = (lot_group_totals){job->plan.cost, job->plan.gap, job->plan.each_alone,
                                            job->plan.fixed_cycle};
}

static bool plan_members(group_job *job, double effort) {
    while (job->count > 0) {
        for (size_t i = 0; i < job->count; i++) {
            job->items[i] = job->members[i].item->rules;
            job->plan.items[i] = job->members[i].result->best;
        }
        const lot_group problem = {job->items, job->count, job->suppliers,
                                   job->group->account_count, .effort = effort};
        if (lot_plan_together(&problem, job->host, &job->plan, NULL) == LOT_OK) {
            record_deliveries(job);
            return true;
        }
        if (!drop_failed_members(job)) {
            return false;
        }
    }
    return true;
}

/* Records the days on which the member's orders are needed, or else takes over the earliest. */
static void share_days_of(const group_job *job, size_t member, bool records, lot_day *days) {
    const size_t n = job->periods;
    const lot_prepared_item *item = job->members[member].item;
    for (size_t at = 0; at < item->source_count * n; at++) {
        const size_t supplier = item->source_rules[at / n].supplier;
        if (supplier == 0 || job->plan.items[member].by_source[at] == 0) {
            continue;
        }
        lot_day *shared = &days[(supplier - 1) * n + at % n];
        const lot_day own = lot_order_day(item, &item->sources[at / n], at % n + 1);
        if (records) {
            *shared = *shared && *shared < own ? *shared : own;
        } else if (item->needed_from) {
            item->needed_from[at % n] = (lot_day)lot_min(item->needed_from[at % n], *shared);
        }
    }
}

/* A delivery comes when the first of its lines is needed. */
static bool share_days(const group_job *job) {
    lot_day *days =
        lot_new_zeros(job->arena, job->group->account_count * job->periods, sizeof *days);
    for (size_t i = 0; days && i < job->count; i++) {
        lot_date_orders(job->members[i].item, &job->plan.items[i]);
        share_days_of(job, i, true, days);
    }
    for (size_t i = 0; days && i < job->count; i++) {
        share_days_of(job, i, false, days);
    }
    return days != NULL;
}

/* A delivery is one purchase order, which is released for its longest lead time. */
static bool share_releases(const group_job *job) {
    const size_t n = job->periods;
    lot_release_time *releases =
        lot_new_zeros(job->arena, job->group->account_count * n, sizeof *releases);
    for (size_t i = 0; releases && i < job->count; i++) {
        const lot_prepared_item *item = job->members[i].item;
        for (size_t index = 0; index < item->source_count; index++) {
            lot_prepared_source *source = &item->sources[index];
            const size_t supplier = item->source_rules[index].supplier;
            lot_release_time *shared = supplier ? releases + (supplier - 1) * n : NULL;
            for (size_t j = 1; shared && j <= n; j++) {
                if (job->plan.items[i].by_source[index * n + j - 1] > 0) {
                    shared[j - 1] = lot_earlier_release(
                        shared[j - 1], lot_find_release(item->calendar, source->terms->lead_time, j,
                                                        lot_order_day(item, source, j)));
                }
            }
            source->releases = shared;
        }
    }
    return releases != NULL;
}

static bool prepare_member(const lot_planning_terms *terms, const lot_grouping *grouping,
                           const lot_member *member, group_job *job, lot_item_result *result) {
    lot_prepared_item *item = lot_prepare_item(terms->calendar, member->item, job->arena, result);
    if (!item) {
        return false;
    }
    for (size_t source = 0; source < item->source_count; source++) {
        item->source_rules[source].supplier = grouping->accounts[member->accounts[source]].place;
    }
    item->rules.supplier = item->source_rules->supplier;
    job->members[job->count++] = (participant){item, result};
    return lot_keep_going(job->host, job->periods);
}

lot_item_result *lot_plan_group(const lot_planning_terms *terms, const lot_grouping *grouping,
                                lot_supplier_group *group, lot_arena *arena, const lot_host *host) {
    const size_t count = group->member_count;
    lot_item_result *results = lot_new(arena, count, sizeof *results);
    group_job job = {
        .group = group, .arena = arena, .host = host, .periods = group->members[0]->item->periods};
    job.members = lot_new(arena, count, sizeof *job.members);
    job.items = lot_new(arena, count, sizeof *job.items);
    job.plan = (lot_group_plan){.items = lot_new(arena, count, sizeof(lot_item_plan)),
                                .deliveries = group->deliveries};
    job.suppliers = lot_new(arena, group->account_count, sizeof *job.suppliers);
    lot_prepared_item **items = lot_new(arena, count, sizeof(lot_prepared_item *));
    bool is_running = !arena->failed;
    for (size_t s = 0; is_running && s < group->account_count; s++) {
        job.suppliers[s] = *group->accounts[s]->terms;
    }
    for (size_t i = 0; is_running && i < count; i++) {
        is_running = prepare_member(terms, grouping, group->members[i], &job, &results[i]);
    }
    is_running = is_running && set_safety_stocks(&job, items) && finish_preparing(terms, &job) &&
                 share_partial_periods(&job) &&
                 lot_leave_orders_to_next_run(items, job.count, host) &&
                 plan_members(&job, terms->effort) && share_days(&job) && share_releases(&job);
    for (size_t i = 0; is_running && i < job.count; i++) {
        lot_item_result *result = job.members[i].result;
        result->best = job.plan.items[i];
        is_running = lot_complete_result(terms, job.members[i].item, arena, host, result) == LOT_OK;
    }
    return is_running ? results : NULL;
}
