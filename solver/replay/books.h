/* What a replay records of one item, and how any way of ordering is costed. */
#pragma once

#include "solver/catalogue/prepared.h"
#include "solver/replay/result.h"

enum { LOT_RULE_PERIODS = 13 }; /* a quarter of weeks, as ERPs look back */

/* When an order comes. */
typedef struct {
    uint32_t later; /* periods after the one in which it is placed */
    float share;    /* of that period's working days that pass before it */
} lot_arrival;

lot_arrival lot_arrival_on(const lot_calendar *calendar, lot_day day);

/* What holds in one period of the replay, for any way of ordering. */
typedef struct {
    double holding;
    lot_arrival arrival; /* of an order from the item's cheapest source */
    uint16_t lead_time;
    bool can_order;
} lot_replay_period;

/* In the item's own units. */
typedef struct lot_placed_order {
    struct lot_placed_order *before;
    size_t placed, source; /* the period counts from 0 */
    lot_arrival arrival;
    lot_day day;
    double quantity, value, fixed_cost;
} lot_placed_order;

typedef struct {
    const lot_catalogue_item *item; /* NULL if it cannot be planned */
    double factor;                  /* the solver's units to one of the item's */
    double price, shortage_cost;    /* of the solver's unit; the price is the cheapest source's */
    double *sales; /* NaN where not known; the rule's periods before the replay lie before it */
    bool has_sold_before; /* those too */
    lot_replay_period *periods;
    double first_stock, stock;
    lot_arena arena; /* of its orders, so that each item may have a thread of its own */
    lot_placed_order *last_order;
    lot_replay_totals totals;
} lot_books;

/* What arrives in a period. */
typedef struct {
    double on_time, late, share; /* the share is as in lot_arrival */
} lot_receipts;

/* Records what holds in the period. */
void lot_open_period(lot_books *books, const lot_prepared_item *item, size_t period);

/* If memory runs out, it marks the books' arena. */
void lot_place_order(lot_books *books, lot_placed_order order);

void lot_receive(lot_receipts *receipts, lot_arrival arrival, double quantity);

/* Serves the period's sales from stock or loses them, and adds it to the totals. */
void lot_close_period(lot_books *books, size_t period, lot_receipts receipts);

/* Adds up the books, with the costs of their orders and deliveries. False if memory ran out. */
bool lot_total_books(const lot_planning_terms *terms, const lot_books *books, size_t count,
                     lot_arena *scratch, lot_replay_totals *totals);

/* The index of the source with the lowest list price. */
size_t lot_cheapest_source(const lot_prepared_item *item);
