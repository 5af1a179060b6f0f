/* An item's past sales, from its lines or periods to the weeks or months that the forecast takes.
 */
#pragma once

#include "solver/catalogue/weekdays.h"

typedef struct {
    size_t bucket; /* from 0 */
    double share;  /* of that bucket's sales */
    double before; /* the sales of the calendar's days before it, in average days */
} lot_forecast_day;

/* The weeks or months (buckets) of a catalogue's forecast. */
typedef struct {
    const lot_calendar *calendar;
    lot_periods division; /* it starts where the history ends */
    size_t past, ahead;
    lot_day *starts; /* of each past one, and of the first ahead */
    bool has_days;   /* its lines are single sales, and not totals of a week or a month */
    double weekdays[LOT_WEEKDAYS]; /* the weight of each in a week's sales */
    lot_forecast_day *days;        /* for each of the calendar, and the one after */
} lot_forecast_grid;

typedef struct lot_sales_forecast {
    const lot_forecast_grid *grid;
    lot_item_forecast by_bucket;
    bool is_whole;                  /* all its sales were */
    double smallest_of_few;         /* sale, if it has too few to show a rate; otherwise 0 */
    lot_day_range assumed_stockout; /* the last, or zeros */
    const float *lifts; /* by events, for each day of the calendar; NULL if none is to come */
    const lot_dated_event *unknown_event; /* the first to come whose effect is not known, or NULL */
} lot_sales_forecast;

/* Of all histories of a catalogue. */
typedef struct {
    lot_date_survey dates;
    lot_weekday_sales weekdays;
    size_t longest_array, later_lines;
} lot_history_survey;

void lot_survey_history(const lot_calendar *calendar, lot_amounts sales,
                        lot_history_survey *survey);

/* NULL if memory ran out. */
const lot_forecast_grid *lot_lay_out_grid(lot_arena *arena, const lot_calendar *calendar,
                                          const lot_history_survey *survey);

/* The sales from the calendar's start until `day`, in average days. */
double lot_selling_days_before(const lot_forecast_grid *grid, lot_day day);

/* Totals the sales on the forecast's grid, and sets what the forecast says of them. False if memory
 * ran out. */
bool lot_total_history(lot_arena *arena, const lot_catalogue_item *item,
                       lot_sales_forecast *forecast, lot_history *totals);
