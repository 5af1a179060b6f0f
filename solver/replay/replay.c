#include "solver/replay/replay.h"

#include <math.h>
#include <stdalign.h>

#include "api/routes/item.h"
#include "solver/catalogue/forecasting.h"
#include "solver/catalogue/together.h"
#include "solver/catalogue/uncertainty.h"
#include "solver/core/cost_model.h"
#include "solver/core/host.h"
#include "solver/replay/reorder_point.h"
#include "solver/rules/item_check.h"

enum {
    MOST_PERIODS = 1100,
    ITEMS_A_JOB = 16,
    JOBS_A_LOOP = 32,
    LARGE_GROUP = 4000 /* items times periods */
};

typedef struct {
    api_task *task;
    api_replay *replay;
    api_kept_item *const *sent;
    size_t count, period;
    api_books *books;
    lot_arena arena; /* of the books; under the lock of the results */
    /* The rest is that of the period. */
    api_batch_request request;
    api_kept_item **kept;
    lot_arena scratch, *job_arenas;
    api_results results;
    api_groups groups;
    size_t first_job; /* of the loop that is running */
} replayer;

static bool has_history(const api_kept_item *kept) { return kept && kept->item.history; }

/* Whether any item has sold before the period that lies so far back, or else whether any knows that
 * period. */
static bool any_item(const api_batch_request *request, api_kept_item *const *kept, size_t back,
                     bool has_sold) {
    bool is_found = false;
    for (size_t i = 0; !is_found && i < request->item_count; i++) {
        const api_history *history = has_history(kept[i]) ? kept[i]->item.history : NULL;
        is_found = history && history->sales->count > 0 &&
                   (has_sold ? api_list_period_sales(request->terms.calendar, history, back, 0,
                                                     &(double){0})
                             : api_is_period_known(request->terms.calendar, history, back));
    }
    return is_found;
}

bool api_open_replay(api_problem *problem, const api_batch_request *request,
                     api_kept_item *const *kept, api_replay *replay) {
    const api_field *field = request->request.fields[API_KEY_REPLAY];
    const size_t periods = field ? field->choices[0] : 0;
    if (periods == 0) {
        return true;
    }
    if (periods > MOST_PERIODS) {
        return API_FAIL(problem, API_LIMIT_EXCEEDED, &field->place,
                        "replay is %zu, and the limit is %d periods. Send fewer.", periods,
                        MOST_PERIODS);
    }
    if (!any_item(request, kept, 0, true)) {
        return API_FAIL(problem, API_MISSING_FIELD, &field->place,
                        "replay needs items with a history of sales. Add that, or leave it out.");
    }
    while (replay->skipped < MOST_PERIODS && !any_item(request, kept, replay->skipped + 1, false)) {
        replay->skipped++;
    }
    replay->result.periods = periods;
    return any_item(request, kept, replay->skipped + periods, true) ||
           API_FAIL(problem, API_OUT_OF_RANGE, &field->place,
                    "replay is %zu, but the history has no sale before that many periods. Send "
                    "fewer, so that some are left to forecast from.",
                    periods);
}

/* The request's calendar, moved back to begin with that period. */
static const lot_calendar *earlier_calendar(lot_arena *arena, const api_batch_request *request,
                                            size_t back) {
    lot_calendar *calendar = lot_new(arena, 1, sizeof *calendar);
    if (calendar) {
        *calendar = *request->terms.calendar;
        calendar->division.start = lot_earlier_period_start(calendar->division, back);
    }
    return calendar && lot_lay_out_calendar(arena, calendar) ? calendar : NULL;
}

static lot_quantity as_quantity(double units) { return llround(fmin(units, 1e12) * LOT_UNIT); }

/* Gives the item the stock and the open orders of its books, and no known orders. */
static bool take_from_books(const replayer *r, lot_arena *arena, const api_books *books,
                            api_object *object) {
    size_t open = 0;
    for (const api_placed_order *order = books->last_order; order; order = order->before) {
        open += order->placed + order->arrival.later >= r->period;
    }
    object->fields[API_KEY_DEMAND] = object->fields[API_KEY_EXPIRING_STOCK] =
        object->fields[API_KEY_EXPEDITE_WITHIN] = NULL;
    api_field *stock =
        api_add_field(arena, object, API_KEY_INITIAL_INVENTORY, object->place, 1, false);
    api_field *orders =
        api_add_field(arena, object, API_KEY_SCHEDULED_RECEIPTS, object->place, open, true);
    api_line *lines = lot_new(arena, open + 1, sizeof *lines);
    if (!stock || !orders || !lines) {
        return false;
    }
    stock->quantities[0] = as_quantity(books->stock);
    orders->has_lines = true;
    orders->lines = lines;
    for (const api_placed_order *order = books->last_order; order && open > 0;
         order = order->before) {
        if (order->placed + order->arrival.later >= r->period) {
            lines[--open] = (api_line){.date = order->day};
            orders->quantities[open] = as_quantity(order->quantity);
        }
    }
    return true;
}

/* False if it cannot be planned, or if memory ran out. */
static bool complete(const replayer *r, lot_arena *arena, size_t index) {
    api_item *item = &r->kept[index]->item;
    api_problem problem;
    item->object = r->sent[index]->item.object;
    item->terms = &r->request.terms;
    return take_from_books(r, arena, &r->books[index], &item->object) &&
           api_complete_item(&(api_reader){arena, &problem, LOT_MAX_ITEM_PERIODS}, &r->request,
                             item) &&
           lot_check_item(&item->rules, NULL) == LOT_OK;
}

/* What its sales used before an order could arrive. */
static double first_stock_of(const replayer *r, const api_item *item, const api_books *books,
                             size_t periods) {
    size_t lead_time = periods;
    for (size_t source = 0; source < item->source_count; source++) {
        lead_time = (size_t)lot_min((int64_t)lead_time,
                                    (int64_t)lot_periods_out_of_reach(r->request.terms.calendar,
                                                                      item->sources[source].lead));
    }
    double stock = 0;
    for (size_t period = 0; period < lead_time; period++) {
        stock += isnan(books->sales[period]) ? 0 : books->sales[period];
    }
    return stock;
}

static api_replay_period period_of(const api_item *item) {
    const lot_calendar *calendar = item->terms->calendar;
    const lot_lead_time lead = item->sources[api_cheapest_source(item)].lead;
    const lot_day day = lot_first_arrival(calendar, lead);
    const lot_costs *costs = &item->rules.costs;
    const double holding = item->uncertainty->has_token_holding
                               ? 0
                               : lot_at(costs->holding_cost, 1) +
                                     lot_at(costs->carrying_rate, 1) * lot_at(costs->unit_cost, 1);
    return (api_replay_period){holding * item->scaling.factor,
                               day ? api_arrival_on(calendar, day) : (api_arrival){0},
                               (uint16_t)lot_periods_out_of_reach(calendar, lead),
                               day && !(calendar->closed && calendar->closed[0])};
}

static bool place_orders(void *taker, const api_item_result *result) {
    replayer *r = taker;
    const api_item *item = result->item;
    api_books *books = &r->books[item->object.place.index];
    for (const api_order *order = result->orders; order < result->orders + result->order_count;
         order++) {
        if (order->release.period > 1) {
            continue;
        }
        pthread_mutex_lock(&r->results.lock);
        api_placed_order *placed = lot_new(&r->arena, 1, sizeof *placed);
        pthread_mutex_unlock(&r->results.lock);
        if (!placed) {
            return false;
        }
        const size_t source = (size_t)(order->source - item->sources);
        *placed =
            (api_placed_order){books->last_order,
                               r->period,
                               source,
                               api_arrival_on(item->terms->calendar, order->date),
                               order->date,
                               lot_units(order->quantity),
                               isnan(order->value) ? 0 : order->value,
                               lot_at(item->source_rules[source].costs.fixed_cost, order->period)};
        books->last_order = placed;
    }
    return true;
}

static void plan_alone(replayer *r, size_t index) {
    alignas(max_align_t) char first[128 * 1024];
    lot_arena arena;
    api_open_arena(&arena, r->task->request.account, first, sizeof first);
    if (!api_plan_alone(&(api_worker){r->task, &arena, 0}, &r->results, &r->kept[index]->item)) {
        api_halt(r->task, API_OUT_OF_MEMORY);
    }
    lot_clear_arena(&arena);
}

/* Leaves in `kept` those that wait for their suppliers' others. */
static void start_items(void *context, size_t job, const lot_host *host) {
    (void)host;
    replayer *r = context;
    lot_arena *arena = &r->job_arenas[job += r->first_job];
    for (size_t i = job * ITEMS_A_JOB;
         i < (job + 1) * ITEMS_A_JOB && i < r->count && api_is_running(r->task); i++) {
        api_books *books = &r->books[i];
        api_item *item = r->kept[i] ? &r->kept[i]->item : NULL;
        if (item && r->period == 0 && complete(r, arena, i)) {
            books->stock = books->first_stock =
                first_stock_of(r, item, books, r->replay->result.periods);
        }
        books->item =
            item && (r->period == 0 || books->item) && complete(r, arena, i) ? item : NULL;
        bool waits = false;
        for (size_t source = 0; books->item && source < item->source_count; source++) {
            waits |= api_has_terms(item->sources[source].listed);
        }
        if (books->item) {
            books->periods[r->period] = period_of(item);
        }
        if (books->item && !waits) {
            plan_alone(r, i);
        }
        if (!books->item) {
            *books = (api_books){.sales = books->sales, .periods = books->periods};
        }
        r->kept[i] = waits ? r->kept[i] : NULL;
    }
    if (arena->failed) {
        api_halt(r->task, API_OUT_OF_MEMORY);
    }
}

static bool is_large(const api_group *group) {
    return group->item_count * group->items[0]->item.rules.periods >= LARGE_GROUP;
}

static void plan_small_group(void *context, size_t job, const lot_host *host) {
    replayer *r = context;
    api_group *group = r->groups.jobs[r->first_job + job];
    if (!is_large(group) && !api_plan_group(r->task, &r->results, &r->groups, group, host)) {
        api_halt(r->task, API_OUT_OF_MEMORY);
    }
}

/* In short loops, between which other requests get their turn. */
static bool run_jobs_in_loops(replayer *r, const lot_host *host, size_t count, lot_job *job) {
    for (r->first_job = 0; r->first_job < count; r->first_job += JOBS_A_LOOP) {
        if (!lot_for_each(host, (size_t)lot_min((int64_t)(count - r->first_job), JOBS_A_LOOP), job,
                          r) ||
            !host->keep_going(host->user, API_STEPS_PER_TURN)) {
            return false;
        }
    }
    return true;
}

/* Threads share the small groups, and then the work on each large one. */
static bool plan_groups(replayer *r, const lot_host *host) {
    bool is_planned = api_form_groups(&r->scratch, &r->request, r->kept, &r->groups) &&
                      run_jobs_in_loops(r, host, r->groups.job_count, plan_small_group);
    for (size_t i = 0; is_planned && i < r->groups.job_count; i++) {
        is_planned = !is_large(r->groups.jobs[i]) ||
                     api_plan_group(r->task, &r->results, &r->groups, r->groups.jobs[i], host);
    }
    return is_planned;
}

static void clear_period(replayer *r) {
    for (size_t job = 0; r->job_arenas && job * ITEMS_A_JOB < r->count; job++) {
        lot_clear_arena(&r->job_arenas[job]);
    }
    lot_clear_arena(&r->scratch);
}

static bool replay_period(replayer *r, const lot_host *host, const api_batch_request *request,
                          size_t back) {
    clear_period(r);
    api_forecast_grid *grid = lot_new_zeros(&r->scratch, 1, sizeof *grid);
    r->request.terms.calendar = earlier_calendar(&r->scratch, request, back);
    for (size_t i = 0; i < r->count; i++) {
        r->kept[i] = has_history(r->sent[i]) ? lot_new(&r->scratch, 1, sizeof **r->kept) : NULL;
        if (r->kept[i]) {
            r->kept[i]->item = r->sent[i]->item;
        }
    }
    if (!grid || !r->request.terms.calendar || r->scratch.failed) {
        return false;
    }
    *grid = (api_forecast_grid){.calendar = r->request.terms.calendar, .hidden = back};
    if (!api_forecast_items(&r->scratch, host, r->kept, r->count, grid, &(size_t){0}) ||
        !run_jobs_in_loops(r, host, (r->count + ITEMS_A_JOB - 1) / ITEMS_A_JOB, start_items) ||
        (request->suppliers.is_given && !plan_groups(r, host))) {
        return false;
    }
    for (api_books *books = r->books; books < r->books + r->count; books++) {
        api_receipts receipts = {0};
        for (const api_placed_order *order = books->last_order; order; order = order->before) {
            if (order->placed + order->arrival.later == r->period) {
                api_receive(&receipts, order->arrival, order->quantity);
            }
        }
        if (books->item) {
            api_close_period(books, r->period, receipts);
        }
    }
    return true;
}

static bool open_books(replayer *r, const lot_host *host, const lot_calendar *calendar) {
    const size_t periods = r->replay->result.periods;
    r->books = lot_new_zeros(&r->arena, r->count, sizeof *r->books);
    r->kept = lot_new(&r->arena, r->count, sizeof(api_kept_item *));
    r->job_arenas = lot_new(&r->arena, r->count / ITEMS_A_JOB + 1, sizeof *r->job_arenas);
    for (size_t job = 0; r->job_arenas && job * ITEMS_A_JOB < r->count; job++) {
        api_open_arena(&r->job_arenas[job], r->arena.account, NULL, 0);
    }
    for (size_t i = 0; !r->arena.failed && i < r->count; i++) {
        api_books *books = &r->books[i];
        double *sales = has_history(r->sent[i])
                            ? lot_new(&r->arena, API_RULE_PERIODS + periods, sizeof *sales)
                            : NULL;
        if (sales) {
            books->has_sold_before = api_list_period_sales(
                calendar, r->sent[i]->item.history, r->replay->skipped + periods + API_RULE_PERIODS,
                API_RULE_PERIODS + periods, sales);
            books->sales = sales + API_RULE_PERIODS;
            books->periods = lot_new(&r->arena, periods, sizeof *books->periods);
        }
        if (!host->keep_going(host->user, periods)) {
            return false;
        }
    }
    return !r->arena.failed;
}

bool api_run_replay(api_task *task, const lot_host *host, const api_batch_request *request,
                    api_kept_item *const *kept, api_replay *replay) {
    api_replay_result *result = &replay->result;
    replayer r = {.task = task,
                  .replay = replay,
                  .sent = kept,
                  .count = request->item_count,
                  .request = *request};
    r.request.terms.rule_count = 0;
    r.results = (api_results){.arena = &r.scratch,
                              .lock = PTHREAD_MUTEX_INITIALIZER,
                              .take_plan = place_orders,
                              .taker = &r};
    api_open_arena(&r.arena, task->request.account, NULL, 0);
    api_open_arena(&r.scratch, task->request.account, NULL, 0);
    bool is_done = open_books(&r, host, request->terms.calendar);
    for (; is_done && r.period < result->periods; r.period++) {
        is_done = replay_period(&r, host, request, replay->skipped + result->periods - r.period);
        replay->planned += r.count;
    }
    for (size_t i = 0; is_done && i < r.count; i++) {
        result->has_prices |=
            r.books[i].item && r.books[i].item->sources->object->fields[API_KEY_UNIT_COST];
    }
    is_done = is_done && api_total_books(&r.scratch, r.books, r.count, &result->lotsize) &&
              api_replay_reorder_point(&r.scratch, host, r.books, r.count, result);
    clear_period(&r);
    lot_clear_arena(&r.arena);
    return is_done;
}
