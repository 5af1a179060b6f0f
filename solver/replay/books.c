#include "solver/replay/books.h"

#include <math.h>
#include <stdlib.h>

#include "api/request/bind.h"
#include "solver/core/cost_model.h"

api_arrival api_arrival_on(const lot_calendar *calendar, lot_day day) {
    const size_t period = lot_period_on(calendar, day);
    const int64_t first = lot_working_days_before(calendar, calendar->starts[period - 1]);
    return (api_arrival){
        (uint32_t)period - 1,
        (float)(lot_working_days_before(calendar, day) - first) /
            (float)lot_max(lot_working_days_before(calendar, calendar->starts[period]) - first, 1)};
}

size_t api_cheapest_source(const api_item *item) {
    size_t best = 0;
    for (size_t i = 1; i < item->source_count; i++) {
        best = lot_at(item->source_rules[i].costs.unit_cost, 1) <
                       lot_at(item->source_rules[best].costs.unit_cost, 1)
                   ? i
                   : best;
    }
    return best;
}

void api_receive(api_receipts *receipts, api_arrival arrival, double quantity) {
    *(arrival.share > 0 ? &receipts->late : &receipts->on_time) += quantity;
    receipts->share = fmax(receipts->share, arrival.share);
}

void api_close_period(api_books *books, size_t period, api_receipts receipts) {
    const api_item *item = books->item;
    const double sales = isnan(books->sales[period]) ? 0 : books->sales[period];
    const double early =
        sales == floor(sales) ? floor(sales * receipts.share) : sales * receipts.share;
    books->stock += receipts.on_time;
    const double served = fmin(sales - fmax(early - books->stock, 0), books->stock + receipts.late);
    books->stock += receipts.late - served;
    api_replay_totals *totals = &books->totals;
    totals->sales += sales;
    totals->served += served;
    totals->stock += books->stock;
    totals->stock_value += books->stock * item->scaling.factor *
                           lot_at(item->source_rules[api_cheapest_source(item)].costs.unit_cost, 1);
    totals->cost += books->stock * books->periods[period].holding +
                    (sales - served) * item->scaling.factor *
                        api_series(&item->object, API_KEY_SHORTAGE_COST).every;
}

typedef struct {
    const api_source *source;
    const api_placed_order *order;
} delivery_line;

/* A delivery is what one supplier is asked for in one period, to come in one period. */
static int compare_deliveries(const void *first, const void *second) {
    const delivery_line *a = first;
    const delivery_line *b = second;
    return a->order->placed != b->order->placed ? (a->order->placed < b->order->placed ? -1 : 1)
           : a->order->arrival.later != b->order->arrival.later
               ? (a->order->arrival.later < b->order->arrival.later ? -1 : 1)
               : strcmp(a->source->account->plain, b->source->account->plain);
}

static void add_deliveries(delivery_line *lines, size_t count, api_replay_totals *totals) {
    qsort(lines, count, sizeof *lines, compare_deliveries);
    double value = 0;
    for (const delivery_line *line = lines; line < lines + count; line++) {
        value += line->order->value;
        if (line + 1 == lines + count || compare_deliveries(line, line + 1) != 0) {
            const lot_supplier *terms =
                line->source->listed ? &line->source->listed->terms : &(lot_supplier){0};
            totals->deliveries++;
            totals->cost += lot_at(terms->fixed_cost, line->order->arrival.later + 1) +
                            (value < terms->min_value * (1 - 1e-9) ? terms->small_order_fee : 0);
            value = 0;
        }
    }
}

bool api_total_books(lot_arena *scratch, const api_books *books, size_t count,
                     api_replay_totals *totals) {
    api_writer lines = api_open_writer(scratch, 0);
    *totals = (api_replay_totals){0};
    for (const api_books *b = books; b < books + count; b++) {
        totals->sales += b->totals.sales;
        totals->served += b->totals.served;
        totals->stock += b->totals.stock;
        totals->stock_value += b->totals.stock_value;
        totals->cost += b->totals.cost;
        for (const api_placed_order *order = b->last_order; order; order = order->before) {
            const delivery_line line = {&b->item->sources[order->source], order};
            totals->orders++;
            totals->cost += order->fixed_cost;
            totals->deliveries += !line.source->account;
            api_write(&lines,
                      (api_text){(const char *)&line, line.source->account ? sizeof line : 0});
        }
    }
    if (!scratch->failed) {
        add_deliveries((void *)lines.start,
                       (size_t)(lines.end - lines.start) / sizeof(delivery_line), totals);
    }
    return !scratch->failed;
}
