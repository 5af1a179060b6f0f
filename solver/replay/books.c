#include "solver/replay/books.h"

#include <stdlib.h>
#include <string.h>

/* A delivery that misses its minimum by the noise of a sum has reached it. */
static const double value_tolerance = 1e-9;

static double first_of(lot_figures figures) { return figures.values ? *figures.values : 0; }

static double price_at(const lot_catalogue_item *item, size_t source) {
    return first_of(lot_full_terms(item, source).unit_cost);
}

size_t lot_cheapest_source(const lot_catalogue_item *item) {
    size_t best = 0;
    for (size_t i = 1; i < item->source_count; i++) {
        best = price_at(item, i) < price_at(item, best) ? i : best;
    }
    return best;
}

double lot_carrying_cost(const lot_catalogue_item *item, double periods, double days) {
    const double rate = periods * first_of(item->carrying_rate) +
                        days / LOT_DAYS_A_YEAR * first_of(item->annual_carrying_rate);
    return periods * first_of(item->holding_cost) + rate * first_of(item->terms.unit_cost);
}

static lot_day first_day_of(const lot_replay_span *span, const lot_books *books) {
    return books->first_sale.first > span->first ? books->first_sale.first : span->first;
}

static lot_quantity wanted_on(const lot_replay_span *span, const lot_books *books, lot_day day) {
    const lot_quantity wanted = books->wanted[day - span->past.starts[0]];
    return wanted == LOT_NOT_KNOWN ? 0 : wanted;
}

/* What it sells until an order can come from the first run that knows of a sale. */
static lot_quantity first_stock_of(const lot_replay_span *span, const lot_books *books,
                                   const lot_calendar *calendar, size_t run) {
    while (lot_replay_run_day(span, run) <= books->first_sale.last) {
        run++;
    }
    lot_day until = span->end;
    for (size_t way = 0; way < lot_ways_to_buy(books->item); way++) {
        const lot_day arrival = lot_arrival_from(
            calendar, lot_full_terms(books->item, way).lead_time, lot_replay_run_day(span, run));
        until = arrival && arrival < until ? arrival : until;
    }
    lot_quantity stock = 0;
    for (lot_day day = first_day_of(span, books); day < until; day++) {
        stock = lot_min(stock + wanted_on(span, books, day), LOT_MAX_QUANTITY);
    }
    return stock;
}

void lot_open_run(const lot_replay_span *span, lot_books *books, const lot_calendar *calendar,
                  size_t run) {
    const lot_lead_time lead =
        lot_full_terms(books->item, lot_cheapest_source(books->item)).lead_time;
    for (size_t i = run; i <= run + 1; i++) {
        const lot_day day = lot_arrival_from(calendar, lead, lot_replay_run_day(span, i));
        books->arrivals[i] = (lot_arrival){day, lot_period_on(calendar, day)};
    }
    const lot_day first = first_day_of(span, books);
    if (first >= calendar->starts[0] && first < lot_replay_run_end(span, run)) {
        books->first_stock = first_stock_of(span, books, calendar, run);
        lot_open_day(span, books, calendar->starts[0]);
    }
}

void lot_place_order(lot_books *books, lot_placed_order order) {
    lot_placed_order *placed = lot_new(&books->arena, 1, sizeof *placed);
    if (placed) {
        *placed = order;
        placed->before = books->last_order;
        books->last_order = placed;
    }
}

void lot_open_day(const lot_replay_span *span, lot_books *books, lot_day day) {
    if (day == first_day_of(span, books)) {
        books->stock = lot_add_within_range(books->stock, books->first_stock);
    }
}

lot_trading_day lot_pass_day(const lot_replay_span *span, lot_books *books, lot_day day,
                             lot_quantity received) {
    const lot_quantity wanted = wanted_on(span, books, day);
    const lot_quantity opening = lot_add_within_range(books->stock, received);
    const lot_quantity served = lot_min(wanted, opening);
    books->stock = opening - served;
    const double mean_stock = lot_units(books->stock) + lot_units(served) / 2;
    const lot_day *period = &span->past.starts[lot_period_on(&span->past, day) - 1];
    books->totals.sales += lot_units(wanted);
    books->totals.served += lot_units(served);
    books->totals.stock += mean_stock;
    books->totals.closing_stock += day + 1 == period[1] ? lot_units(books->stock) : 0;
    books->period_stock += mean_stock / (period[1] - period[0]);
    lot_open_day(span, books, day + 1);
    return (lot_trading_day){served, wanted - served,
                             opening == 0 && day >= books->first_sale.first};
}

typedef struct {
    const lot_buying_terms *source;
    const char *location; /* empty if it has none, or if the suppliers have no terms there */
    const lot_placed_order *order;
} delivery_line;

/* A delivery is what one run asks of one supplier, to come to one place in one period. */
static int compare_deliveries(const void *first, const void *second) {
    const delivery_line *a = first;
    const delivery_line *b = second;
    int order = lot_order_of(a->order->run, b->order->run);
    order = order ? order : lot_order_of(a->order->arrival.period, b->order->arrival.period);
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
                lot_at(terms->fixed_cost, line->order->arrival.period) +
                (value < terms->min_value * (1 - value_tolerance) ? terms->small_order_fee : 0);
            value = 0;
        }
    }
}

static void add_sales_and_stock(const lot_books *books, lot_replay_totals *totals) {
    const lot_catalogue_item *item = books->item;
    const lot_replay_totals *own = &books->totals;
    totals->sales += own->sales;
    totals->served += own->served;
    totals->closing_stock += own->closing_stock;
    totals->stock += own->stock;
    totals->stock_value += own->stock * price_at(item, lot_cheapest_source(item));
    totals->cost += lot_carrying_cost(item, books->period_stock, own->stock) +
                    (own->sales - own->served) * first_of(item->shortage_cost);
}

bool lot_total_books(const lot_planning_terms *terms, const lot_books *books, size_t count,
                     lot_arena *scratch, lot_replay_totals *totals) {
    *totals = (lot_replay_totals){0};
    size_t supplied = 0;
    for (const lot_books *b = books; b < books + count; b++) {
        if (!b->item) {
            continue;
        }
        add_sales_and_stock(b, totals);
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
        for (const lot_placed_order *order = b->last_order; b->item && order;
             order = order->before) {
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
