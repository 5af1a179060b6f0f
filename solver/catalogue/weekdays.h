/* How a firm's sales fall on the days of the week. */
#pragma once

#include "solver/catalogue/item.h"

enum { LOT_WEEKDAYS = 7 };

/* Over all histories, as whole numbers so that their order does not count. Zeros are none. */
typedef struct {
    int64_t sales[LOT_WEEKDAYS]; /* in thousandths of their item's mean sale */
    lot_day first, last;
} lot_weekday_sales;

/* Takes a history of lines, or of single days. */
void lot_add_weekday_sales(const lot_calendar *calendar, lot_amounts history,
                           lot_weekday_sales *sums);

/* Equal on the working days and 0 on the others, but for as far as the sales prove otherwise. */
void lot_weigh_weekdays(const lot_calendar *calendar, const lot_weekday_sales *sums,
                        double weights[static LOT_WEEKDAYS]);

/* The day of a line, or the first of the period for an entry of an array. */
static inline lot_day lot_day_of_sale(const lot_calendar *calendar, lot_amounts history,
                                      size_t index) {
    return history.lines ? history.lines[index].date
                         : lot_earlier_period_start(calendar->division, history.count - index);
}

static inline bool lot_is_past_sale(const lot_calendar *calendar, lot_amounts history,
                                    size_t index) {
    return history.values[index] > 0 && history.values[index] != LOT_NOT_KNOWN &&
           (!history.lines || history.lines[index].date < calendar->starts[0]);
}
