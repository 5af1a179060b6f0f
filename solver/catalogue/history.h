/* An item's past sales, from its lines or periods to the weeks or months that the forecast takes.
 */
#pragma once

#include "solver/catalogue/item.h"

/* The weeks or months (buckets) of a catalogue's forecast. */
typedef struct {
    const lot_calendar *calendar;
    lot_periods division; /* it starts where the history ends */
    size_t past, ahead;
    lot_day *starts;       /* of each past one, and of the first ahead */
    unsigned selling_days; /* of the week */
    /* For each run of the calendar's days that lie in one period and in one week or month. */
    struct lot_share {
        size_t period, bucket; /* from 0 */
        double share;          /* of the bucket's working days */
    } * shares;
    size_t share_count;
} lot_forecast_grid;

typedef struct lot_sales_forecast {
    const lot_forecast_grid *grid;
    lot_item_forecast by_bucket;
    bool is_whole; /* all its sales were */
} lot_sales_forecast;

/* Of all histories of a catalogue. */
typedef struct {
    lot_date_survey dates;
    size_t longest_array, later_lines;
} lot_history_survey;

void lot_survey_history(const lot_calendar *calendar, lot_amounts sales,
                        lot_history_survey *survey);

/* NULL if memory ran out. */
const lot_forecast_grid *lot_lay_out_grid(lot_arena *arena, const lot_calendar *calendar,
                                          const lot_history_survey *survey);

/* Totals the sales on the forecast's grid, and sets its `is_whole`. False if memory ran out. */
bool lot_total_history(lot_arena *arena, const lot_catalogue_item *item,
                       lot_sales_forecast *forecast, lot_history *totals);
