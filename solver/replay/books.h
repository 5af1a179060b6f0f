/* What a replay records of one item, and how any way of ordering is costed. */
#pragma once

#include "api/answer/replay.h"
#include "api/request/suppliers.h"

enum { API_RULE_PERIODS = 13 };

/* When an order comes. */
typedef struct {
    uint32_t later; /* periods after the one in which it is placed */
    float share;    /* of that period's working days that pass before it */
} api_arrival;

api_arrival api_arrival_on(const lot_calendar *calendar, lot_day day);

/* What holds in one period of the replay, for any way of ordering. */
typedef struct {
    double holding;
    api_arrival arrival; /* of an order from the item's cheapest source */
    uint16_t lead_time;
    bool can_order;
} api_replay_period;

/* In the client's units. */
typedef struct api_placed_order {
    struct api_placed_order *before;
    size_t placed, source; /* the period counts from 0 */
    api_arrival arrival;
    lot_day day;
    double quantity, value, fixed_cost;
} api_placed_order;

typedef struct {
    const api_item *item; /* as it was last planned; NULL if it cannot be */
    double *sales; /* NaN where not known; the rule's periods before the replay lie before it */
    bool has_sold_before; /* those too */
    api_replay_period *periods;
    double first_stock, stock;
    api_placed_order *last_order;
    api_replay_totals totals;
} api_books;

/* What arrives in a period. */
typedef struct {
    double on_time, late, share; /* the share is as in api_arrival */
} api_receipts;

void api_receive(api_receipts *receipts, api_arrival arrival, double quantity);

/* Serves the period's sales from stock or loses them, and adds it to the totals. */
void api_close_period(api_books *books, size_t period, api_receipts receipts);

/* Adds up the books, with the costs of their orders and deliveries. False if memory ran out. */
bool api_total_books(lot_arena *scratch, const api_books *books, size_t count,
                     api_replay_totals *totals);

/* The index of the source with the lowest list price. */
size_t api_cheapest_source(const api_item *item);
