#include "solver/replay/books.h"

#include <stdlib.h>
#include <string.h>

/* A delivery that misses its minimum by the noise of a sum has reached it. */
static const double value_tolerance = 1e-9;

lot_arrival lot_arrival_on(const lot_calendar *calendar, lot_day day) {
    const size_t period = lot_period_on(calendar, day);
    const int64_t first = lot_working_days_before(calendar, calendar->starts[period - 1]);
    return (lot_arrival){
        (uint32_t)period - 1,
        (float)(lot_working_days_before(calendar, day) - first) /
            (float)lot_max(lot_working_days_before(calendar, calendar->starts[period]) - first, 1)};
}

size_t lot_cheapest_source(const lot_prepared_item *item) {
    size_t best = 0;
    for (size_t i = 1; i < item->source_count; i++) {
        best = lot_at(item->source_rules[i].costs.unit_cost, 1) <
                       lot_at(item->source_rules[best].costs.unit_cost, 1)
                   ? i
                   : best;
    }
    return best;
}

void lot_open_period(lot_books *books, const lot_prepared_item *item, size_t period) {
    const lot_calendar *calendar = item->calendar;
    const double factor = item->scaling.factor;
    const size_t cheapest = lot_cheapest_source(item);
    const lot_lead_time lead = item->sources[cheapest].terms->lead_time;
    const lot_day day = lot_first_arrival(calendar, lead);
    books->factor = factor;
    books->price = lot_at(item->source_rules[cheapest].costs.unit_cost, 1);
    books->shortage_cost = lot_series_of(item->stated.shortage_cost).every;
    books->periods[period] = (lot_replay_period){
        item->uncertainty->has_token_holding ? 0 : lot_holding_at(&item->rules.costs, 1) * factor,
        day ? lot_arrival_on(calendar, day) : (lot_arrival){0},
        (uint16_t)lot_periods_out_of_reach(calendar, lead),
        day && !(calendar->closed && calendar->closed[0])};
}

void lot_place_order(lot_books *books, lot_placed_order order) {
    lot_placed_order *placed = lot_new(&books->arena, 1, sizeof *placed);
    if (placed) {
        *placed = order;
        placed->before = books->last_order;
        books->last_order = placed;
    }
}

void lot_receive(lot_receipts *receipts, lot_arrival arrival, double quantity) {
    if (arrival.share > 0) {
        receipts->late += quantity;
    } else {
        receipts->on_time += quantity;
    }
    receipts->share = fmax(receipts->share, arrival.share);
}

void lot_close_period(lot_books *books, size_t period, lot_receipts receipts) {
    const double sales = isnan(books->sales[period]) ? 0 : books->sales[period];
    const double early =
        sales == floor(sales) ? floor(sales * receipts.share) : sales * receipts.share;
    books->stock += receipts.on_time;
    const double served = fmin(sales - fmax(early - books->stock, 0), books->stock + receipts.late);
    books->stock += receipts.late - served;
    lot_replay_totals *totals = &books->totals;
    totals->sales += sales;
    totals->served += served;
    totals->stock += books->stock;
    totals->stock_value += books->stock * books->factor * books->price;
    totals->cost += books->stock * books->periods[period].holding +
                    (sales - served) * books->factor * books->shortage_cost;
}

typedef struct {
    const lot_buying_terms *source;
    const char
        *location; /* empty if it has none, or if the suppliers have no terms to hold there */
    const lot_placed_order *order;
} delivery_line;

/* A delivery is what one supplier is asked for in one period, to come to one place in one period.
 */
static int compare_deliveries(const void *first, const void *second) {
    const delivery_line *a = first;
    const delivery_line *b = second;
    int order = lot_order_of(a->order->placed, b->order->placed);
    order = order ? order : lot_order_of(a->order->arrival.later, b->order->arrival.later);
    order = order ? order : strcmp(a->source->supplier, b->source->supplier);
    return order ? order : strcmp(a->location, b->location);
}

static void add_deliveries(delivery_line *lines, size_t count, lot_replay_totals *totals) {
    qsort(lines, count, sizeof *lines, compare_deliveries);
    double value = 0;
    for (const delivery_line *line = lines; line < lines + count; line++) {
        value += line->order->value;
        if (line + 1 == lines + count || compare_deliveries(line, line + 1) != 0) {
            const lot_supplier *terms =
                line->source->listed ? &line->source->listed->terms : &(lot_supplier){0};
            totals->deliveries++;
            totals->cost +=
                lot_at(terms->fixed_cost, line->order->arrival.later + 1) +
                (value < terms->min_value * (1 - value_tolerance) ? terms->small_order_fee : 0);
            value = 0;
        }
    }
}

bool lot_total_books(const lot_planning_terms *terms, const lot_books *books, size_t count,
                     lot_arena *scratch, lot_replay_totals *totals) {
    *totals = (lot_replay_totals){0};
    size_t supplied = 0;
    for (const lot_books *b = books; b < books + count; b++) {
        totals->sales += b->totals.sales;
        totals->served += b->totals.served;
        totals->stock += b->totals.stock;
        totals->stock_value += b->totals.stock_value;
        totals->cost += b->totals.cost;
        for (const lot_placed_order *order = b->last_order; order; order = order->before) {
            totals->orders++;
            totals->cost += order->fixed_cost;
            supplied += lot_way_to_buy(b->item, order->source)->supplier != NULL;
        }
    }
    totals->deliveries = totals->orders - (double)supplied;
    delivery_line *lines = lot_new(scratch, supplied, sizeof *lines);
    if (!lines) {
        return false;
    }
    delivery_line *end = lines;
    for (const lot_books *b = books; b < books + count; b++) {
        for (const lot_placed_order *order = b->last_order; order; order = order->before) {
            const lot_buying_terms *source = lot_way_to_buy(b->item, order->source);
            if (source->supplier) {
                *end++ = (delivery_line){
                    source, terms->suppliers && b->item->location ? b->item->location : "", order};
            }
        }
    }
    add_deliveries(lines, supplied, totals);
    lot_free_early(scratch, lines);
    return true;
}
