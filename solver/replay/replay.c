/* Plans the last periods of the history one by one, as any caller of the planner would, and follows
 * the orders. */
#include "solver/replay/replay.h"

#include <stdalign.h>

#include "solver/catalogue/planner.h"
#include "solver/core/host.h"
#include "solver/replay/past_sales.h"
#include "solver/replay/reorder_point.h"

enum {
    ITEMS_A_JOB = 16,
    JOBS_A_LOOP = 32,
    STEPS_A_JOB = 6250, /* so that a loop is a turn of the service, after which others get theirs */
    LARGE_GROUP = 4000, /* items times periods; threads share the work on such a group */
    SCRATCH_SIZE = 128 * 1024
};

typedef struct {
    lot_replay *replay;
    lot_catalogue_item *const *stated;
    size_t count, period;
    lot_books *books;
    atomic_bool has_failed;
    /* The rest is that of the period, and lies in `scratch`. */
    lot_arena scratch;
    lot_planning_terms terms;
    lot_catalogue_item *copies;
    lot_catalogue_item **items; /* those with a history, and later those that wait for a group */
    lot_grouping grouping;
} replayer;

static bool has_history(const lot_catalogue_item *item) { return item && item->history.values; }

static bool any_has_sold_before(const lot_calendar *calendar, lot_catalogue_item *const *items,
                                size_t count, size_t back) {
    bool is_found = false;
    for (size_t i = 0; !is_found && i < count; i++) {
        is_found = has_history(items[i]) &&
                   lot_list_period_sales(calendar, items[i], back, 0, &(double){0});
    }
    return is_found;
}

static bool any_knows_period(const lot_calendar *calendar, lot_catalogue_item *const *items,
                             size_t count, size_t back) {
    bool is_found = false;
    for (size_t i = 0; !is_found && i < count; i++) {
        is_found = items[i] && items[i]->history.count > 0 &&
                   lot_is_period_known(calendar, items[i], back);
    }
    return is_found;
}

lot_status lot_open_replay(const lot_calendar *calendar, lot_catalogue_item *const *items,
                           size_t count, lot_replay *replay) {
    if (replay->periods > LOT_MAX_REPLAY_PERIODS) {
        return LOT_TOO_MANY;
    }
    if (!any_has_sold_before(calendar, items, count, 0)) {
        return LOT_MISSING;
    }
    while (replay->skipped < LOT_MAX_REPLAY_PERIODS &&
           !any_knows_period(calendar, items, count, replay->skipped + 1)) {
        replay->skipped++;
    }
    return any_has_sold_before(calendar, items, count, replay->skipped + replay->periods)
               ? LOT_OK
               : LOT_OUT_OF_RANGE;
}

/* What its sales used before an order could arrive. */
static double first_stock_of(const replayer *r, size_t index) {
    size_t periods = r->replay->periods;
    for (size_t way = 0; way < lot_ways_to_buy(r->stated[index]); way++) {
        const size_t own = lot_periods_out_of_reach(
            r->terms.calendar, lot_full_terms(r->stated[index], way).lead_time);
        periods = own < periods ? own : periods;
    }
    double stock = 0;
    for (const double *sales = r->books[index].sales; periods > 0; periods--, sales++) {
        stock += isnan(*sales) ? 0 : *sales;
    }
    return stock;
}

static bool is_open(const replayer *r, const lot_placed_order *order) {
    return order->placed + order->arrival.later >= r->period;
}

/* The item as it stood `back` periods ago, with the stock and the open orders of its books, and no
 * known orders.
 */
static void copy_item(replayer *r, size_t index, size_t back) {
    lot_books *books = &r->books[index];
    if (r->period == 0) {
        books->stock = books->first_stock = first_stock_of(r, index);
    }
    lot_catalogue_item *item = r->items[index] = &r->copies[index];
    uint32_t open = 0;
    for (const lot_placed_order *order = books->last_order; order; order = order->before) {
        open += is_open(r, order);
    }
    lot_quantity *quantities = lot_new(&r->scratch, open + 1, sizeof *quantities);
    lot_line *lines = lot_new(&r->scratch, open, sizeof *lines);
    if (!quantities || !lines) {
        return;
    }
    quantities[open] = lot_quantity_of(books->stock);
    *item = *r->stated[index];
    item->history.count -=
        item->history.lines ? 0 : (uint32_t)lot_min(item->history.count, (int64_t)back);
    item->demand = item->expiring_stock = (lot_amounts){0};
    item->initial_inventory = (lot_amounts){.values = &quantities[open], .count = 1};
    item->expedite_within = 0;
    item->open_orders = (lot_amounts){quantities, NULL, lines, open, true};
    for (const lot_placed_order *order = books->last_order; order; order = order->before) {
        if (is_open(r, order)) {
            lines[--open] = (lot_line){.date = order->day};
            quantities[open] = lot_quantity_of(order->quantity);
        }
    }
}

static void place_due_orders(replayer *r, size_t index, const lot_item_result *result) {
    const lot_catalogue_item *item = &r->copies[index];
    for (size_t i = 0; result->status == LOT_OK && i < result->order_count; i++) {
        const lot_order *order = &result->orders[i];
        if (order->release.period <= 1) {
            lot_place_order(&r->books[index],
                            (lot_placed_order){
                                .placed = r->period,
                                .source = order->source,
                                .arrival = lot_arrival_on(r->terms.calendar, order->date),
                                .day = order->date,
                                .quantity = lot_units(order->quantity),
                                .value = isnan(order->value) ? 0 : order->value,
                                .fixed_cost = lot_at(
                                    lot_series_of(lot_full_terms(item, order->source).fixed_cost),
                                    order->period)});
        }
    }
    if (result->status == LOT_NO_MEMORY || r->books[index].arena.failed) {
        r->has_failed = true;
    }
}

/* Returns whether it waits for its suppliers' other items. */
static bool start_item(replayer *r, size_t index, lot_arena *arena, const lot_host *host) {
    lot_books *books = &r->books[index];
    const lot_catalogue_item *item = &r->copies[index];
    lot_item_result result;
    const lot_prepared_item *prepared =
        lot_prepare_checked_item(r->terms.calendar, item, arena, &result);
    if (!prepared) {
        *books = (lot_books){.arena = books->arena};
        return false;
    }
    lot_open_period(books, prepared, r->period);
    bool waits = false;
    for (size_t source = 0; source < lot_ways_to_buy(item); source++) {
        waits |= lot_has_terms(lot_way_to_buy(item, source)->listed);
    }
    if (!waits) {
        lot_plan_item(&r->terms, item, arena, host, &result);
        place_due_orders(r, index, &result);
    }
    return waits;
}

static void start_items(void *context, size_t job, const lot_host *host) {
    replayer *r = context;
    alignas(max_align_t) char first[SCRATCH_SIZE];
    for (size_t i = job * ITEMS_A_JOB; i < (job + 1) * ITEMS_A_JOB && i < r->count; i++) {
        lot_arena arena = lot_arena_like(&r->scratch, first, sizeof first);
        r->items[i] = r->books[i].item && start_item(r, i, &arena, host) ? r->items[i] : NULL;
        if (arena.failed) {
            r->has_failed = true;
        }
        lot_clear_arena(&arena);
    }
}

static bool is_large(const lot_supplier_group *group) {
    return group->member_count * group->members[0]->item->periods >= LARGE_GROUP;
}

static void plan_group(replayer *r, lot_supplier_group *group, const lot_host *host) {
    lot_arena arena = lot_arena_like(&r->scratch, NULL, 0);
    const lot_item_result *results = lot_plan_group(&r->terms, &r->grouping, group, &arena, host);
    for (size_t i = 0; results && i < group->member_count; i++) {
        place_due_orders(r, (size_t)(group->members[i] - r->grouping.members), &results[i]);
    }
    if (!results) {
        r->has_failed = true;
    }
    lot_clear_arena(&arena);
}

static void plan_small_group(void *context, size_t job, const lot_host *host) {
    replayer *r = context;
    if (!is_large(r->grouping.groups[job])) {
        plan_group(r, r->grouping.groups[job], host);
    }
}

/* Threads share the small groups, and then the work on each large one. */
static bool plan_groups(replayer *r, const lot_host *host) {
    const bool is_running =
        lot_form_groups(&r->terms, r->items, r->count, &r->scratch, &r->grouping) &&
        lot_for_each_in_loops(host, r->grouping.group_count, JOBS_A_LOOP, STEPS_A_JOB,
                              plan_small_group, r);
    for (size_t i = 0; is_running && !r->has_failed && i < r->grouping.group_count; i++) {
        if (is_large(r->grouping.groups[i])) {
            plan_group(r, r->grouping.groups[i], host);
        }
    }
    return is_running;
}

/* The calendar is moved back to begin with the period. */
static bool replay_period(replayer *r, const lot_calendar *present, const lot_host *host) {
    const size_t back = r->replay->skipped + r->replay->periods - r->period;
    lot_clear_arena(&r->scratch);
    lot_calendar *calendar = lot_new(&r->scratch, 1, sizeof *calendar);
    if (!calendar) {
        return false;
    }
    *calendar = *present;
    calendar->division.start = lot_earlier_period_start(present->division, back);
    r->terms.calendar = calendar;
    if (!lot_lay_out_calendar(&r->scratch, calendar)) {
        return false;
    }
    for (size_t i = 0; i < r->count; i++) {
        r->items[i] = NULL;
        if (has_history(r->stated[i])) {
            copy_item(r, i, back);
        }
    }
    if (r->scratch.failed ||
        !lot_forecast_items(calendar, r->items, r->count, &r->scratch, host, &(size_t){0}) ||
        !lot_for_each_in_loops(host, (r->count + ITEMS_A_JOB - 1) / ITEMS_A_JOB, JOBS_A_LOOP,
                               STEPS_A_JOB, start_items, r) ||
        (r->terms.suppliers && !plan_groups(r, host))) {
        return false;
    }
    for (lot_books *books = r->books; books < r->books + r->count; books++) {
        lot_receipts receipts = {0};
        for (const lot_placed_order *order = books->last_order; order; order = order->before) {
            if (order->placed + order->arrival.later == r->period) {
                lot_receive(&receipts, order->arrival, order->quantity);
            }
        }
        if (books->item) {
            lot_close_period(books, r->period, receipts);
        }
    }
    return !r->has_failed;
}

static bool open_books(replayer *r, lot_arena *arena, const lot_host *host) {
    const size_t periods = r->replay->periods;
    r->books = lot_new_zeros(arena, r->count, sizeof *r->books);
    r->copies = lot_new(arena, r->count, sizeof *r->copies);
    r->items = lot_new(arena, r->count, sizeof(lot_catalogue_item *));
    for (size_t i = 0; !arena->failed && i < r->count; i++) {
        lot_books *books = &r->books[i];
        double *sales = has_history(r->stated[i])
                            ? lot_new(arena, LOT_RULE_PERIODS + periods, sizeof *sales)
                            : NULL;
        if (sales) {
            books->item = &r->copies[i];
            books->arena = lot_arena_like(arena, NULL, 0);
            books->has_sold_before = lot_list_period_sales(
                r->terms.calendar, r->stated[i], r->replay->skipped + periods + LOT_RULE_PERIODS,
                LOT_RULE_PERIODS + periods, sales);
            books->sales = sales + LOT_RULE_PERIODS;
            books->periods = lot_new(arena, periods, sizeof *books->periods);
        }
        if (!lot_keep_going(host, periods)) {
            return false;
        }
    }
    return !arena->failed;
}

bool lot_run_replay(const lot_planning_terms *terms, lot_catalogue_item *const *items, size_t count,
                    const lot_arena *arena, const lot_host *host, lot_replay *replay) {
    lot_arena lasting = lot_arena_like(arena, NULL, 0);
    replayer r = {
        .replay = replay, .stated = items, .count = count, .scratch = lasting, .terms = *terms};
    r.terms.rule_count = 0;
    bool is_done = open_books(&r, &lasting, host);
    for (; is_done && r.period < replay->periods; r.period++) {
        is_done = replay_period(&r, terms->calendar, host);
        replay->planned += count;
    }
    for (size_t i = 0; is_done && i < count; i++) {
        const lot_catalogue_item *item = r.books[i].item;
        replay->has_prices |= item && lot_full_terms(item, 0).unit_cost.values;
    }
    is_done = is_done && lot_total_books(&r.terms, r.books, count, &r.scratch, &replay->lotsize) &&
              lot_replay_reorder_point(&r.terms, r.books, count, &r.scratch, host, replay);
    for (size_t i = 0; r.books && i < count; i++) {
        lot_clear_arena(&r.books[i].arena);
    }
    lot_clear_arena(&r.scratch);
    lot_clear_arena(&lasting);
    return is_done;
}
