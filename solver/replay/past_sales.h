/* An item's history in a replay: what its customers wanted on each day, and what a buyer who
 * served only some of that has on record. */
#pragma once

#include "solver/catalogue/item.h"
#include "solver/replay/span.h"

/* Whether some day of the period that lies `back` is known. */
bool lot_is_period_known(const lot_calendar *calendar, const lot_catalogue_item *item, size_t back);

bool lot_has_sold_before(const lot_calendar *calendar, lot_amounts history, lot_day day);

typedef struct {
    lot_amounts history; /* oldest first; it counts the entries whose days are over */
    lot_quantity *quantities;
    uint32_t entry_count;
    lot_quantity lost; /* on the days of entries that are still to come */
    lot_day_range *stockouts;
    size_t stockout_count, stockout_room;
} lot_sales_record;

/* The record as it stands on the replay's first day. False if memory ran out. */
bool lot_open_sales_record(lot_arena *arena, const lot_replay_span *span,
                           const lot_catalogue_item *item, lot_sales_record *record);

/* The days of the first entry with a sale; they begin at the span's end if there is none. */
lot_day_range lot_days_of_first_sale(const lot_replay_span *span, const lot_sales_record *record);

/* For each day of the span's past periods, or LOT_NOT_KNOWN, from a record that was just opened. A
 * total is spread evenly over its known working days, and a return cancels the latest sales before
 * it. NULL if memory ran out. */
lot_quantity *lot_list_daily_sales(lot_arena *arena, const lot_replay_span *span,
                                   const lot_sales_record *record);

/* If memory runs out, it marks the arena. */
void lot_record_day(lot_arena *arena, const lot_replay_span *span, lot_sales_record *record,
                    lot_day day, lot_quantity lost, bool had_no_stock);
