#include "solver/replay/reorder_point.h"

#include <math.h>

#include "solver/rules/source.h"

typedef struct {
    double mean, sd;
} recent_sales;

typedef struct {
    const lot_host *host;
    api_books *books;
    size_t count, periods;
    recent_sales *recent;   /* for each item and period */
    api_receipts *receipts; /* of one item, for each period */
} rule_replay;

/* Periods before the first sale are not known. */
static void find_recent_sales(const api_books *books, size_t periods, recent_sales *recent) {
    const double *first = books->sales - API_RULE_PERIODS;
    while (!books->has_sold_before && first < books->sales + periods && !(*first > 0)) {
        first++;
    }
    for (size_t period = 0; period < periods; period++) {
        double count = 0;
        double sum = 0;
        double squares = 0;
        for (const double *sales = books->sales + period - API_RULE_PERIODS;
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

/* With an arena, it also lists the orders. */
static void follow_rule(const rule_replay *r, size_t index, double z, lot_arena *arena) {
    api_books *books = &r->books[index];
    const size_t cheapest = api_cheapest_source(books->item);
    const double factor = books->item->scaling.factor;
    lot_source_rules source;
    lot_check_source(&books->item->rules, cheapest, &source, NULL);
    source.lead_time = 0;
    source.closed = NULL;
    memset(r->receipts, 0, r->periods * sizeof *r->receipts);
    books->totals = (api_replay_totals){0};
    books->stock = books->first_stock;
    double on_order = 0;
    for (size_t period = 0; period < r->periods; period++) {
        const api_replay_period *now = &books->periods[period];
        const recent_sales recent = r->recent[index * r->periods + period];
        const double lacking = recent.mean * (now->lead_time + 1) +
                               z * recent.sd * sqrt(now->lead_time + 1) - books->stock - on_order;
        const size_t due = now->arrival.later + 1;
        const double economic =
            now->holding > 0
                ? sqrt(2 * lot_at(source.model.fixed_cost, due) * recent.mean / now->holding)
                : 0;
        const lot_quantity total =
            lacking > 1e-6 && now->can_order
                ? lot_min(lot_round_up(
                              &source, due,
                              llround(fmin(fmax(lacking, economic) * factor, 1e11) * LOT_UNIT)),
                          lot_largest_total(&source, due))
                : 0;
        for (lot_quantity left = arena ? total : 0; left > 0 && !arena->failed;) {
            const lot_quantity size = lot_next_order(&books->item->source_rules[cheapest], left);
            api_placed_order *order = lot_new(arena, 1, sizeof *order);
            if (order) {
                *order = (api_placed_order){books->last_order,
                                            period,
                                            cheapest,
                                            now->arrival,
                                            0,
                                            lot_units(size) / factor,
                                            lot_purchase(&source.model, due, total) * (double)size /
                                                (double)total,
                                            lot_at(source.model.fixed_cost, due)};
                books->last_order = order;
            }
            left -= size;
        }
        if (total > 0 && period + now->arrival.later < r->periods) {
            api_receive(&r->receipts[period + now->arrival.later], now->arrival,
                        lot_units(total) / factor);
        }
        on_order +=
            lot_units(total) / factor - r->receipts[period].on_time - r->receipts[period].late;
        api_close_period(books, period, r->receipts[period]);
    }
}

/* What all items serve, or NaN if the task has halted. */
static double served_at(const rule_replay *r, double z, lot_arena *arena) {
    double served = 0;
    for (size_t i = 0; i < r->count; i++) {
        r->books[i].last_order = NULL;
        if (r->books[i].item) {
            follow_rule(r, i, z, arena);
        }
        served += r->books[i].totals.served;
        if (!r->host->keep_going(r->host->user, r->periods)) {
            return NAN;
        }
    }
    return served;
}

bool api_replay_reorder_point(lot_arena *arena, const lot_host *host, api_books *books,
                              size_t count, api_replay_result *result) {
    enum { STEPS_A_Z = 100, LEAST = -10 * STEPS_A_Z, MOST = 100 * STEPS_A_Z };
    const size_t periods = result->periods;
    const rule_replay r = {host,
                           books,
                           count,
                           periods,
                           lot_new(arena, count * periods, sizeof(recent_sales)),
                           lot_new(arena, periods, sizeof(api_receipts))};
    if (arena->failed) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        if (books[i].item) {
            find_recent_sales(&books[i], periods, r.recent + i * periods);
        }
    }
    /* It may be out of reach: the rule orders nothing of an item that has not sold for 13 periods.
     */
    const double wanted =
        fmin(result->lotsize.served, served_at(&r, (double)MOST / STEPS_A_Z, NULL)) * (1 - 1e-12);
    int low = LEAST - 1;
    int high = MOST;
    while (high - low > 1) {
        const int middle = low + (high - low) / 2;
        *(served_at(&r, (double)middle / STEPS_A_Z, NULL) >= wanted ? &high : &low) = middle;
    }
    result->z = (double)high / STEPS_A_Z;
    return !isnan(served_at(&r, result->z, arena)) && !arena->failed &&
           api_total_books(arena, books, count, &result->reorder_point);
}
