/* An item's plan as the client is told it, whether in JSON or in CSV. */
#pragma once

#include "api/request/item.h"

typedef struct {
    size_t period;
    lot_day date;
    lot_release_time release;
    const api_source *source;
    lot_quantity quantity;
    uint64_t packs; /* 0 without an order_multiple */
    double value;   /* NaN without a price, or where the answer does not show it */
} api_order;

typedef struct {
    const char *action;
    size_t period, to_period; /* the second is 0 for a cancellation */
    lot_day date, to_date;
    lot_quantity quantity;
    size_t position;    /* among the lines as they were sent */
    const api_name *id; /* may be NULL */
} api_advice;

typedef struct {
    const char *code, *detail;
    lot_quantity quantity; /* 0 unless the note is about an amount */
} api_note;

enum { API_MAX_NOTES = 7 };

typedef struct {
    const api_item *item;
    lot_item_plan best;
    lot_baseline baselines[API_RULE_COUNT];
    /* For each source whose deliveries are one purchase order, their releases by period; otherwise
     * NULL. */
    const lot_release_time *releases[LOT_MAX_SOURCES];
    /* The rest is set by api_complete_result. */
    bool warns, has_open_orders;
    bool warns_of_loss; /* a forecast that is dropped may be too little to mention */
    bool has_cost;      /* of ordering or of carrying, or it has but one period */
    api_order *orders;
    api_advice *advice;
    api_note notes[API_MAX_NOTES];
    size_t order_count, advice_count, note_count;
} api_item_result;

/* Gives `best` and the baselines their room. False if memory ran out. */
bool api_open_result(lot_arena *arena, const api_item *item, bool is_csv, api_item_result *result);

/* Lists the orders, advice and notes, and brings all quantities back to the client's count. False
 * if memory ran out. */
bool api_complete_result(lot_arena *arena, api_item_result *result);
