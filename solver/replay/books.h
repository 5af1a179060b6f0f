/* What a replay records of one item, day by day, and how any way of ordering is costed. Quantities
 * and prices are in the item's own units. */
#pragma once

#include "solver/catalogue/prepared.h"
#include "solver/replay/result.h"
#include "solver/replay/span.h"

typedef struct {
    lot_day day;     /* 0 if the run's calendar has none */
    uint32_t period; /* of that calendar */
} lot_arrival;

typedef struct lot_placed_order {
    struct lot_placed_order *before;
    size_t run, source;
    lot_arrival arrival;
    lot_quantity quantity;
    double value, fixed_cost;
} lot_placed_order;

typedef struct {
    const lot_catalogue_item *item; /* NULL if it cannot be planned */
    const lot_quantity *wanted;     /* as from lot_list_daily_sales */
    lot_day_range first_sale;
    lot_quantity first_stock; /* it comes on the first day, or with a first sale after that */
    lot_arrival *arrivals;    /* from its cheapest source, for each run and the one after */
    lot_arena arena;          /* of its orders, so that each item may have a thread of its own */
    /* The rest belongs to one way of ordering. */
    lot_quantity stock;
    lot_placed_order *last_order;
    lot_replay_totals totals; /* of its sales and its stock */
    double period_stock;      /* the sum of its periods' mean stocks */
} lot_books;

/* Records when the run's orders would come, and the first stock once that is known. */
void lot_open_run(const lot_replay_span *span, lot_books *books, const lot_calendar *calendar,
                  size_t run);

/* If memory runs out, it marks the books' arena. */
void lot_place_order(lot_books *books, lot_placed_order order);

/* Puts the first stock on the shelf if this is its day. It comes before that day's run. */
void lot_open_day(const lot_replay_span *span, lot_books *books, lot_day day);

typedef struct {
    lot_quantity served, lost;
    bool had_no_stock; /* once the day's deliveries were in, and since it first sold */
} lot_trading_day;

/* Serves the day's customers from stock or loses them, and opens the next day. */
lot_trading_day lot_pass_day(const lot_replay_span *span, lot_books *books, lot_day day,
                             lot_quantity received);

/* Adds up the books, with the costs of their orders and deliveries. False if memory ran out. */
bool lot_total_books(const lot_planning_terms *terms, const lot_books *books, size_t count,
                     lot_arena *scratch, lot_replay_totals *totals);

/* The index of the source with the lowest list price. */
size_t lot_cheapest_source(const lot_catalogue_item *item);

/* Of one unit that is held for so many periods, which have so many days. */
double lot_carrying_cost(const lot_catalogue_item *item, double periods, double days);
