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
    double mean, sd;
} recent_sales;

typedef struct {
    const lot_host *host;
    lot_books *books;
    const lot_prepared_item **items; /* for each of the books, as it was last planned */
    size_t count, periods;
    recent_sales *recent;   /* for each item and period */
    lot_receipts *receipts; /* of one item, for each period */
} rule_replay;

/* Periods before the first sale are not known. */
static void find_recent_sales(const lot_books *books, size_t periods, recent_sales *recent) {
    const double *first = books->sales - LOT_RULE_PERIODS;
    while (!books->has_sold_before && first < books->sales + periods && !(*first > 0)) {
        first++;
    }
    for (size_t period = 0; period < periods; period++) {
        double count = 0;
        double sum = 0;
        double squares = 0;
        for (const double *sales = books->sales + period - LOT_RULE_PERIODS;
             sales < books->sales + period; sales++) {
            if (sales >= first && !isnan(*sales)) {
                count++;
                sum += *sales;
                squares += *sales * *sales;
            }
        }
        recent[period] = (recent_sales){
            count > 0 ? sum / count : 0,
            count > 1 ? sqrt(fmax(squares - sum * sum / count, 0) / (count - 1)) : 0};
    }
}

static void list_orders(const rule_replay *r, size_t index, const lot_source_rules *source,
                        size_t period, lot_quantity total) {
    const lot_prepared_item *item = r->items[index];
    const size_t cheapest = lot_cheapest_source(item);
    const lot_arrival arrival = r->books[index].periods[period].arrival;
    for (lot_quantity left = total; left > 0 && !r->books[index].arena.failed;) {
        const lot_quantity size = lot_next_order(&item->source_rules[cheapest], left);
        lot_place_order(
            &r->books[index],
            (lot_placed_order){.placed = period,
                               .source = cheapest,
                               .arrival = arrival,
                               .quantity = lot_units(size) / item->scaling.factor,
                               .value = lot_purchase(&source->model, arrival.later + 1, total) *
                                        (double)size / (double)total,
                               .fixed_cost = lot_at(source->model.fixed_cost, arrival.later + 1)});
        left -= size;
    }
}

static void follow_rule(const rule_replay *r, size_t index, double z, bool lists_orders) {
    lot_books *books = &r->books[index];
    const double factor = r->items[index]->scaling.factor;
    lot_source_rules source;
    lot_check_source(&r->items[index]->rules, lot_cheapest_source(r->items[index]), &source, NULL);
    source.lead_time = 0;
    source.closed = NULL;
    memset(r->receipts, 0, r->periods * sizeof *r->receipts);
    books->totals = (lot_replay_totals){0};
    books->stock = books->first_stock;
    double on_order = 0;
    for (size_t period = 0; period < r->periods; period++) {
        const lot_replay_period *now = &books->periods[period];
        const recent_sales recent = r->recent[index * r->periods + period];
        const double lacking = recent.mean * (now->lead_time + 1) +
                               z * recent.sd * sqrt(now->lead_time + 1) - books->stock - on_order;
        const size_t due = now->arrival.later + 1;
        const double economic =
            now->holding > 0
                ? lot_economic_lot(lot_at(source.model.fixed_cost, due), recent.mean, now->holding)
                : 0;
        const lot_quantity wanted =
            lot_quantity_of(fmin(fmax(lacking, economic) * factor, largest_order));
        const lot_quantity total =
            lacking > lot_units(1) && now->can_order
                ? lot_min(lot_round_up(&source, due, wanted), lot_largest_total(&source, due))
                : 0;
        if (lists_orders) {
            list_orders(r, index, &source, period, total);
        }
        if (total > 0 && period + now->arrival.later < r->periods) {
            lot_receive(&r->receipts[period + now->arrival.later], now->arrival,
                        lot_units(total) / factor);
        }
        on_order +=
            lot_units(total) / factor - r->receipts[period].on_time - r->receipts[period].late;
        lot_close_period(books, period, r->receipts[period]);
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
        if (r->books[i].arena.failed || !lot_keep_going(r->host, r->periods)) {
            return NAN;
        }
    }
    return served;
}

bool lot_replay_reorder_point(const lot_planning_terms *terms, lot_books *books, size_t count,
                              lot_arena *arena, const lot_host *host, lot_replay *replay) {
    const size_t periods = replay->periods;
    const rule_replay r = {.host = host,
                           .books = books,
                           .count = count,
                           .periods = periods,
                           .items = lot_new_zeros(arena, count, sizeof(const lot_prepared_item *)),
                           .recent = lot_new(arena, count * periods, sizeof(recent_sales)),
                           .receipts = lot_new(arena, periods, sizeof(lot_receipts))};
    for (size_t i = 0; !arena->failed && i < count; i++) {
        books[i].last_order = NULL;
        lot_clear_arena(&books[i].arena);
        if (books[i].item) {
            r.items[i] =
                lot_prepare_item(terms->calendar, books[i].item, arena, &(lot_item_result){0});
            find_recent_sales(&books[i], periods, r.recent + i * periods);
        }
    }
    if (arena->failed) {
        return false;
    }
    /* It may be out of reach: the rule orders nothing of an item that has not sold in its periods.
     */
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
