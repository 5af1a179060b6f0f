#include "solver/replay/reorder_point.h"

#include <string.h>

#include "solver/catalogue/planner.h"
#include "solver/core/host.h"
#include "solver/rules/steady_lot.h"

/* z is found in hundredths, over a range that any fill rate lies in. */
enum { STEPS_A_Z = 100, LEAST_Z = -10 * STEPS_A_Z, MOST_Z = 100 * STEPS_A_Z };
/* Sums of the same sales in another order differ by less than this share. */
static const double served_tolerance = 1e-12;
/* In units. A larger order could not be rounded up to its pack. */
static const double largest_order = 1e11;

typedef struct {
    double sales;
    double exposure; /* the share of its working days that are known, and began with stock */
} period_sales;

typedef struct {
    const lot_replay_span *span;
    const lot_host *host;
    lot_books *books;
    const lot_prepared_item **items; /* for each of the books, as it was last planned */
    size_t count;
    double *day_shares; /* for each past day, of its period */
    /* These are one item's. */
    period_sales *periods;
    lot_quantity *receipts; /* for each day of the replay */
} rule_replay;

/* One item under the rule. */
typedef struct {
    lot_books *books;
    const lot_prepared_item *item;
    size_t cheapest;
    lot_source_rules source;
    double z, mean, sd;
    lot_quantity on_order;
    size_t last_period;      /* in which an order is to come, from the replay's first */
    lot_quantity last_total; /* for that period, in the solver's count */
} buyer;

static void share_out_days(const lot_calendar *past, double *shares) {
    for (const lot_day *start = past->starts; start < past->starts + past->periods; start++) {
        const uint32_t *worked = past->worked + (start[0] - past->starts[0]);
        const int days = start[1] - start[0];
        const uint32_t count = worked[days] - worked[0];
        for (int day = 0; day < days; day++) {
            *shares++ = count > 0 ? (double)(worked[day + 1] - worked[day]) / count : 1.0 / days;
        }
    }
}

/* Periods before that of the first sale are not known. */
static void learn_day(const rule_replay *r, const lot_books *books, lot_day day,
                      lot_trading_day trade) {
    const lot_calendar *past = &r->span->past;
    const size_t period = lot_period_on(past, day);
    if (books->wanted[day - past->starts[0]] != LOT_NOT_KNOWN && !trade.had_no_stock &&
        period >= lot_period_on(past, books->first_sale.first)) {
        r->periods[period - 1].sales += lot_units(trade.served);
        r->periods[period - 1].exposure += r->day_shares[day - past->starts[0]];
    }
}

/* With no known period, the last estimate stands. */
static void estimate_sales(const period_sales *recent, buyer *b) {
    period_sales all = {0};
    double count = 0;
    for (const period_sales *p = recent; p < recent + LOT_RULE_PERIODS; p++) {
        all.sales += p->exposure > 0 ? p->sales : 0;
        all.exposure += p->exposure;
        count += p->exposure > 0;
    }
    if (count == 0) {
        return;
    }
    b->mean = all.sales / all.exposure;
    double squares = 0;
    for (const period_sales *p = recent; p < recent + LOT_RULE_PERIODS; p++) {
        const double error = p->exposure > 0 ? p->sales - b->mean * p->exposure : 0;
        squares += error * error;
    }
    b->sd = count > 1 ? sqrt(squares / all.exposure * count / (count - 1)) : 0;
}

/* In the solver's count. It leaves to the next run what would come as early from that. */
static lot_quantity size_order(const lot_replay_span *span, buyer *b, size_t run) {
    const lot_arrival arrival = b->books->arrivals[run];
    const lot_day today = lot_replay_run_day(span, run);
    const lot_day next = b->books->arrivals[run + 1].day
                             ? b->books->arrivals[run + 1].day
                             : arrival.day + (lot_replay_run_day(span, run + 1) - today);
    const double days = lot_days_a_period(span->past.length);
    const double covered = (next - today) / days;
    if (!arrival.day || next <= arrival.day) {
        return 0;
    }
    const double lacking = b->mean * covered + b->z * b->sd * sqrt(covered) -
                           lot_units(b->books->stock) - lot_units(b->on_order);
    if (lacking <= lot_units(1)) {
        return 0;
    }
    const double holding = lot_carrying_cost(b->books->item, 1, days);
    const double fixed_cost = lot_at(b->source.model.fixed_cost, arrival.period);
    const double economic = holding > 0 ? lot_economic_lot(fixed_cost, b->mean, holding) : 0;
    const lot_quantity wanted =
        lot_quantity_of(fmin(fmax(lacking, economic) * b->item->scaling.factor, largest_order));
    const size_t period = lot_period_holding(span->past.division, arrival.day);
    b->last_total = period == b->last_period ? b->last_total : 0;
    b->last_period = period;
    lot_source_rules left = b->source;
    if (left.capacity.each || left.capacity.every > 0) {
        left.capacity = (lot_levels){.every = lot_level_at(left.capacity, arrival.period)};
        if (left.capacity.every <= b->last_total) {
            return 0;
        }
        left.capacity.every -= left.capacity.every == LOT_NO_LIMIT ? 0 : b->last_total;
    }
    const lot_quantity total = lot_min(lot_round_up(&left, arrival.period, wanted),
                                       lot_largest_total(&left, arrival.period));
    b->last_total = lot_add_within_range(b->last_total, total);
    return total;
}

static lot_quantity in_own_units(const buyer *b, lot_quantity count) {
    const double factor = b->item->scaling.factor;
    return factor == 1 ? count : lot_quantity_of(fmin(lot_units(count) / factor, largest_order));
}

static void list_orders(const buyer *b, size_t run, lot_quantity total) {
    const lot_arrival arrival = b->books->arrivals[run];
    for (lot_quantity left = total; left > 0 && !b->books->arena.failed;) {
        const lot_quantity size = lot_next_order(&b->item->source_rules[b->cheapest], left);
        lot_place_order(
            b->books,
            (lot_placed_order){.run = run,
                               .source = b->cheapest,
                               .arrival = arrival,
                               .quantity = in_own_units(b, size),
                               .value = lot_purchase(&b->source.model, arrival.period, total) *
                                        (double)size / (double)total,
                               .fixed_cost = lot_at(b->source.model.fixed_cost, arrival.period)});
        left -= size;
    }
}

/* With what was really sold before the replay. */
static void begin_anew(const rule_replay *r, lot_books *books) {
    const lot_replay_span *span = r->span;
    memset(r->receipts, 0, (size_t)(span->end - span->first) * sizeof *r->receipts);
    memset(r->periods, 0, span->past.periods * sizeof *r->periods);
    for (lot_day day = span->past.starts[0]; day < span->first; day++) {
        learn_day(r, books, day,
                  (lot_trading_day){.served = books->wanted[day - span->past.starts[0]]});
    }
    books->totals = (lot_replay_totals){0};
    books->period_stock = 0;
    books->stock = 0;
    lot_open_day(span, books, span->first);
}

static void follow_rule(const rule_replay *r, size_t index, double z, bool lists_orders) {
    const lot_replay_span *span = r->span;
    lot_books *books = &r->books[index];
    buyer b = {.books = books,
               .item = r->items[index],
               .cheapest = lot_cheapest_source(books->item),
               .z = z};
    lot_check_source(&b.item->rules, b.cheapest, &b.source, NULL);
    b.source.lead_time = 0;
    b.source.closed = NULL;
    begin_anew(r, books);
    lot_day day = span->first;
    for (size_t run = 0; run < span->runs; run++) {
        estimate_sales(r->periods + lot_period_on(&span->past, day) - 1 - LOT_RULE_PERIODS, &b);
        const lot_quantity total = size_order(span, &b, run);
        const lot_day arrival = books->arrivals[run].day;
        if (lists_orders) {
            list_orders(&b, run, total);
        }
        if (total > 0 && arrival < span->end) {
            lot_quantity *receipt = &r->receipts[arrival - span->first];
            *receipt = lot_add_within_range(*receipt, in_own_units(&b, total));
        }
        b.on_order = lot_add_within_range(b.on_order, in_own_units(&b, total));
        for (const lot_day end = lot_replay_run_end(span, run); day < end; day++) {
            const lot_quantity received = r->receipts[day - span->first];
            b.on_order = lot_max(b.on_order - received, 0);
            learn_day(r, books, day, lot_pass_day(span, books, day, received));
        }
    }
}

/* What all items serve, or NaN if the work must end. */
static double served_at(const rule_replay *r, int z, bool lists_orders) {
    double served = 0;
    for (size_t i = 0; i < r->count; i++) {
        if (r->items[i]) {
            follow_rule(r, i, (double)z / STEPS_A_Z, lists_orders);
        }
        served += r->books[i].totals.served;
        if (r->books[i].arena.failed ||
            !lot_keep_going(r->host, r->span->runs + r->span->past.periods)) {
            return NAN;
        }
    }
    return served;
}

bool lot_replay_reorder_point(const lot_replay_span *span, const lot_planning_terms *terms,
                              lot_books *books, size_t count, lot_arena *arena,
                              const lot_host *host, lot_replay *replay) {
    const rule_replay r = {
        .span = span,
        .host = host,
        .books = books,
        .count = count,
        .items = lot_new_zeros(arena, count, sizeof(const lot_prepared_item *)),
        .day_shares = lot_new(arena, (size_t)(span->end - span->past.starts[0]), sizeof(double)),
        .periods = lot_new(arena, span->past.periods, sizeof(period_sales)),
        .receipts = lot_new(arena, replay->days, sizeof(lot_quantity))};
    for (size_t i = 0; !arena->failed && i < count; i++) {
        books[i].last_order = NULL;
        lot_clear_arena(&books[i].arena);
        if (books[i].item) {
            r.items[i] =
                lot_prepare_item(terms->calendar, books[i].item, arena, &(lot_item_result){0});
        }
    }
    if (arena->failed) {
        return false;
    }
    share_out_days(&span->past, r.day_shares);
    /* It may be out of reach: the rule orders nothing of an item that has not sold of late. */
    const double wanted =
        fmin(replay->lotsize.served, served_at(&r, MOST_Z, false)) * (1 - served_tolerance);
    int low = LEAST_Z - 1;
    int high = MOST_Z;
    while (high - low > 1) {
        const int middle = low + (high - low) / 2;
        if (served_at(&r, middle, false) >= wanted) {
            high = middle;
        } else {
            low = middle;
        }
    }
    replay->z = (double)high / STEPS_A_Z;
    return !isnan(served_at(&r, high, true)) &&
           lot_total_books(terms, books, count, arena, &replay->reorder_point);
}
