/* Makes each run of the history's last periods as any caller of the planner would, and follows its
 * orders day by day. */
#include "solver/replay/replay.h"

#include <stdalign.h>
#include <string.h>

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
    size_t count, run;
    lot_replay_span span;
    bool has_arrays; /* histories of whole periods, which must stay in their places */
    lot_books *books;
    lot_sales_record *records;
    lot_arena *lasting;
    atomic_bool has_failed;
    /* The rest is that of the run, and lies in `scratch`. */
    lot_arena scratch;
    lot_planning_terms terms;
    lot_catalogue_item *copies;
    lot_catalogue_item **items; /* those with a history, and later those that wait for a group */
    lot_grouping grouping;
} replayer;

static bool has_history(const lot_catalogue_item *item) { return item && item->history.values; }

static bool any_has_sold_before(const lot_calendar *calendar, lot_catalogue_item *const *items,
                                size_t count, size_t back) {
    const lot_day day = lot_earlier_period_start(calendar->division, back);
    bool is_found = false;
    for (size_t i = 0; !is_found && i < count; i++) {
        is_found = has_history(items[i]) && lot_has_sold_before(calendar, items[i]->history, day);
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
    const size_t back = replay->skipped + replay->periods;
    const size_t review = calendar->review_days;
    replay->days = (size_t)(lot_earlier_period_start(calendar->division, replay->skipped) -
                            lot_earlier_period_start(calendar->division, back));
    replay->runs = review > 0 ? (replay->days + review - 1) / review : replay->periods;
    if (!any_has_sold_before(calendar, items, count, back) ||
        lot_earlier_period_start(calendar->division, back + LOT_RULE_PERIODS) == 1) {
        return LOT_OUT_OF_RANGE;
    }
    return replay->runs > LOT_MAX_REPLAY_PERIODS ? LOT_TOO_MANY : LOT_OK;
}

/* The item as its books and its record have it, with no known orders. */
static void copy_item(replayer *r, size_t index) {
    const lot_books *books = &r->books[index];
    const lot_day today = r->terms.calendar->starts[0];
    lot_catalogue_item *item = r->items[index] = &r->copies[index];
    uint32_t open = 0;
    for (const lot_placed_order *order = books->last_order; order; order = order->before) {
        open += order->arrival.day >= today;
    }
    lot_quantity *quantities = lot_new(&r->scratch, open + 1, sizeof *quantities);
    lot_line *lines = lot_new(&r->scratch, open, sizeof *lines);
    if (!quantities || !lines) {
        return;
    }
    quantities[open] = books->stock;
    item->history = r->records[index].history;
    item->stockouts = r->records[index].stockouts;
    item->stockout_count = r->records[index].stockout_count;
    item->initial_inventory = (lot_amounts){.values = &quantities[open], .count = 1};
    item->open_orders = (lot_amounts){quantities, NULL, lines, open, true};
    for (const lot_placed_order *order = books->last_order; order; order = order->before) {
        if (order->arrival.day >= today) {
            lines[--open] = (lot_line){.date = order->arrival.day};
            quantities[open] = order->quantity;
        }
    }
}

static void place_due_orders(replayer *r, size_t index, const lot_item_result *result) {
    const lot_catalogue_item *item = &r->copies[index];
    for (size_t i = 0; result->status == LOT_OK && i < result->order_count; i++) {
        const lot_order *order = &result->orders[i];
        if (lot_is_due(r->terms.calendar, order->release)) {
            lot_place_order(&r->books[index],
                            (lot_placed_order){
                                .run = r->run,
                                .source = order->source,
                                .arrival = {order->date, (uint32_t)order->period},
                                .quantity = order->quantity,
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
    if (!lot_prepare_checked_item(r->terms.calendar, item, arena, &result)) {
        *books = (lot_books){.arena = books->arena};
        return false;
    }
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

/* Until the next run. */
static void pass_days(replayer *r, size_t index) {
    lot_books *books = &r->books[index];
    const lot_day first = r->terms.calendar->starts[0];
    const lot_day end = lot_replay_run_end(&r->span, r->run);
    lot_quantity receipts[LOT_MOST_REVIEW_DAYS];
    memset(receipts, 0, (size_t)(end - first) * sizeof *receipts);
    for (const lot_placed_order *order = books->last_order; order; order = order->before) {
        if (order->arrival.day >= first && order->arrival.day < end) {
            lot_quantity *receipt = &receipts[order->arrival.day - first];
            *receipt = lot_add_within_range(*receipt, order->quantity);
        }
    }
    for (lot_day day = first; day < end; day++) {
        const lot_trading_day trade = lot_pass_day(&r->span, books, day, receipts[day - first]);
        lot_record_day(r->lasting, &r->span, &r->records[index], day, trade.lost,
                       trade.had_no_stock);
    }
}

/* The calendar is moved back to begin on the day of the run. */
static bool replay_run(replayer *r, const lot_host *host) {
    lot_clear_arena(&r->scratch);
    lot_calendar *calendar = lot_new(&r->scratch, 1, sizeof *calendar);
    if (!calendar) {
        return false;
    }
    *calendar = *r->span.present;
    calendar->division.start = lot_replay_run_day(&r->span, r->run);
    if (r->has_arrays) {
        calendar->division.week_start = lot_weekday(r->span.first) + 1;
    }
    r->terms.calendar = calendar;
    if (!lot_lay_out_calendar(&r->scratch, calendar)) {
        return false;
    }
    for (size_t i = 0; i < r->count; i++) {
        r->items[i] = NULL;
        if (r->books[i].item) {
            lot_open_run(&r->span, &r->books[i], calendar, r->run);
            copy_item(r, i);
        }
    }
    if (r->scratch.failed ||
        !lot_forecast_items(calendar, r->items, r->count, &r->scratch, host, &(size_t){0}) ||
        !lot_for_each_in_loops(host, (r->count + ITEMS_A_JOB - 1) / ITEMS_A_JOB, JOBS_A_LOOP,
                               STEPS_A_JOB, start_items, r) ||
        (r->terms.suppliers && !plan_groups(r, host))) {
        return false;
    }
    for (size_t i = 0; i < r->count; i++) {
        if (r->books[i].item) {
            pass_days(r, i);
        }
    }
    return !r->has_failed && !r->lasting->failed;
}

static bool lay_out_span(replayer *r) {
    const lot_calendar *present = r->terms.calendar;
    const size_t back = r->replay->skipped + r->replay->periods;
    lot_date_survey dates = {0};
    for (size_t i = 0; i < r->count; i++) {
        const lot_amounts history = r->stated[i] ? r->stated[i]->history : (lot_amounts){0};
        r->has_arrays |= !history.lines && history.count > 0;
        for (size_t line = 0; history.lines && line < history.count; line++) {
            if (history.lines[line].date < present->starts[0]) {
                lot_survey_date(&dates, history.lines[line].date);
            }
        }
    }
    const lot_day first = lot_earlier_period_start(present->division, back);
    r->span = (lot_replay_span){.present = present,
                                .past = *present,
                                .first = first,
                                .end = first + (lot_day)r->replay->days,
                                .runs = r->replay->runs,
                                .line_span = lot_span_of_dates(&dates)};
    r->span.past.periods = LOT_RULE_PERIODS + r->replay->periods;
    r->span.past.division.start =
        lot_earlier_period_start(present->division, back + LOT_RULE_PERIODS);
    return lot_lay_out_calendar(r->lasting, &r->span.past);
}

static bool open_books(replayer *r, const lot_host *host) {
    lot_arena *arena = r->lasting;
    r->books = lot_new_zeros(arena, r->count, sizeof *r->books);
    r->records = lot_new(arena, r->count, sizeof *r->records);
    r->copies = lot_new(arena, r->count, sizeof *r->copies);
    r->items = lot_new(arena, r->count, sizeof(lot_catalogue_item *));
    for (size_t i = 0; !arena->failed && i < r->count; i++) {
        lot_sales_record *record = &r->records[i];
        if (!has_history(r->stated[i]) ||
            !lot_open_sales_record(arena, &r->span, r->stated[i], record)) {
            continue;
        }
        lot_catalogue_item *item = &r->copies[i];
        *item = *r->stated[i];
        item->demand = item->expiring_stock = (lot_amounts){0};
        item->expedite_within = 0;
        r->books[i] = (lot_books){.item = item,
                                  .wanted = lot_list_daily_sales(arena, &r->span, record),
                                  .first_sale = lot_days_of_first_sale(&r->span, record),
                                  .arrivals = lot_new(arena, r->span.runs + 1, sizeof(lot_arrival)),
                                  .arena = lot_arena_like(arena, NULL, 0)};
        if (!lot_keep_going(host, r->replay->periods + record->entry_count)) {
            return false;
        }
    }
    return !arena->failed;
}

bool lot_run_replay(const lot_planning_terms *terms, lot_catalogue_item *const *items, size_t count,
                    const lot_arena *arena, const lot_host *host, lot_replay *replay) {
    lot_arena lasting = lot_arena_like(arena, NULL, 0);
    replayer r = {.replay = replay,
                  .stated = items,
                  .count = count,
                  .lasting = &lasting,
                  .scratch = lasting,
                  .terms = *terms};
    r.terms.rule_count = 0;
    bool is_done = lay_out_span(&r) && open_books(&r, host);
    for (; is_done && r.run < replay->runs; r.run++) {
        is_done = replay_run(&r, host);
        replay->planned += count;
    }
    for (size_t i = 0; is_done && i < count; i++) {
        const lot_catalogue_item *item = r.books[i].item;
        replay->has_prices |= item && lot_full_terms(item, 0).unit_cost.values;
    }
    is_done = is_done && lot_total_books(&r.terms, r.books, count, &r.scratch, &replay->lotsize) &&
              lot_replay_reorder_point(&r.span, &r.terms, r.books, count, &r.scratch, host, replay);
    for (size_t i = 0; r.books && i < count; i++) {
        lot_clear_arena(&r.books[i].arena);
    }
    lot_clear_arena(&r.scratch);
    lot_clear_arena(&lasting);
    return is_done;
}
