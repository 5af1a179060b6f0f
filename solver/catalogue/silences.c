#include "solver/catalogue/silences.h"

/* The chances below which a run is too long. An empty shelf is evidence of its own, and the first
 * is above that at which the forecast takes an item to have stopped. */
static const double unlikely_with_empty_shelf = 2e-3, unlikely = 1e-4;
static const double prior_periods = 0.5; /* with a sale and without one: Jeffreys's prior */
enum { FEWEST_SALES = 3, SHORTEST_RUN = 2 };
enum { CLOSED_EVIDENCE = 4 }; /* periods of another year that show a season, if the run has them */

typedef struct {
    double known, selling;
} period_count;

static bool is_known(const lot_history *history, size_t t) {
    return !history->exposure || history->exposure[t] > 0;
}

static void count_periods(const lot_history *history, size_t first, size_t end,
                          period_count *count) {
    for (size_t t = first; t < end && t < history->periods; t++) {
        count->known += is_known(history, t);
        count->selling += is_known(history, t) && history->sales[t] > 0;
    }
}

static size_t earlier(size_t t, size_t by, size_t least) { return t > least + by ? t - by : least; }

/* In another year, the same periods sold less than half as often as those around the run do. */
static bool is_closed_season(const lot_history *history, lot_silence run, size_t year,
                             size_t first_sale, period_count around) {
    const size_t length = run.end - run.first;
    /* Before the first sale it may not have been on offer, but no stockout lasts most of a year. */
    const size_t least = 2 * length > year ? 0 : first_sale;
    period_count other = {0};
    count_periods(history, earlier(run.first, year, least),
                  earlier(length > year ? run.first + year : run.end, year, least), &other);
    count_periods(history, run.first + (length > year ? length : year), run.end + year, &other);
    return other.known >= (double)(length < CLOSED_EVIDENCE ? length : CLOSED_EVIDENCE) &&
           2 * other.selling * around.known < around.selling * other.known;
}

static bool is_too_long(const lot_history *history, lot_silence run, size_t year,
                        size_t first_sale) {
    period_count around = {0};
    period_count within = {0};
    count_periods(history, earlier(run.first, year / 2, first_sale), run.first, &around);
    count_periods(history, run.end, run.end + year / 2, &around);
    count_periods(history, run.first, run.end, &within);
    double chance = 1;
    for (size_t i = 0; i < (size_t)within.known; i++) {
        chance *= (around.known - around.selling + prior_periods + (double)i) /
                  (around.known + 2 * prior_periods + (double)i);
    }
    return around.selling >= FEWEST_SALES && within.known >= SHORTEST_RUN &&
           chance < (run.end == history->periods ? unlikely_with_empty_shelf : unlikely) &&
           !is_closed_season(history, run, year, first_sale, around);
}

lot_silence lot_find_silence(const lot_history *history, size_t year, bool is_out_of_stock,
                             size_t from) {
    const size_t n = history->periods;
    size_t first_sale = 0;
    while (first_sale < n && !(history->sales[first_sale] > 0)) {
        first_sale++;
    }
    for (size_t t = from > first_sale ? from : first_sale; t < n; t++) {
        lot_silence run = {t, t};
        while (run.end < n && !(history->sales[run.end] > 0)) {
            run.end++;
        }
        const bool may_be = run.end < n || (is_out_of_stock && run.end - run.first <= year / 2);
        if (run.end >= run.first + SHORTEST_RUN && may_be &&
            is_too_long(history, run, year, first_sale)) {
            return run;
        }
        t = run.end;
    }
    return (lot_silence){0};
}
