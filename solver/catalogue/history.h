/* An item's past sales, from its keys to the weeks or months that the forecast takes. */
#pragma once

#include "api/request/item.h"

/* What the dates of some lines have in common. Zeros are no lines. */
typedef struct {
    size_t count;
    lot_day first, last;
    unsigned weekdays; /* a bit for each that some line has */
    bool leaves_month_day, leaves_month_end;
} api_date_survey;

void api_survey_date(api_date_survey *survey, lot_day day);

/* Lines that all fall on one day of the month, or of the week, are totals of that span. */
lot_period_length api_span_of_dates(const api_date_survey *survey);

/* The weeks or months of a request's forecast. */
typedef struct {
    const lot_calendar *calendar;
    size_t hidden;        /* the last entries of each array, which lie after the calendar's start */
    lot_periods division; /* it starts where the history ends */
    size_t past, ahead;
    lot_day *starts;       /* of each past one, and of the first ahead */
    unsigned selling_days; /* of the week */
    /* For each run of the calendar's days that lie in one period and in one week or month. */
    struct api_share {
        size_t period, bucket; /* from 0 */
        double share;          /* of the bucket's working days */
    } * shares;
    size_t share_count;
} api_forecast_grid;

typedef struct api_history {
    const api_field *sales, *stockouts; /* the second may be NULL */
    const int *offset;
    const api_forecast_grid *grid;
    lot_item_forecast forecast;
    bool is_whole;
} api_history;

/* Moves the history from the item's object to `item->history`. */
bool api_read_history(const api_reader *reader, api_item *item);

/* Of all histories of a request. */
typedef struct {
    api_date_survey dates;
    size_t longest_array, later_lines;
} api_history_survey;

/* The grid needs only its calendar and `hidden`. */
void api_survey_history(const api_forecast_grid *grid, const api_history *history,
                        api_history_survey *survey);

/* Sets the rest of the grid. False if memory ran out. */
bool api_lay_out_grid(lot_arena *arena, const api_history_survey *survey, api_forecast_grid *grid);

/* Whether some day of the period that lies `back` before the calendar's start is known. */
bool api_is_period_known(const lot_calendar *calendar, const api_history *history, size_t back);

/* The sales of the `count` periods from that one on; NaN where they are not known. Returns whether
 * it has sold before them. */
bool api_list_period_sales(const lot_calendar *calendar, const api_history *history, size_t back,
                           size_t count, double *sales);

/* Totals the sales on the history's grid, and sets `is_whole`. False if memory ran out. */
bool api_total_history(lot_arena *arena, api_history *history, lot_history *totals);
